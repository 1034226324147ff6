import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO, unpaired, X } from "../../pipeline/input.ts";
import { jackknifedPower, LOG_POWER } from "../../stats/jackknife.ts";
import { powerDifference } from "../../stats/relabelling.ts";
import { epochPower } from "../../stats/spectral-moments.ts";
import { warnIfTooFewForT } from "../approximate-p.ts";
import { jackknifeCells, jackknifeColumns, jackknifeOptions, jackknifeWording, usesT } from "../jackknife-test.ts";
import { bokil2007 } from "../sources.ts";
import { baselineOption, groupPower, onPower, powerRatio, warnIfEvokedBiases } from "./effect.ts";

/** With 10 in each group 6% of null cells are rejected at 0.05, and with 5, 6.5%. */
const ENOUGH_EPOCHS = 12;

export const powerDifferenceJackknife = defineTest({
  id: "power-difference/jackknife",
  summary: "Does mean power differ between two conditions? Corrects the bias that groups of unequal size bring.",
  source: bokil2007("equations 5 to 9"),
  assumes: [
    "no artefacts",
    "epochs that are independent, or overlap as the request states",
    `${ENOUGH_EPOCHS} epochs or more in each group, and more if their sizes differ much`,
  ],
  input: inGroups(TWO, X, unpaired("power-difference/wilcoxon"), {
    leastEpochs: 1,
    leastCount: 2,
    overlap: "counted",
    feelsArtefacts: true,
  }),
  options: { ...jackknifeOptions, ...baselineOption },
  statistic: "Δx: the difference of bias-corrected log power, in units of its SD for Gaussian data.",
  columns: { ...jackknifeColumns, ...powerRatio },
  groupColumns: groupPower,
  example: { transform: { type: "multitaper", timeBandwidth: 2 } },
  wording: jackknifeWording({ name: "Jackknife test of power", symbol: "Δx", effect: ["powerRatio", "power ratio"] }),
  nullModel: () => ({ scheme: "relabel", drawOperations: 1.5 }),
  cells: (analysis, request, report) =>
    jackknifeCells(
      {
        scale: LOG_POWER,
        jackknifed: ({ x }) => jackknifedPower(epochPower(x)),
        difference: (groups) =>
          onPower(groups, (power) => ({
            ...powerDifference(
              power,
              groups.map(({ count }) => count),
            ),
            isLinearPower: true,
          })),
      },
      analysis,
      request,
      report,
    ),
  afterCorrection(conclusion, request) {
    if (usesT(request)) warnIfTooFewForT(conclusion, ENOUGH_EPOCHS);
    return warnIfEvokedBiases(conclusion, request);
  },
});
