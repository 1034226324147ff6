// What is worked out from one subject's epochs in one cell.
import { mapped, mean } from "../../numerics/vectors.ts";
import { phaseMeasures } from "../../stats/coherence.ts";
import { fisherZ } from "../../stats/jackknife.ts";
import {
  type Coefficients,
  epochMoments,
  epochPower,
  magnitudeOf,
  meanCoherency,
} from "../../stats/spectral-moments.ts";
import type { Input, Rules } from "../input.ts";
import type { MEASURE_NAMES } from "./schema.ts";

export type MeasureName = (typeof MEASURE_NAMES)[number];

export interface Measure {
  /** As a sentence names it. */
  name: string;
  unit?: string;
  signals: Input["signals"];
  rules: Omit<Rules, "overlap">;
  /** What the number of epochs does to it: moves its `mean`, or only sets the size of its `skewed` error. */
  feelsCount?: "mean" | "skewed";
  /** Whether it is 0 on average when there is nothing to find. */
  isCentred?: boolean;
  /** Whether swapping x and y turns its sign. */
  isSigned?: boolean;
  value(x: Coefficients, y: Coefficients): number;
}

const COUPLING = { signals: ["x", "y"], rules: { leastEpochs: 1, leastCount: 1.5 }, feelsCount: "mean" } as const;
const OF_PHASES = { ...COUPLING, rules: { leastEpochs: 2, dropsFlatEpochs: true } };

export const MEASURES: Record<MeasureName, Measure> = {
  power: {
    name: "power",
    unit: "dB",
    signals: ["x"],
    rules: { leastEpochs: 1, dropsFlatEpochs: true, powerOnly: true },
    // The log of the mean power would rise with the number of epochs.
    value: (x) => (10 / Math.LN10) * mean(mapped(epochPower(x), Math.log)),
  },
  coherence: {
    ...COUPLING,
    name: "coherence",
    unit: "Fisher z",
    value(x, y) {
      const magnitude = magnitudeOf(meanCoherency(epochMoments(x, y)));
      return magnitude < 1 - 1e-12 ? fisherZ(magnitude) : Number.NaN;
    },
  },
  imaginary: {
    ...COUPLING,
    name: "imaginary coherency",
    isCentred: true,
    isSigned: true,
    value: (x, y) => meanCoherency(epochMoments(x, y)).im,
  },
  ppc: {
    ...OF_PHASES,
    name: "pairwise phase consistency",
    feelsCount: "skewed",
    isCentred: true,
    value: (x, y) => phaseMeasures(epochMoments(x, y)).ppc,
  },
  wpli: { ...OF_PHASES, name: "weighted phase lag index", value: (x, y) => phaseMeasures(epochMoments(x, y)).wpli },
  amplitude: {
    name: "phase-locked amplitude",
    signals: ["x"],
    rules: { leastEpochs: 1, phaseLocked: true },
    feelsCount: "mean",
    value: ({ re, im }) => magnitudeOf({ re: mean(re), im: mean(im) }),
  },
};

/**
 * Where the stretches of `length` consecutive epochs start, when a value is the mean of theirs. They overlap by about half.
 * Epochs drawn at random would lie further apart in a longer recording, and so be less alike.
 */
export function stretchStarts({ feelsCount }: Measure, epochs: number, length: number): number[] {
  const spare = epochs - length;
  // The mean of several stretches has a smaller error than one, so the skew of the two would not cancel.
  if (spare === 0 || feelsCount === "skewed") return [spare >> 1];
  const steps = Math.min(spare, Math.ceil((2 * spare) / length));
  return Array.from({ length: steps + 1 }, (_, i) => Math.round((i * spare) / steps));
}
