import { rankSumOperations, rankSumTails } from "../numerics/rank-sum-distributions.ts";
import { hasTies, midRanks } from "../numerics/ranks.ts";
import { normalInverseLogSf, normalLogSf } from "../numerics/tails/normal.ts";
import { concatenated, mapped, scatter, sum } from "../numerics/vectors.ts";
import { groupSums } from "./draws.ts";
import { type Alternative, logPFromTails, symmetricLogP, type TestResult } from "./test-result.ts";

/**
 * The Mann-Whitney test, with tie and continuity corrections to the normal approximation. The statistic is the first
 * group's U; the effect is the rank-biserial correlation, P(a > b) − P(a < b).
 */
export function mannWhitneyU(
  a: Float64Array,
  b: Float64Array,
  alternative: Alternative,
): TestResult & { effectSize: number } {
  const ranks = midRanks(concatenated([a, b]));
  const n = ranks.length;
  const pairs = a.length * b.length;
  const firstSum = sum(ranks.subarray(0, a.length));
  const u = firstSum - (a.length * (a.length + 1)) / 2;
  const spread = Math.sqrt((pairs * scatter(ranks)) / (n * (n - 1)));
  return {
    statistic: spread > 0 ? u : Number.NaN,
    effectSize: (2 * u) / pairs - 1,
    logP: symmetricLogP((u - pairs / 2) / spread, normalLogSf, alternative, 0.5 / spread),
    exactLogP: (afford) => {
      if (hasTies(ranks)) afford(rankSumOperations(a.length, b.length, true));
      const { logLower, logUpper } = rankSumTails(ranks, a.length, firstSum);
      return logPFromTails(logLower, logUpper, alternative);
    },
    scores: (draws) =>
      groupSums(
        mapped(ranks, (rank) => (rank - (n + 1) / 2) / spread),
        draws,
        0,
      ),
    criticalScore: (probability) => normalInverseLogSf(Math.log(probability)),
    series: () => [ranks],
  };
}
