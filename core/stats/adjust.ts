import { countBelow } from "../numerics/ranks.ts";

/** The corrections that need only the p-values. */
export const ADJUSTMENTS = ["none", "bonferroni", "holm", "bh", "by", "bky"] as const;
export type Adjustment = (typeof ADJUSTMENTS)[number];

/** `mostTests` caps what a p is multiplied by. */
function holm(sorted: Float64Array, mostTests = (_p: number): number => Number.POSITIVE_INFINITY): Float64Array {
  let largest = 0;
  return sorted.map((p, i) => {
    if (largest < 1) largest = Math.max(largest, p * Math.min(sorted.length - i, mostTests(p)));
    return largest;
  });
}

function benjaminiHochberg(sorted: Float64Array, factor = 1): Float64Array {
  const adjusted = sorted.map((p, i) => p * (sorted.length / (i + 1)) * factor);
  for (let i = adjusted.length - 2; i >= 0; i--) adjusted[i] = Math.min(adjusted[i], adjusted[i + 1]);
  return adjusted;
}

/**
 * Benjamini, Krieger and Yekutieli (2006): a first pass at α/(1 + α) estimates how many nulls are true. The adjusted
 * values hold only for this alpha.
 */
function twoStage(sorted: Float64Array, alpha: number): Float64Array {
  const first = benjaminiHochberg(sorted, 1 + alpha);
  const trueNulls = first.reduce((count, p) => count + +(p > alpha), 0);
  return trueNulls === 0 ? first : first.map((p) => (p * trueNulls) / sorted.length);
}

const ADJUST_SORTED: Record<Adjustment, (sorted: Float64Array, alpha: number) => Float64Array> = {
  none: (sorted) => sorted,
  bonferroni: (sorted) => sorted.map((p) => p * sorted.length),
  holm: (sorted) => holm(sorted),
  bh: (sorted) => benjaminiHochberg(sorted),
  by: (sorted) =>
    benjaminiHochberg(
      sorted,
      sorted.reduce((harmonic, _, i) => harmonic + 1 / (i + 1), 0),
    ),
  bky: twoStage,
};

/** In order, without NaN, which sorts last. `filter` would box every value, and take several times the memory. */
export function presentSorted(values: Float64Array): Float64Array {
  const all = values.slice().sort();
  return all.subarray(0, all.findLastIndex((value) => !Number.isNaN(value)) + 1);
}

export const countPresent = (values: Float64Array): number =>
  values.reduce((count, value) => count + +!Number.isNaN(value), 0);

function inOrderOf(p: Float64Array, adjust: (sorted: Float64Array) => Float64Array): Float64Array {
  const sorted = presentSorted(p);
  const adjusted = adjust(sorted);
  // Tied p-values get the same adjusted value in every procedure, so the first of them stands for all.
  return p.map((value) => (Number.isNaN(value) ? value : Math.min(1, adjusted[countBelow(sorted, value)])));
}

/** Adjusted p-values, significant where they are at most alpha. NaN is passed over and not counted. */
export const adjustP = (p: Float64Array, adjustment: Adjustment, alpha: number): Float64Array =>
  inOrderOf(p, (sorted) => ADJUST_SORTED[adjustment](sorted, alpha));

/** Holm's procedure for tests that amount, at each p, to no more than this many. */
export const cappedHolm = (p: Float64Array, mostTests: (p: number) => number): Float64Array =>
  inOrderOf(p, (sorted) => holm(sorted, mostTests));
