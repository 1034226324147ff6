import { concatenated } from "../../numerics/vectors.ts";
import { defineUtility } from "../../pipeline/define-utility.ts";
import { quantity, significant } from "../../pipeline/schema/answer.ts";
import { alpha } from "../../pipeline/schema/request.ts";
import { adjustP } from "../../stats/adjust.ts";
import { checkedRows, correction, inShapeOf, pValues, significance, withNulls } from "./p-table.ts";

export const pValuesAdjust = defineUtility({
  id: "p-values/adjust",
  summary: "Corrects a family of p-values for multiple tests.",
  source: "Holm 1979; Benjamini and Hochberg 1995; Benjamini and Yekutieli 2001; Benjamini, Krieger and Yekutieli 2006",
  assumes: ["for bh, independent or positively dependent tests", "for bky, independent or weakly dependent tests"],
  options: {
    p: pValues.describe("A list, or a list of lists that is corrected as one family. Nulls are passed over."),
    correction,
    alpha,
  },
  columns: { p: quantity("As sent."), pAdjusted: quantity("For bky, valid only for this alpha."), ...significant },
  example: { p: [0.001, 0.02, null, 0.04, 0.3], correction: "holm" },
  compute(request, budget) {
    const rows = checkedRows(request.p, "p", [0, 1], budget);
    const p = concatenated(rows);
    const adjusted = adjustP(p, request.correction, request.alpha);
    const asSent = inShapeOf(request.p, rows);
    return {
      p: asSent(p, withNulls),
      pAdjusted: asSent(adjusted, withNulls),
      significant: asSent(adjusted, (row) => significance(row, request.alpha)),
    };
  },
});
