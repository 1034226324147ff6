// A linear model that every cell shares: what is allowed for, what is tested, and who shares a variance.
import { dot, mapped } from "../../numerics/vectors.ts";

/** Observations that share a variance. They are consecutive. */
export interface VarianceGroup {
  from: number;
  to: number;
  /** Its share of the residual degrees of freedom. */
  freedom: number;
  /** Its part of the inner products of the basis. */
  gram: number[][];
  /** How much of the tested columns' squared length lies in it. */
  weight: number;
}

export interface LinearModel {
  /** Orthonormal columns: first those allowed for, then those tested. */
  basis: Float64Array[];
  allowed: number;
  /** Turns the projection on a single tested column into its coefficient. */
  scale: number;
  groups: VarianceGroup[];
  /** For each two groups, the trace of the product of their grams over the tested columns. */
  overlaps: number[][];
}

/** What is left of the values once these orthonormal columns are fitted. */
export function residuals(values: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const left = mapped(values, (value) => value);
  for (const column of basis) {
    const fitted = dot(left, column);
    for (let i = 0; i < left.length; i++) left[i] -= fitted * column[i];
  }
  return left;
}

/** An orthonormal basis with one column for each of these; it stops short at one that the earlier ones determine. */
export function orthonormalColumns(columns: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const column of columns) {
    // The second pass removes what rounding left of the first.
    const own = residuals(residuals(column, basis), basis);
    const length = Math.sqrt(dot(own, own));
    if (!(length > 1e-7 * Math.sqrt(dot(column, column)))) break;
    basis.push(own.map((value) => value / length));
  }
  return basis;
}

/** The columns must be independent. `sizes` parts the observations into groups, each with a variance of its own. */
export function linearModel(
  allowedFor: readonly Float64Array[],
  tested: readonly Float64Array[],
  sizes: readonly number[],
): LinearModel {
  const basis = orthonormalColumns([...allowedFor, ...tested]);
  const testedPlaces = tested.map((_, j) => allowedFor.length + j);
  let to = 0;
  const groups = sizes.map((size): VarianceGroup => {
    to += size;
    const own = basis.map((column) => column.subarray(to - size, to));
    const gram = own.map((a) => own.map((b) => dot(a, b)));
    const trace = (places: number[]): number => places.reduce((total, j) => total + gram[j][j], 0);
    return { from: to - size, to, gram, freedom: size - trace([...basis.keys()]), weight: trace(testedPlaces) };
  });
  const overlap = (a: VarianceGroup, b: VarianceGroup): number =>
    testedPlaces.flatMap((j) => testedPlaces.map((l) => a.gram[j][l] * b.gram[j][l])).reduce((x, y) => x + y);
  return {
    basis,
    allowed: allowedFor.length,
    scale: 1 / dot(basis[allowedFor.length], tested[0]),
    groups,
    overlaps: groups.map((a) => groups.map((b) => overlap(a, b))),
  };
}

/** Helmert's orthonormal contrasts between repeated measures: one fewer than there are measures. */
export function contrastsOf(measures: readonly Float64Array[]): Float64Array[] {
  const earlier = mapped(measures[0], () => 0);
  return measures.slice(1).map((later, c) => {
    for (let i = 0; i < earlier.length; i++) earlier[i] += measures[c][i];
    return mapped(later, (value, i) => (earlier[i] - (c + 1) * value) / Math.sqrt((c + 1) * (c + 2)));
  });
}
