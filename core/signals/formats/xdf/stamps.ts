import type { Budget } from "../../../budget.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource } from "../../recording.ts";
import { damaged, OBJECT_BYTES, SMALLER_FILE } from "../faults.ts";
import type { Stream } from "./chunks.ts";
import { FIT_ROUNDS, synchronise } from "./clock-offsets.ts";
import { forEachSample, labelAt } from "./samples.ts";

/** A stream with its stamps on the recorder's clock, and its labels if it holds markers. */
export interface Stamped {
  stream: Stream;
  stamps: Float64Array;
  labels?: string[];
}

/** A lone channel with no rate and more values than this is a sensor, unless its type says otherwise. */
const MOST_UNNAMED_MARKERS = 2000;

/** Scripts often claim a rate for markers that they send now and then, which would fill a sliver of the recording. */
function holdsMarkers({ type, nominalRate, content, channelCount, samples }: Stream, seconds: number): boolean {
  if (!type) return true;
  if (/marker|event|trig|stim/i.test(content)) return nominalRate === 0 || samples / nominalRate < seconds / 10;
  return nominalRate === 0 && channelCount === 1 && samples <= MOST_UNNAMED_MARKERS;
}

export async function readStamps(file: ByteSource, streams: readonly Stream[], budget: Budget): Promise<Stamped[]> {
  const seconds = streams.reduce(
    (most, { samples, nominalRate }) => Math.max(most, nominalRate && samples / nominalRate),
    0,
  );
  const stamped = streams.map((stream): Stamped => {
    const { samples, offsets } = stream;
    budget.spend({ bytes: 8 * samples, operations: 20 * (samples + FIT_ROUNDS * offsets.times.length) }, SMALLER_FILE);
    return { stream, stamps: new Float64Array(samples), ...(holdsMarkers(stream, seconds) && { labels: [] }) };
  });
  const visits = stamped.map(({ stream, stamps, labels }) => {
    const step = stream.nominalRate && 1 / stream.nominalRate;
    const visit = (chunk: DataView, at: number, sample: number, stamp: number): void => {
      if (Math.abs(stamp) > 1e13) throw damaged(file, `a time stamp of ${quoted(stream.name)} is not valid`);
      // A sample with no stamp comes one step after the last.
      stamps[sample] = Number.isNaN(stamp) ? (stamps[sample - 1] ?? 0) + step : stamp;
      if (!labels) return;
      labels.push(labelAt(stream, chunk, at));
      budget.spend({ bytes: OBJECT_BYTES + 2 * labels[sample].length, operations: 5000 }, SMALLER_FILE);
    };
    return [stream, visit] as const;
  });
  await forEachSample(file, new Map(visits), budget);
  for (const { stream, stamps } of stamped) synchronise(stamps, stream.offsets);
  return stamped;
}
