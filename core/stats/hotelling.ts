import { fInverseSf, fLogSf } from "../numerics/tails/f.ts";
import { mapped, type Points, pooledPoints } from "../numerics/vectors.ts";
import { meanSeparation, residualsOf, whitened } from "./clouds.ts";
import type { Draws } from "./draws.ts";
import { betweenGroups, squaredSum } from "./score-tests.ts";
import { drawnShare, NO_RESULT, type TestResult } from "./test-result.ts";

export interface FResult extends TestResult {
  fRatio?: number;
  /** The Mahalanobis distance. */
  effectSize?: number;
}

/** A test whose statistic is a function of an F ratio; `scores` gives that ratio in each draw. */
export function fTest(statistic: number, fRatio: number, df: [number, number], scores?: TestResult["scores"]): FResult {
  if (!Number.isFinite(fRatio) || !(df[1] > 0)) return NO_RESULT;
  return {
    statistic,
    fRatio,
    df,
    logP: fLogSf(fRatio, ...df),
    scores,
    criticalScore: (probability) => fInverseSf(probability, ...df),
  };
}

/** The F ratio at which this share of the scatter is explained. */
export function fOfShare(share: number, [explainedDf, residualDf]: readonly number[]): number {
  return (share * residualDf) / (Math.max(0, 1 - share) * explainedDf);
}

/** `weight` turns the squared distance into T²; `shares` gives the share of the scatter that each draw explains. */
function hotelling(
  groups: readonly Points[],
  residualDf: number,
  weight: number,
  shares: (draws: Draws) => Float64Array,
): FResult {
  const effectSize = meanSeparation(groups);
  const statistic = weight * effectSize ** 2;
  const df: [number, number] = [2, residualDf - 1];
  const scores = (draws: Draws): Float64Array => mapped(shares(draws), (share) => fOfShare(drawnShare(share), df));
  return { ...fTest(statistic, (statistic * df[1]) / (2 * residualDf), df, scores), effectSize };
}

/** Hotelling's T² that the points' mean is 0. `count` is how many independent points they amount to. */
export function oneSampleHotelling(points: Points, count: number = points.re.length): FResult {
  return hotelling([points], count - 1, count, (draws) =>
    mapped(squaredSum(whitened(points)).scores(draws), (q) => q / points.re.length),
  );
}

/** The groups' points as the `series` of a test. */
export function pooledSeries(groups: readonly Points[]): Float64Array[] {
  const { re, im } = pooledPoints(groups);
  return [re, im];
}

/** Hotelling's T² that two groups share a mean, with their covariance pooled. */
export function twoSampleHotelling(a: Points, b: Points, counts?: readonly number[]): FResult {
  const sizes = [a.re.length, b.re.length];
  const [countA, countB] = counts ?? sizes;
  const result = hotelling([a, b], countA + countB - 2, 1 / (1 / countA + 1 / countB), (draws) =>
    betweenGroups(whitened(residualsOf([pooledPoints([a, b])])), sizes, 1).scores(draws),
  );
  return { ...result, series: () => pooledSeries([a, b]) };
}
