import { zeros } from "../numerics/pool.ts";
import { spatialRanks, spatialSignedRanks } from "../numerics/spatial/ranks.ts";
import { type Points, pooledPoints } from "../numerics/vectors.ts";
import { betweenGroups, chiSquareTest, squaredSum } from "./score-tests.ts";
import { type TestResult, tiedWith } from "./test-result.ts";

/** `start` plus every signed sum of the values. */
function signedSums(start: number, values: Float64Array): Float64Array {
  const sums = zeros(2 ** values.length);
  sums[0] = start;
  for (let i = 0, size = 1; i < values.length; i++, size *= 2) {
    for (let j = 0; j < size; j++) {
      sums[size + j] = sums[j] - values[i];
      sums[j] += values[i];
    }
  }
  return sums;
}

/**
 * The log of the share of all sign flips with |Σ ± score|² at least `observed`. Negating every sign changes nothing, so
 * the first is fixed; the sums of two halves are tabulated, which leaves one addition a flip.
 */
export function signFlipLogP({ re, im }: Points, observed: number): number {
  const half = 1 + (re.length >> 1);
  const [firstRe, firstIm] = [re, im].map((part) => signedSums(part[0], part.subarray(1, half)));
  const [secondRe, secondIm] = [re, im].map((part) => signedSums(0, part.subarray(half)));
  const least = tiedWith(observed);
  let extreme = 0;
  for (let i = 0; i < firstRe.length; i++) {
    const x = firstRe[i];
    const y = firstIm[i];
    for (let j = 0; j < secondRe.length; j++) extreme += +((x + secondRe[j]) ** 2 + (y + secondIm[j]) ** 2 >= least);
  }
  return Math.log(Math.max(1, extreme) / (firstRe.length * secondRe.length));
}

/** Oja and Randles (2004): are the points symmetric about 0? Points on one line get the one-dimensional test. */
export function spatialSignedRankTest(points: Points, shape: "origin" | "estimated"): TestResult {
  const ranks = spatialSignedRanks(points.re, points.im, shape);
  const q = squaredSum([ranks.re, ranks.im]);
  return { ...chiSquareTest(q, ranks.dimensions), exactLogP: () => signFlipLogP(ranks, q.statistic) };
}

/** Oja and Randles (2004): do the groups share a location? */
export function spatialRankTest(groups: readonly Points[]): TestResult {
  const { re, im } = pooledPoints(groups);
  const ranks = spatialRanks(re, im);
  const sizes = groups.map((group) => group.re.length);
  return chiSquareTest(betweenGroups([ranks.re, ranks.im], sizes, re.length), ranks.dimensions * (groups.length - 1));
}
