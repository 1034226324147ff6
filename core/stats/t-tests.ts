import { zeros } from "../numerics/pool.ts";
import { relabelledT } from "../numerics/simd/resampling.ts";
import { tInverseSf, tLogSf } from "../numerics/tails/t.ts";
import { centred, concatenated, mean, variance } from "../numerics/vectors.ts";
import { type Alternative, LEAST_UNEXPLAINED, symmetricLogP, type TestResult } from "./test-result.ts";

/** Values that amount to `count` independent ones: their number, or fewer when they come from overlapping epochs. */
export interface Sample {
  values: Float64Array;
  count: number;
}

export function studentTest(t: number, df: number, alternative: Alternative): TestResult {
  return {
    statistic: Number.isFinite(t) && df > 0 ? t : Number.NaN,
    df,
    logP: symmetricLogP(t, (value) => tLogSf(value, df), alternative),
  };
}

/** The Welch-Satterthwaite degrees of freedom of a sum of two variances. */
export function satterthwaite(first: number, firstDf: number, second: number, secondDf: number): number {
  const share = first / (first + second);
  return 1 / (share ** 2 / firstDf + (1 - share) ** 2 / secondDf);
}

/** Student's test that the mean is 0. The effect is Cohen's d. */
export function oneSampleT({ values, count }: Sample, alternative: Alternative): TestResult & { effectSize: number } {
  const effectSize = mean(values) / Math.sqrt(variance(values));
  return { ...studentTest(effectSize * Math.sqrt(count), count - 1, alternative), effectSize };
}

/** Welch's test of first minus second. The effect is Cohen's d, over the root of the mean of the two variances. */
export function welchT(a: Sample, b: Sample, alternative: Alternative): TestResult & { effectSize: number } {
  const difference = mean(a.values) - mean(b.values);
  const [varianceA, varianceB] = [variance(a.values), variance(b.values)];
  const [errorA, errorB] = [varianceA / a.count, varianceB / b.count];
  const df = satterthwaite(errorA, a.count - 1, errorB, b.count - 1);
  return {
    ...studentTest(difference / Math.sqrt(errorA + errorB), df, alternative),
    effectSize: difference / Math.sqrt((varianceA + varianceB) / 2),
    scores: (draws, room = zeros(draws.count)) => {
      const groups = [a, b].map(({ values: { length }, count }) => ({
        share: 1 / length,
        weight: 1 / ((length - 1) * count),
      }));
      const scores = room.subarray(0, draws.count);
      relabelledT(centred(concatenated([a.values, b.values])), draws.members[0], groups, LEAST_UNEXPLAINED, scores);
      return scores;
    },
    criticalScore: (probability) => tInverseSf(probability, a.count + b.count - 2),
    series: () => [concatenated([a.values, b.values])],
  };
}
