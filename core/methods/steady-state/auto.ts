import { z } from "zod";
import { SpecstatError } from "../../errors.ts";
import type { Points } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import { groupName } from "../../pipeline/dataset/screening.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { ONE_OR_MORE } from "../../pipeline/input.ts";
import { NOT_TABULAR } from "../../pipeline/schema/answer.ts";
import { type Caution, cellsWarning } from "../../pipeline/sheet.ts";
import { rounded } from "../../report/place.ts";
import { pText } from "../../report/sentence.ts";
import { centreOf, distancesFromCentre, drawnIn, shifted } from "../../stats/clouds.ts";
import { pooledSeries } from "../../stats/hotelling.ts";
import { magnitudeOf } from "../../stats/spectral-moments.ts";
import { listed } from "../../suggestions.ts";
import { approximateP } from "../approximate-p.ts";
import { baker2021 } from "../sources.ts";
import { type Circularity, circularityOf } from "./circularity.ts";
import { mu, muOf, NO_SCATTER, steadyStateInput, wasDriftRemoved } from "./input.ts";
import { canTestContrasts, type MeanTest, meanTestColumns, meanTestWording, testMeans } from "./mean-tests.ts";
import { explainUnlocked } from "./neighbours.ts";
import { maxDistance, type Outlier, outlierList, outliersOf, warnIfNoneCanBeFound } from "./outlying.ts";
import { pairwiseComparisons, pairwiseList, serialPairs } from "./pairwise.ts";
import { forEachCloud, responseColumns } from "./responses.ts";
import { UNEQUAL_SCATTER } from "./unequal-scatter.ts";

const ELONGATED_DIFFERENCES: Caution = {
  code: "non-circular",
  message:
    "The recommendations check each group's scatter, but the paired test rests on the differences between groups, and those are elongated. Confirm the result with steady-state/t2, or manova for more than two groups.",
  leastShare: 0.1,
};

const DROPPED: Caution = {
  code: "outliers-dropped",
  message:
    "Outliers were left out, and are listed in `outliers`. Dropping points after looking makes p a little too small: report the test on all the data too.",
};

/** Choosing after looking rejects 6 to 10% of null cells at 0.05, and up to 3 times too many at 0.01. */
const MOST_UNDERSTATED = 3;

const NARROWLY = approximateP(
  "Choosing the test after looking at the data makes p too small, by enough to matter for a result this close to alpha. Confirm it with steady-state/t2, or manova for more than two groups.",
);

/** When paired, an outlier's partners go too. */
function without(clouds: readonly Points[], outliers: readonly Outlier[], paired: boolean): Points[] {
  return clouds.map(({ re, im }, g) => {
    const gone = new Set(outliers.filter(({ group }) => paired || group === g).map(({ position }) => position));
    return { re: re.filter((_, i) => !gone.has(i)), im: im.filter((_, i) => !gone.has(i)) };
  });
}

function withOutliersDrawnIn(clouds: readonly Points[], outliers: readonly Outlier[], limit: number): Points[] {
  const positionsIn = (g: number): number[] => outliers.flatMap(({ group, position }) => (group === g ? position : []));
  return clouds.map((points, g) => drawnIn(points, new Set(positionsIn(g)), limit));
}

/** The serial test needs a value for every epoch, so an outlier gives way to the mean of those kept. */
function filledIn(clouds: readonly Points[], kept: readonly Points[], outliers: readonly Outlier[]): Points[] {
  const filled = clouds.map(({ re, im }) => ({ re: re.slice(), im: im.slice() }));
  for (const { group, position } of outliers) {
    const centre = centreOf(kept[group]);
    filled[group].re[position] = centre.re;
    filled[group].im[position] = centre.im;
  }
  return filled;
}

function droppedText({ paired }: Analysis, outliers: readonly Outlier[], limit: number, isDrawnIn: boolean): string {
  if (outliers.length === 0) return "No observation was left out.";
  const who = ({ subject, index, group }: Outlier): string =>
    (subject ?? String(index)) + (paired || outliers.every((other) => other.group === 0) ? "" : ` of group ${group}`);
  const names = [...new Set(outliers.map(who))];
  const fate = isDrawnIn ? "Drawn in towards the rest" : `Left out${paired ? " of every group" : ""}`;
  return `${fate}, for lying beyond a Mahalanobis distance of ${limit}: ${listed(names)}.`;
}

function choose(
  { groups, paired }: Analysis,
  kept: readonly Points[],
  worst: Circularity,
  alpha: number,
  mayBeCircular: boolean,
): { chosen: MeanTest; why: string } {
  const k = groups.length;
  const where = k > 1 ? ` in ${groupName(groups[worst.group].label, worst.group, k)}` : "";
  const found = `${rounded(worst.conditionIndex, 3)}${where}, p ${pText(worst.logP / Math.LN10)}`;
  const level = `at ${rounded(alpha / k, 3)}`;
  if (mayBeCircular && worst.logP > Math.log(alpha / k)) {
    return {
      chosen: k > 2 ? "anova-circ" : "t2circ",
      why: `No condition index is significant ${level} (the nearest is ${found}), so the scatter is taken to be circular.`,
    };
  }
  const why = mayBeCircular
    ? `A condition index is significant ${level} (${found}), so the scatter is not circular`
    : "Removing drift stretches the scatter, so it is not taken to be circular";
  if (k <= 2 || !paired || canTestContrasts(kept[0].re.length, k))
    return { chosen: k > 2 ? "manova" : "t2", why: `${why}.` };
  return {
    chosen: "anova-circ",
    why: `${why}; but there are too few participants for MANOVA, so the circular test stands, and its p may be too small.`,
  };
}

export const steadyStateAuto = defineTest({
  id: "steady-state/auto",
  summary:
    "Is there a phase-locked response, or does it differ? Drops outliers, checks the scatter's shape, and picks the test.",
  source: baker2021(),
  assumes: [
    "independent observations that are Gaussian apart from a few outliers",
    "for separate groups, the same covariance in each",
    "a result well below alpha, since choosing the test after looking makes p somewhat too small",
  ],
  input: steadyStateInput(ONE_OR_MORE, 3),
  options: { mu, maxDistance },
  statistic: "That of the test chosen.",
  columns: {
    ...meanTestColumns,
    chosen: z.enum(["t2circ", "t2", "anova-circ", "manova"]).describe("The test used."),
    reason: z.string().describe("Who was left out, and why that test was chosen."),
    kept: z.array(z.int()).describe("The observations tested, one number a group."),
    outliers: outlierList
      .describe("The observations left out; where drift was removed, drawn in.")
      .register(NOT_TABULAR),
    pairwise: pairwiseList
      .describe("After a significant test of more than two groups: every pair compared.")
      .optional(),
  },
  groupColumns: responseColumns,
  wording: (request, { chosen }, { paired, axes }) => ({
    ...meanTestWording(chosen as MeanTest, paired, request.mu),
    ...(axes.cells > 1 && { name: "Test of complex means, chosen for each comparison" }),
  }),
  nullModel: () => ({
    unresampled: "It keeps different observations in each cell; use steady-state/t2circ, t2, anova-circ or manova.",
  }),
  degenerate: `${NO_SCATTER}, or too few are left without the outliers`,
  cells(analysis, request, report) {
    const { groups, paired, budget, axes } = analysis;
    const { alpha, maxDistance: limit } = request;
    if (groups.length > 2 && magnitudeOf(muOf(request.mu)) > 0) {
      throw new SpecstatError(
        "invalid-request",
        "mu",
        "mu is for one or two groups; more are compared with each other. Leave it out.",
      );
    }
    const pairs = (axes.cells * groups.length * (groups.length - 1)) / 2;
    budget.spend(
      {
        bytes: 1000 * (axes.cells + pairs),
        operations: (axes.cells + pairs) * (20_000 + 400 * Math.max(...groups.map(({ n }) => n))),
      },
      "Compare fewer groups, or ask for fewer frequencies.",
    );
    warnIfNoneCanBeFound(analysis, limit);
    const serialLogP = serialPairs(analysis, request.pMethod);
    const withoutResponse: number[] = [];
    forEachCloud(analysis, alpha, (clouds, { index, row }, describe) => {
      const distances = clouds.map(distancesFromCentre);
      if (!distances.every((own) => own !== undefined)) return;
      const outliers = outliersOf(analysis, distances, limit);
      // As published, about 8% of spectra with no response have a significant cell: the test is chosen by looking, and
      // dropping outliers shrinks the scatter. Without its drift a signal has no published number to keep.
      const isPublished = !wasDriftRemoved(analysis);
      const kept = isPublished ? without(clouds, outliers, paired) : withOutliersDrawnIn(clouds, outliers, limit);
      const hasDropped = isPublished && outliers.length > 0;
      const circularity = circularityOf(kept);
      if (!circularity) return;
      const { chosen, why } = choose(analysis, kept, circularity.worst, alpha, isPublished);
      const result = testMeans(chosen, kept, paired, muOf(request.mu));
      const whole = hasDropped ? filledIn(clouds, kept, outliers) : kept;
      const mayBeSignificant = (result.logP ?? 0) <= Math.log(alpha);
      if (!mayBeSignificant) withoutResponse.push(index);
      report(index, {
        ...result,
        series: () => pooledSeries([shifted(whole[0], muOf(request.mu)), ...whole.slice(1)]),
        chosen,
        reason: `${droppedText(analysis, outliers, limit, !isPublished)} ${why}`,
        kept: kept.map(({ re }) => re.length),
        outliers,
        pairwise:
          groups.length > 2 && mayBeSignificant
            ? pairwiseComparisons(chosen === "manova" ? "t2" : "t2circ", kept, paired, alpha, (first, second) =>
                serialLogP(first, second, whole, row),
              )
            : undefined,
        groups: kept.map(describe),
        cautions: [
          hasDropped && DROPPED,
          paired && result.cautions.some(Boolean) && ELONGATED_DIFFERENCES,
          result.cautions.includes(UNEQUAL_SCATTER) && UNEQUAL_SCATTER,
        ],
      });
    });
    explainUnlocked(analysis, request, withoutResponse);
    return undefined;
  },
  afterCorrection({ analysis, sheet, significant, pAdjusted }, { alpha }) {
    const close = [...significant.keys()].filter(
      (cell) => significant[cell] && MOST_UNDERSTATED * pAdjusted[cell] > alpha,
    );
    if (close.length > 0 && !wasDriftRemoved(analysis))
      analysis.warnings.push(cellsWarning(NARROWLY, close, analysis.axes));
    for (const [cell, isSignificant] of significant.entries())
      if (!isSignificant && sheet.at(cell).pairwise) sheet.put(cell, { pairwise: null });
    return undefined;
  },
});
