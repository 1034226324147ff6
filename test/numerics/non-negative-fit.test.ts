import { expect, test } from "vitest";
import { nonNegativeFit } from "../../core/numerics/non-negative-fit.ts";
import { dot } from "../../core/numerics/vectors.ts";
import { createRandom } from "../../simulations/generators/random.ts";

// Karush, Kuhn and Tucker's conditions, which only the best fit meets.
test.each([1, 2, 3, 4, 5])("no term can lower the residual, from a cold start or a warm one (seed %i)", (seed) => {
  const { normal } = createRandom("fit", seed);
  const shared = Float64Array.from({ length: 25 }, normal);
  const terms = Array.from({ length: 40 }, () => {
    const raw = shared.map((value) => value + normal());
    return { values: raw.map((value) => value / Math.sqrt(dot(raw, raw))) };
  });
  const values = shared.map((value) => value + 2 * normal());
  const offered = terms.slice(10);
  const fits = [nonNegativeFit(offered, values), nonNegativeFit(offered, values, nonNegativeFit(terms, values))];
  for (const { terms: used, weights, residual } of fits) {
    expect(Math.min(...weights)).toBeGreaterThan(0);
    const left = values.map((value, i) => used.reduce((rest, term, j) => rest - weights[j] * term.values[i], value));
    for (const [i, value] of left.entries()) expect(residual[i]).toBeCloseTo(value, 9);
    for (const term of used) expect(dot(term.values, left)).toBeCloseTo(0, 9);
    for (const term of offered) expect(dot(term.values, left)).toBeLessThan(1e-3);
  }
  expect(fits[1].squares).toBeCloseTo(fits[0].squares, 5);
});
