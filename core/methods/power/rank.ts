import { countBelow, midRanks } from "../../numerics/ranks.ts";
import { mapped } from "../../numerics/vectors.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { oneGroup, X } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import { wilcoxonSignedRank } from "../../stats/wilcoxon.ts";
import { wilcoxonNull } from "../null-models.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { background } from "./background.ts";
import { fittedFields } from "./fitted-background.ts";
import { NO_POWER } from "./measured-power.ts";
import { relativePower, relativePowerColumns, warnIfPushedDown } from "./relative-power.ts";

/** Half of: the other cells that a value is above, less those that it is below. */
function centredRanks(values: Float64Array, reference: Float64Array): Float64Array {
  if (values === reference) return mapped(midRanks(values), (rank) => rank - (values.length + 1) / 2);
  const sorted = mapped(reference, (value) => value).sort();
  return mapped(values, (value, i) => {
    const below = countBelow(sorted, value);
    let notAbove = below;
    while (sorted[notAbove] === value) notAbove++;
    return (below - (sorted.length - notAbove) - Math.sign(value - reference[i])) / 2;
  });
}

export const powerRank = defineTest({
  id: "power/rank",
  summary: "Is there an oscillation? Ranks each epoch's power across frequencies; robust to artefacts.",
  source: nasseroleslami2019("§4.1"),
  assumes: [
    "independent epochs",
    "the background has the stated shape",
    "most cells hold no oscillation; beside one, only cells above the background can be trusted",
  ],
  input: oneGroup(X, { leastEpochs: 2, overlap: "ranked", powerOnly: true }),
  options: { alternative, background },
  statistic: "Wilcoxon's W⁺ of the cell's centred ranks.",
  columns: {
    ...relativePowerColumns,
    effectSize: quantity("The rank-biserial correlation; positive above the background."),
  },
  fields: fittedFields,
  wording: { name: "Signed-rank test of centred power ranks", symbol: "W", effect: ["effectSize", "r"] },
  nullModel: wilcoxonNull,
  degenerate: NO_POWER,
  cells(analysis, request, report) {
    const { cells, ...fitted } = relativePower(analysis, request, { centre: "median", score: centredRanks });
    for (const { cell, scores, ...levels } of cells)
      report(cell, { ...wilcoxonSignedRank(scores, request.alternative), ...levels });
    return { ...fitted, settings: { background: request.background ?? "white" } };
  },
  afterCorrection: warnIfPushedDown,
});
