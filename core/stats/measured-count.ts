// What the bins and tapers of a cell are worth. With Σx and Σy the covariances of an epoch's parts, the cross-spectra of
// n epochs of uncoupled signals vary as those of n·tr Σx·tr Σy / tr(Σx·Σy) equal, independent observations would.
// Pairing x with other epochs of y estimates that, whether or not they are coupled. With y = x it is the count of power.
import { zeros } from "../numerics/pool.ts";
import { median } from "../numerics/selection.ts";
import { centred, dot, mean, type Points, sum } from "../numerics/vectors.ts";
import { type Coefficients, crossSpectra, epochPower } from "./spectral-moments.ts";

export interface Measurement {
  /** Independent complex observations. */
  count: number;
  /** The independent terms that it rests on: its relative variance is about 1 over this. */
  terms: number;
}

/** Over some pairs of epochs, with g the mean of X·conj(Y) over the parts: Σ|g|², Σg², and Σ of the two powers' product. */
interface PairSums {
  squares: number;
  pseudoRe: number;
  pseudoIm: number;
  powers: number;
}

/** All pairs are summed if there are no more parts, or no more epochs, than this. */
const MOST_FOR_ALL_PAIRS = 48;
/** The independent pairs that overlapping epochs are given. */
const ENOUGH_PAIRS = 1000;
/** With fewer independent epochs there are too few pairs, and the parts' own powers serve. */
const LEAST_EPOCHS = 4;

const noPairs = (): PairSums => ({ squares: 0, pseudoRe: 0, pseudoIm: 0, powers: 0 });

function addPairs(sums: PairSums, { re, im }: Points, weight: number): void {
  const [real, imaginary] = [dot(re, re), dot(im, im)];
  sums.squares += weight * (real + imaginary);
  sums.pseudoRe += weight * (real - imaginary);
  sums.pseudoIm += weight * 2 * dot(re, im);
}

/** Near 0 and Nyquist g is not circular, and its longer axis decides the tail. */
function countOf({ squares, pseudoRe, pseudoIm, powers }: PairSums, n: number): number {
  return (n * powers) / squares / (1 + (pseudoRe ** 2 + pseudoIm ** 2) / squares ** 2);
}

/** Σ over epochs of the products of the real and imaginary parts of parts p and q. */
function partProducts({ re, im, parts }: Coefficients, p: number, q: number, out: Float64Array): void {
  let rr = 0;
  let ii = 0;
  let ri = 0;
  let ir = 0;
  for (let i = p, j = q; i < re.length; i += parts, j += parts) {
    rr += re[i] * re[j];
    ii += im[i] * im[j];
    ri += re[i] * im[j];
    ir += im[i] * re[j];
  }
  out[0] = rr + ii;
  out[1] = ir - ri;
  out[2] = rr - ii;
  out[3] = ir + ri;
}

/** Every pair of different epochs, by way of the parts' covariances: quicker when there are fewer parts than epochs. */
function byCovariances(x: Coefficients, y: Coefficients): PairSums {
  const { parts } = x;
  const sums = noPairs();
  const a = zeros(4);
  const b = x === y ? a : zeros(4);
  for (let p = 0; p < parts; p++) {
    for (let q = 0; q <= p; q++) {
      partProducts(x, p, q, a);
      if (x !== y) partProducts(y, p, q, b);
      const weight = (p === q ? 1 : 2) / parts ** 2;
      sums.squares += weight * (a[0] * b[0] + a[1] * b[1]);
      sums.pseudoRe += weight * (a[2] * b[2] + a[3] * b[3]);
      sums.pseudoIm += weight * (a[3] * b[2] - a[2] * b[3]);
    }
  }
  addPairs(sums, crossSpectra(x, y), -1);
  const [xx, yy] = [epochPower(x), epochPower(y)];
  sums.powers = sum(xx) * sum(yy) - dot(xx, yy);
  return sums;
}

/** g of each epoch of x with the epoch of y that comes `shift` later, wrapping round. */
function shiftedSpectra(x: Coefficients, y: Coefficients, shift: number, { re, im }: Points): void {
  const { re: xRe, im: xIm, parts } = x;
  const { re: yRe, im: yIm } = y;
  for (let epoch = 0, i = 0; epoch < re.length; epoch++) {
    let totalRe = 0;
    let totalIm = 0;
    for (let j = ((epoch + shift) % re.length) * parts, end = i + parts; i < end; i++, j++) {
      totalRe += xRe[i] * yRe[j] + xIm[i] * yIm[j];
      totalIm += xIm[i] * yRe[j] - xRe[i] * yIm[j];
    }
    re[epoch] = totalRe / parts;
    im[epoch] = totalIm / parts;
  }
}

/** The pairs at these shifts, and the factor by which the covariances of neighbours up to `lags` raise the variance. */
function byShifts(x: Coefficients, y: Coefficients, shifts: readonly number[], lags: number): [PairSums, number] {
  const [xx, yy] = [epochPower(x), epochPower(y)];
  const n = xx.length;
  const sums = noPairs();
  const g = { re: zeros(n), im: zeros(n) };
  let shared = 0;
  for (const shift of shifts) {
    shiftedSpectra(x, y, shift, g);
    addPairs(sums, g, 1);
    for (let i = 0; i < n; i++) sums.powers += xx[i] * yy[(i + shift) % n];
    for (let lag = 1; lag <= lags; lag++)
      for (let i = lag; i < n; i++) shared += g.re[i] * g.re[i - lag] + g.im[i] * g.im[i - lag];
  }
  return [sums, 1 + (2 * shared) / sums.squares];
}

/** With very many parts and epochs, the scatter of the epochs' own cross-spectra is enough. */
function byOwnEpochs(x: Coefficients, y: Coefficients): Measurement {
  const { re, im } = crossSpectra(x, y);
  const [n, own] = [re.length, { re: centred(re), im: centred(im) }];
  const variance = (dot(own.re, own.re) + dot(own.im, own.im)) / (n - 1);
  return { count: (n * mean(epochPower(x)) * mean(epochPower(y))) / variance, terms: n - 1 };
}

function partPowers({ re, im, parts }: Coefficients): Float64Array {
  const power = zeros(parts);
  for (let i = 0; i < re.length; i++) power[i % parts] += re[i] * re[i] + im[i] * im[i];
  return power;
}

/** Blind to covariances between the parts, so it serves a band better than the tapers of one bin. */
function byPartPowers(x: Coefficients, y: Coefficients, flatCount: number, epochs: number): Measurement {
  const [a, b] = [partPowers(x), partPowers(y)];
  const count = (flatCount * mean(a) * mean(b) * (x === y ? 1 + 1 / epochs : 1)) / (dot(a, b) / a.length);
  return { count, terms: Math.min(count, flatCount) * epochs };
}

/** Shifts spread evenly among those that pair no epoch with one that it overlaps. */
function spreadShifts(n: number, lags: number): number[] {
  const free = n - 1 - 2 * lags;
  const length = lags === 0 ? free : Math.min(free, Math.ceil((ENOUGH_PAIRS * (2 * lags + 1)) / n));
  return Array.from({ length }, (_, i) => lags + 1 + Math.floor(((i + 0.5) * free) / length));
}

/** What is known of a cell before its coefficients are seen. */
export interface FlatCount {
  /** The count on a flat spectrum. */
  count: number;
  /** The share of the epochs that are independent on a flat spectrum. */
  independence: number;
  /** How many later epochs each one overlaps. */
  lags: number;
}

export function measureCount(x: Coefficients, y: Coefficients, { count, independence, lags }: FlatCount): Measurement {
  const n = x.re.length / x.parts;
  if (n < LEAST_EPOCHS * (lags + 1)) return byPartPowers(x, y, count, n * independence);
  if (lags === 0 && Math.min(n, x.parts) > MOST_FOR_ALL_PAIRS) return byOwnEpochs(x, y);
  if (lags === 0 && x.parts < n) return { count: countOf(byCovariances(x, y), n) * independence, terms: n * (n - 1) };
  const shifts = spreadShifts(n, lags);
  const [sums, overlapFactor] = byShifts(x, y, shifts, lags);
  return {
    count: countOf(sums, n) / Math.max(overlapFactor, 1 / independence),
    terms: (n * Math.min(shifts.length, n / (lags + 1))) / (2 * lags + 1),
  };
}

/** Even one observation's power passes this multiple of its median only once in 60 epochs. */
const ARTEFACT = 6;

export function withoutArtefacts(x: Coefficients): Coefficients {
  const power = epochPower(x);
  const most = ARTEFACT * median(power);
  const kept = (values: Float64Array): Float64Array => values.filter((_, i) => power[Math.floor(i / x.parts)] <= most);
  return power.some((value) => value > most) ? { re: kept(x.re), im: kept(x.im), parts: x.parts } : x;
}

/** Of `measureCount`. */
export function measurementOperations(n: number, parts: number, lags: number): number {
  if (lags > 0) return 3 * (parts + lags) * Math.min(n * n, n + ENOUGH_PAIRS * (2 * lags + 1));
  const least = Math.min(n, parts);
  return n * parts * (12 + (least > MOST_FOR_ALL_PAIRS ? 0 : 4 * least));
}

/**
 * The flat count stands unless the measurement is plainly lower: by a twentieth, or more where it is rough. An error
 * in the measurement thickens the tail as F's denominator does, which 1 + 3/terms makes good near p = 0.005.
 */
export function settledCount(flatCount: number, { count, terms }: Measurement): number {
  return flatCount > count * (1 + Math.max(0.05, 6 / terms)) && count > 0 ? count / (1 + 3 / terms) : flatCount;
}
