// The coherency that every test of coupling reports beside its p, and what may mislead about it.
import type { Analysis } from "../../pipeline/analysis.ts";
import type { Observations } from "../../pipeline/cells.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import type { Caution, Cautions } from "../../pipeline/sheet.ts";
import { coherenceLogP, coherenceThreshold } from "../../stats/coherence.ts";
import { squaredNorm } from "../../stats/complex-regression.ts";
import { coherenceSize } from "../../stats/effect-intervals.ts";
import {
  type Coefficients,
  type Complex,
  epochMoments,
  type Moments,
  magnitudeOf,
  meanCoherency,
} from "../../stats/spectral-moments.ts";

export const coherencyColumns = {
  magnitude: quantity("|C|, from the mean spectra."),
  phase: quantity("Radians; positive when x leads y."),
};

export interface Polar {
  magnitude: number;
  phase: number;
}

/** Rounding alone can lift the mean coherency's magnitude past 1. */
export function polarCoherency(value: Complex): Polar {
  return { magnitude: Math.min(1, magnitudeOf(value)), phase: Math.atan2(value.im, value.re) };
}

export const SCALED_COPY: Caution = {
  code: "same-signal",
  message:
    "The coherence is 1 to within rounding: one signal is a scaled or filtered copy of the other. Check the channels and their reference.",
};

export const isScaledCopy = (magnitude: number): boolean => magnitude > 1 - 1e-12;

const STIMULUS_LOCKED: Caution = {
  code: "stimulus-locked",
  message:
    "Both signals keep the same phase from epoch to epoch, which makes them look coupled even if they are not. If that is a response to a stimulus, use coherence/permutation, or set subtractEvoked. Neither helps against mains hum, which needs removeLines.",
  ifSignificant: true,
};

/** Whether the mean across epochs holds more power than chance gives once in ten thousand times. */
function isPhaseLocked(signal: Coefficients): boolean {
  const { re, im, parts } = signal;
  const n = re.length / parts;
  let evoked = 0;
  for (let part = 0; part < parts; part++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let i = part; i < re.length; i += parts) {
      sumRe += re[i];
      sumIm += im[i];
    }
    evoked += sumRe * sumRe + sumIm * sumIm;
  }
  return coherenceLogP(evoked / (n * squaredNorm(signal)), n) < Math.log(1e-4);
}

/** Runs a test on the group's cross-spectra, and adds the coherency to its result. */
export function onCrossSpectra<Result extends object>(
  group: Observations,
  test: (moments: Moments, coherency: Polar) => Result,
): Result & Polar & { cautions: Cautions } {
  const { x, y } = group;
  const moments = epochMoments(x, y);
  const coherency = polarCoherency(meanCoherency(moments));
  const result = test(moments, coherency);
  const cautions = [
    ...((result as { cautions?: Cautions }).cautions ?? []),
    isScaledCopy(coherency.magnitude) && SCALED_COPY,
    isPhaseLocked(x) && isPhaseLocked(y) && STIMULUS_LOCKED,
  ];
  return Object.assign(result, coherency, {
    cautions,
    size: (alpha: number) => coherenceSize(moments, coherency.magnitude, group, alpha),
  });
}

/** Above this share of the observations, what fitting uses up makes sign flips and rank tests liberal. */
const MOST_FITTED = 0.05;

/** Residuals from `given` or from the evoked response depend on one another, which only equation 8 allows for. */
export function warnIfFitted({ groups, transform, warnings }: Analysis, subtractEvoked: boolean): undefined {
  const shares = groups.map(
    ({ n, signals }) => (signals.length - 2) / (n * (transform?.parts(0) ?? 1)) + (subtractEvoked ? 1 / n : 0),
  );
  if (Math.max(...shares) <= MOST_FITTED) return;
  const message =
    "With this few epochs, removing `given` or the evoked response leaves them dependent, and this p is too small. Use more epochs, or coherence/parametric without resampling.";
  warnings.push({ code: "dependent-residuals", message });
}

export const thresholdField = {
  threshold: quantity(
    "The |C|² whose p is alpha, before the correction, for the count that most cells share; null if none do.",
  ).nullable(),
};

/** One threshold serves only the cells with the same count: not bands of different widths, nor the ends of a multitaper spectrum. */
export function sharedThreshold(counts: readonly number[], alpha: number): number | null {
  const middle = Float64Array.from(counts).sort()[counts.length >> 1];
  const sharing = counts.filter((count) => Math.abs(count - middle) <= 1e-9 * middle);
  return 2 * sharing.length > counts.length ? coherenceThreshold(alpha, middle) : null;
}
