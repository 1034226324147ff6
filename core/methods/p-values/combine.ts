import { z } from "zod";
import type { Budget } from "../../budget.ts";
import { SpecstatError, type Warning } from "../../errors.ts";
import { defineUtility } from "../../pipeline/define-utility.ts";
import { pColumns, quantity, significant } from "../../pipeline/schema/answer.ts";
import { asList, oneOrMany } from "../../pipeline/schema/fields.ts";
import { alpha, type Parsed } from "../../pipeline/schema/request.ts";
import { adjustP } from "../../stats/adjust.ts";
import { fisher, stouffer } from "../../stats/combine.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { checkedRows, correction, isNested, pValues, significance, withNulls } from "./p-table.ts";

const options = {
  p: pValues.optional().describe("Subjects × cells, or a plain list of subjects for one cell. Nulls are passed over."),
  log10P: pValues.optional().describe("In place of p, for values that underflow."),
  rule: z.enum(["stouffer", "fisher"]).default("stouffer"),
  weights: oneOrMany(z.number().min(1e-100).max(1e100), 100_000)
    .optional()
    .describe("For Stouffer's rule: one a subject, such as the root of its number of epochs."),
  correction: correction.describe("Across the cells."),
  alpha,
};

type Request = Parsed<typeof options>;

/** Natural logs, as [subject][cell]. */
function logTable({ p, log10P }: Request, budget: Budget): Float64Array[] {
  const values = p ?? log10P;
  if (values === undefined || (p !== undefined && log10P !== undefined)) {
    throw new SpecstatError("invalid-request", "p", 'Send either "p" or "log10P", as subjects × cells.');
  }
  const field = p === undefined ? "log10P" : "p";
  const rows = checkedRows(values, field, p === undefined ? [-1e12, 0] : [0, 1], budget);
  const logs = rows.map((row) => row.map((value) => (p === undefined ? value * Math.LN10 : Math.log(value))));
  const odd = logs.findIndex((row) => row.length !== logs[0].length);
  if (odd < 0) return isNested(values) ? logs : Array.from(logs[0], (value) => Float64Array.of(value));
  const detail = `Every subject needs the same cells, but row 0 has ${logs[0].length} and row ${odd} has ${logs[odd].length}. Use null for a missing one.`;
  throw new SpecstatError("shape-mismatch", field, detail);
}

function weightsOf({ weights, rule }: Request, subjects: number): number[] {
  if (weights === undefined) return Array(subjects).fill(1);
  if (rule === "fisher")
    throw new SpecstatError(
      "invalid-request",
      "weights",
      'Fisher\'s rule has no weights. Leave them out, or use "stouffer".',
    );
  if (asList(weights).length === subjects) return asList(weights);
  throw new SpecstatError(
    "shape-mismatch",
    "weights",
    `There are ${subjects} subjects and ${asList(weights).length} weights. Give one for each.`,
  );
}

const NOT_OF_A_POPULATION: Warning = {
  code: "not-of-a-population",
  message:
    "A small p here shows an effect in at least one of the subjects measured, even if the others go the opposite way. For a claim about people in general, use subjects/t.",
};

export const pValuesCombine = defineUtility({
  id: "p-values/combine",
  summary:
    "Combines each cell's p-values across sessions or subjects. It speaks only of those measured; for a population, use subjects/t.",
  source: nasseroleslami2019("§7.4.3"),
  assumes: ["independent subjects", "a small p shows an effect in at least one subject, not in the population"],
  options,
  columns: {
    statistic: quantity("Stouffer's z, or Fisher's chi-square on twice as many degrees of freedom as subjects."),
    ...pColumns,
    ...significant,
    subjects: quantity("How many had a p here."),
  },
  example: {
    p: [
      [0.04, 0.5],
      [0.1, 0.7],
      [0.02, 0.3],
    ],
  },
  compute(request, budget, warnings) {
    const table = logTable(request, budget);
    const weights = weightsOf(request, table.length);
    const cells = Array.from(table[0], (_, cell) => {
      const present = [...table.keys()].filter((subject) => !Number.isNaN(table[subject][cell]));
      const logP = Float64Array.from(present, (subject) => table[subject][cell]);
      if (present.length === 0) return { statistic: Number.NaN, logP: Number.NaN, subjects: 0 };
      const combined =
        request.rule === "fisher"
          ? fisher(logP)
          : stouffer(
              logP,
              Float64Array.from(present, (subject) => weights[subject]),
            );
      return { ...combined, subjects: present.length };
    });
    if (cells.some(({ statistic, subjects }) => subjects > 0 && !Number.isFinite(statistic))) {
      const message =
        'A p of exactly 0, or under Stouffer\'s rule exactly 1, overrules every other subject, and the statistic is null. Send "log10P" for the first; use rule "fisher" for the second.';
      warnings.push({ code: "extreme-p", message });
    }
    if (cells.some(({ subjects }) => subjects === 0))
      warnings.push({ code: "undefined-cells", message: "Cells in which no subject has a p are null." });
    warnings.push({ ...NOT_OF_A_POPULATION });
    const column = (value: (cell: (typeof cells)[number]) => number): Float64Array => Float64Array.from(cells, value);
    const p = column(({ logP }) => Math.exp(logP));
    const adjusted = adjustP(p, request.correction, request.alpha);
    return {
      statistic: withNulls(column(({ statistic }) => statistic)),
      p: withNulls(p),
      log10P: withNulls(column(({ logP }) => logP / Math.LN10)),
      pAdjusted: withNulls(adjusted),
      significant: significance(adjusted, request.alpha),
      subjects: cells.map(({ subjects }) => subjects),
    };
  },
});
