import { defineTest } from "../../pipeline/define-test.ts";
import { ONE_OR_TWO } from "../../pipeline/input.ts";
import { mu, NO_SCATTER, steadyStateInput } from "./input.ts";
import { meanTestCells, meanTestColumns, meanTestNull, meanTestWording } from "./mean-tests.ts";
import { responseColumns } from "./responses.ts";

export const steadyStateT2circ = defineTest({
  id: "steady-state/t2circ",
  summary: "Is there a phase-locked response, or do two differ? More sensitive than T² when the scatter is circular.",
  source: "Victor and Mast 1991",
  assumes: [
    "independent Gaussian observations",
    "real and imaginary parts uncorrelated, with the same variance in both and in every group",
  ],
  input: steadyStateInput(ONE_OR_TWO, 2),
  options: { mu },
  statistic: "T²circ.",
  columns: meanTestColumns,
  groupColumns: responseColumns,
  changes: "as-power",
  wording: (request, _, { paired }) => meanTestWording("t2circ", paired, request.mu),
  nullModel: (_, __, analysis) => meanTestNull("t2circ", analysis),
  degenerate: NO_SCATTER,
  cells: (analysis, request, report) => meanTestCells("t2circ", analysis, request, report),
});
