// Seeded z-values and points, on which R's numbers in the tests were computed.
import { createRandom } from "../../simulations/generators/random.ts";

/** The first `real` of the tests are drawn about `effect` with an SD of √2; the rest are null. */
export function mixed(seed, tests, real, { effect = 3, mean = 0, sd = 1 } = {}) {
  const { normal } = createRandom("mixture", seed);
  return Array.from({ length: tests }, (_, i) => (i < real ? effect + Math.SQRT2 * normal() : mean + sd * normal()));
}

/** Skewed, correlated points as [re, im]. With `step` they are rounded, and have ties. */
export function cloud(seed, n, shift, step = 0) {
  const { normal } = createRandom("cloud", seed);
  return Array.from({ length: n }, () => {
    const [a, b] = [normal(), normal()];
    return [a * Math.abs(a) + shift, 0.6 * a + b].map((value) => (step ? step * Math.round(value / step) : value));
  });
}
