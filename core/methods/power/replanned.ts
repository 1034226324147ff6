import { type Analysis, planAnalysis } from "../../pipeline/analysis.ts";
import { spendOnCells } from "../../pipeline/define-analysis.ts";
import type { Rules } from "../../pipeline/input.ts";
import type { DatasetRequest } from "../../pipeline/schema/request.ts";

/** The same epochs, for one walk under another request or other rules. */
export function replanned(analysis: Analysis, request: DatasetRequest, rules: Rules): Analysis {
  const planned = planAnalysis(analysis, request, rules, analysis.budget, []);
  spendOnCells(planned, 0);
  return { ...planned, warnings: analysis.warnings };
}
