import digamma from "@stdlib/math-base-special-digamma";
import trigamma from "@stdlib/math-base-special-trigamma";
import { zeros } from "../numerics/pool.ts";
import { leftOutLogScatter } from "../numerics/simd/power.ts";
import { scatter, sum, sumsOfOthers } from "../numerics/vectors.ts";
import { type Moments, momentTotals } from "./spectral-moments.ts";
import { satterthwaite } from "./t-tests.ts";

/** An estimate on its variance-stabilising scale, with its values when each unit is left out in turn. */
export interface Jackknifed {
  estimate: number;
  leftOut: Float64Array;
}

/** The bias and variance on that scale of an estimate from m complex Gaussian observations (Bokil et al. 2007, equation 4). */
export interface Scale {
  bias(m: number): number;
  variance(m: number): number;
}

export const LOG_POWER: Scale = { bias: (m) => digamma(m) - Math.log(m), variance: trigamma };
export const FISHER_Z: Scale = {
  bias: (m) => 1 / (2 * m - 2),
  variance: (m) => (m > 1 ? 1 / (2 * m - 2) : Number.NaN),
};

/** tanh⁻¹, which is NaN from where only rounding tells the magnitude from 1. */
export function fisherZ(magnitude: number): number {
  return magnitude < 1 - 1e-14 ? Math.log((1 + magnitude) / (1 - magnitude)) / 2 : Number.NaN;
}

/** Up to this share of the total, `logOfRest` is exact to the last bit. */
const SMALL_SHARE = 0.03;

/** ln(1 − share) by its series, in a third of a logarithm's time. */
function logOfRest(share: number): number {
  const second = share * share;
  const odd = 1 + second * (1 / 3 + second * (1 / 5 + second * (1 / 7 + second * (1 / 9))));
  const even = 1 / 2 + second * (1 / 4 + second * (1 / 6 + second * (1 / 8 + second * (1 / 10))));
  return -(share * odd + second * even);
}

export function jackknifedPower(power: Float64Array): Jackknifed {
  const [n, total] = [power.length, sum(power)];
  const [leftOut, level] = [sumsOfOthers(power), Math.log(total / (n - 1))];
  for (let i = 0; i < n; i++) {
    const share = power[i] / total;
    leftOut[i] = share <= SMALL_SHARE ? level + logOfRest(share) : Math.log(leftOut[i] / (n - 1));
  }
  return { estimate: Math.log(total / n), leftOut };
}

/** `jackknifeVariance` of `jackknifedPower`, in SIMD wherever no single epoch holds much of the `total`. */
export function logPowerVariance(power: Float64Array, total: number): number {
  const variance = (leftOutLogScatter(power, total) * (power.length - 1)) / power.length;
  return Number.isNaN(variance) ? jackknifeVariance(jackknifedPower(power).leftOut) : variance;
}

function zOfTotals({ re, im, xx, yy }: Record<keyof Moments, number>): number {
  return fisherZ(Math.sqrt((re * re + im * im) / (xx * yy)));
}

export function jackknifedCoherence(moments: Moments): Jackknifed {
  const { re, im, xx, yy } = moments;
  const all = momentTotals(moments);
  const leftOut = zeros(re.length);
  for (let i = 0; i < re.length; i++) {
    const rest = { re: all.re - re[i], im: all.im - im[i], xx: all.xx - xx[i], yy: all.yy - yy[i] };
    // Subtracting an epoch that holds most of the power would lose the digits of the others.
    leftOut[i] = rest.xx < xx[i] || rest.yy < yy[i] ? zOfTotals(momentTotals(moments, i)) : zOfTotals(rest);
  }
  return { estimate: zOfTotals(all), leftOut };
}

/** Tukey's variance of an estimate, from its leave-one-out values. */
export function jackknifeVariance(leftOut: Float64Array): number {
  return (scatter(leftOut) * (leftOut.length - 1)) / leftOut.length;
}

/** Equation 6: the difference of two estimates, each less its bias, in units of its SD for Gaussian data. */
export function standardisedDifference(
  scale: Scale,
  firstCount: number,
  secondCount: number,
): (first: number, second: number) => number {
  const bias = scale.bias(firstCount) - scale.bias(secondCount);
  const spread = Math.sqrt(scale.variance(firstCount) + scale.variance(secondCount));
  return (first, second) => (first - second - bias) / spread;
}

export interface JackknifeGroup extends Jackknifed {
  /** Independent complex observations. */
  count: number;
  /** The share of the units that are independent: below 1 when epochs overlap. */
  independence: number;
}

/**
 * Equations 7 and 9, Arvesen's two-group jackknife of that difference. A leave-out value has the bias and denominator
 * of its reduced count; the bias is the same for all of a group's, so only the denominator reaches their variance.
 */
export function twoGroupJackknife(scale: Scale, groups: readonly JackknifeGroup[]): { variance: number; df: number } {
  const [first, second] = groups.map(({ leftOut, count, independence }, g) => {
    const denominator = scale.variance(count * (1 - 1 / leftOut.length)) + scale.variance(groups[1 - g].count);
    return { variance: jackknifeVariance(leftOut) / denominator / independence, df: leftOut.length * independence - 1 };
  });
  return {
    variance: first.variance + second.variance,
    df: satterthwaite(first.variance, first.df, second.variance, second.df),
  };
}
