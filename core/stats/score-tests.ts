// Tests on scores that stay fixed under resampling. The scores come as components (one for ranks, two for spatial
// ranks), uncorrelated and each with a sum of squares of 1, so a statistic is a plain sum of squared sums.
import { zeros } from "../numerics/pool.ts";
import { chiSquareInverseSf, chiSquareLogSf } from "../numerics/tails/chi-square.ts";
import { split, sum } from "../numerics/vectors.ts";
import { type Draws, flippedSums, groupSums } from "./draws.ts";
import type { TestResult } from "./test-result.ts";

export type Components = readonly Float64Array[];

/** A statistic, as observed and in each draw. */
export interface Resamplable extends Pick<TestResult, "series"> {
  statistic: number;
  scores: (draws: Draws) => Float64Array;
}

function addSquares(totals: Float64Array, sums: Float64Array, weight: number): void {
  for (let draw = 0; draw < totals.length; draw++) totals[draw] += weight * sums[draw] * sums[draw];
}

/** |Σ score|², resampled by sign flips. */
export function squaredSum(components: Components): Resamplable {
  return {
    statistic: components.reduce((total, component) => total + sum(component) ** 2, 0),
    scores: (draws) => {
      const totals = zeros(draws.count);
      for (const component of components) addSquares(totals, flippedSums(component, draws), 1);
      return totals;
    },
  };
}

/** weight × Σ |a group's sum|²/its size, for pooled scores that sum to 0, resampled by relabelling. */
export function betweenGroups(components: Components, sizes: readonly number[], weight: number): Resamplable {
  let statistic = 0;
  for (const component of components) {
    for (const group of split(component, sizes)) statistic += (weight * sum(group) ** 2) / group.length;
  }
  // Of two groups, the second's sum is minus the first's.
  const shares = sizes.length === 2 ? [1 / sizes[0] + 1 / sizes[1]] : sizes.map((size) => 1 / size);
  return {
    statistic,
    series: () => components,
    scores: (draws) => {
      const totals = zeros(draws.count);
      for (const component of components) {
        for (const [group, share] of shares.entries())
          addSquares(totals, groupSums(component, draws, group), weight * share);
      }
      return totals;
    },
  };
}

export function chiSquareTest({ statistic, scores, series }: Resamplable, df: number): TestResult {
  return {
    statistic: df > 0 ? statistic : Number.NaN,
    df,
    logP: chiSquareLogSf(statistic, df),
    scores,
    series,
    criticalScore: (probability) => chiSquareInverseSf(probability, df),
  };
}
