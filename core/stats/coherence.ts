// Estimates of coherency, and the parametric test of it.
import { type PhaseSums, plainPhaseSums } from "../numerics/cross-sums.ts";
import { median } from "../numerics/selection.ts";
import { spatialMedian } from "../numerics/spatial/median.ts";
import { mapped, mean, type Points } from "../numerics/vectors.ts";
import { squaredSum } from "./score-tests.ts";
import { type Complex, type Moments, meanCoherency } from "./spectral-moments.ts";
import { drawnShare, type TestResult } from "./test-result.ts";

export type Average = "mean" | "spatial-median" | "marginal-median";

/** Nasseroleslami et al. (2019), equations 7 and 12 to 14. */
export function coherency(moments: Moments, average: Average): Complex {
  if (average === "mean") return meanCoherency(moments);
  const [re, im] =
    average === "spatial-median" ? spatialMedian(moments.re, moments.im) : [median(moments.re), median(moments.im)];
  const scale = Math.sqrt(median(moments.xx) * median(moments.yy));
  return { re: re / scale, im: im / scale };
}

export type Normalisation = "median" | "mean" | "none";

/** The cross-spectra in units of their own group's power, so that a change of gain is not a change of coupling. */
export function normalised({ re, im, xx, yy }: Moments, by: Normalisation): Points | undefined {
  if (by === "none") return { re, im };
  const centre = by === "median" ? median : mean;
  const scale = Math.sqrt(centre(xx) * centre(yy));
  return scale > 0 ? scaled({ re, im }, scale) : undefined;
}

/** Equation 8: the chance of this |C|² from `count` independent observations of uncoupled Gaussian signals. */
export function coherenceLogP(magnitudeSquared: number, count: number): number {
  return count > 1 ? (count - 1) * Math.log1p(-Math.min(magnitudeSquared, 1 - Number.EPSILON)) : Number.NaN;
}

/** The |C|² whose p is alpha. */
export function coherenceThreshold(alpha: number, count: number): number {
  return -Math.expm1(Math.log(alpha) / (count - 1));
}

export type PhaseMeasures = Record<"plv" | "ppc" | "wpli", number>;

/** Lachaux et al. (1999), Vinck et al. (2010) and Vinck et al. (2011). */
export function phaseMeasuresOf({
  im,
  unitRe,
  unitIm,
  absoluteLag,
  absoluteReal,
  phases: n,
}: PhaseSums): PhaseMeasures {
  const resultantSquared = unitRe * unitRe + unitIm * unitIm;
  return {
    plv: n > 1 ? Math.sqrt(resultantSquared) / n : Number.NaN,
    ppc: (resultantSquared - n) / (n * (n - 1)),
    wpli: n > 1 && absoluteLag > 1e-12 * absoluteReal ? Math.min(1, Math.abs(im) / absoluteLag) : Number.NaN,
  };
}

/** Measures of phase coupling, from each epoch's cross-spectrum. An epoch with none has no phase and is passed over. */
export function phaseMeasures(crossSpectra: Points): PhaseMeasures {
  return phaseMeasuresOf(plainPhaseSums(crossSpectra));
}

/** Each cross-spectrum's direction; 0 where it has none. */
export function directions({ re, im }: Points): Points {
  const lengths = mapped(re, (value, i) => Math.sqrt(value * value + im[i] * im[i]) || 1);
  return { re: mapped(re, (value, i) => value / lengths[i]), im: mapped(im, (value, i) => value / lengths[i]) };
}

/** The test of equation 8. `terms` gives each epoch's share of the coherency, whose sign a draw may flip. */
export function coherenceTest(magnitude: number, count: number, terms: () => Points): TestResult {
  return {
    statistic: magnitude ** 2,
    logP: coherenceLogP(magnitude ** 2, count),
    scores: (draws) => {
      const { re, im } = terms();
      return mapped(squaredSum([re, im]).scores(draws), (squared) => -coherenceLogP(drawnShare(squared), count));
    },
    criticalScore: (probability) => -Math.log(probability),
  };
}

/** The cross-spectra over `scale`. */
export function scaled({ re, im }: Points, scale: number): Points {
  return { re: mapped(re, (value) => value / scale), im: mapped(im, (value) => value / scale) };
}
