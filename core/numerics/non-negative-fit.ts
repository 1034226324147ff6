// Least squares with weights that may not be negative (Lawson and Hanson 1974), by Gram-Schmidt on the terms in use.
import { zeros } from "./pool.ts";
import { dot } from "./vectors.ts";

/** A term of the model, of unit length. */
export interface Term {
  values: Float64Array;
}

/** Terms with an orthonormal basis of their span. `triangle[j]` is term j in that basis. */
export interface Span<T extends Term> {
  terms: T[];
  basis: Float64Array[];
  triangle: Float64Array[];
}

export interface NonNegativeFit<T extends Term> extends Span<T> {
  /** All positive. */
  weights: number[];
  residual: Float64Array;
  squares: number;
}

/** A term with less than this length outside the span adds nothing that rounding does not swamp. */
const NEARLY_SPANNED = 1e-6;
/** The fit is done when no term correlates with the residual by more than this. */
const SETTLED = 1e-4;

export function addMultiple(target: Float64Array, values: Float64Array, factor: number): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * values[i];
}

/** What is left of the values outside the span of an orthonormal basis. `along` receives the rest. */
export function outside(values: Float64Array, basis: readonly Float64Array[], along?: Float64Array): Float64Array {
  const rest = zeros(values.length);
  rest.set(values);
  for (let j = 0; j < basis.length; j++) {
    const share = dot(rest, basis[j]);
    addMultiple(rest, basis[j], -share);
    if (along) along[j] = share;
  }
  return rest;
}

function extend<T extends Term>(span: Span<T>, term: T): boolean {
  const along = zeros(span.basis.length + 1);
  const rest = outside(term.values, span.basis, along);
  const length = Math.sqrt(dot(rest, rest));
  if (length < NEARLY_SPANNED) return false;
  for (let i = 0; i < rest.length; i++) rest[i] /= length;
  along[span.basis.length] = length;
  span.terms.push(term);
  span.basis.push(rest);
  span.triangle.push(along);
  return true;
}

/** Keeps the terms of positive weight, and gives their weights. */
function prune<T extends Term>(span: Span<T>, weights: readonly number[]): number[] {
  const first = weights.findIndex((weight) => !(weight > 0));
  if (first < 0) return [...weights];
  const later = span.terms.splice(first);
  span.basis.length = span.triangle.length = first;
  return weights.filter((weight, j) => j < first || (weight > 0 && extend(span, later[j - first])));
}

/** The ordinary least-squares weights of the span's terms, and what they leave. */
export function leastSquares(
  { basis, triangle }: Span<Term>,
  values: Float64Array,
): { weights: Float64Array; residual: Float64Array } {
  const weights = zeros(basis.length);
  const residual = outside(values, basis, weights);
  for (let j = basis.length - 1; j >= 0; j--) {
    weights[j] /= triangle[j][j];
    for (let i = 0; i < j; i++) weights[i] -= weights[j] * triangle[j][i];
  }
  return { weights, residual };
}

/** Moves from weights that are allowed towards the least-squares ones, dropping each term whose weight reaches 0. */
function settle<T extends Term>(span: Span<T>, start: number[], values: Float64Array): NonNegativeFit<T> {
  for (let allowed = start; ; ) {
    const { weights, residual } = leastSquares(span, values);
    let [step, blocking] = [Number.POSITIVE_INFINITY, -1];
    for (let j = 0; j < weights.length; j++) {
      const reach = allowed[j] / (allowed[j] - weights[j]) || 0;
      if (weights[j] <= 0 && reach < step) [step, blocking] = [reach, j];
    }
    if (blocking < 0) return { ...span, weights: Array.from(weights), residual, squares: dot(residual, residual) };
    const moved = allowed.map((weight, j) =>
      j === blocking ? 0 : Math.max(weight + step * (weights[j] - weight), 1e-300),
    );
    allowed = prune(span, moved);
  }
}

/** Starts from those terms of `near` that are still offered, if it is given. */
export function nonNegativeFit<T extends Term>(
  offered: readonly T[],
  values: Float64Array,
  near?: NonNegativeFit<T>,
): NonNegativeFit<T> {
  const span = {
    terms: [...(near?.terms ?? [])],
    basis: [...(near?.basis ?? [])],
    triangle: [...(near?.triangle ?? [])],
  };
  const kept = near?.weights.map((weight, j) => (offered.includes(near.terms[j]) ? weight : 0)) ?? [];
  let fit = settle(span, prune(span, kept), values);
  for (let before = Number.POSITIVE_INFINITY; fit.squares < before * (1 - 1e-9); ) {
    before = fit.squares;
    let best: T | undefined;
    let most = SETTLED * Math.sqrt(fit.squares);
    for (const term of offered) {
      const gain = dot(term.values, fit.residual);
      if (gain <= most) continue;
      best = term;
      most = gain;
    }
    if (!best || !extend(span, best)) break;
    fit = settle(span, [...fit.weights, 0], values);
  }
  return fit;
}
