// Bokil's test, which power and coherence share.

import { z } from "zod";
import { SpecstatError } from "../errors.ts";
import type { Analysis } from "../pipeline/analysis.ts";
import type { Observations } from "../pipeline/cells.ts";
import { wideRuns } from "../pipeline/regions.ts";
import { quantity } from "../pipeline/schema/answer.ts";
import { PUBLISHED_FORM } from "../pipeline/schema/published-forms.ts";
import { alternative, type Parsed } from "../pipeline/schema/request.ts";
import { cellsWarning } from "../pipeline/sheet.ts";
import type { Wording } from "../report/sentence.ts";
import { type Jackknifed, type Scale, twoGroupJackknife } from "../stats/jackknife.ts";
import type { Resamplable } from "../stats/score-tests.ts";
import { partsApart } from "../stats/spectral-moments.ts";
import { studentTest } from "../stats/t-tests.ts";
import { NO_RESULT, type TestResult } from "../stats/test-result.ts";
import { counterFor, counting } from "./counting.ts";

export const jackknifeOptions = {
  alternative,
  counting,
  leaveOut: z
    .enum(["epoch", "taper"])
    .default("epoch")
    .describe("`taper` is the published form; it fails when power varies between trials.")
    .register(PUBLISHED_FORM, { value: "taper" }),
  variance: z
    .enum(["jackknife", "theory"])
    .default("jackknife")
    .describe("`theory` takes the statistic's variance to be 1.")
    .register(PUBLISHED_FORM, { value: "theory" }),
};

export const jackknifeColumns = {
  jackknifeVariance: quantity(
    "σ²_J, the statistic's variance from the jackknife; near 1 for stationary Gaussian data.",
  ),
  df: quantity("Of the t distribution, when epochs are left out.").optional(),
};

type Request = Parsed<typeof jackknifeOptions>;

/** The default form, whose statistic is referred to Student's t. */
export const usesT = ({ leaveOut, variance }: Request): boolean => leaveOut === "epoch" && variance === "jackknife";

/** The p comes from the statistic over σ_J, so the sentence gives that too. */
export function jackknifeWording(wording: Wording): (request: Request, values: Record<string, unknown>) => Wording {
  return (request, { statistic, jackknifeVariance }) => {
    const value = Number(statistic) / Math.sqrt(Number(jackknifeVariance));
    return request.variance === "theory" ? wording : { ...wording, referred: [usesT(request) ? "t" : "z", value] };
  };
}

export interface Estimator<Effect> {
  scale: Scale;
  jackknifed(group: Observations): Jackknifed;
  /** The statistic, with the values that describe the effect. */
  difference(groups: Observations[]): Resamplable & Effect;
}

function spreadOf<Effect>(
  { scale, jackknifed }: Estimator<Effect>,
  groups: readonly Observations[],
  leaveOut: Request["leaveOut"],
): ReturnType<typeof twoGroupJackknife> {
  const units = groups.map((group) => ({
    ...jackknifed(leaveOut === "taper" ? { ...group, x: partsApart(group.x), y: partsApart(group.y) } : group),
    count: group.count,
    independence: group.effectiveEpochs / group.n,
  }));
  return twoGroupJackknife(scale, units);
}

/** Whether σ²_J is further from 1 than chance takes it: its relative SD is √(8/m) in a group of m Gaussian observations. */
function isFarFromOne(variance: number, [a, b]: readonly Observations[]): boolean {
  const share = b.count / (a.count + b.count);
  const spread = Math.sqrt((8 * share ** 2) / a.count + (8 * (1 - share) ** 2) / b.count);
  return variance > Math.max(1.3, 1 + 2.5 * spread) || variance < Math.min(0.5, Math.exp(-3 * spread));
}

/** §2.4: such cells matter only in runs wider than the bandwidth. */
function warnIfNonGaussian(analysis: Analysis, far: Float64Array, request: Request): void {
  const { axes, transform } = analysis;
  const runs = wideRuns(far, axes, (row) => transform?.bandwidthHz(row) ?? 0);
  const cells = [...runs.keys()].filter((cell) => runs[cell]);
  const advice = usesT(request)
    ? "Leaving out whole epochs allows for power that varies between trials, but look for artefacts, and compare a rank test."
    : 'These settings then give too many false positives: use leaveOut "epoch" with variance "jackknife".';
  const message = `The leave-a-taper-out variance is far from 1 over a band, so the data are not stationary and Gaussian there. ${advice}`;
  if (cells.length > 0) analysis.warnings.push(cellsWarning({ code: "non-gaussian", message }, cells, axes));
}

export function jackknifeCells<Effect>(
  estimator: Estimator<Effect>,
  analysis: Analysis,
  request: Request,
  report: (cell: number, values: TestResult & Partial<Effect> & { jackknifeVariance?: number }) => void,
): { settings?: Pick<Request, "counting"> } {
  const { axes, groups: dataset } = analysis;
  const { leaveOut, variance } = request;
  if (leaveOut === "taper" && axes.bands) {
    throw new SpecstatError(
      "invalid-request",
      "leaveOut",
      'The bins of a band are not independent, so they cannot be left out singly. Use "epoch".',
    );
  }
  if (usesT(request) && dataset.some(({ n }) => n < 3)) {
    const detail =
      'Leaving out epochs needs at least 3 in each group. Use more, or several tapers with leaveOut "taper".';
    throw new SpecstatError("too-few-epochs", "groups", detail);
  }
  const tapers = axes.bands ? 0 : (analysis.transform?.parts(0) ?? 1);
  analysis.budget.spend(
    { operations: 60 * axes.cells * (1 + tapers) * (dataset[0].n + dataset[1].n) },
    "Ask for fewer frequencies, times or tapers.",
  );
  const far = new Float64Array(axes.cells);
  // The jackknife finds the variance itself, and the count sets only the bias, which one bin's tapers move too little to matter.
  const counter = axes.bands || request.counting ? counterFor(analysis, request, !usesT(request)) : undefined;
  analysis.forEachCell(({ index, groups: observed }) => {
    const groups = observed.map((group, g) => counter?.recount(group, g, index) ?? group);
    const difference = estimator.difference(groups);
    const spread = spreadOf(estimator, groups, leaveOut);
    const byTaper = leaveOut === "taper" || tapers <= 1 ? spread : spreadOf(estimator, groups, "taper");
    far[index] = +(tapers > 0 && isFarFromOne(byTaper.variance, groups));
    const df = usesT(request) ? spread.df : undefined;
    const t = difference.statistic / (variance === "theory" ? 1 : Math.sqrt(spread.variance));
    const { statistic, logP } = studentTest(t, df ?? Number.POSITIVE_INFINITY, request.alternative);
    report(index, {
      ...difference,
      logP,
      df,
      jackknifeVariance: spread.variance,
      ...(Number.isNaN(statistic) && NO_RESULT),
    });
  });
  warnIfNonGaussian(analysis, far, request);
  if (tapers > 1 && (leaveOut === "taper" || variance === "theory")) {
    const message =
      'The published form counts every taper as independent, which gives too many false positives when power varies between trials. The defaults, leaveOut "epoch" with variance "jackknife", allow for that.';
    analysis.warnings.push({ code: "published-form", message });
  }
  return { settings: counter?.finish() };
}
