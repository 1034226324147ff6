import { tInverseSf, tLogSf } from "../numerics/tails/t.ts";
import { centred, concatenated, mapped, mean, sum, variance } from "../numerics/vectors.ts";
import { groupSums } from "./draws.ts";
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
  const [nA, nB] = [a.values.length, b.values.length];
  return {
    ...studentTest(difference / Math.sqrt(errorA + errorB), df, alternative),
    effectSize: difference / Math.sqrt((varianceA + varianceB) / 2),
    scores: (draws) => {
      const pooled = centred(concatenated([a.values, b.values]));
      const squares = mapped(pooled, (value) => value * value);
      const [allSquares, firstSquares] = [sum(squares), groupSums(squares, draws, 0)];
      const scores = groupSums(pooled, draws, 0);
      const [weightA, weightB] = [1 / ((nA - 1) * a.count), 1 / ((nB - 1) * b.count)];
      const [shareA, shareB] = [1 / nA, 1 / nB];
      const least = LEAST_UNEXPLAINED * allSquares * Math.min(weightA, weightB);
      for (let draw = 0; draw < scores.length; draw++) {
        const first = scores[draw];
        const scatterA = firstSquares[draw] - first * first * shareA;
        const scatterB = allSquares - firstSquares[draw] - first * first * shareB;
        scores[draw] =
          (first * (shareA + shareB)) / Math.sqrt(Math.max(least, scatterA * weightA + scatterB * weightB));
      }
      return scores;
    },
    criticalScore: (probability) => tInverseSf(probability, a.count + b.count - 2),
    series: () => [concatenated([a.values, b.values])],
  };
}
