// The stretches that a file marks bad, on the samples of one signal.
import { countBelow } from "../numerics/ranks.ts";
import type { RecordingEvent } from "./recording.ts";
import { type Clock, type Series, segmentOffsets } from "./series.ts";

/** In samples, with the segments end to end. They are in order and apart; one with no length is an instant. */
export interface BadStretches {
  firsts: Float64Array;
  ends: Float64Array;
  offsets: number[];
}

/** Times are written in decimals, so a mark may miss its sample by a little. */
const SLACK = 0.01;

export function badStretches({ segments, sampleRate, trials }: Clock, marks: readonly RecordingEvent[]): BadStretches {
  const offsets = segmentOffsets(segments);
  const starts = Float64Array.from(segments, ({ startSeconds }) => startSeconds);
  const sampleAt = (seconds: number, trial: number | undefined): number => {
    const k = (trials ? trial : undefined) ?? Math.max(0, countBelow(starts, seconds + SLACK / sampleRate) - 1);
    if (k >= segments.length) return Number.NaN;
    return offsets[k] + Math.min(segments[k].samples, Math.max(0, (seconds - starts[k]) * sampleRate));
  };
  const spans = marks
    .map(({ seconds, durationSeconds = 0, trial }) => [
      sampleAt(seconds, trial),
      sampleAt(seconds + durationSeconds, trial),
    ])
    .filter(([first, end]) => first <= end)
    .sort((a, b) => a[0] - b[0]);
  const merged: number[][] = [];
  for (const span of spans) {
    const last = merged.at(-1);
    if (last && span[0] <= last[1]) last[1] = Math.max(last[1], span[1]);
    else merged.push(span);
  }
  return {
    firsts: Float64Array.from(merged, ([first]) => first),
    ends: Float64Array.from(merged, ([, end]) => end),
    offsets,
  };
}

export function touchesBad(
  { firsts, ends, offsets }: BadStretches,
  segment: number,
  first: number,
  length: number,
): boolean {
  const start = offsets[segment] + first;
  return countBelow(firsts, start + length - SLACK) > countBelow(ends, start + SLACK);
}

/** The series with its bad samples missing. */
export function withoutBad(series: Series, { firsts, ends, offsets }: BadStretches): Series {
  return {
    ...series,
    read(segment, first, length, out) {
      series.read(segment, first, length, out);
      const start = offsets[segment] + first;
      const within = (sample: number): number => Math.min(length, Math.max(0, Math.ceil(sample - SLACK) - start));
      for (let k = countBelow(ends, start); firsts[k] < start + length; k++)
        out.fill(Number.NaN, within(firsts[k]), within(ends[k]));
    },
  };
}
