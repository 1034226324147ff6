import type { Budget } from "../budget.ts";
import { SpecstatError } from "../errors.ts";
import { countBelow } from "../numerics/ranks.ts";
import { type Clock, isList, toDoubles } from "./series.ts";

/** Spike times on the clock of a sampled series, so that both are cut into the same epochs. */
export interface SpikeTrains extends Clock {
  /** The spikes in `length` samples of a segment, in seconds from the first of them. */
  spikes(segment: number, first: number, length: number): Float64Array;
}

/**
 * One list of times a trial, or a plain list for one continuous train. R and MATLAB write a trial with one spike as a
 * bare number, so beside signals that come in trials, `inTrials`, a plain list is one spike a trial.
 */
export function spikeTrains(
  { spikeTimes, seconds }: { spikeTimes: ArrayLike<number | ArrayLike<number>>; seconds: number },
  sampleRate: number,
  inTrials: boolean | undefined,
  field: string,
  budget: Budget,
): SpikeTrains {
  const items = Array.from(spikeTimes);
  const trials = Boolean(inTrials) || items.some(isList);
  const trains = (trials ? items : [spikeTimes]).map((train, i) => {
    const path = trials ? `${field}.spikeTimes.${i}` : `${field}.spikeTimes`;
    const times = toDoubles(typeof train === "number" ? [train] : train, path, budget).toSorted();
    const stray = times.find((time) => !(time >= 0 && time <= seconds));
    if (stray === undefined) return times;
    const detail = `"${path}" has a spike at ${stray}, outside 0 to ${seconds}. Give times in seconds from the start of each epoch, and its length in "seconds".`;
    throw new SpecstatError("invalid-request", path, detail);
  });
  const samples = Math.round(seconds * sampleRate);
  return trainsOn({ sampleRate, trials, segments: trains.map(() => ({ startSeconds: 0, samples })) }, trains);
}

/** A spike stamped on an epoch's first sample belongs to it, whichever way its time was rounded. */
const ROUNDING_SAMPLES = 1e-6;

/** Each segment has its own sorted times, from its start. */
function trainsOn({ sampleRate, trials, segments }: Clock, trains: readonly Float64Array[]): SpikeTrains {
  return {
    sampleRate,
    trials,
    segments,
    spikes(segment, first, length) {
      const train = trains[segment];
      const from = first / sampleRate;
      const before = (sample: number): number => countBelow(train, (sample - ROUNDING_SAMPLES) / sampleRate);
      const end = first + length >= segments[segment].samples ? train.length : before(first + length);
      return train.slice(before(first), end).map((time) => Math.max(0, time - from));
    },
  };
}

/** Sorted times on a recording's clock. Spikes outside its segments are left out. */
export function recordedTrain(times: Float64Array, clock: Clock): SpikeTrains {
  const trains = clock.segments.map(({ startSeconds, samples }) => {
    const before = (sample: number): number =>
      countBelow(times, startSeconds + (sample - ROUNDING_SAMPLES) / clock.sampleRate);
    return times.slice(before(0), before(samples)).map((time) => time - startSeconds);
  });
  return trainsOn(clock, trains);
}
