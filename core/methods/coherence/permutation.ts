import { z } from "zod";
import { defineTest } from "../../pipeline/define-test.ts";
import { oneGroup, XY } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { coherenceSize } from "../../stats/effect-intervals.ts";
import { COUPLINGS, rePairedCoupling } from "../../stats/re-pairing.ts";
import { epochMoments, meanCoherency } from "../../stats/spectral-moments.ts";
import { coherencyColumns, polarCoherency } from "./effect.ts";
import { neededEvidence, sharedPowerCheck } from "./shared-power.ts";

const SYMBOLS = { coherence: "|C|²", "cross-spectrum": "|Sxy|", imaginary: "|Im C|", plv: "PLV", wpli: "wPLI" };

export const coherencePermutation = defineTest({
  id: "coherence/permutation",
  summary:
    "Are x and y coupled? Re-pairs their epochs; holds for any spectrum, and for responses locked to a stimulus.",
  source: "Maris and Oostenveld 2007",
  assumes: ["independent epochs", "except for plv, no artefacts or changes of power that x and y share"],
  input: oneGroup(XY, { leastEpochs: 2, overlap: "ranked" }),
  options: { statistic: z.enum(COUPLINGS).default("coherence").describe("The measure of coupling to test.") },
  statistic:
    "|C|², the cross-spectrum's magnitude in units²/Hz, |Im C|, the phase-locking value or the weighted phase lag index.",
  columns: coherencyColumns,
  fields: { threshold: quantity("With the max correction: the statistic that a cell must pass.").optional() },
  wording: ({ statistic }) => ({
    name: "Permutation test of coupling",
    symbol: SYMBOLS[statistic],
    effect: ["magnitude", "|C|"],
  }),
  nullModel: (_, { statistic }, { transform, axes }) => {
    const parts =
      Array.from({ length: axes.rows }, (_, row) => transform?.parts(row) ?? 1).reduce((a, b) => a + b) / axes.rows;
    return { scheme: "re-pair", basis: "resampling", drawOperations: parts + (statistic === "plv" ? 4 : 1) };
  },
  cells(analysis, request, report) {
    const { statistic } = request;
    const isOfMagnitude = statistic === "coherence" || statistic === "cross-spectrum";
    const sharedPower = sharedPowerCheck(analysis, isOfMagnitude ? neededEvidence(analysis, request) : undefined);
    const asObserved = { count: 1, partners: new Uint32Array(analysis.groups[0].n).map((_, i) => i) };
    analysis.forEachCell(({ index, groups: [group] }) => {
      const { x, y } = group;
      const moments = epochMoments(x, y);
      const coherency = polarCoherency(meanCoherency(moments));
      sharedPower.add(moments, group, coherency.magnitude);
      report(index, {
        statistic: rePairedCoupling(x, y, statistic, asObserved)[0],
        scores: (draws) => rePairedCoupling(x, y, statistic, draws),
        size: (alpha) => coherenceSize(moments, coherency.magnitude, group, alpha),
        ...coherency,
      });
    });
    // Re-pairing parts the large epochs of x from those of y, which only a measure of phase alone does not feel.
    if (statistic !== "plv") sharedPower.finish();
    return undefined;
  },
  afterCorrection: ({ threshold }) => ({ threshold }),
});
