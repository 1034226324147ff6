// Rank tests of points in the plane that are not affine invariant: the rivals of the spatial rank tests.
import { midRanks } from "../numerics/ranks.ts";
import { centred, dot, mapped, type Points, pooledPoints } from "../numerics/vectors.ts";
import { orthonormalColumns } from "./linear/model.ts";
import { mannWhitneyU } from "./mann-whitney.ts";
import { betweenGroups, chiSquareTest, squaredSum } from "./score-tests.ts";
import { signFlipLogP } from "./spatial-rank-tests.ts";
import type { TestResult } from "./test-result.ts";

/** Points on one line leave one component, and get the one-dimensional test. */
const uncorrelated = (scores: Float64Array[]): Float64Array[] =>
  orthonormalColumns(scores.filter((own) => dot(own, own) > 0));

/** Sen and Puri (1967): are the points symmetric about 0? The real and imaginary parts each get their signed ranks. */
export function marginalSignedRankTest({ re, im }: Points): TestResult {
  const signedRanks = (part: Float64Array): Float64Array =>
    mapped(midRanks(mapped(part, Math.abs)), (rank, i) => Math.sign(part[i]) * rank);
  const components = uncorrelated([re, im].map(signedRanks));
  const q = squaredSum(components);
  const [first, second = mapped(re, () => 0)] = components;
  return {
    ...chiSquareTest(q, components.length),
    exactLogP: () => signFlipLogP({ re: first, im: second }, q.statistic),
  };
}

/** Puri and Sen (1971): do the groups share a location? The real and imaginary parts are each ranked over all groups. */
export function marginalRankTest(groups: readonly Points[]): TestResult {
  const { re, im } = pooledPoints(groups);
  const components = uncorrelated([re, im].map((part) => centred(midRanks(part))));
  const sizes = groups.map((group) => group.re.length);
  return chiSquareTest(betweenGroups(components, sizes, re.length), components.length * (groups.length - 1));
}

/**
 * Jurečková and Kalina (2012): is the second group further from one point of the first than the rest of the first is?
 * The statistic is the second group's U, and its draws are of the second group against that rest.
 */
export function jureckovaKalinaTest([first, second]: readonly Points[], anchor: number): TestResult {
  const distances = ({ re, im }: Points): Float64Array =>
    mapped(re, (own, i) => Math.hypot(own - first.re[anchor], im[i] - first.im[anchor]));
  const rest = distances(first).filter((_, i) => i !== anchor);
  const { effectSize: _, series, ...test } = mannWhitneyU(distances(second), rest, "greater");
  const inEpochOrder = (): Float64Array[] => {
    const [ranks] = series?.() ?? [];
    const own = [...ranks.subarray(second.re.length)].toSpliced(anchor, 0, (ranks.length + 1) / 2);
    return [Float64Array.from([...own, ...ranks.subarray(0, second.re.length)])];
  };
  return { ...test, series: inEpochOrder };
}
