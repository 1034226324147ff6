import type { Budget } from "../budget.ts";
import { SpecstatError } from "../errors.ts";
import { countBelow } from "../numerics/ranks.ts";
import type { RecordingEvent } from "./recording.ts";
import { type Clock, segmentOffsets } from "./series.ts";

export interface EpochRule {
  seconds?: number;
  overlap?: number;
  fromSeconds?: number;
  toSeconds?: number;
  startSeconds?: number;
}

/** Where an epoch starts, in seconds into a segment, so that signals at different rates can share it. */
export interface Place {
  segment: number;
  seconds: number;
}

/** The samples of a segment from `first` up to `end`. */
export interface Span {
  segment: number;
  first: number;
  end: number;
}

export interface Layout {
  seconds: number;
  /** One for each candidate epoch, in order; nothing for an event or a trial whose epoch runs past the data or across a gap. */
  places: (Place | undefined)[];
  /** The time of an epoch's first sample, from its event. */
  startSeconds: number;
  /** For epochs laid one after another: the time from each to the next, and the most in a row. */
  tiling?: { stepSeconds: number; longestRun: number };
}

const EPOCH_BYTES = 200;
const FEWER_EPOCHS = "Use longer epochs, less overlap, or a part of the recording (epochs.fromSeconds and toSeconds).";

/** The samples of each segment that lie between `fromSeconds` and `toSeconds`. */
export function usableSpans(series: Clock, { fromSeconds, toSeconds }: EpochRule): Span[] {
  return series.segments.map(({ startSeconds, samples }, segment) => {
    const sampleAt = (seconds: number): number => Math.round((seconds - startSeconds) * series.sampleRate);
    return {
      segment,
      first: fromSeconds === undefined ? 0 : Math.max(0, sampleAt(fromSeconds)),
      end: toSeconds === undefined ? samples : Math.min(samples, sampleAt(toSeconds)),
    };
  });
}

function epochLength(samples: number, series: Clock, field: string): number {
  if (samples >= 2) return samples;
  const fix = series.trials
    ? "Check that each row is an epoch and each column a sample, and the times in epochs."
    : "Check the times in epochs, which are in seconds.";
  const detail = `An epoch needs at least 2 samples, and these would have ${Math.max(0, samples)}. ${fix}`;
  throw new SpecstatError("shape-mismatch", field, detail);
}

/** When the epochs start on their trials' own clocks; 0 unless they all start at the same time, to the nearest sample. */
function sharedStart({ trials, segments, sampleRate }: Clock, places: Layout["places"]): number {
  const starts = trials
    ? places.flatMap((place) => (place ? segments[place.segment].startSeconds + place.seconds : []))
    : [];
  return starts.every((start) => Math.abs(start - starts[0]) * sampleRate < 0.999) ? (starts[0] ?? 0) : 0;
}

/** The times that the data cover, in every trial if they are in trials, when `fromSeconds` or `toSeconds` lies beyond them. */
export function coveredIfExceeded(
  { trials, segments, sampleRate }: Clock,
  rule: EpochRule,
): [number, number] | undefined {
  const endOf = ({ startSeconds, samples }: Clock["segments"][number]): number => startSeconds + samples / sampleRate;
  const [from, to] = trials
    ? [
        segments.reduce((latest, { startSeconds }) => Math.max(latest, startSeconds), Number.NEGATIVE_INFINITY),
        segments.reduce((earliest, segment) => Math.min(earliest, endOf(segment)), Number.POSITIVE_INFINITY),
      ]
    : [segments[0].startSeconds, endOf(segments[segments.length - 1])];
  const { fromSeconds = from, toSeconds = to } = rule;
  return Math.max(from - fromSeconds, toSeconds - to) * sampleRate > 1.5 ? [from, to] : undefined;
}

/** Each span is an epoch: a trial, an annotation, or the whole of a continuous signal. */
export function wholeSpans(series: Clock, spans: readonly Span[], field: string): Layout {
  const used = spans.filter(({ first, end }) => series.trials || end > first);
  const lengths = used.map(({ first, end }) => end - first);
  const odd = lengths.findIndex((length) => length !== lengths[0]);
  if (odd >= 0) {
    const detail = series.trials
      ? `Epochs must be equally long, but in "${field}" epoch 0 has ${lengths[0]} samples and epoch ${odd} has ${lengths[odd]}. Trim them, or set epochs.seconds to cut equal ones.`
      : `"${field}" has gaps in it. Set epochs.seconds to cut it into epochs that avoid them.`;
    throw new SpecstatError("shape-mismatch", field, detail);
  }
  const length = epochLength(lengths[0] ?? 0, series, field);
  const places = used.map(({ segment, first }) => ({ segment, seconds: first / series.sampleRate }));
  return { seconds: length / series.sampleRate, places, startSeconds: sharedStart(series, places) };
}

/** Epochs end to end, or overlapping, starting afresh in each span. */
export function tiled(
  series: Clock,
  spans: readonly Span[],
  rule: EpochRule & { seconds: number },
  field: string,
  budget: Budget,
): Layout {
  const { sampleRate } = series;
  const length = epochLength(Math.round(rule.seconds * sampleRate), series, field);
  const step = Math.max(1, length - Math.floor((rule.overlap ?? 0) * length + 1e-9));
  const runs = spans.map(({ segment, first, end }): Layout["places"] => {
    const count = Math.max(0, Math.floor((end - first - length) / step) + 1);
    budget.spend({ bytes: EPOCH_BYTES * count }, FEWER_EPOCHS);
    return Array.from({ length: count }, (_, i) => ({ segment, seconds: (first + i * step) / sampleRate }));
  });
  const longestRun = runs.reduce((most, { length }) => Math.max(most, length), 0);
  // A trial too short for an epoch keeps its place, so that the later ones keep their indices and their partners.
  const places = runs.flatMap((run) => (series.trials && longestRun > 0 && run.length === 0 ? [undefined] : run));
  const tiling = { stepSeconds: step / sampleRate, longestRun };
  return { seconds: length / sampleRate, places, startSeconds: sharedStart(series, places), tiling };
}

/** One epoch an event, from the sample nearest to it. Events outside `fromSeconds` and `toSeconds` are passed over. */
export function aroundEvents(
  series: Clock,
  events: readonly RecordingEvent[],
  rule: EpochRule & { seconds: number },
  field: string,
  budget: Budget,
): Layout {
  budget.spend({ bytes: EPOCH_BYTES * events.length }, FEWER_EPOCHS);
  const { sampleRate, segments } = series;
  const { fromSeconds = Number.NEGATIVE_INFINITY, toSeconds = Number.POSITIVE_INFINITY } = rule;
  const length = epochLength(Math.round(rule.seconds * sampleRate), series, field);
  const lead = Math.round((rule.startSeconds ?? 0) * sampleRate);
  const starts = Float64Array.from(segments, ({ startSeconds }) => startSeconds);
  const usable = usableSpans(series, rule);
  const places = events
    .filter(({ seconds }) => seconds >= fromSeconds && seconds < toSeconds)
    .map((event) => {
      const segment = event.trial ?? Math.max(0, countBelow(starts, event.seconds + (lead + 0.5) / sampleRate) - 1);
      if (segment >= segments.length) return undefined;
      const first = Math.round((event.seconds - starts[segment]) * sampleRate) + lead;
      const { first: from, end } = usable[segment];
      return first >= from && first + length <= end ? { segment, seconds: first / sampleRate } : undefined;
    });
  return { seconds: length / sampleRate, places, startSeconds: lead / sampleRate };
}

/**
 * When each segment starts on a clock on which epochs share samples only if they overlap, and where that clock ends.
 * Segments lie end to end, unless they are trials that say where they were cut from.
 */
export function unbrokenClock({ segments, sampleRate }: Clock): { starts: number[]; endSeconds: number } {
  const origin = segments.reduce((least, { sourceSeconds = Number.NaN }) => Math.min(least, sourceSeconds), Infinity);
  const starts = Number.isFinite(origin)
    ? segments.map(({ sourceSeconds = 0 }) => sourceSeconds - origin)
    : segmentOffsets(segments).map((offset) => offset / sampleRate);
  return {
    starts,
    endSeconds: segments.reduce((end, { samples }, k) => Math.max(end, starts[k] + samples / sampleRate), 0),
  };
}

/** The share of each epoch that the next one repeats, for starts in rising order. */
export function overlaps(starts: readonly number[], seconds: number): number[] {
  return starts.slice(1).map((start, i) => {
    const share = 1 - (start - starts[i]) / seconds;
    return share > 1e-6 ? share : 0;
  });
}
