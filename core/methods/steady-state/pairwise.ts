import { z } from "zod";
import type { Points } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import { type SerialComparison, serialComparison, serialMoments } from "../../pipeline/serial-comparison.ts";
import { adjustP } from "../../stats/adjust.ts";
import { pooledSeries } from "../../stats/hotelling.ts";
import { testMeans } from "./mean-tests.ts";

const figure = z.number().nullable();

export const pairwiseList = z.array(
  z
    .object({
      first: z.int().describe("The groups compared, counted from 0."),
      second: z.int(),
      test: z.enum(["t2circ", "t2"]),
      statistic: figure,
      fRatio: figure,
      df: z.array(z.number()).length(2).nullable(),
      effectSize: figure,
      p: figure,
      pAdjusted: figure.describe("By Holm's method, across the pairs of this cell."),
      significant: z.boolean(),
    })
    .meta({ id: "Comparison" }),
);

/** Gives the serial test's log p for two of the groups, or −∞ where their epochs are taken to be independent. */
export function serialPairs(
  analysis: Analysis,
  pMethod: string,
): (first: number, second: number, clouds: readonly Points[], row: number) => number {
  const made = new Map<string, SerialComparison | undefined>();
  const isSerial = analysis.groups.length > 2 && serialMoments(analysis, pMethod) !== undefined;
  const comparisonOf = (pair: number[]): SerialComparison | undefined => {
    const counts: Analysis["counts"] = (g, row) => analysis.counts(pair[g], row);
    const two = { ...analysis, groups: pair.map((g) => analysis.groups[g]), counts };
    const moments = isSerial ? serialMoments(two, pMethod) : undefined;
    return moments && serialComparison(two, moments, "response");
  };
  return (first, second, clouds, row) => {
    const key = `${first} ${second}`;
    if (!made.has(key)) made.set(key, comparisonOf([first, second]));
    const comparison = made.get(key);
    if (!comparison) return Number.NEGATIVE_INFINITY;
    analysis.budget.spend({ operations: comparison.operations }, "Compare fewer groups, or ask for fewer frequencies.");
    return comparison.test.p(comparison.cell(pooledSeries([clouds[first], clouds[second]]), row), undefined).logP;
  };
}

/** No pair's p is below what `leastLogP` gives for it. */
export function pairwiseComparisons(
  test: "t2circ" | "t2",
  clouds: readonly Points[],
  paired: boolean,
  alpha: number,
  leastLogP: (first: number, second: number) => number,
): z.output<typeof pairwiseList> {
  const pairs = [...clouds.keys()].flatMap((first) =>
    [...clouds.keys()].slice(first + 1).map((second) => ({ first, second })),
  );
  const results = pairs.map(({ first, second }) => testMeans(test, [clouds[first], clouds[second]], paired));
  const p = Float64Array.from(results, ({ logP = Number.NaN }, i) =>
    Math.exp(Math.max(logP, leastLogP(pairs[i].first, pairs[i].second))),
  );
  const adjusted = adjustP(p, "holm", alpha);
  return results.map(({ statistic, fRatio = null, df, effectSize = null }, i) => ({
    ...pairs[i],
    test,
    statistic,
    fRatio,
    df: Array.isArray(df) ? df : null,
    effectSize,
    p: p[i],
    pAdjusted: adjusted[i],
    significant: adjusted[i] <= alpha,
  }));
}
