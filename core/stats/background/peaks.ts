// Peaks as Gaussians that multiply the background: their shapes, and the search for the next one.
import { addMultiple, type NonNegativeFit, outside } from "../../numerics/non-negative-fit.ts";
import { zeros } from "../../numerics/pool.ts";
import { countBelow } from "../../numerics/ranks.ts";
import { centred, dot, mapped } from "../../numerics/vectors.ts";
import { type Shape, shapeOf } from "./bends.ts";

/** Rising frequencies, and how the transform spreads a pure tone over them. */
export interface Resolution {
  hz: Float64Array;
  /** The SD in Hz of the narrowest peak at each frequency. */
  narrowest: Float64Array;
  /** Slepian tapers give every peak a flat top, this many Hz to each side. */
  flatHz: number;
}

export interface Place {
  centre: number;
  /** The SD in Hz. */
  width: number;
}

/** `gain` is the Gaussian's height that gave the shape: in log power a tall peak is squarer than a low one. */
export type Peak = Shape & Place & { gain: number };
export type Fit = NonNegativeFit<Shape>;

export const isPeak = (shape: Shape): shape is Peak => "centre" in shape;

/** A swell with a larger SD than this share of its frequency is part of the background. */
const WIDEST_SHARE = 0.25;

/** A broad peak needs both its flanks in the range, or a background that dives beneath it could make it any height. */
function widthLimits({ hz, narrowest, flatHz }: Resolution, centre: number): [number, number] {
  const least = narrowest[Math.min(countBelow(hz, centre), hz.length - 1)];
  const room = Math.min((centre - flatHz - hz[0]) / 1.5, (hz[hz.length - 1] - centre - flatHz) / 3);
  return [least, Math.max(1.5 * least, Math.min(WIDEST_SHARE * centre, room))];
}

/** How many SDs a frequency lies beyond the peak's top, signed. */
function distance(hz: number, { centre, width }: Place, flatHz: number): number {
  return (Math.sign(hz - centre) * Math.max(0, Math.abs(hz - centre) - flatHz)) / width;
}

/** The indices of the frequencies within this many SDs of its top. */
export function beneath({ hz, flatHz }: Resolution, place: Place, reach: number): number[] {
  return [...hz.keys()].filter((i) => Math.abs(distance(hz[i], place, flatHz)) <= reach);
}

export function peakAt({ hz, flatHz }: Resolution, place: Place, gain = 1): Peak {
  const { centre, width } = place;
  const raw = mapped(
    hz,
    (at) => Math.log1p(gain * Math.exp(-0.5 * distance(at, place, flatHz) ** 2)) / Math.log1p(gain),
  );
  return { ...shapeOf(raw), centre, width, gain };
}

/** The signed length of the residual along the part of a peak here that the fit cannot already make. */
function promise({ hz, flatHz }: Resolution, place: Place, { basis, residual }: Fit, scratch: Float64Array): number {
  const reach = flatHz + 3.5 * place.width;
  const [from, to] = [countBelow(hz, place.centre - reach), countBelow(hz, place.centre + reach)];
  let total = 0;
  let squares = 0;
  let along = 0;
  for (let i = from; i < to; i++) {
    const value = Math.exp(-0.5 * distance(hz[i], place, flatHz) ** 2);
    scratch[i] = value;
    total += value;
    squares += value * value;
    along += value * residual[i];
  }
  let left = squares - (total * total) / hz.length;
  for (const unit of basis) {
    let share = 0;
    for (let i = from; i < to; i++) share += scratch[i] * unit[i];
    left -= share * share;
  }
  return left > 1e-6 * squares ? along / Math.sqrt(left) : 0;
}

/** For each of several widths, the peak that would lower the residual most, or with `sign` −1 the trough; the best first. */
export function likeliestPeaks(resolution: Resolution, fit: Fit, sign = 1): (Place & { promise: number })[] {
  const { hz, narrowest } = resolution;
  const scratch = zeros(hz.length);
  const found: (Place & { promise: number })[] = [];
  for (let factor = 1, isInRange = true; isInRange; factor *= 2) {
    let best = { centre: 0, width: 0, promise: 0 };
    isInRange = false;
    for (let i = 0, next = 0; i < hz.length; i++) {
      const place = { centre: hz[i], width: factor * narrowest[i] };
      if (hz[i] < next || place.width > widthLimits(resolution, hz[i])[1]) continue;
      [isInRange, next] = [true, hz[i] + place.width / 2];
      const value = sign * promise(resolution, place, fit, scratch);
      if (value > best.promise) best = { ...place, promise: value };
    }
    if (best.promise > 0) found.push(best);
  }
  return found.sort((a, b) => b.promise - a.promise);
}

const clamped = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

/** In log power. */
export const heightOf = (peak: Peak, { terms, weights }: Fit): number => weights[terms.indexOf(peak)] / peak.length;

/** One Gauss-Newton step of the peak's centre and width. */
export function nudged(resolution: Resolution, peak: Peak, fit: Fit): Peak {
  const { hz, flatHz } = resolution;
  const height = heightOf(peak, fit);
  const slope = (power: number): Float64Array => {
    const raw = mapped(hz, (at) => {
      const away = distance(at, peak, flatHz);
      const added = peak.gain * Math.exp(-0.5 * away * away);
      return (height * away ** power * added) / (1 + added) / Math.log1p(peak.gain);
    });
    return outside(centred(raw), fit.basis);
  };
  const [across, wider] = [slope(1), slope(2)];
  const ridge = 1e-3 * height * height;
  const [a, b, c] = [dot(across, across) + ridge, dot(across, wider), dot(wider, wider) + ridge];
  const [u, v] = [dot(across, fit.residual), dot(wider, fit.residual)];
  const shift = clamped((c * u - b * v) / (a * c - b * b), -0.7, 0.7);
  const growth = clamped((a * v - b * u) / (a * c - b * b), -0.5, 0.5);
  const centre = clamped(peak.centre + shift * peak.width, hz[0], hz[hz.length - 1]);
  const gain = Math.expm1(clamped(height, 0.1, 30));
  // A taller Gaussian stays above half its log height further out, so it must be narrower to cover the same.
  const narrowing = Math.sqrt(Math.log(1 + Math.sqrt(1 + peak.gain)) / Math.log(1 + Math.sqrt(1 + gain)));
  const width = clamped(peak.width * narrowing * Math.exp(growth), ...widthLimits(resolution, centre));
  return peakAt(resolution, { centre, width }, gain);
}

/** The sum of the peaks among the terms, at these weights. */
export function peakSum(terms: readonly Shape[], weights: ArrayLike<number>, length: number): Float64Array {
  const total = zeros(length);
  let offset = 0;
  for (const [j, term] of terms.entries()) {
    if (!isPeak(term)) continue;
    addMultiple(total, term.values, weights[j]);
    offset += weights[j] * term.offset;
  }
  for (let i = 0; i < length; i++) total[i] += offset;
  return total;
}

/** How many different places a peak of this SD could have: one a frequency, or fewer where they are closer than it is wide. */
export function placesFor({ hz, narrowest }: Resolution, width = 0): number {
  const share = (i: number): number =>
    Math.min(1, (hz[i] - hz[i - 1]) / Math.max(narrowest[i], 2 * width - narrowest[i]));
  return hz.reduce((total, _, i) => total + (i === 0 ? 1 : share(i)), 0);
}

/** A true peak of this height in log power makes all but the steepest spectrum rise. */
const TALL = 1.2;

/** Whether a tall, broad peak only shapes a fall: then it is the corner of a filter, over a background that has dived. */
export function isShoulder(resolution: Resolution, peak: Peak, fit: Fit, levels: Float64Array): boolean {
  const height = heightOf(peak, fit);
  if (height < TALL || peak.width < 3 * widthLimits(resolution, peak.centre)[0]) return false;
  const excess = peakSum(fit.terms, fit.weights, levels.length);
  const alone = beneath(resolution, peak, 2).map(
    (i) => levels[i] - fit.residual[i] - excess[i] + height * peak.length * peak.values[i],
  );
  return alone.every((value, i) => i === 0 || value < alone[i - 1] + 0.01);
}
