// Tests of one term of a linear model in which each group has its own variance.
import { fLogSf } from "../../numerics/tails/f.ts";
import { normalInverseLogSf } from "../../numerics/tails/normal.ts";
import { tInverseSf } from "../../numerics/tails/t.ts";
import { dot } from "../../numerics/vectors.ts";
import { studentTest } from "../t-tests.ts";
import type { Alternative, TestResult } from "../test-result.ts";
import { drawnFit, type ModelScheme } from "./drawn-fits.ts";
import { type LinearModel, residuals } from "./model.ts";
import { drawnT, fScores } from "./scores.ts";

const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

interface Fit {
  /** What the columns allowed for leave. */
  withoutTerm: Float64Array;
  projections: number[];
  errors: Float64Array;
}

function fitted({ basis, allowed }: LinearModel, values: Float64Array): Fit {
  const [withoutTerm, tested] = [residuals(values, basis.slice(0, allowed)), basis.slice(allowed)];
  const errors = residuals(withoutTerm, tested);
  // Nothing may be divided by rounding error.
  if (dot(errors, errors) <= 1e-26 * dot(values, values)) errors.fill(0);
  return { withoutTerm, projections: tested.map((column) => dot(column, withoutTerm)), errors };
}

function covariances({ groups }: LinearModel, a: Float64Array, b: Float64Array): number[] {
  return groups.map(({ from, to, freedom }) => {
    let sum = 0;
    for (let i = from; i < to; i++) sum += a[i] * b[i];
    return sum / freedom;
  });
}

/** The variance of the tested projection when each observation has its own: HC2, of MacKinnon and White (1985). */
function sandwichVariance({ basis, allowed }: LinearModel, errors: Float64Array): number {
  let variance = 0;
  for (let i = 0; i < errors.length; i++) {
    let free = 1;
    for (const column of basis) free -= column[i] * column[i];
    if (free > 1e-9) variance += (basis[allowed][i] * errors[i]) ** 2 / free;
  }
  return variance;
}

export interface TermTest extends TestResult {
  /** From a reference distribution that allows each observation, or each group, its own variance. */
  unpooledLogP?(): number | undefined;
}

export interface Coefficient {
  estimate: number;
  standardError: number;
  df: number;
  /** The root of the mean of the groups' residual variances. */
  spread: number;
  errors: Float64Array;
}

/**
 * The t test of a single column. With one variance it is that of least squares. With two groups and no covariates it is
 * Welch's; with covariates each group's variance still comes from its own residuals, and df from Satterthwaite's rule.
 */
export function coefficientT(
  model: LinearModel,
  values: Float64Array,
  alternative: Alternative,
  scheme: ModelScheme,
): TermTest & Coefficient {
  const { groups, scale } = model;
  const { withoutTerm, projections, errors } = fitted(model, values);
  const variances = covariances(model, errors, errors);
  const shares = groups.map(({ weight }, g) => weight * variances[g]);
  const variance = total(shares);
  const isPooled = groups.length === 1;
  const df = isPooled
    ? values.length - model.basis.length
    : 1 / total(shares.map((share, g) => (share / variance) ** 2 / groups[g].freedom));
  const { statistic, logP } = studentTest(projections[0] / Math.sqrt(variance), df, alternative);
  return {
    statistic,
    logP,
    df,
    unpooledLogP: () =>
      isPooled ? studentTest(projections[0] / Math.sqrt(sandwichVariance(model, errors)), df, alternative).logP : logP,
    estimate: projections[0] * scale,
    standardError: Math.sqrt(variance) * scale,
    spread: Math.sqrt(total(variances) / groups.length),
    errors,
    scores: (draws, room) => drawnT(model, withoutTerm, scheme, draws, room),
    criticalScore: (probability) =>
      isPooled ? tInverseSf(probability, df) : normalInverseLogSf(Math.log(probability)),
  };
}

/**
 * The ANOVA-type statistic of Brunner, Dette and Munk (1997), with Box's degrees of freedom, for one column of values or
 * for contrasts between repeated measures. For groups it is the F of Brown and Forsythe (1974) with the correction of
 * Mehrotra (1997); for repeated measures, F with that of Greenhouse and Geisser (1959). The effect is partial η².
 */
export function termF(
  model: LinearModel,
  columns: readonly Float64Array[],
  scheme: ModelScheme,
): TermTest & { effectSize: number; errors: Float64Array } {
  const { groups, overlaps } = model;
  const fits = columns.map((values) => fitted(model, values));
  const explained = total(fits.flatMap(({ projections }) => projections.map((value) => value * value)));
  const traces = fits.map(({ errors }) => covariances(model, errors, errors));
  const expected = total(traces.flatMap((own) => own.map((variance, g) => groups[g].weight * variance)));
  let [between, within] = [0, 0];
  for (const a of fits) {
    for (const b of fits) {
      const own = covariances(model, a.errors, b.errors).map((value) => value / expected);
      for (const [g, { weight, freedom }] of groups.entries()) {
        within += (weight * own[g]) ** 2 / freedom;
        for (const [h, overlap] of overlaps[g].entries()) between += overlap * own[g] * own[h];
      }
    }
  }
  const statistic = expected > 0 ? explained / expected : Number.NaN;
  const logP = fLogSf(statistic, 1 / between, 1 / within);
  const scatter = total(fits.map(({ withoutTerm }) => dot(withoutTerm, withoutTerm)));
  return {
    statistic,
    df: [1 / between, 1 / within],
    logP,
    unpooledLogP: () => logP,
    effectSize: explained / scatter,
    errors: fits[0].errors,
    scores: (draws) =>
      fScores(
        model,
        fits.map(({ withoutTerm }) => drawnFit(model, withoutTerm, scheme, draws)),
        scatter,
      ),
    criticalScore: (probability) => normalInverseLogSf(Math.log(probability)),
  };
}
