// The subjects' values in the one cell that a figure shows them in.
import { dot, mapped, mean, split } from "../../numerics/vectors.ts";
import { residuals } from "../../stats/linear/model.ts";
import { regionOf } from "../regions.ts";
import type { Fields } from "../results.ts";
import { meanOf, type Sample } from "./sample.ts";

/** Each subject's value in this cell, as if all had the mean of every covariate. */
export function peakOf(sample: Sample, cell: number): Fields | undefined {
  const { at, axes, model } = sample;
  const { design } = sample.study;
  const found = at(cell);
  if (!found) return undefined;
  let { values } = found;
  if (design.covariates.length > 0) {
    const errors = residuals(values, model.basis);
    const centre = mean(values);
    const term = termFit(design.effect?.columns ?? [], model, values);
    values = mapped(errors, (error, s) => centre + term[s] + error);
  }
  const plain = (own: Float64Array): number[] => Array.from(own, (value) => value + 0);
  const means = split(values, design.sizes).map((own) => meanOf(sample, own));
  const conditions = found.conditions.length > 1 && { conditions: found.conditions.map(plain) };
  return { at: regionOf([cell], axes), cell, values: plain(values), means, ...conditions };
}

/** The effect's columns times their coefficients, by back substitution. */
function termFit(
  columns: readonly Float64Array[],
  { basis, allowed }: Sample["model"],
  values: Float64Array,
): Float64Array {
  const fitted = new Float64Array(values.length);
  for (const [j, column] of [...columns.entries()].reverse()) {
    const unit = basis[allowed + j];
    const coefficient = (dot(unit, values) - dot(unit, fitted)) / dot(unit, column);
    for (let s = 0; s < fitted.length; s++) fitted[s] += coefficient * column[s];
  }
  return fitted;
}
