// Whether a baseline moves, judged from the level and the slope of one epoch after another.
import { tInverseSf } from "../../numerics/tails/t.ts";
import { dot, mapped, variance } from "../../numerics/vectors.ts";

/** One side's chance of taking steady noise for drift, and so of changing its numbers. */
export const FALSE_DRIFT = 1e-4;
/** With fewer epochs, neither test here can tell drift from chance. */
export const FEWEST_IN_A_ROW = 10;

const stepsOf = (levels: Float64Array, lag: number): Float64Array =>
  mapped(levels.subarray(lag), (level, i) => level - levels[i]);

/**
 * Whether the levels rise or fall further than a random walk with their steps would. From that size on, the slope that
 * the epochs share stands out of their average. Levels are blind to a response, and far surer than the slopes.
 */
export function levelsMarch(levels: Float64Array): boolean {
  const n = levels.length;
  if (n < FEWEST_IN_A_ROW) return false;
  const places = mapped(levels, (_, i) => i - (n - 1) / 2);
  const rise = (Math.abs(dot(places, levels)) / dot(places, places)) * (n - 1);
  // Successive differences of white noise have twice its variance, and about 0.6 of its degrees of freedom.
  const byChance = tInverseSf(FALSE_DRIFT, 0.6 * n) * Math.sqrt(6 / n);
  const rounding = 1e-12 * Math.sqrt(dot(levels, levels));
  return rise > Math.max(Math.sqrt(n), byChance) * Math.sqrt(variance(stepsOf(levels, 1))) + rounding;
}

/**
 * Whether each epoch's rise foretells that of the next one clear of it, `lag` later, and the levels move by as much.
 * A rhythm can do the first, but not the second.
 */
export function slopesPersist(levels: Float64Array, rises: Float64Array, lag: number): boolean {
  const n = levels.length;
  if (n < FEWEST_IN_A_ROW * lag) return false;
  const steps = stepsOf(levels, lag);
  const energy = dot(rises, rises);
  return dot(rises.subarray(lag), rises) > (3 * energy) / Math.sqrt(n / lag) && 3 * dot(steps, steps) > energy;
}

/** How fast the values change at each epoch, from those before and after it. `starts` are in lengths of an epoch. */
export function changePerEpoch(values: Float64Array, starts?: readonly number[]): Float64Array {
  const last = values.length - 1;
  return mapped(values, (_, i) => {
    const [before, after] = [Math.max(0, i - 1), Math.min(last, i + 1)];
    return (values[after] - values[before]) / (starts ? starts[after] - starts[before] : after - before);
  });
}

/**
 * How much the rise itself changes across each epoch, as when an electrode settles. It is 0 unless the epochs lie along
 * one smooth curve, whose levels then show how far apart they are.
 */
export function bendsAlong(levels: Float64Array, rises: Float64Array): Float64Array {
  const steps = changePerEpoch(levels);
  const together = dot(steps, rises);
  const isSmooth =
    levels.length >= FEWEST_IN_A_ROW && together > 0.95 * Math.sqrt(dot(steps, steps) * dot(rises, rises));
  return mapped(changePerEpoch(rises), (change) => (isSmooth ? (change * dot(rises, rises)) / together : 0));
}
