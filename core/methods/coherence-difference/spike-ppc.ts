import { z } from "zod";
import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO, XY } from "../../pipeline/input.ts";
import { df, quantity } from "../../pipeline/schema/answer.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import { lockingDifference } from "../../stats/spike-locking.ts";
import { cycles, FEW_SPIKES, forEachLocking, lockingColumns, lockingOf, withSpikes } from "../coherence/spike-field.ts";
import { vinck2012 } from "../sources.ts";

const separate = z
  .literal(false, { error: "Spikes in separate stretches of time need no pairing. Leave paired out." })
  .default(false);

export const coherenceDifferenceSpikePpc = defineTest({
  id: "coherence-difference/spike-ppc",
  summary: "Did the strength of spike-field coupling change? A change of firing rate does not move it.",
  source: vinck2012(),
  assumes: [
    "independent epochs",
    "the field's rhythm stands equally far above its noise in both groups, since noise blurs its phase",
  ],
  input: withSpikes(inGroups(TWO, XY, separate, { leastEpochs: 3, overlap: "coherent" })),
  options: { alternative, cycles },
  statistic: "t, of the difference of ppc1; positive when the first group is more tightly locked.",
  columns: { ...df, ppcDifference: quantity("The first group's ppc1 minus the second's.") },
  groupColumns: lockingColumns,
  wording: {
    name: "Test of per-spike phase consistency",
    symbol: "t",
    effect: ["ppcDifference", "ΔPPC"],
    measure: "spike-field locking",
  },
  nullModel: () => ({ unresampled: 'Epochs with different firing rates cannot be exchanged; use "bh" or "holm".' }),
  degenerate: FEW_SPIKES,
  cells: (analysis, request, report) =>
    forEachLocking(analysis, request, (row, resultants) => {
      const groups = resultants.map(lockingOf);
      const ppcDifference = groups[0].ppc1 - groups[1].ppc1;
      report(row, { ...lockingDifference(resultants, request.alternative), ppcDifference, groups });
    }),
});
