import { z } from "zod";
import { SpecstatError, type Warning } from "../../errors.ts";
import { normalInverseLogSf } from "../../numerics/tails/normal.ts";
import { concatenated } from "../../numerics/vectors.ts";
import { defineUtility } from "../../pipeline/define-utility.ts";
import { checkEnoughTests, mixtureOf } from "../../pipeline/mixture.ts";
import { mixture, mixtureColumns, quantity, significant } from "../../pipeline/schema/answer.ts";
import { alpha } from "../../pipeline/schema/request.ts";
import { countPresent } from "../../stats/adjust.ts";
import { empiricalNull, type NullFit } from "../../stats/empirical-null.ts";
import { pUnderNull, twoGroups } from "../../stats/two-groups.ts";
import { rounded } from "../../transforms/grid.ts";
import { checkedRows, inShapeOf, pValues, significance, withNulls } from "./p-table.ts";

/** 270 nulls at their expected places, and 30 effects. */
const EXAMPLE = Array.from({ length: 300 }, (_, i) =>
  rounded(i < 270 ? normalInverseLogSf(Math.log((i + 0.5) / 270)) : 2 + (i - 270) / 10, 3),
);

function fittedNull(values: Float64Array, field: "z" | "p"): NullFit {
  const fit = empiricalNull(values, field === "p");
  if (fit) return fit;
  const detail =
    'The middle of these values is not shaped like a bell, so no null can be fitted to it. Many may be tied, or most may be real effects. Set null to "theoretical".';
  throw new SpecstatError("degenerate-data", field, detail);
}

/** Efron (2004) asks for 90% of nulls. Real effects on both sides of 0 widen the fitted null, and are lost in it. */
const LEAST_NULL_SHARE = 0.8;
/** Below a half, the tests that pass for effects are more likely to show a wrong null. */
const USUAL_NULL_SHARE = 0.5;

function doubts(nullShare: number, fit: NullFit | undefined): Warning[] {
  if (nullShare >= (fit ? LEAST_NULL_SHARE : USUAL_NULL_SHARE)) return [];
  const share = `Only ${Math.round(100 * nullShare)}% of the tests look null.`;
  const message = fit
    ? `${share} With so many effects the fitted null takes some of them in. Set null to "theoretical" if the tests are valid.`
    : `${share} That is right if most effects are real. If the tests are too liberal it is not: look at the figure, and try null "empirical".`;
  return [{ code: "few-nulls", message }];
}

export const pValuesEmpiricalBayes = defineUtility({
  id: "p-values/empirical-bayes",
  summary: "From hundreds of tests or more: the chance that each is real, the share that are null, and the power.",
  source: "Efron 2004, 2007; Strimmer 2008",
  assumes: [
    "independent or weakly dependent tests",
    "for the theoretical null, valid tests",
    "for the empirical null, that about nine tests in ten are null",
  ],
  options: {
    z: pValues.optional().describe("Signed z-values: a list, or a list of lists as one family. Nulls are passed over."),
    p: pValues.optional().describe("In place of z, for tests whose signs are unknown or do not matter."),
    null: z
      .enum(["theoretical", "empirical"])
      .default("theoretical")
      .describe("The standard normal, or a normal fitted to the middle of the z-values."),
    alpha: alpha.describe("The false discovery rate to hold."),
  },
  columns: {
    z: quantity("As sent; from p, the size of the z with that two-sided p."),
    p: quantity("Two-sided, under the null in use."),
    ...mixtureColumns,
    pAdjusted: quantity("The false discovery rate of the tests at least this extreme."),
    ...significant,
  },
  fields: {
    mixture: mixture.extend({
      nullMean: quantity("Of z; 0 for the theoretical null, and from p."),
      nullSd: quantity("Of z; 1 for the theoretical null."),
      isSigned: z.boolean().describe("False if only the sizes of the z-values are known."),
    }),
  },
  example: { z: EXAMPLE },
  compute(request, budget, warnings) {
    const sent = request.z ?? request.p;
    if (sent === undefined || (request.z !== undefined && request.p !== undefined))
      throw new SpecstatError("invalid-request", "z", 'Send either "z" or "p", with one value for each test.');
    const field = request.z === undefined ? "p" : "z";
    const rows = checkedRows(sent, field, field === "p" ? [0, 1] : [-1e6, 1e6], budget);
    const values = concatenated(rows);
    budget.spend({ bytes: 150 * values.length, operations: 2000 * values.length }, "Send fewer values.");
    checkEnoughTests(countPresent(values), request.null, field);
    const sizeOf = (p: number): number => normalInverseLogSf(Math.log(Math.max(p, Number.MIN_VALUE)) - Math.LN2);
    const scores = field === "z" ? values : values.map(sizeOf);
    const fit = request.null === "empirical" ? fittedNull(scores, field) : undefined;
    const p = field === "p" && !fit ? values : pUnderNull(scores, fit);
    const [nullMean, nullSd] = [(fit?.mean ?? 0) + 0, fit?.sd ?? 1];
    const isAbove = field === "z" ? (i: number): boolean => scores[i] > nullMean : undefined;
    const found = twoGroups(p, request.alpha, { nullShare: fit?.share, isAbove });
    warnings.push(...doubts(found.nullShare, fit));
    const asSent = inShapeOf(sent, rows);
    const posterior = found.localFdr.map((value) => 1 - value);
    return {
      z: asSent(scores, withNulls),
      p: asSent(p, withNulls),
      localFdr: asSent(found.localFdr, withNulls),
      posterior: asSent(posterior, withNulls),
      pAdjusted: asSent(found.pAdjusted, withNulls),
      significant: asSent(found.pAdjusted, (row) => significance(row, request.alpha)),
      mixture: { ...mixtureOf(found), nullMean, nullSd, isSigned: field === "z" },
    };
  },
});
