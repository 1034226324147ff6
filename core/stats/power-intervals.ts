import { zeros } from "../numerics/pool.ts";
import { orderStatistic, quantile } from "../numerics/selection.ts";
import { betaLogCdf } from "../numerics/tails/beta.ts";
import { chiSquareInverseSf } from "../numerics/tails/chi-square.ts";
import { tInverseSf } from "../numerics/tails/t.ts";
import { mean, sum, variance } from "../numerics/vectors.ts";
import { resampled } from "./bootstrap.ts";
import { logPowerVariance } from "./jackknife.ts";

export type Interval = [number, number];

/** The median over the mean of the power of Gaussian noise, averaged over `count` complex observations. */
export function medianOverMean(count: number): number {
  return chiSquareInverseSf(0.5, 2 * count) / (2 * count);
}

/**
 * The expected median of n epochs' power over its mean. For one observation an epoch it is SciPy's factor (Allen et
 * al. 2012); with more, the median has less far to go, and its finite-sample excess is shrunk in proportion.
 */
export function medianBias(n: number, countEach: number): number {
  let single = 1;
  for (let even = 2; even < n; even += 2) single += 1 / (even + 1) - 1 / even;
  return countEach === 1 ? single : 1 - ((1 - single) * (1 - medianOverMean(countEach))) / (1 - Math.LN2);
}

/** For stationary Gaussian data, where 2m·estimate/truth is chi-square on 2m degrees of freedom. */
export function chiSquareInterval(power: number, count: number, alpha: number): Interval {
  const df = 2 * count;
  return [(power * df) / chiSquareInverseSf(alpha / 2, df), (power * df) / chiSquareInverseSf(1 - alpha / 2, df)];
}

/** Thomson and Chave (1991), leaving out whole epochs: a t interval on log power, centred after removing its bias. */
export function jackknifeInterval(
  power: Float64Array,
  effectiveN: number,
  alpha: number,
  total = sum(power),
): Interval {
  const logVariance = (logPowerVariance(power, total) * power.length) / effectiveN;
  const reach = tInverseSf(alpha / 2, effectiveN - 1) * Math.sqrt(logVariance);
  const centre = Math.log(total / power.length) + Math.min(logVariance / 2, reach);
  return [Math.exp(centre - reach), Math.exp(centre + reach)];
}

/** A symmetric bootstrap t on log power, never narrower than Student's. Power is too skewed for percentiles to cover. */
export function bootstrapMeanInterval(
  power: Float64Array,
  resamples: readonly Uint32Array[],
  effectiveN: number,
  alpha: number,
): Interval {
  const [drawn, estimate] = [zeros(power.length), mean(power)];
  const spread = (values: Float64Array, centre: number): number => Math.sqrt(variance(values) / values.length) / centre;
  const pivots = Float64Array.from(resamples, (indices) => {
    const centre = mean(resampled(power, indices, drawn));
    // One epoch drawn every time has no spread to divide by.
    return indices.some((index) => index !== indices[0])
      ? Math.abs(Math.log(centre / estimate)) / spread(drawn, centre)
      : Number.NaN;
  }).filter(Number.isFinite);
  const t = Math.max(tInverseSf(alpha / 2, effectiveN - 1), pivots.length > 0 ? quantile(pivots, 1 - alpha) : 0);
  const factor = Math.exp(t * spread(power, estimate) * Math.sqrt(power.length / effectiveN));
  return [estimate / factor, estimate * factor];
}

/**
 * The bootstrap of a median needs no draws: it ends at order statistics that the binomial gives. This is how many
 * values lie beyond each end, or −1 when even the whole range covers less than 1 − alpha.
 */
export function valuesBeyondMedianInterval(n: number, effectiveN: number, alpha: number): number {
  const count = Math.max(1, Math.floor(effectiveN + 1e-9));
  let beyond = Math.max(-1, Math.floor(count / 2 - Math.sqrt((count * Math.log(2 / alpha)) / 2)) - 1);
  // P(Binomial(count, ½) ≤ k) is the beta distribution function at ½.
  while (beyond + 1 < count / 2 && betaLogCdf(0.5, count - beyond - 1, beyond + 2) <= Math.log(alpha / 2)) beyond++;
  return beyond < 0 ? -1 : Math.floor((beyond * n) / count);
}

export function medianInterval(values: Float64Array, beyond: number): Interval {
  return beyond < 0
    ? [Number.NaN, Number.NaN]
    : [orderStatistic(values, beyond), orderStatistic(values, values.length - 1 - beyond)];
}
