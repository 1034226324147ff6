// A stream is stamped when its samples reach the computer, so the stamps jitter about the amplifier's steady clock.
import type { Budget } from "../../../budget.ts";
import type { Segment } from "../../recording.ts";
import { OBJECT_BYTES, SMALLER_FILE } from "../faults.ts";
import { findSampling, STAMP_COST } from "../time-stamps.ts";

export interface SteadyClock {
  sampleRate: number;
  /** On the clock of the stamps. */
  segments: Segment[];
  /** How far the stamps lie from this clock at worst, with their jitter averaged out. */
  straySeconds: number;
}

/** A step longer than this, and than this many samples, is a pause however much the stamps jitter. */
const PAUSE = { seconds: 1, samples: 20 };
/** Jitter is averaged over about this long. */
const AVERAGED_SECONDS = 2;

/** A line through each stretch by least squares; the rate is that of all the stretches together. */
function fitClock(stamps: Float64Array, starts: readonly number[], nominalRate: number): SteadyClock {
  let [steps, seconds] = [0, 0];
  const segments = starts.map((from, k): Segment => {
    const samples = (starts[k + 1] ?? stamps.length) - from;
    const middle = (samples - 1) / 2;
    let [sum, products] = [0, 0];
    for (let i = 0; i < samples; i++) {
      sum += stamps[from + i] - stamps[from];
      products += (i - middle) * (stamps[from + i] - stamps[from]);
    }
    const step = samples > 1 ? (12 * products) / (samples ** 3 - samples) : 0;
    steps += samples - 1;
    seconds += (samples - 1) * step;
    return { startSeconds: stamps[from] + sum / samples - middle * step, samples };
  });
  const sampleRate = steps > 0 ? steps / seconds : nominalRate;
  let straySeconds = 0;
  for (const [k, { startSeconds, samples }] of segments.entries()) {
    const blocks = Math.max(1, Math.min(samples, Math.floor(samples / sampleRate / AVERAGED_SECONDS) || 1));
    for (let block = 0; block < blocks; block++) {
      const [from, to] = [block, block + 1].map((edge) => Math.floor((edge * samples) / blocks));
      let sum = 0;
      for (let i = from; i < to; i++) sum += stamps[starts[k] + i] - startSeconds - i / sampleRate;
      straySeconds = Math.max(straySeconds, Math.abs(sum / (to - from)));
    }
  }
  return { sampleRate, segments, straySeconds };
}

/** Undefined when the stamps keep to no rate. */
export function steadyClock(stamps: Float64Array, nominalRate: number, budget: Budget): SteadyClock | undefined {
  const brokenAt = (starts: readonly number[]): SteadyClock | undefined => {
    budget.spend({ bytes: OBJECT_BYTES * starts.length, operations: 20 * stamps.length }, SMALLER_FILE);
    const clock = fitClock(stamps, starts, nominalRate);
    return clock.sampleRate > 1e-9 && clock.sampleRate < 1e9 ? clock : undefined;
  };
  const atEveryLoss = (): SteadyClock | undefined => {
    const cost = { bytes: STAMP_COST.bytes * stamps.length, operations: STAMP_COST.operations * stamps.length };
    budget.spend(cost, SMALLER_FILE);
    const sampling = findSampling(stamps);
    return sampling && brokenAt(sampling.starts);
  };
  if (nominalRate === 0) return atEveryLoss();
  const pause = Math.max(PAUSE.seconds, PAUSE.samples / nominalRate);
  const starts = [0];
  for (let i = 1; i < stamps.length; i++) if (Math.abs(stamps[i] - stamps[i - 1]) > pause) starts.push(i);
  const atPauses = brokenAt(starts);
  if (atPauses && atPauses.straySeconds * atPauses.sampleRate < 1) return atPauses;
  // A wireless link loses a few packets at a time. Such losses are believed when they explain most of the straying.
  const finer = atEveryLoss();
  return finer && !(atPauses && finer.straySeconds > atPauses.straySeconds / 4) ? finer : atPauses;
}
