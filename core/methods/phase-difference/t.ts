import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO, XY } from "../../pipeline/input.ts";
import { df, quantity } from "../../pipeline/schema/answer.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import { welchT } from "../../stats/t-tests.ts";
import { NO_PHASES, phaseColumns } from "../phase/angles.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { distance, onDistances, PHASE_DIFFERENCE, phaseDifference, phaseRules, phaseWork, SEPARATE } from "./effect.ts";

export const phaseDifferenceT = defineTest({
  id: "phase-difference/t",
  summary: "Did the phase between x and y change? Welch's t test on the distances from the common mean phase.",
  source: nasseroleslami2019("§5.2.1"),
  assumes: [
    "epochs that are independent, or overlap as the request states",
    "both groups are coherent, and about equally",
  ],
  input: inGroups(TWO, XY, SEPARATE, phaseRules("counted")),
  options: { alternative, distance },
  statistic: "Welch's t.",
  columns: { ...df, ...phaseDifference, effectSize: quantity("Cohen's d of the distances.") },
  groupColumns: phaseColumns,
  changes: "abrupt",
  wording: { name: "Circular t test of phase", symbol: "t", effect: PHASE_DIFFERENCE },
  nullModel: () => ({ scheme: "relabel", drawOperations: 0.6 }),
  operations: phaseWork,
  degenerate: NO_PHASES,
  cell: (groups, request) =>
    onDistances(groups, request.distance, (distances) => {
      const [a, b] = distances.map((values, g) => ({ values, count: groups[g].effectiveEpochs }));
      return welchT(a, b, request.alternative);
    }),
});
