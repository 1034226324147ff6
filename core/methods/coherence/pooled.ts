import { z } from "zod";
import { chiSquareLogSf } from "../../numerics/tails/chi-square.ts";
import { mean, pooledPoints, sum } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import type { Observations } from "../../pipeline/cells.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO_OR_MORE, unpaired, XY } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { ADJUSTMENTS, adjustP } from "../../stats/adjust.ts";
import { coherenceTest, scaled } from "../../stats/coherence.ts";
import { fisherZ } from "../../stats/jackknife.ts";
import { epochMoments, meanCoherency } from "../../stats/spectral-moments.ts";
import { approximateP } from "../approximate-p.ts";
import { counterFor, counting } from "../counting.ts";
import { coherencyColumns, polarCoherency, sharedThreshold, thresholdField } from "./effect.ts";
import { sharedPowerCheck } from "./shared-power.ts";

const totalCount = (groups: readonly Observations[]): number => groups.reduce((total, { count }) => total + count, 0);

/** Amjad et al.'s chi-square that the magnitudes are equal: tanh⁻¹|C| has a variance of 1/2m. */
function equality(
  magnitudes: readonly number[],
  groups: readonly Observations[],
): { equalityStatistic: number; equalityP: number } {
  const z = magnitudes.map(fisherZ);
  const centre = groups.reduce((total, { count }, g) => total + count * z[g], 0) / totalCount(groups);
  const statistic = groups.reduce((total, { count }, g) => total + 2 * count * (z[g] - centre) ** 2, 0);
  return { equalityStatistic: statistic, equalityP: Math.exp(chiSquareLogSf(statistic, groups.length - 1)) };
}

/** That variance is nearer 1/(2m − 2), an error that adds up over the recordings; and small ones are biased upwards. */
function warnIfEqualityIsLiberal({ groups, counts, axes, warnings }: Analysis): void {
  const each = groups.map((_, g) => counts(g, axes.rows >> 1).count);
  const [fewest, most] = [Math.min(...each), Math.max(...each)];
  if (Math.sqrt(groups.length - 1) / (fewest - 1) < 0.09 && most < 6 * fewest) return;
  const message =
    "With recordings this short or this unequal in length, equalityP is too small; p is not affected. Use coherence-difference/permutation for two recordings, or spatial-rank for more.";
  warnings.push(approximateP(message));
}

export const coherencePooled = defineTest({
  id: "coherence/pooled",
  summary:
    "Are x and y coupled across several recordings taken together, and is the coupling equally strong in each? It speaks only of those recordings; for a population, use subjects/t.",
  source: "Amjad et al. 1997",
  assumes: [
    "stationary Gaussian signals",
    "independent recordings",
    "the same phase in each, since opposite phases cancel",
    "for equalityP, recordings of like length with about 20 observations or more",
  ],
  input: inGroups(TWO_OR_MORE, XY, unpaired("coherence-difference/spatial-rank"), {
    leastEpochs: 1,
    leastCount: 2,
    overlap: "counted",
  }),
  options: {
    counting,
    normalise: z
      .enum(["mean", "none"])
      .default("mean")
      .describe("`none` pools the raw spectra, as published, so the largest signals dominate."),
  },
  statistic: "The pooled |C|².",
  columns: {
    ...coherencyColumns,
    equalityStatistic: quantity(
      "Chi-square that the recordings' magnitudes are equal, on one degree of freedom fewer than there are recordings.",
    ),
    equalityP: quantity("Its p."),
    equalityPAdjusted: quantity(
      "After the same correction; Benjamini-Hochberg if that one resamples or judges regions.",
    ),
  },
  groupColumns: coherencyColumns,
  fields: thresholdField,
  wording: { name: "Test of pooled coherence", symbol: "|C|²" },
  nullModel: (sizes) => ({
    scheme: "sign-flip",
    sizes: [sizes.reduce((a, b) => a + b)],
    drawOperations: 1,
    comparesGroups: false,
  }),
  cells(analysis, request, report) {
    const { normalise, alpha } = request;
    const counter = counterFor(analysis, request, normalise === "none");
    const sharedPower = sharedPowerCheck(analysis);
    const counts: number[] = [];
    analysis.forEachCell(({ index, groups: observed }) => {
      const groups = observed.map((group, g) => counter.recount(group, g, index));
      const moments = groups.map(({ x, y }) => epochMoments(x, y));
      const count = totalCount(groups);
      const pooledPower = (part: "xx" | "yy"): number =>
        groups.reduce((total, group, g) => total + group.count * mean(moments[g][part]), 0) / count;
      const raw = Math.sqrt(pooledPower("xx") * pooledPower("yy"));
      const terms = pooledPoints(
        moments.map((own, g) =>
          scaled(
            own,
            ((normalise === "none" ? raw : Math.sqrt(mean(own.xx) * mean(own.yy))) * groups[g].n * count) /
              groups[g].count,
          ),
        ),
      );
      const coherency = polarCoherency({ re: sum(terms.re), im: sum(terms.im) });
      const each = moments.map((own) => polarCoherency(meanCoherency(own)));
      for (const [g, own] of moments.entries()) sharedPower.add(own, groups[g], each[g].magnitude);
      counts.push(count);
      const equal = equality(
        each.map(({ magnitude }) => magnitude),
        groups,
      );
      report(index, {
        ...coherenceTest(coherency.magnitude, count, () => terms),
        ...coherency,
        ...equal,
        groups: each,
      });
    });
    if (normalise === "none") {
      const message =
        'Without normalising, recordings with larger signals dominate, and p is too small unless all have the same power. Use normalise "mean".';
      analysis.warnings.push({ code: "published-form", message });
    }
    sharedPower.finish();
    warnIfEqualityIsLiberal(analysis);
    return { threshold: sharedThreshold(counts, alpha), settings: counter.finish() };
  },
  afterCorrection({ analysis, sheet }, { correction, alpha }) {
    const p = new Float64Array(analysis.axes.cells).map(
      (_, cell) => (sheet.at(cell).equalityP as number | undefined) ?? Number.NaN,
    );
    const adjusted = adjustP(p, ADJUSTMENTS.find((name) => name === correction) ?? "bh", alpha);
    for (const [cell, equalityPAdjusted] of adjusted.entries()) sheet.put(cell, { equalityPAdjusted });
    return undefined;
  },
});
