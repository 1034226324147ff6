import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO_OR_MORE, XY } from "../../pipeline/input.ts";
import { df } from "../../pipeline/schema/answer.ts";
import { commonMedianTables, commonMedianTest } from "../../stats/common-median.ts";
import { NO_PHASES, phaseColumns } from "../phase/angles.ts";
import { onPhases, PHASE_DIFFERENCE, phaseDifference, phaseRules, phaseWork, SEPARATE } from "./effect.ts";

const [CHEAP_TABLES, MOST_TABLES] = [20_000, 2 ** 20];

export const phaseDifferenceFisher = defineTest({
  id: "phase-difference/fisher",
  summary: "Did the median phase change among two or more groups? Counts the phases either side of the common median.",
  source: "Fisher 1995",
  assumes: ["independent epochs", "every group is coherent, and about equally"],
  input: inGroups(TWO_OR_MORE, XY, SEPARATE, phaseRules("ranked")),
  statistic: "Chi-square of the counts either side of the common median.",
  columns: { ...df, ...phaseDifference },
  groupColumns: phaseColumns,
  changes: "abrupt",
  wording: { name: "Fisher's common-median test of phase", symbol: "χ²", effect: PHASE_DIFFERENCE },
  // The counts are so coarse that the chi-square p is liberal at some sizes, so `auto` is exact wherever that is quick.
  nullModel(sizes) {
    const tables = commonMedianTables(sizes);
    const eachCell =
      tables > MOST_TABLES ? Number.POSITIVE_INFINITY : 50 * tables + 200 * sizes.reduce((a, b) => a + b);
    const exact = { eachCell, cheap: sizes.length === 2 || tables <= CHEAP_TABLES };
    return { scheme: "relabel", basis: "ranks", exact, drawOperations: sizes.length };
  },
  operations: (sizes) => phaseWork(sizes) + 3 * sizes.reduce((a, b) => a + b) ** 2,
  degenerate: NO_PHASES,
  cell: (groups) => onPhases(groups, commonMedianTest),
});
