import { z } from "zod";
import { mapped, mean } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { oneGroup, X } from "../../pipeline/input.ts";
import { df, quantity } from "../../pipeline/schema/answer.ts";
import { alternative, baseline } from "../../pipeline/schema/request.ts";
import { meanSize } from "../../stats/effect-intervals.ts";
import { cumulants, skewedMeanTest } from "../../stats/skewed-mean.ts";
import { epochPower } from "../../stats/spectral-moments.ts";
import type { TestResult } from "../../stats/test-result.ts";
import { approximateP } from "../approximate-p.ts";
import { DECIBELS, rawPower } from "./effect.ts";

interface Change {
  cell: number;
  row: number;
  /** Each epoch's log power less the mean of its baseline's logs. */
  values: Float64Array;
  count: number;
  power: number;
}

/** A row's own skewness counts for as much as that of all like rows once it rests on this many values. */
const EVEN_WEIGHT = 300;
/** Neighbouring times repeat one another, so a row is worth no more than this many. */
const MOST_TIMES = 10;

/** One cell is too few values to show a skewness. So a row's cells are pooled, and drawn towards all rows with as many parts. */
function skewnessByRow({ axes, transform, groups: [{ n }] }: Analysis, changes: readonly Change[]): number[] {
  const rows = Array.from({ length: axes.rows }, () => ({ second: 0, third: 0, cells: 0 }));
  const alike = new Map<number | undefined, (typeof rows)[number]>();
  for (const { row, values } of changes) {
    const [second, third] = cumulants(values);
    const parts = transform?.parts(row);
    const all = alike.get(parts) ?? { second: 0, third: 0, cells: 0 };
    alike.set(parts, all);
    for (const sums of [rows[row], all]) {
      sums.second += second;
      sums.third += third;
      sums.cells++;
    }
  }
  const skewness = ({ second, third, cells } = rows[0]): number => third / cells / (second / cells) ** 1.5 || 0;
  return rows.map((own, row) => {
    const weight = n * Math.min(own.cells, MOST_TIMES);
    return (weight * skewness(own) + EVEN_WEIGHT * skewness(alike.get(transform?.parts(row)))) / (weight + EVEN_WEIGHT);
  });
}

export const powerDifferenceBaseline = defineTest({
  id: "power-difference/baseline",
  summary: "Did power change from its baseline? Event-related desynchronisation and synchronisation, at each time.",
  source: "Pfurtscheller and Lopes da Silva 1999",
  assumes: ["independent epochs", "artefacts are as common in the baseline as after it"],
  input: oneGroup(X, {
    leastEpochs: 3,
    overlap: "counted",
    dropsFlatEpochs: true,
    powerOnly: true,
    baseline: "tested",
  }),
  options: {
    alternative,
    baseline,
    allowForSkew: z
      .boolean()
      .optional()
      .describe("Log power is skewed, which makes rises too easy to find. True by default, unless pMethod is set."),
  },
  statistic: "Student's t of each epoch's log power less the mean of its baseline's logs.",
  columns: {
    ...df,
    changeDb: quantity("The mean of those differences, in decibels."),
    power: quantity("The mean across epochs, in units²/Hz."),
    effectSize: quantity("Cohen's d of the differences."),
  },
  example: { transform: { windowSeconds: 0.5, stepSeconds: 0.25 }, baseline: { fromSeconds: 0, toSeconds: 0.25 } },
  wording: { name: "t test of log power against its baseline", symbol: "t", effect: ["changeDb", "change in dB"] },
  nullModel: () => ({ scheme: "sign-flip", drawOperations: 0.5 }),
  degenerate: "the wavelet runs past the epoch there or throughout the baseline, or the signal has no power there",
  cells(analysis, request, report) {
    const { allowForSkew = request.pMethod === "auto" } = request;
    analysis.budget.spend(
      { bytes: (8 * analysis.groups[0].n + 200) * analysis.axes.cells },
      "Ask for fewer frequencies or times.",
    );
    const changes: Change[] = [];
    analysis.forEachCell(({ index, row, groups: [group] }) => {
      const relative = epochPower(group.x);
      const values = mapped(relative, Math.log);
      if (values.every(Number.isFinite))
        changes.push({
          cell: index,
          row,
          values,
          count: group.effectiveEpochs,
          power: mean(rawPower(relative, group)),
        });
    });
    const skewness = skewnessByRow(analysis, changes);
    for (const { cell, row, power, ...sample } of changes) {
      const test = skewedMeanTest(sample, allowForSkew ? skewness[row] : 0, request.alternative);
      const size: TestResult["size"] = (alpha) =>
        meanSize(
          mapped(sample.values, (value) => DECIBELS * value),
          sample.count,
          alpha,
        );
      report(cell, { ...test, size, power, changeDb: DECIBELS * mean(sample.values) });
    }
    const message =
      "Log power is skewed, so this p finds too many rises, most of all after a correction across many cells. Set allowForSkew.";
    if (!allowForSkew && request.alternative !== "less") analysis.warnings.push(approximateP(message));
    return { settings: { allowForSkew } };
  },
});
