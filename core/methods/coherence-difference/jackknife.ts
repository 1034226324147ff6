import type { Observations } from "../../pipeline/cells.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO, unpaired, XY } from "../../pipeline/input.ts";
import type { Caution } from "../../pipeline/sheet.ts";
import { FISHER_Z, jackknifedCoherence } from "../../stats/jackknife.ts";
import { couplingDifference } from "../../stats/relabelling.ts";
import { epochMoments } from "../../stats/spectral-moments.ts";
import { warnIfTooFewForT } from "../approximate-p.ts";
import type { Polar } from "../coherence/effect.ts";
import { jackknifeCells, jackknifeColumns, jackknifeOptions, jackknifeWording, usesT } from "../jackknife-test.ts";
import { bokil2007 } from "../sources.ts";
import { differenceColumns, groupCoherency, MAGNITUDE_DIFFERENCE, onGroupSpectra } from "./effect.ts";
import { unequalRates } from "./unequal-rates.ts";

const OFF_CENTRE: Caution = {
  code: "unequal-groups",
  message:
    "Near zero coherence the bias correction is too small, so the much smaller group looks more coherent by chance. Use coherence-difference/permutation.",
};

/** Whether one group is much smaller, and the other's coherence is below what chance alone gives the smaller. */
function isOffCentre([a, b]: readonly Observations[], each: readonly Polar[]): boolean {
  const [fewer, more] = [Math.min(a.count, b.count), Math.max(a.count, b.count)];
  return more >= 3 * fewer && each[a.count > b.count ? 0 : 1].magnitude ** 2 * fewer < 2;
}

export const coherenceDifferenceJackknife = defineTest({
  id: "coherence-difference/jackknife",
  summary: "Did the strength of the coupling change? Corrects the bias that groups of unequal size bring.",
  source: bokil2007("equations 5 to 9"),
  assumes: [
    "no artefacts",
    "epochs that are independent, or overlap as the request states",
    "with very unequal groups, coherence well above 0 and many epochs in the smaller",
  ],
  input: inGroups(TWO, XY, unpaired("coherence-difference/permutation"), {
    leastEpochs: 1,
    leastCount: 3,
    overlap: "counted",
  }),
  options: jackknifeOptions,
  statistic: "Δy: the difference of bias-corrected tanh⁻¹|C|, in units of its SD for Gaussian data.",
  columns: { ...jackknifeColumns, ...differenceColumns },
  groupColumns: groupCoherency,
  checks: [unequalRates],
  example: { transform: { type: "multitaper", timeBandwidth: 2 } },
  wording: jackknifeWording({ name: "Jackknife test of coherence", symbol: "Δy", effect: MAGNITUDE_DIFFERENCE }),
  nullModel: () => ({ scheme: "relabel", drawOperations: 4 }),
  degenerate: "a signal has no power there, or a group's coherence is exactly 1",
  cells: (analysis, request, report) =>
    jackknifeCells(
      {
        scale: FISHER_Z,
        jackknifed: ({ x, y }) => jackknifedCoherence(epochMoments(x, y)),
        difference: (groups) =>
          onGroupSpectra(groups, (moments, each) => ({
            ...couplingDifference(
              moments,
              groups.map(({ count }) => count),
              "coherence",
            ),
            cautions: [isOffCentre(groups, each) && OFF_CENTRE],
          })),
      },
      analysis,
      request,
      report,
    ),
  afterCorrection: (conclusion, request) => (usesT(request) ? warnIfTooFewForT(conclusion) : undefined),
});
