// The background of a spectrum: smooth bends, fitted together with whatever peaks the bends cannot explain.
import { addMultiple, leastSquares, nonNegativeFit, outside } from "../../numerics/non-negative-fit.ts";
import { zeros } from "../../numerics/pool.ts";
import { median } from "../../numerics/selection.ts";
import { normalInverseLogSf } from "../../numerics/tails/normal.ts";
import { tInverseSf, tLogSf } from "../../numerics/tails/t.ts";
import { centred, dot, mapped, variance } from "../../numerics/vectors.ts";
import { bendCount, bendsFor, type Shape, shapeOf } from "./bends.ts";
import { misfits } from "./misfit.ts";
import {
  beneath,
  type Fit,
  heightOf,
  isPeak,
  isShoulder,
  likeliestPeaks,
  nudged,
  type Peak,
  type Place,
  peakAt,
  peakSum,
  placesFor,
  type Resolution,
} from "./peaks.ts";

export interface Spectra extends Resolution {
  /** Each epoch's log power at every frequency. Their mean is fitted, and their scatter is its noise. */
  epochs: Float64Array[];
  /** The indices of the frequencies that follow a notch, across which the level may drop by any amount. */
  afterNotches: number[];
  /** How many of the epochs are independent. */
  effectiveEpochs: number;
}

export interface BackgroundFit {
  /** Log power at each frequency. */
  background: Float64Array;
  /** What the peaks add to it. */
  excess: Float64Array;
  peaks: { centre: number; width: number; height: number }[];
  /** The largest z that a frequency may claim: beneath a peak, no more than set that peak apart from the bends. */
  mostEvidence: Float64Array;
  /** The frequencies, by index, where the fit is not to be trusted. */
  misfits: number[];
  /** To first order, how the background moves when the spectrum moves by these values. */
  response(values: Float64Array): Float64Array;
}

/** The chance that noise is taken for a peak anywhere. */
const FALSE_PEAKS = 0.01;
const MOST_PEAKS = 12;
/** Gauss-Newton steps for a new peak. */
const STEPS = 6;

/** Of one fit at these rising frequencies, and of its `response` to each of n epochs. */
export function fitCost(hz: Float64Array, n: number): { bytes: number; operations: number } {
  const bends = bendCount(mapped(hz, Math.log));
  return { bytes: 8 * hz.length * (bends + 4 * n + 100), operations: hz.length * (500 * bends + 250 * n) };
}

export function fitBackground(spectra: Spectra): BackgroundFit {
  const { hz, epochs, effectiveEpochs } = spectra;
  const levels = zeros(hz.length);
  for (const epoch of epochs) addMultiple(levels, epoch, 1 / epochs.length);
  const squares = zeros(hz.length);
  for (const epoch of epochs) for (let i = 0; i < hz.length; i++) squares[i] += (epoch[i] - levels[i]) ** 2;
  const errors = mapped(squares, (value) => Math.sqrt(value / (epochs.length - 1) / effectiveEpochs));
  const error = median(errors);
  const bends = bendsFor(mapped(hz, Math.log), levels, error);
  for (const first of spectra.afterNotches) bends.push(shapeOf(mapped(hz, (_, i) => +(i < first))));
  const target = centred(levels);

  // Neighbouring frequencies share their noise, so its size along each direction is taken from the epochs.
  const projections = zeros(epochs.length);
  const noiseAlong = (direction: Float64Array): number => {
    for (let i = 0; i < epochs.length; i++) projections[i] = dot(epochs[i], direction);
    return Math.max(variance(projections) / effectiveEpochs / dot(direction, direction), 1e-12);
  };
  const df = Math.max(1, effectiveEpochs - 1);
  const needed = (width?: number): number => tInverseSf(FALSE_PEAKS / placesFor(spectra, width), df) ** 2;
  const mostEvidence = zeros(hz.length);
  // A correction that adapts to their number counts the evidence once for each of its frequencies. A broad peak has
  // fewer places to be, which pays for half of that on the log scale; its frequencies share the rest.
  const credit = (peak: Peak, tSquared: number): void => {
    const logP = tLogSf(Math.sqrt(tSquared), df) + Math.log(Math.max(1, beneath(spectra, peak, 1.5).length)) / 2;
    const z = normalInverseLogSf(Math.min(logP, Math.log(0.25)));
    for (const i of beneath(spectra, peak, 3)) mostEvidence[i] = Math.max(mostEvidence[i], z);
  };
  const peaksOf = ({ terms }: Fit): Peak[] => terms.filter(isPeak);
  const refit = (peaks: Shape[], near: Fit): Fit => nonNegativeFit([...peaks, ...bends], target, near);

  const refined = (start: Fit, first: Peak, steps: number): Fit => {
    let [fit, peak] = [start, first];
    for (let step = 0; step < steps && fit.terms.includes(peak); step++) {
      const moved = nudged(spectra, peak, fit);
      const next = refit([...peaksOf(fit).filter((other) => other !== peak), moved], fit);
      const gain = fit.squares - next.squares;
      if (gain > 0) [fit, peak] = [next, moved];
      if (gain < 0.3 * error * error) break;
    }
    return fit;
  };

  const promisedTSquared = (place: Place & { promise: number }, { basis }: Fit): number =>
    place.promise ** 2 / noiseAlong(outside(peakAt(spectra, place).values, basis));

  const withNextPeak = (fit: Fit): Fit | undefined => {
    let tried = 0;
    for (const place of likeliestPeaks(spectra, fit)) {
      // Bends that stood in for the peak give way once it is there, so it may gain far more than it promises.
      if (promisedTSquared(place, fit) < 0.4 * needed(place.width)) continue;
      const peak = peakAt(
        spectra,
        place,
        Math.max(1, Math.expm1(Math.min(30, fit.residual[hz.indexOf(place.centre)]))),
      );
      let next = refined(refit([...peaksOf(fit), peak], fit), peak, STEPS);
      const change = mapped(fit.residual, (value, i) => value - next.residual[i]);
      const tSquared = (fit.squares - next.squares) / noiseAlong(change);
      const added = peaksOf(next).find((other) => !fit.terms.includes(other));
      if (added && tSquared > needed(added.width) && !isShoulder(spectra, added, next, target)) {
        credit(added, tSquared);
        for (const earlier of peaksOf(fit)) next = refined(next, earlier, 2);
        return next;
      }
      if (++tried === 2) break;
    }
    return undefined;
  };

  let fit: Fit = nonNegativeFit(bends, target);
  for (let added = 0; added < MOST_PEAKS; added++) {
    const next = withNextPeak(fit);
    if (!next) break;
    fit = next;
  }
  const excess = peakSum(fit.terms, fit.weights, hz.length);

  const response = (values: Float64Array): Float64Array => {
    const { weights, residual } = leastSquares(fit, centred(values));
    const moved = peakSum(fit.terms, weights, hz.length);
    for (let i = 0; i < moved.length; i++) moved[i] = values[i] - residual[i] - moved[i];
    return moved;
  };
  return {
    background: response(levels),
    excess,
    mostEvidence: mapped(mostEvidence, (z) => z || Number.POSITIVE_INFINITY),
    peaks: peaksOf(fit)
      .sort((a, b) => a.centre - b.centre)
      .map((peak) => ({
        centre: peak.centre,
        width: peak.width,
        height: heightOf(peak, fit),
      })),
    misfits: misfits(spectra, fit, excess, (trough) => promisedTSquared(trough, fit) > 2 * needed()),
    response,
  };
}
