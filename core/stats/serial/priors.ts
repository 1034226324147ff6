// What slow changes to expect. The numbers were set on resting EEG.
import { mean, variance } from "../../numerics/vectors.ts";
import type { Components } from "../score-tests.ts";

/** log₁₀ of the slow process's variance over the white noise's. */
export const SIZES = Array.from({ length: 10 }, (_, i) => i / 2 - 2.5);

/** The time constants of each shape: bursts; changes over some steps; and a slow change with a steady trend. */
export const shapesOver = (steps: number): number[][] => [
  [1],
  [Math.cbrt(4 * steps)],
  [steps, Number.POSITIVE_INFINITY],
];

/**
 * Kinds of signal, from calm to restless. Each has a chance of each shape, and a normal prior of its size for the power of
 * one Fourier coefficient.
 */
const TEMPERS = [
  { chances: [0.4, 0.25, 0.35], sizes: [-1.2, -1.7, -1.2], sd: 0.35 },
  { chances: [0.4, 0.25, 0.35], sizes: [-1, -1.4, -1.1], sd: 0.55 },
  { chances: [0.2, 0.45, 0.35], sizes: [-1, -0.9, -1.1], sd: 0.55 },
  { chances: [0.1, 0.7, 0.2], sizes: [-0.5, -0.3, -0.5], sd: 0.55 },
];

/** Where the conditions do not alternate, the data say least of the changes that matter most, so calm is not assumed. */
export const chancesOfTempers = (alternates: boolean): number[] =>
  alternates ? [0.3, 0.45, 0.2, 0.05] : [0, 0, 0.95, 0.05];

/** What a series measures. `response` is complex coefficients whose mean is a steady-state response. */
export type Measure = "power" | "coupling" | "response";

/** The complex cross-spectrum changes slowly far less than power does. */
const COUPLING_SIZE = -0.8;
/** More observations in a step leave less white noise, so the size grows with their number, up to this many. */
const MOST_COUNTED = 30;

/** A response waxes and wanes in proportion to itself, and the noise around it hardly does. */
function sizeOf(measure: Measure, series: Components): number {
  if (measure !== "response") return measure === "power" ? 0 : COUPLING_SIZE;
  const [signal, noise] = [(values: Float64Array) => mean(values) ** 2, variance].map((of) =>
    series.reduce((total, values) => total + of(values), 0),
  );
  return Math.min(-COUPLING_SIZE, Math.max(COUPLING_SIZE, Math.log10(signal / noise / 2)));
}

/** For each temper, the prior of every shape and size. `count` is the independent complex observations in a step. */
export function priorsFor(measure: Measure, series: Components, count: number): Float64Array[] {
  const shift = sizeOf(measure, series) + Math.log10(Math.min(MOST_COUNTED, Math.max(1, count)));
  return TEMPERS.map(({ chances, sizes, sd }) => {
    const priors = new Float64Array(chances.length * SIZES.length);
    for (let shape = 0, first = 0; shape < chances.length; shape++, first += SIZES.length) {
      let total = 0;
      for (let i = 0; i < SIZES.length; i++) {
        priors[first + i] = Math.exp(-(((SIZES[i] - sizes[shape] - shift) / sd) ** 2) / 2);
        total += priors[first + i];
      }
      for (let i = 0; i < SIZES.length; i++) priors[first + i] *= chances[shape] / total;
    }
    return priors;
  });
}
