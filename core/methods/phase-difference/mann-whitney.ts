import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO, XY } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import { mannWhitneyU } from "../../stats/mann-whitney.ts";
import { mannWhitneyNull } from "../null-models.ts";
import { NO_PHASES, phaseColumns } from "../phase/angles.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { distance, onDistances, PHASE_DIFFERENCE, phaseDifference, phaseRules, phaseWork, SEPARATE } from "./effect.ts";

export const phaseDifferenceMannWhitney = defineTest({
  id: "phase-difference/mann-whitney",
  summary: "Did the phase between x and y change? A rank test on the distances from the common mean phase.",
  source: nasseroleslami2019("§5.2.1"),
  assumes: ["independent epochs", "both groups are coherent, and about equally"],
  input: inGroups(TWO, XY, SEPARATE, phaseRules("ranked")),
  options: { alternative, distance },
  statistic: "The first group's U.",
  columns: { ...phaseDifference, effectSize: quantity("The rank-biserial correlation of the distances.") },
  groupColumns: phaseColumns,
  changes: "abrupt",
  wording: { name: "Circular Mann-Whitney test of phase", symbol: "U", effect: PHASE_DIFFERENCE },
  nullModel: mannWhitneyNull,
  operations: phaseWork,
  degenerate: NO_PHASES,
  cell: (groups, request) => onDistances(groups, request.distance, ([a, b]) => mannWhitneyU(a, b, request.alternative)),
});
