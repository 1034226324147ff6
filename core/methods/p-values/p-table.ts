// p-values as the utilities take and give them.
import { z } from "zod";
import type { Budget } from "../../budget.ts";
import { SpecstatError } from "../../errors.ts";
import { split } from "../../numerics/vectors.ts";
import { numberArray } from "../../pipeline/schema/signal.ts";
import { isList, type NumberArray, toRows } from "../../signals/series.ts";
import { ADJUSTMENTS } from "../../stats/adjust.ts";

/** R and MATLAB write a list of one as a bare number. */
export const pValues = z.union([numberArray, z.number()]);
export const correction = z.enum(ADJUSTMENTS).default("bh");

/** The rows of a list of lists, or a plain list as one row, after a check that each value lies in the range. */
export function checkedRows(
  values: NumberArray | number,
  field: string,
  [low, high]: readonly [number, number],
  budget: Budget,
): Float64Array[] {
  const array = typeof values === "number" ? [values] : values;
  const rows = toRows(array, field, budget);
  const count = rows.reduce((total, row) => total + row.length, 0);
  if (count === 0) throw new SpecstatError("invalid-request", field, `"${field}" is empty. Send at least one value.`);
  budget.spend({ bytes: 200 * count, operations: 1000 * count }, "Send fewer p-values.");
  for (const [r, row] of rows.entries()) {
    const stray = row.findIndex((value) => value < low || value > high);
    if (stray < 0) continue;
    const path = isList(array[0]) ? `${field}.${r}.${stray}` : `${field}.${stray}`;
    throw new SpecstatError(
      "invalid-request",
      path,
      `"${path}" is ${row[stray]}, outside ${low} to ${high}. Use null for a missing value.`,
    );
  }
  return rows;
}

export function isNested(values: NumberArray | number): boolean {
  return typeof values !== "number" && isList(values[0]);
}

/** Lays out one value a test as the `rows` were sent. */
export function inShapeOf(
  sent: NumberArray | number,
  rows: readonly Float64Array[],
): <Value>(values: Float64Array, convert: (row: Float64Array) => Value[]) => Value[] | Value[][] {
  const lengths = rows.map((row) => row.length);
  return (values, convert) => (isNested(sent) ? split(values, lengths).map(convert) : convert(values));
}

export function withNulls(values: Float64Array): (number | null)[] {
  return Array.from(values, (value) => (Number.isFinite(value) ? value + 0 : null));
}

export function significance(pAdjusted: Float64Array, alpha: number): (boolean | null)[] {
  return Array.from(pAdjusted, (p) => (Number.isNaN(p) ? null : p <= alpha));
}
