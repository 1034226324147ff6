import { z } from "zod";
import { mapped } from "../../numerics/vectors.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO, unpaired, X } from "../../pipeline/input.ts";
import { df, quantity } from "../../pipeline/schema/answer.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import { welchT } from "../../stats/t-tests.ts";
import { warnIfTooFewForT } from "../approximate-p.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { baselineOption, groupPower, onPower, powerRatio, warnIfEvokedBiases } from "./effect.ts";

export const powerDifferenceT = defineTest({
  id: "power-difference/t",
  summary: "Does power differ between two conditions? Welch's t test on log power.",
  source: nasseroleslami2019("figure 6"),
  assumes: [
    "no artefacts",
    "epochs that are independent, or overlap as the request states",
    "groups of like size, unless both are large",
  ],
  input: inGroups(TWO, X, unpaired("power-difference/wilcoxon"), {
    leastEpochs: 2,
    overlap: "counted",
    dropsFlatEpochs: true,
    powerOnly: true,
  }),
  options: {
    ...baselineOption,
    alternative,
    scale: z.enum(["log", "linear"]).default("log").describe("`linear` is the paper's comparison."),
  },
  statistic: "Welch's t.",
  columns: { ...df, ...powerRatio, effectSize: quantity("Cohen's d on the scale tested.") },
  groupColumns: groupPower,
  wording: ({ scale }) => ({ name: `Welch's t test of ${scale} power`, symbol: "t", effect: ["effectSize", "d"] }),
  nullModel: () => ({ scheme: "relabel", drawOperations: 0.6 }),
  cell: (groups, request) =>
    onPower(groups, (power) => {
      const [a, b] = power.map((values, g) => ({
        values: request.scale === "log" ? mapped(values, Math.log) : values,
        count: groups[g].effectiveEpochs,
      }));
      return { ...welchT(a, b, request.alternative), isLinearPower: request.scale === "linear" };
    }),
  afterCorrection(conclusion, request) {
    warnIfTooFewForT(conclusion);
    return warnIfEvokedBiases(conclusion, request);
  },
});
