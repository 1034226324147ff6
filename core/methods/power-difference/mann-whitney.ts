import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO, unpaired, X } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import { mannWhitneyU } from "../../stats/mann-whitney.ts";
import { mannWhitneyNull } from "../null-models.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { baselineOption, groupPower, onRankedPower, powerRatio, warnIfEvokedBiases } from "./effect.ts";

export const powerDifferenceMannWhitney = defineTest({
  id: "power-difference/mann-whitney",
  summary: "Does power differ between two conditions? Robust to artefacts; the groups may differ in size.",
  source: nasseroleslami2019("§4.2"),
  assumes: ["independent epochs", "artefacts, which add power, are equally common in every group"],
  input: inGroups(TWO, X, unpaired("power-difference/wilcoxon"), {
    leastEpochs: 2,
    overlap: "ranked",
    powerOnly: true,
  }),
  options: { ...baselineOption, alternative },
  statistic: "The first group's U.",
  columns: {
    ...powerRatio,
    effectSize: quantity("The rank-biserial correlation; positive when the first group has more power."),
  },
  groupColumns: groupPower,
  changes: "as-power",
  wording: { name: "Mann-Whitney test of power", symbol: "U", effect: ["effectSize", "r"] },
  nullModel: mannWhitneyNull,
  cell: (groups, request) => onRankedPower(groups, ([a, b]) => mannWhitneyU(a, b, request.alternative)),
  afterCorrection: warnIfEvokedBiases,
});
