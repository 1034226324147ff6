// What slow changes to expect. The numbers were set on resting EEG.
import { mean, variance } from "../../numerics/vectors.ts";
import type { Components } from "../score-tests.ts";

/** log₁₀ of the slow process's variance over the white noise's. */
export const SIZES = Array.from({ length: 10 }, (_, i) => i / 2 - 2.5);

/**
 * The time constants of each shape: changes on every scale, like 1/f noise; changes over some steps; and a slow change
 * with a steady trend.
 */
export function shapesOver(steps: number): number[][] {
  const some = Math.cbrt(4 * steps);
  return [[1, some, steps], [some], [steps, Number.POSITIVE_INFINITY]];
}

/**
 * Kinds of signal, from calm to restless. Each has a chance of each shape, and a normal prior of its size for the power of
 * one Fourier coefficient.
 */
const TEMPERS = [
  { chances: [0.9, 0, 0.1], sizes: [-1.45, -1.45, -1.4], sd: 0.2 },
  { chances: [0.8, 0, 0.2], sizes: [-1, -1, -0.7], sd: 0.25 },
  { chances: [0.5, 0.4, 0.1], sizes: [-0.6, -0.65, -0.5], sd: 0.4 },
  { chances: [0.2, 0.6, 0.2], sizes: [0.1, 0.1, 0], sd: 0.5 },
];

/**
 * Most frequencies of a spectrum hold no rhythm, and are calm. One that is singled out is likely a rhythm, which waxes and
 * wanes. Where the conditions do not alternate, the data say least of the changes that matter most, so calm is doubted.
 */
export function chancesOfTempers(alternates: boolean): { inSpectrum: number[]; alone: number[] } {
  return alternates
    ? { inSpectrum: [0.4, 0.35, 0.2, 0.05], alone: [0, 0.2, 0.6, 0.2] }
    : { inSpectrum: [0.1, 0.5, 0.35, 0.05], alone: [0, 0.4, 0.55, 0.05] };
}

/** What a series measures. `response` is complex coefficients whose mean is a steady-state response. */
export type Measure = "power" | "coupling" | "response";

/** The complex cross-spectrum changes slowly far less than power does. One number, such as its strength, lies between. */
const [COUPLING_SIZE, STRENGTH_SIZE] = [-0.8, -0.4];
/** A few strong stretches carry the mean of power itself, so it changes slowly more than its log or its rank does. */
const LINEAR_SIZE = 0.45;
/** More observations in a step leave less white noise, so the size grows with their number, up to this many. */
const MOST_COUNTED = 30;

/** A response waxes and wanes in proportion to itself, and the noise around it hardly does. */
function sizeOf(measure: Measure, series: Components): number {
  if (measure === "power") return 0;
  if (measure === "coupling") return series.length === 1 ? STRENGTH_SIZE : COUPLING_SIZE;
  const [signal, noise] = [(values: Float64Array) => mean(values) ** 2, variance].map((of) =>
    series.reduce((total, values) => total + of(values), 0),
  );
  return Math.min(-COUPLING_SIZE, Math.max(COUPLING_SIZE, Math.log10(signal / noise / 2)));
}

/** One cell's series, and the independent complex observations in each of its epochs. */
export interface SerialCell {
  series: Components;
  count: number;
  isLinearPower?: boolean;
}

/** For each temper, the prior of every shape and size. */
export function priorsFor(measure: Measure, cell: SerialCell, epochsInAStep: number): Float64Array[] {
  const count = Math.min(MOST_COUNTED, Math.max(1, cell.count * epochsInAStep));
  const shift = (cell.isLinearPower ? LINEAR_SIZE : sizeOf(measure, cell.series)) + Math.log10(count);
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
