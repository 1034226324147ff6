import { mapped, mean, variance } from "../../numerics/vectors.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { oneGroup, X } from "../../pipeline/input.ts";
import { df, quantity } from "../../pipeline/schema/answer.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import { oneSampleT } from "../../stats/t-tests.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { background } from "./background.ts";
import { fittedFields } from "./fitted-background.ts";
import { NO_POWER } from "./measured-power.ts";
import { relativePower, relativePowerColumns, warnIfPushedDown } from "./relative-power.ts";

/** Power is skewed, and with fewer observations than this the t test finds too many cells below the background. */
const ENOUGH_FOR_SKEW = 100;

function zScores(values: Float64Array, reference: Float64Array): Float64Array {
  const [centre, spread] = [mean(reference), Math.sqrt(variance(reference))];
  // An epoch with the same power in every cell, as a lone spike has, favours none of them.
  const isLevel = spread <= 1e-12 * Math.abs(centre);
  return mapped(values, (value) => (isLevel ? 0 : (value - centre) / spread));
}

export const powerZScore = defineTest({
  id: "power/z-score",
  summary:
    "Is there an oscillation? The parametric counterpart of power/rank: a t test on z-scores across frequencies.",
  source: nasseroleslami2019("figure 6"),
  assumes: [
    "the background has the stated shape",
    "no artefacts",
    "bands of equal width",
    "about 100 epochs or more, unless alternative is greater",
  ],
  input: oneGroup(X, { leastEpochs: 2, overlap: "counted", dropsFlatEpochs: true, powerOnly: true }),
  options: { alternative, background },
  statistic: "Student's t of the cell's z-scores.",
  columns: { ...df, ...relativePowerColumns, effectSize: quantity("Cohen's d of the z-scores.") },
  fields: fittedFields,
  wording: { name: "t test of power z-scores", symbol: "t", effect: ["effectSize", "d"] },
  nullModel: () => ({
    unresampled: "Its z-scores are skewed, so their signs cannot be flipped; power/rank can be resampled.",
  }),
  degenerate: NO_POWER,
  cells(analysis, request, report) {
    const { cells, ...fitted } = relativePower(analysis, request, { centre: "mean", score: zScores });
    for (const { cell, scores, ...levels } of cells) {
      const count = analysis.counts(0, Math.floor(cell / analysis.axes.columns)).effectiveEpochs;
      report(cell, { ...oneSampleT({ values: scores, count }, request.alternative), ...levels });
    }
    if (request.alternative !== "greater" && analysis.counts(0, analysis.axes.rows >> 1).count < ENOUGH_FOR_SKEW) {
      const message =
        'Power is skewed, so with this few epochs the t test finds too many cells below the background. Use power/rank, or set alternative to "greater".';
      analysis.warnings.push({ code: "skewed-power", message });
    }
    if (
      request.background !== "fit" &&
      analysis.axes.bands &&
      new Set(analysis.axes.bands.map((_, row) => analysis.transform?.parts(row))).size > 1
    ) {
      const message =
        "Bands of unequal width differ in skew, so their z-scores do not average 0 and many come out significant by that alone. Use power/rank.";
      analysis.warnings.push({ code: "skewed-power", message });
    }
    return { ...fitted, settings: { background: request.background ?? "white" } };
  },
  afterCorrection: warnIfPushedDown,
});
