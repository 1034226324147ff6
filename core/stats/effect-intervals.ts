// How large an effect is, with its 1 − alpha interval: what a sentence reports beside a test.
import { summedCell } from "../numerics/simd/coherency.ts";
import { normalInverseLogSf } from "../numerics/tails/normal.ts";
import { tInverseSf } from "../numerics/tails/t.ts";
import { mapped, mean, type Points, variance } from "../numerics/vectors.ts";
import { meanResultant } from "./circular.ts";
import { centreOf } from "./clouds.ts";
import { coherenceLogP } from "./coherence.ts";
import { jackknifeCoherency, jackknifeFromSums } from "./coherence-intervals.ts";
import { type Coefficients, type Moments, magnitudeOf } from "./spectral-moments.ts";
import type { Size } from "./test-result.ts";

const around = (estimate: number, reach: number): Size => ({
  estimate,
  lower: estimate - reach,
  upper: estimate + reach,
});

const reachOf = (values: Float64Array, effectiveN: number, alpha: number): number =>
  tInverseSf(alpha / 2, effectiveN - 1) * Math.sqrt(variance(values) / effectiveN);

/** Student's. */
export function meanSize(values: Float64Array, effectiveN: number, alpha: number): Size {
  return around(mean(values), reachOf(values, effectiveN, alpha));
}

/** Of two independent estimates, from the interval of each, which need not be symmetric (Zou and Donner 2008). */
export function differenceSize(a: Size, b: Size): Size {
  const estimate = a.estimate - b.estimate;
  // A magnitude whose interval keeps 0 may be all bias, which does not cancel against the other's error.
  const reach = (falling: Size, rising: Size): number => {
    const [down, up] = [falling.estimate - falling.lower, rising.upper - rising.estimate];
    return falling.lower === 0 ? down + up : Math.hypot(down, up);
  };
  return { estimate, lower: estimate - reach(a, b), upper: estimate + reach(b, a) };
}

/** The jackknife's. A magnitude is never negative, so the interval keeps 0 until the Gaussian test rejects it. */
export function coherenceSize(
  moments: Moments,
  estimate: number,
  { x, y, count, effectiveEpochs }: Record<"x" | "y", Coefficients> & Record<"count" | "effectiveEpochs", number>,
  alpha: number,
): Size {
  if (moments.re.length < 3) return around(estimate, Number.NaN);
  const { magnitudeLower, magnitudeUpper } =
    x.parts === 1
      ? jackknifeFromSums(summedCell(x, y, 1), effectiveEpochs, alpha)
      : jackknifeCoherency(moments, effectiveEpochs, alpha);
  const isCoherent = coherenceLogP(estimate ** 2, count) <= Math.log(alpha);
  return { estimate, lower: isCoherent ? magnitudeLower : 0, upper: magnitudeUpper };
}

/** Of the mean direction, from the circular standard error (Fisher 1993, §4.4.4). No ends, if it could be anything. */
export function phaseSize(angles: Float64Array, effectiveN: number, alpha: number): Size {
  const { angle, length } = meanResultant(angles);
  const sines = mapped(angles, (own) => Math.sin(own - angle));
  return around(angle, Math.asin(reachOf(sines, effectiveN, alpha) / length));
}

/** Of the complex mean, from the scatter along its direction. It keeps 0 until it is clear of it in both directions at once. */
export function amplitudeSize(points: Points, alpha: number): Size {
  const centre = centreOf(points);
  const [estimate, n] = [magnitudeOf(centre), points.re.length];
  const along = mapped(points.re, (re, i) => (re * centre.re + points.im[i] * centre.im) / estimate);
  const { lower, upper } = around(estimate, reachOf(along, n, alpha));
  const isClear = n > 2 && estimate ** 2 > (variance(along) / n) * (n - 1) * (alpha ** (-2 / (n - 2)) - 1);
  return { estimate, lower: isClear ? Math.max(0, lower) : 0, upper };
}

export function holdingZero({ estimate, lower, upper }: Size): Size {
  return { estimate, lower: Math.min(lower, 0), upper: Math.max(upper, 0) };
}

/**
 * No narrower than the interval that this two-sided p implies (Altman and Bland 2011). A large p implies next to nothing,
 * except that the interval holds 0.
 */
export function widenedToP(size: Size, logP: number, alpha: number): Size {
  if (!(logP <= Math.log(0.3))) return holdingZero(size);
  const [critical, found] = [Math.log(alpha), logP].map((own) => normalInverseLogSf(own - Math.LN2));
  const { lower, upper } = around(size.estimate, (Math.abs(size.estimate) * critical) / found);
  return { estimate: size.estimate, lower: Math.min(size.lower, lower), upper: Math.max(size.upper, upper) };
}
