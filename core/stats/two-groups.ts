// Efron's (2004) two-groups model: each test is null, or comes from some other distribution that the data reveal.
import { countBelow } from "../numerics/ranks.ts";
import { normalLogSf } from "../numerics/tails/normal.ts";
import { tLogSf } from "../numerics/tails/t.ts";
import { adjustP, countPresent, presentSorted } from "./adjust.ts";
import type { NullFit } from "./empirical-null.ts";

export interface TwoGroups {
  /** One value a test; NaN where z is. */
  localFdr: Float64Array;
  pAdjusted: Float64Array;
  nullShare: number;
  /** The share of the real effects that are significant; NaN if there seem to be none. */
  power: number;
}

/**
 * Grenander's estimate of a falling density of p, as tests for each unit of p: the slope of the least concave curve
 * above their cumulative count (Strimmer 2008). Unlike a spline it needs no tuning, and a few very strong effects do not bend it.
 */
export function fallingDensity(sorted: Float64Array): Float64Array {
  const at = (count: number): number => (count === 0 ? 0 : sorted[count - 1]);
  const corners = new Int32Array(sorted.length + 1);
  let top = 0;
  for (let count = 1; count <= sorted.length; count++) {
    for (; top > 0; top--) {
      const [a, b] = [corners[top - 1], corners[top]];
      if ((b - a) * (at(count) - at(b)) > (count - b) * (at(b) - at(a))) break;
    }
    corners[++top] = count;
  }
  const density = new Float64Array(sorted.length);
  for (let i = 1; i <= top; i++) {
    const [a, b] = [corners[i - 1], corners[i]];
    density.fill((b - a) / (at(b) - at(a)), a, b);
  }
  return density;
}

/** Storey, Taylor and Siegmund (2004): real effects seldom have a p above a half. */
function shareAboveHalf(p: Float64Array): number {
  return Math.min(1, (2 * p.reduce((count, value) => count + +(value > 0.5), 1)) / countPresent(p));
}

/** How many tests in a row, `stride` apart on an axis of this length, fall on one side of a half as if they were one. */
export function clumpAlong(p: Float64Array, stride: number, length: number): number {
  let [pairs, above, changes] = [0, 0, 0];
  for (let i = stride; i < p.length; i++) {
    if (Math.floor(i / stride) % length === 0 || Number.isNaN(p[i] + p[i - stride])) continue;
    pairs += 1;
    above += +(p[i] > 0.5);
    changes += +(p[i] > 0.5 !== p[i - stride] > 0.5);
  }
  // (1 + r)/(1 − r), where r is the correlation between neighbours.
  return changes === 0 ? length : Math.max(1, Math.min(length, (4 * above * (1 - above / pairs)) / changes - 1));
}

interface Given {
  nullShare?: number | undefined;
  /** For a two-sided p: each side then has a density of its own. */
  isAbove?: ((test: number) => boolean) | undefined;
  /** How many tests amount to one independent test. */
  clump?: number;
}

/**
 * The verdict is by the tail-area rate, which is Benjamini and Hochberg's times the share of nulls. Correlated tests can
 * make that share look small by chance. So the one test that Storey adds to its count becomes one clump, and nothing is
 * significant unless the plain procedure finds something.
 */
export function twoGroups(
  p: Float64Array,
  alpha: number,
  { nullShare = shareAboveHalf(p), isAbove, clump = 1 }: Given = {},
): TwoGroups {
  const sides = isAbove ? [true, false].map((side) => p.map((v, i) => (isAbove(i) === side ? v : Number.NaN))) : [p];
  const sorted = sides.map(presentSorted);
  const nullsASide = (nullShare * countPresent(p)) / sides.length;
  const localFdr = p.slice();
  for (const [side, own] of sides.entries()) {
    const density = fallingDensity(sorted[side]);
    for (let i = 0; i < p.length; i++)
      if (!Number.isNaN(own[i])) localFdr[i] = Math.min(1, nullsASide / density[countBelow(sorted[side], own[i])]);
  }
  const plain = adjustP(p, "bh", alpha);
  const least = plain.reduce((smallest, value) => (Number.isNaN(value) ? smallest : Math.min(smallest, value)), 1);
  const safeShare = Math.min(1, nullShare + (2 * (clump - 1)) / countPresent(p));
  // Effects on one side must not carry tests on the other, where there are no more than chance gives.
  const pAdjusted = plain.map((value, i) =>
    isAbove && localFdr[i] === 1 ? 1 : Math.max(safeShare * value, least, p[i]),
  );
  let [real, found] = [0, 0];
  for (let i = 0; i < p.length; i++) {
    if (Number.isNaN(p[i])) continue;
    real += 1 - localFdr[i];
    if (pAdjusted[i] <= alpha) found += 1 - localFdr[i];
  }
  return { localFdr, pAdjusted, nullShare, power: nullShare < 1 || found > 0 ? found / real : Number.NaN };
}

/** The two-sided p of each z. A fitted null's SD is itself uncertain, which thickens its tails to Student's. */
export function pUnderNull(z: Float64Array, fit: NullFit | undefined): Float64Array {
  const logSf = (value: number): number =>
    fit ? tLogSf(Math.abs(value - fit.mean) / fit.sd, fit.df) : normalLogSf(Math.abs(value));
  return z.map((value) => (Number.isNaN(value) ? value : Math.min(1, 2 * Math.exp(logSf(value)))));
}
