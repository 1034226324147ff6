import { z } from "zod";
import { SpecstatError } from "../../errors.ts";
import { recentAnswers } from "../../numerics/recent.ts";
import { median, quantile } from "../../numerics/selection.ts";
import { mean, sum } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import type { Observations } from "../../pipeline/cells.ts";
import { defineAnalysis } from "../../pipeline/define-analysis.ts";
import { oneGroup, X } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { asList, oneOrMany } from "../../pipeline/schema/fields.ts";
import { baseline, type Parsed, type sampling } from "../../pipeline/schema/request.ts";
import {
  bootstrapMeanInterval,
  chiSquareInterval,
  type Interval,
  jackknifeInterval,
  medianBias,
  medianInterval,
  valuesBeyondMedianInterval,
} from "../../stats/power-intervals.ts";
import { epochPower } from "../../stats/spectral-moments.ts";
import { counterFor, counting } from "../counting.ts";
import { affordableBootstrap, checkEpochsForInterval } from "../intervals.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { replanned } from "./replanned.ts";
import { varyingPowerCheck } from "./varying-power.ts";

const options = {
  counting,
  baseline: baseline.optional(),
  average: z.enum(["mean", "median"]).default("mean"),
  quantiles: oneOrMany(z.number().min(0).max(1), 21).optional().describe("Of the epochs' power, such as [0.25, 0.75]."),
  interval: z
    .enum(["jackknife", "chi-square", "bootstrap", "none"])
    .optional()
    .describe("By default jackknife for the mean (chi-square with fewer than 5 epochs), and bootstrap for the median."),
};

type Request = Parsed<typeof options & typeof sampling>;
type IntervalKind = NonNullable<Request["interval"]>;

function chosenInterval({ interval, average }: Request, analysis: Analysis): IntervalKind {
  if (average === "mean") return interval ?? (analysis.groups[0].n >= 5 ? "jackknife" : "chi-square");
  if (interval === undefined || interval === "bootstrap" || interval === "none") return interval ?? "bootstrap";
  throw new SpecstatError(
    "invalid-request",
    "interval",
    `The ${interval} interval does not hold for a median. Use "bootstrap".`,
  );
}

function intervalOf(
  kind: IntervalKind,
  request: Request,
  analysis: Analysis,
): ((power: Float64Array, group: Observations, total: number) => Interval) | undefined {
  const { alpha } = request;
  if (kind === "none") return undefined;
  if (kind === "chi-square") return (power, { count }, total) => chiSquareInterval(total / power.length, count, alpha);
  if (request.average === "median") {
    // Cells mostly share their count, so the binomial is searched once and not in each.
    const known = recentAnswers<number>(1);
    const beyond = (effectiveEpochs: number): number =>
      known(`${effectiveEpochs}`, () => valuesBeyondMedianInterval(analysis.groups[0].n, effectiveEpochs, alpha));
    if (beyond(analysis.counts(0, 0).effectiveEpochs) < 0) {
      analysis.warnings.push({
        code: "few-epochs",
        message: "There are too few epochs for an interval on the median, so it is null. Use more, or the mean.",
      });
    }
    return (power, { effectiveEpochs }) => medianInterval(power, beyond(effectiveEpochs));
  }
  checkEpochsForInterval(analysis);
  if (kind === "jackknife")
    return (power, { effectiveEpochs }, total) => jackknifeInterval(power, effectiveEpochs, alpha, total);
  const resamples = affordableBootstrap(analysis, request, 6);
  return (power, { effectiveEpochs }) => bootstrapMeanInterval(power, resamples, effectiveEpochs, alpha);
}

/** The independent observations in one epoch's power. */
function countEach({ transform }: Analysis, row: number): number {
  return transform && transform.parts(row) > 1 ? transform.effectiveCount(row, 1) : 1;
}

function reportChanges(
  { baseline, axes: { rows, columns } }: Analysis,
  power: Float64Array,
  report: (cell: number, values: { changeDb: number }) => void,
): void {
  for (let row = 0; baseline && row < rows; row++) {
    const level = mean(Float64Array.from(baseline.times(row), (time) => power[row * columns + time]));
    for (let cell = row * columns; cell < (row + 1) * columns; cell++)
      report(cell, { changeDb: 10 * Math.log10(power[cell] / level) });
  }
}

const input = oneGroup(X, {
  leastEpochs: 1,
  overlap: "counted",
  keepsEmptyCells: true,
  powerOnly: true,
  baseline: "shown",
});

export const powerEstimate = defineAnalysis({
  id: "power/estimate",
  kind: "estimate",
  summary: "The power spectrum, as the mean or the median across epochs, with an interval.",
  source: nasseroleslami2019("equations 4, 9 and 15"),
  assumes: [
    "for the chi-square interval and the median's bias correction, stationary Gaussian data",
    "for the other intervals on the mean, power that varies little between epochs, or many epochs",
  ],
  input,
  options,
  columns: {
    power: quantity("A one-sided density, in units²/Hz. The median is corrected to estimate the mean."),
    powerLower: quantity("The lower end of the 1 − alpha interval.").optional(),
    powerUpper: quantity("The upper end.").optional(),
    changeDb: quantity("With a baseline: 10·log10 of the power over its mean across the baseline's times.").optional(),
    rawMedian: quantity("The median with no correction.").optional(),
    quantiles: z.array(z.number()).describe("Of the epochs' power, in the order asked for.").optional(),
  },
  cells(analysis, request, report) {
    const kind = chosenInterval(request, analysis);
    const interval = intervalOf(kind, request, analysis);
    const probabilities = asList(request.quantiles);
    const extra = probabilities.length * analysis.axes.cells;
    analysis.budget.spend(
      { bytes: 64 * extra, operations: 20 * extra * analysis.groups[0].n },
      "Ask for fewer quantiles, frequencies or times.",
    );
    const levels = new Float64Array(analysis.axes.cells);
    const room = new Float64Array(analysis.groups[0].n);
    const isMedian = request.average === "median";
    // Only these two use the count, and to measure it they need the bins and tapers apart.
    const isCounted = (isMedian || kind === "chi-square") && analysis.transform?.merged !== undefined;
    const walked = isCounted ? replanned(analysis, request, { ...input, powerOnly: false }) : analysis;
    const counter = isCounted ? counterFor(walked, request) : undefined;
    const varying = kind === "chi-square" && analysis.groups[0].n >= 5 ? varyingPowerCheck(analysis) : undefined;
    walked.forEachCell(({ index, row, groups: [observed] }) => {
      const group = (!isMedian && counter?.recount(observed, 0, index)) || observed;
      const power = epochPower(group.x, room);
      varying?.add(power, group);
      const total = sum(power);
      const rawMedian = isMedian ? median(power) : undefined;
      const flat = countEach(analysis, row);
      const bias = isMedian
        ? medianBias(group.n, group.x.parts > 1 && counter ? counter.eachEpoch(group.x, flat, index) : flat)
        : 1;
      const [powerLower, powerUpper] = interval?.(power, group, total).map((end) => end / bias) ?? [];
      const quantiles =
        probabilities.length > 0 ? probabilities.map((probability) => quantile(power, probability)) : undefined;
      levels[index] = (rawMedian ?? total / group.n) / bias;
      report(index, { power: levels[index], powerLower, powerUpper, rawMedian, quantiles });
    });
    varying?.finish();
    reportChanges(analysis, levels, report);
    return { settings: { interval: kind, ...counter?.finish() } };
  },
});
