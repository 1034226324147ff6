// Each epoch's slope, fitted together with the sinusoids of a response so that neither takes anything from the other.
// Every vector holds the real and the imaginary part of the lowest Fourier bins, bin after bin.
import { zeros } from "../../numerics/pool.ts";
import { fInverseSf, fLogSf } from "../../numerics/tails/f.ts";
import { dot, mapped, mean, scatter, variance } from "../../numerics/vectors.ts";
import { FALSE_DRIFT } from "./persistence.ts";

/** The share of a ramp that must stay outside the expected sinusoids, and outside those found, to measure it by. */
const [LEFT_BY_EXPECTED, LEFT_BY_FOUND] = [0.15, 0.02];
/** The noise at this many of the lowest bins is like that in a slope. */
const NEAR_BINS = 8;

function subtractAlong(vector: Float64Array, direction: Float64Array): number {
  const share = dot(vector, direction) / dot(direction, direction);
  for (let i = 0; i < vector.length; i++) vector[i] -= share * direction[i];
  return share;
}

/** Orthogonal vectors with the same span. Each wave's own length is about 1. */
function orthogonal(waves: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const wave of waves) {
    const rest = outside(wave, basis);
    if (dot(rest, rest) > 1e-12) basis.push(rest);
  }
  return basis;
}

function outside(vector: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const rest = mapped(vector, (value) => value);
  for (const direction of basis) subtractAlong(rest, direction);
  return rest;
}

interface Fit {
  slopes: Float64Array;
  /** The ramp less its likeness to the waves. */
  ramp: Float64Array;
  /** Of what the ramp and the waves leave, across the epochs. */
  means: Float64Array;
  scatters: Float64Array;
}

function fitRamp(epochs: readonly Float64Array[], wholeRamp: Float64Array, basis: readonly Float64Array[]): Fit {
  const ramp = outside(wholeRamp, basis);
  const rests = epochs.map((epoch) => outside(epoch, basis));
  const slopes = mapped(zeros(epochs.length), (_, i) => subtractAlong(rests[i], ramp));
  const [means, scatters] = [zeros(ramp.length), zeros(ramp.length)];
  for (const rest of rests) for (let k = 0; k < ramp.length; k++) means[k] += rest[k] / rests.length;
  for (const rest of rests) for (let k = 0; k < ramp.length; k++) scatters[k] += (rest[k] - means[k]) ** 2;
  return { slopes, ramp, means, scatters };
}

/** The cosine and the sine of the bin whose real part is at this place in a vector. */
const wavesOfBin = (place: number, like: Float64Array): Float64Array[] =>
  [place, place + 1].map((at) => mapped(like, (_, k) => +(k === at)));

/** The waves of the bin whose mean stands furthest out of its scatter, if it is beyond chance. */
function strongestResponse({ slopes: { length: n }, means, scatters }: Fit, rounding: number): Float64Array[] {
  if (n < 2) return [];
  let [best, most] = [-1, fInverseSf(FALSE_DRIFT, 2, 2 * (n - 1))];
  for (let k = 0; k < means.length; k += 2) {
    const ratio = (n * (means[k] ** 2 + means[k + 1] ** 2)) / ((scatters[k] + scatters[k + 1]) / (n - 1) + rounding);
    if (ratio > most) [best, most] = [k, ratio];
  }
  return best < 0 ? [] : wavesOfBin(best, means);
}

/** The noise is judged from the slopes' scatter and from what the ramp fails to explain, so one epoch is enough. */
function sharedSlopeLogP({ slopes, ramp, means }: Fit, rounding: number): number {
  const [n, energy] = [slopes.length, dot(ramp, ramp)];
  const near = means.filter((value) => value * value > rounding).subarray(0, 2 * NEAR_BINS);
  const df = Math.max(1, n + near.length - 2);
  const noise = (energy * scatter(slopes) + n * dot(near, near)) / df + rounding;
  return fLogSf((n * energy * mean(slopes) ** 2) / noise, 1, df);
}

/**
 * The more of the ramp that responses hide, the noisier the fitted slopes, and that noise stretches the responses'
 * scatter. Other slopes are better if they agree on average, and leave less scatter in the hidden part.
 */
function isBetter(
  other: Float64Array,
  { slopes, ramp }: Fit,
  epochs: readonly Float64Array[],
  whole: Float64Array,
): boolean {
  const hidden = mapped(whole, (value, k) => value - ramp[k]);
  const size = dot(hidden, hidden);
  const left = (used: Float64Array): number =>
    scatter(mapped(used, (slope, i) => dot(epochs[i], hidden) - slope * size));
  const gaps = mapped(slopes, (slope, i) => slope - other[i]);
  return left(other) < left(slopes) && gaps.length * mean(gaps) ** 2 < 16 * variance(gaps);
}

export interface SlopeProblem {
  epochs: readonly Float64Array[];
  ramp: Float64Array;
  /** The waves of the responses that are expected. Any other is found from the epochs. */
  expected: readonly Float64Array[];
  /** The same slopes as told by the levels of neighbouring epochs, if they are known to follow each other. */
  fromLevels: Float64Array | undefined;
  roundingError: number;
}

/** How many times `ramp` each epoch holds, and the log of the chance that noise would make them agree as well. */
export function slopesBesideResponses(problem: SlopeProblem): { slopes: Float64Array; logP: number } {
  const { epochs, ramp, expected, fromLevels } = problem;
  const leaves = (basis: readonly Float64Array[], share: number): boolean =>
    dot(outside(ramp, basis), ramp) >= share * dot(ramp, ramp);
  const rounding = problem.roundingError ** 2;
  let basis = orthogonal(expected);
  if (!leaves(basis, LEFT_BY_EXPECTED)) basis = [];
  // The first bin holds most of a ramp. Kept out of the fit, it can judge between the two kinds of slope.
  const withFirst = fromLevels && orthogonal([...basis, ...wavesOfBin(0, ramp)]);
  if (withFirst && leaves(withFirst, LEFT_BY_EXPECTED)) basis = withFirst;
  for (;;) {
    const found = fitRamp(epochs, ramp, basis);
    const wider = orthogonal([...basis, ...strongestResponse(found, rounding)]);
    if (wider.length <= basis.length || !leaves(wider, LEFT_BY_FOUND)) {
      const slopes = fromLevels && isBetter(fromLevels, found, epochs, ramp) ? fromLevels : found.slopes;
      return { slopes, logP: sharedSlopeLogP(found, rounding) };
    }
    basis = wider;
  }
}
