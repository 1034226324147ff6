// The four tests of complex means, each for one sample, separate groups or paired ones.

import { SpecstatError } from "../../errors.ts";
import { type Points, pointDifferences } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import type { NullModel } from "../../pipeline/p-plan.ts";
import { fRatio, quantity } from "../../pipeline/schema/answer.ts";
import type { DatasetRequest } from "../../pipeline/schema/request.ts";
import type { Caution, Cautions } from "../../pipeline/sheet.ts";
import { rounded } from "../../report/place.ts";
import type { Wording } from "../../report/sentence.ts";
import { type CircularResult, circularAnova, oneSampleCircularF } from "../../stats/circular-anova.ts";
import { meanSeparation, shifted } from "../../stats/clouds.ts";
import { amplitudeSize, differenceSize } from "../../stats/effect-intervals.ts";
import { type FResult, oneSampleHotelling, pooledSeries, twoSampleHotelling } from "../../stats/hotelling.ts";
import { contrastHotelling, pillaiTest } from "../../stats/manova.ts";
import type { Complex } from "../../stats/spectral-moments.ts";
import { type Mu, muOf } from "./input.ts";
import { explainUnlocked } from "./neighbours.ts";
import { forEachCloud, meanColumns, meanOf, type Response } from "./responses.ts";
import { UNEQUAL_SCATTER, understatesScatter } from "./unequal-scatter.ts";

export type MeanTest = "t2" | "t2circ" | "anova-circ" | "manova";

export const meanTestColumns = {
  ...fRatio,
  effectSize: quantity(
    "The Mahalanobis distance between the means, with the covariance pooled; of more than two, the largest.",
  ),
  amplitude: meanColumns.amplitude.describe("For one group: of its mean, in the signal's units.").optional(),
  phase: meanColumns.phase.optional(),
};

export function meanTestWording(test: MeanTest, paired: boolean, mu: Mu = 0): Wording {
  const [name, symbol] = {
    t2: ["Hotelling's test", "T²"],
    t2circ: ["Circular T² test", "T²circ"],
    "anova-circ": ["Circular ANOVA", "F"],
    manova: ["MANOVA", paired ? "T²" : "V"],
  }[test];
  const { re, im } = muOf(mu);
  const hypothesis = `against μ = ${rounded(re, 4)} ${im < 0 ? "−" : "+"} ${rounded(Math.abs(im), 4)}i`;
  return { name, symbol, effect: ["effectSize", "D"], ...((re !== 0 || im !== 0) && { hypothesis }) };
}

/** Paired MANOVA estimates the covariance of two contrasts for each group after the first. */
export const canTestContrasts = (n: number, groups: number): boolean => n > 2 * (groups - 1);

const NON_CIRCULAR: Caution = {
  code: "non-circular",
  message:
    "The scatter is elongated, by the condition index at 0.05, and this test then gives too many false positives. Use steady-state/t2, or manova for more than two groups.",
  leastShare: 0.1,
};

/** Equation 2: F over N, or for two separate groups over N₁N₂/(N₁ + N₂). */
function t2circ(samples: readonly Points[]): CircularResult {
  const result = samples.length === 1 ? oneSampleCircularF(samples[0]) : circularAnova(samples, false);
  return { ...result, statistic: result.statistic * samples.reduce((total, { re }) => total + 1 / re.length, 0) };
}

function runTest(test: MeanTest, clouds: readonly Points[], paired: boolean): CircularResult {
  if (test === "anova-circ") return circularAnova(clouds, paired);
  if (test === "manova") return paired ? contrastHotelling(clouds) : pillaiTest(clouds);
  const samples = paired ? [pointDifferences(clouds[0], clouds[1])] : clouds;
  if (test === "t2circ") return t2circ(samples);
  return samples.length === 1 ? oneSampleHotelling(samples[0]) : twoSampleHotelling(samples[0], samples[1]);
}

/** `mu` is taken from the first group. */
export function testMeans(
  test: MeanTest,
  clouds: readonly Points[],
  paired: boolean,
  mu: Complex = { re: 0, im: 0 },
): FResult & { cautions: Cautions } {
  const tested = [shifted(clouds[0], mu), ...clouds.slice(1)];
  const result = runTest(test, tested, paired);
  return {
    ...result,
    ...(clouds.length === 1 && meanOf(clouds[0])),
    effectSize: meanSeparation(tested),
    series: () => pooledSeries(tested),
    size(alpha) {
      const sizes = clouds.length > 2 ? [] : clouds.map((points) => amplitudeSize(points, alpha));
      return sizes.length === 2 ? differenceSize(sizes[0], sizes[1]) : sizes[0];
    },
    cautions: [
      (result.circularLogP ?? 0) < Math.log(0.05) && NON_CIRCULAR,
      !paired && clouds.length > 1 && understatesScatter(clouds) && UNEQUAL_SCATTER,
    ],
  };
}

export function meanTestNull(test: MeanTest, { groups, paired }: Analysis): NullModel {
  const isOneSample = groups.length === 1 || (paired && test !== "anova-circ");
  return {
    scheme: isOneSample ? "sign-flip" : paired ? "within-subject" : "relabel",
    drawOperations: 0.6 * groups.length,
  };
}

export function meanTestCells(
  test: MeanTest,
  analysis: Analysis,
  request: DatasetRequest & { mu?: Mu },
  report: (cell: number, values: ReturnType<typeof testMeans> & { groups: Response[] }) => void,
): undefined {
  const [{ groups }, { alpha, mu = 0 }] = [analysis, request];
  if (test === "manova" && analysis.paired && !canTestContrasts(groups[0].n, groups.length)) {
    const detail = `Paired MANOVA of ${groups.length} groups needs at least ${2 * groups.length - 1} participants, and there are ${groups[0].n}. Use steady-state/anova-circ, or compare fewer groups.`;
    throw new SpecstatError("too-few-epochs", "groups", detail);
  }
  const withoutResponse: number[] = [];
  forEachCloud(analysis, alpha, (clouds, { index, paired }, describe) => {
    const result = testMeans(test, clouds, paired, muOf(mu));
    if ((result.logP ?? 0) > Math.log(alpha)) withoutResponse.push(index);
    report(index, { ...result, groups: clouds.map(describe) });
  });
  explainUnlocked(analysis, request, withoutResponse);
}
