import { defineTest } from "../../pipeline/define-test.ts";
import { ONE_OR_TWO } from "../../pipeline/input.ts";
import { baker2021 } from "../sources.ts";
import { mu, NO_SCATTER, steadyStateInput } from "./input.ts";
import { meanTestCells, meanTestColumns, meanTestNull, meanTestWording } from "./mean-tests.ts";
import { responseColumns } from "./responses.ts";

export const steadyStateT2 = defineTest({
  id: "steady-state/t2",
  summary: "Is there a phase-locked response, or do two differ? Hotelling's T², for scatter of any shape.",
  source: baker2021("equation 1"),
  assumes: ["independent Gaussian observations", "for separate groups, the same covariance in both"],
  input: steadyStateInput(ONE_OR_TWO, 3),
  options: { mu },
  statistic: "T².",
  columns: meanTestColumns,
  groupColumns: responseColumns,
  changes: "as-power",
  wording: (request, _, { paired }) => meanTestWording("t2", paired, request.mu),
  nullModel: (_, __, analysis) => meanTestNull("t2", analysis),
  degenerate: NO_SCATTER,
  cells: (analysis, request, report) => meanTestCells("t2", analysis, request, report),
});
