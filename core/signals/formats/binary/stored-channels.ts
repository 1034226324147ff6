import type { Budget } from "../../../budget.ts";
import type { ByteSource, Channel, Recording, Samples } from "../../recording.ts";
import { withDistinctNames } from "../channel-names.ts";
import { FEWER_SAMPLES, unreadable } from "../faults.ts";
import type { NumberType } from "./number-types.ts";
import { type Axis, checkExtent, scan, type Track } from "./scan.ts";
import { type Destination, TiledArray } from "./tiles.ts";

/** Where samples lie in a file: `blocks` (records or trials) of `samples` each. */
export interface Placement {
  file: ByteSource;
  type: NumberType;
  littleEndian: boolean;
  offset: number;
  blocks: Axis;
  samples: Axis;
}

export interface StoredChannel {
  channel: Channel;
  /** The channel's samples are these, end to end. */
  parts: Placement[];
  gain?: number;
  offset?: number;
  /** Why the channel cannot be read. It does not spoil the rest of the file. */
  fault?: () => Error;
}

const sizeOf = ({ blocks, samples }: Placement): number => blocks.count * samples.count;

function trackInto({ values, start, part }: Destination): Track {
  const { type, littleEndian, offset, blocks, samples } = part;
  // A scan goes in file order, and a column-major array interleaves its trials.
  const interleaved = blocks.count > 1 && blocks.stride < samples.stride;
  const [runs, items] = interleaved ? [samples, blocks] : [blocks, samples];
  const [runStep, itemStep] = interleaved ? [1, samples.count] : [samples.count, 1];
  const visit: Track["visit"] = (chunk, at, run, first, count) => {
    const to = start + run * runStep + first * itemStep;
    for (let i = 0; i < count; i++) values[to + i * itemStep] = type.get(chunk, at + i * items.stride, littleEndian);
  };
  return { offset, width: type.width, runs, items, visit };
}

export async function readStored(
  wanted: readonly Omit<StoredChannel, "channel">[],
  budget: Budget,
): Promise<Samples[]> {
  const plans = wanted.map(({ parts, fault }) => {
    if (fault) throw fault();
    for (const { file, offset, type, blocks, samples } of parts) {
      checkExtent(file, { offset, width: type.width, runs: blocks, items: samples });
    }
    const Holder = parts.every(({ type }) => type === parts[0].type) ? parts[0].type.Holder : Float64Array;
    return { Holder, length: parts.reduce((sum, part) => sum + sizeOf(part), 0) };
  });
  const bytes = plans.reduce((sum, { Holder, length }) => sum + length * Holder.BYTES_PER_ELEMENT, 0);
  budget.spend({ bytes }, FEWER_SAMPLES);

  const destinations = new Map<ByteSource, Destination[]>();
  const read = wanted.map(({ parts, gain = 1, offset = 0 }, index) => {
    const values = new plans[index].Holder(plans[index].length);
    let start = 0;
    for (const part of parts) {
      if (!destinations.has(part.file)) destinations.set(part.file, []);
      destinations.get(part.file)?.push({ values, start, part });
      start += sizeOf(part);
    }
    return { values, gain, offset };
  });
  for (const [file, ofFile] of destinations) {
    const left = file instanceof TiledArray ? await file.fill(ofFile, budget) : ofFile;
    await scan(file, left.map(trackInto), budget);
  }
  return read;
}

/** The recording of a binary format: its reader has only to say where each channel lies. */
export function storedRecording(
  file: ByteSource,
  stored: readonly StoredChannel[],
  description: Omit<Recording, "channels" | "read">,
): Recording {
  if (!stored.some(({ channel }) => channel.samples > 0)) {
    throw (
      stored.find(({ fault }) => fault)?.fault?.() ??
      unreadable(file, "holds no samples. Send a file with signals in it.")
    );
  }
  return {
    ...description,
    channels: withDistinctNames(stored.map(({ channel }) => channel)),
    read: (indices, budget) =>
      readStored(
        indices.map((index) => stored[index]),
        budget,
      ),
  };
}
