// Recordings for a run of entries. Most formats interleave their channels, so reading one costs a pass over the file:
// each pass here also reads the channels that are wanted next, and what has been read is kept.
import type { Budget } from "../../../core/budget.ts";
import { SpecstatError } from "../../../core/errors.ts";
import { SizedMap } from "../../../core/numerics/sized-cache.ts";
import type { RecordingSource } from "../../../core/pipeline/dataset/recordings.ts";
import { plainName } from "../../../core/signals/channels.ts";
import type { Recording, Samples } from "../../../core/signals/recording.ts";
import { metered } from "../kind.ts";

const FEWER = "Use fewer channels or recordings in each entry.";

interface Opened {
  recording: Recording;
  bytes: number;
}

/** Gives the source for each entry in turn. `wantedNext` names the channels of the entries after it. */
export type ReusedRecordings = (wantedNext: () => Iterable<string>) => RecordingSource;

export function reusedRecordings(source: RecordingSource, limitBytes: number): ReusedRecordings {
  const kept = new SizedMap<Samples>(limitBytes);
  let opened = new Map<string, Opened>();
  let sampleBytes = Float64Array.BYTES_PER_ELEMENT;

  /** A third of the room, which leaves the channels in use where they are. */
  function readAhead({ channels }: Recording, names: Iterable<string>, isHeld: (index: number) => boolean): number[] {
    const signals = new Map(channels.flatMap(({ name, kind }, i) => (kind === "signal" ? [[plainName(name), i]] : [])));
    const chosen = new Set<number>();
    let room = limitBytes / 3;
    for (const name of names) {
      const index = signals.get(plainName(name));
      if (index === undefined || isHeld(index) || chosen.has(index)) continue;
      room -= sampleBytes * channels[index].samples;
      if (room < 0) break;
      chosen.add(index);
    }
    return [...chosen];
  }

  function keeping(recording: Recording, key: string, wantedNext: () => Iterable<string>): Recording {
    async function read(indices: readonly number[], budget: Budget): Promise<Samples[]> {
      const held = new Map(indices.map((index) => [index, kept.get(key + index)]));
      for (const samples of held.values()) budget.spend({ bytes: samples?.values.byteLength }, FEWER);
      const missing = indices.filter((index) => !held.get(index));
      const fetch = async (wanted: number[]): Promise<void> => {
        for (const [i, samples] of (await recording.read(wanted, budget)).entries()) {
          held.set(wanted[i], kept.add(key + wanted[i], samples, samples.values.byteLength));
          sampleBytes = samples.values.BYTES_PER_ELEMENT;
        }
      };
      if (missing.length > 0) {
        const ahead = readAhead(recording, wantedNext(), (index) => held.has(index) || Boolean(kept.get(key + index)));
        // A damaged channel fails its own entries, and not the one that happened to read ahead.
        await fetch([...missing, ...ahead]).catch((error) => {
          if (ahead.length > 0 && error instanceof SpecstatError && error.status === 422) return fetch(missing);
          throw error;
        });
      }
      return indices.map((index) => held.get(index) as Samples);
    }
    return { ...recording, read };
  }

  // Only the files of the entry before stay open, and this entry's budget pays for those that it takes over.
  return (wantedNext) => {
    const earlier = opened;
    opened = new Map();
    return {
      ...source,
      async open(name, read, budget) {
        const key = JSON.stringify([name, read]);
        let entry = opened.get(key) ?? earlier.get(key);
        if (entry) budget.spend({ bytes: entry.bytes }, FEWER);
        else {
          earlier.clear();
          const meter = metered(budget);
          entry = { recording: await source.open(name, read, meter), bytes: meter.bytes };
        }
        opened.set(key, entry);
        return keeping(entry.recording, key, wantedNext);
      },
    };
  };
}
