import { mapped } from "../../numerics/vectors.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, PAIRED, TWO, X } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import { meanSize } from "../../stats/effect-intervals.ts";
import { wilcoxonSignedRank } from "../../stats/wilcoxon.ts";
import { wilcoxonNull } from "../null-models.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { baselineOption, DECIBELS, groupPower, onRankedPower, powerRatio } from "./effect.ts";

const logDifferences = (a: Float64Array, b: Float64Array): Float64Array =>
  mapped(a, (power, i) => (power === b[i] ? 0 : Math.log(power) - Math.log(b[i])));

export const powerDifferenceWilcoxon = defineTest({
  id: "power-difference/wilcoxon",
  summary: "Does power differ between paired epochs, such as before and after each stimulus?",
  source: nasseroleslami2019("§7.4.6"),
  assumes: ["independent pairs of epochs", "artefacts, which add power, are equally common in both groups"],
  input: inGroups(TWO, X, PAIRED, { leastEpochs: 2, overlap: "ranked", powerOnly: true }),
  options: { ...baselineOption, alternative },
  statistic: "Wilcoxon's W⁺ of the differences of log power.",
  columns: {
    ...powerRatio,
    effectSize: quantity("The rank-biserial correlation; positive when the first group has more power."),
  },
  groupColumns: groupPower,
  wording: { name: "Wilcoxon signed-rank test of log power", symbol: "W", effect: ["effectSize", "r"] },
  nullModel: wilcoxonNull,
  degenerate: "the two groups have the same power in every pair, or no power",
  cell: (groups, request) =>
    onRankedPower(groups, ([a, b]) => ({
      ...wilcoxonSignedRank(logDifferences(a, b), request.alternative),
      size: (alpha: number) =>
        meanSize(
          mapped(logDifferences(a, b), (value) => DECIBELS * value),
          groups[0].effectiveEpochs,
          alpha,
        ),
    })),
});
