import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO_OR_MORE, unpaired, X } from "../../pipeline/input.ts";
import { df, quantity } from "../../pipeline/schema/answer.ts";
import { kruskalWallisH } from "../../stats/kruskal-wallis.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { baselineOption, groupPower, onRankedPower, warnIfEvokedBiases } from "./effect.ts";

export const powerDifferenceKruskalWallis = defineTest({
  id: "power-difference/kruskal-wallis",
  summary: "Does power differ among several conditions?",
  source: nasseroleslami2019("§1 and §4.2"),
  assumes: ["independent epochs", "artefacts, which add power, are equally common in every group"],
  input: inGroups(TWO_OR_MORE, X, unpaired("power-difference/wilcoxon"), {
    leastEpochs: 2,
    overlap: "ranked",
    powerOnly: true,
  }),
  options: baselineOption,
  statistic: "H, corrected for ties.",
  columns: { ...df, effectSize: quantity("ε², the share of the ranks' variance that lies between groups.") },
  groupColumns: groupPower,
  wording: { name: "Kruskal-Wallis test of power", symbol: "H", effect: ["effectSize", "ε²"] },
  nullModel: (sizes) => ({ scheme: "relabel", basis: "ranks", drawOperations: 0.3 * sizes.length }),
  cell: (groups) => onRankedPower(groups, kruskalWallisH),
  afterCorrection: warnIfEvokedBiases,
});
