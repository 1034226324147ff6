import { z } from "zod";
import { SpecstatError } from "../../errors.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, PAIRED_OR_NOT, TWO, XY } from "../../pipeline/input.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import { COUPLING_DIFFERENCES, couplingDifference } from "../../stats/relabelling.ts";
import { differenceColumns, groupCoherency, MAGNITUDE_DIFFERENCE, onGroupSpectra } from "./effect.ts";
import { unequalRates } from "./unequal-rates.ts";

const SYMBOLS = { coherence: "Δy", "cross-spectrum": "|ΔSxy|", plv: "ΔPLV", wpli: "ΔwPLI" };

export const coherenceDifferencePermutation = defineTest({
  id: "coherence-difference/permutation",
  summary: "Did the coupling change? Deals the epochs out to the two groups again; holds for groups of any size.",
  source: "Maris et al. 2007",
  assumes: [
    "independent epochs",
    "with no change in coupling the groups are alike; the cross-spectrum also responds to a change of power",
  ],
  input: inGroups(TWO, XY, PAIRED_OR_NOT, { leastEpochs: 2, overlap: "ranked" }),
  options: {
    alternative,
    statistic: z.enum(COUPLING_DIFFERENCES).default("coherence").describe("The measure of coupling to compare."),
  },
  statistic:
    "First minus second: Bokil's Δy, the phase-locking value or the weighted phase lag index; or the distance between the cross-spectra.",
  columns: differenceColumns,
  groupColumns: groupCoherency,
  checks: [unequalRates],
  wording: ({ statistic }) => ({
    name: "Permutation test of coupling",
    symbol: SYMBOLS[statistic],
    effect: MAGNITUDE_DIFFERENCE,
  }),
  nullModel(_, request, { paired }) {
    if (request.statistic === "cross-spectrum" && request.alternative !== "two-sided") {
      throw new SpecstatError(
        "invalid-request",
        "alternative",
        "The distance between two cross-spectra has no direction. Leave alternative out.",
      );
    }
    return { scheme: paired ? "within-subject" : "relabel", basis: "resampling", drawOperations: 4 };
  },
  degenerate: "a signal has no power there, or a group's coherence is exactly 1",
  cell: (groups, { statistic }) =>
    onGroupSpectra(groups, (moments) =>
      couplingDifference(
        moments,
        groups.map(({ count }) => count),
        statistic,
      ),
    ),
});
