// A linear model fitted again in each draw, from sums alone. Freedman and Lane (1983) rearrange the residuals of the model
// without the tested term; Winkler et al. (2014) flip their signs where they cannot be exchanged.
import { zeros } from "../../numerics/pool.ts";
import { dot, mapped } from "../../numerics/vectors.ts";
import { type Draws, flippedSums, groupSums } from "../draws.ts";
import type { LinearModel } from "./model.ts";

/** `relabel` serves only a model of groups with no covariates. */
export type ModelScheme = "sign-flip" | "relabel" | "re-pair";

/** One variance group in each draw: its values' products with each column of the basis, and their sum of squares. */
interface GroupSums {
  products: Float64Array[];
  squares: Float64Array;
}

function flipped({ basis, groups }: LinearModel, values: Float64Array, draws: Draws): GroupSums[] {
  return groups.map(({ from, to }) => {
    const own = mapped(values, (value, i) => (i >= from && i < to ? value : 0));
    const weighted = basis.map((column) => mapped(own, (value, i) => value * column[i]));
    return {
      products: weighted.map((terms) => flippedSums(terms, draws)),
      squares: zeros(draws.count).fill(dot(own, own)),
    };
  });
}

function scaledBy(values: Float64Array, factor: number): Float64Array {
  const out = zeros(values.length);
  for (let i = 0; i < out.length; i++) out[i] = factor * values[i];
  return out;
}

function relabelled({ basis, groups }: LinearModel, values: Float64Array, draws: Draws): GroupSums[] {
  const squared = mapped(values, (value) => value * value);
  return groups.map(({ from }, g) => {
    const sums = groupSums(values, draws, g);
    return { products: basis.map((column) => scaledBy(sums, column[from])), squares: groupSums(squared, draws, g) };
  });
}

function permuted({ basis, groups }: LinearModel, values: Float64Array, { count, partners }: Draws): GroupSums[] {
  const n = values.length;
  return groups.map(({ from, to }) => {
    const [products, squares] = [basis.map(() => zeros(count)), zeros(count)];
    const moved = zeros(n);
    for (let draw = 0; draw < count; draw++) {
      let total = 0;
      for (let i = from; i < to; i++) {
        const value = values[partners[draw * n + i]];
        moved[i] = value;
        total += value * value;
      }
      squares[draw] = total;
      for (let j = 0; j < basis.length; j++) {
        const column = basis[j];
        let product = 0;
        for (let i = from; i < to; i++) product += column[i] * moved[i];
        products[j][draw] = product;
      }
    }
    return { products, squares };
  });
}

const SUMS = { "sign-flip": flipped, relabel: relabelled, "re-pair": permuted };

export function addProducts(totals: Float64Array, a: Float64Array, b: Float64Array, weight: number): void {
  for (let draw = 0; draw < totals.length; draw++) totals[draw] += weight * a[draw] * b[draw];
}

export function added(all: readonly Float64Array[]): Float64Array {
  if (all.length === 1) return all[0];
  const totals = zeros(all[0].length);
  for (const own of all) for (let draw = 0; draw < totals.length; draw++) totals[draw] += own[draw];
  return totals;
}

export interface DrawnFit {
  /** On each tested column. */
  projections: Float64Array[];
  /** Each variance group's residual sum of squares. */
  unexplained: Float64Array[];
}

/** `values` are the residuals of the model without the tested term. */
export function drawnFit(model: LinearModel, values: Float64Array, scheme: ModelScheme, draws: Draws): DrawnFit {
  const sums = SUMS[scheme](model, values, draws);
  const fitted = model.basis.map((_, j) => added(sums.map(({ products }) => products[j])));
  const unexplained = sums.map(({ products, squares }, g) => {
    const { gram } = model.groups[g];
    for (const [j, own] of fitted.entries()) {
      // With one group the gram is the identity, and with no covariates a group's fit is its mean.
      if (sums.length === 1 || scheme === "relabel") {
        if (j === 0 || sums.length === 1) addProducts(squares, products[j], products[j], -1 / gram[j][j]);
        continue;
      }
      addProducts(squares, own, products[j], -2);
      for (let l = 0; l <= j; l++) addProducts(squares, own, fitted[l], (l === j ? 1 : 2) * gram[j][l]);
    }
    return squares;
  });
  return { projections: fitted.slice(model.allowed), unexplained };
}
