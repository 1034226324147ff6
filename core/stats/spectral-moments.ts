// From complex coefficients to the powers and cross-spectra that the tests take.
import { zeros } from "../numerics/pool.ts";
import type { Points } from "../numerics/vectors.ts";

/** The coefficients of one cell, laid out as [epoch][part]. The parts are tapers, or the bins of a band. */
export interface Coefficients extends Points {
  parts: number;
}

/** The same coefficients, with every part an observation of its own. */
export function partsApart({ re, im }: Coefficients): Coefficients {
  return { re, im, parts: 1 };
}

/** |X|² of each epoch: the mean over its parts. */
export function epochPower({ re, im, parts }: Coefficients, power = zeros(re.length / parts)): Float64Array {
  if (parts === 1) {
    for (let i = 0; i < re.length; i++) power[i] = re[i] * re[i] + im[i] * im[i];
    return power;
  }
  const weight = 1 / parts;
  for (let epoch = 0, i = 0; epoch < power.length; epoch++) {
    let total = 0;
    for (const end = i + parts; i < end; i++) total += re[i] * re[i] + im[i] * im[i];
    power[epoch] = total * weight;
  }
  return power;
}

/** Each epoch's cross-spectrum, with the two powers. */
export interface Moments extends Points {
  xx: Float64Array;
  yy: Float64Array;
}

export function emptyMoments(n: number): Moments {
  return { re: zeros(n), im: zeros(n), xx: zeros(n), yy: zeros(n) };
}

/** X·conj(Y), |X|² and |Y|² of each epoch: the means over its parts. The angle is positive when x leads y. */
export function epochMoments(x: Coefficients, y: Coefficients, out = emptyMoments(x.re.length / x.parts)): Moments {
  const { re: xRe, im: xIm, parts } = x;
  const { re: yRe, im: yIm } = y;
  const { re, im, xx, yy } = out;
  const weight = 1 / parts;
  for (let epoch = 0, i = 0; epoch < re.length; epoch++) {
    let totalRe = 0;
    let totalIm = 0;
    let totalXx = 0;
    let totalYy = 0;
    for (const end = i + parts; i < end; i++) {
      // x = a + ib and y = c + id, each read once, which takes a third off the time.
      const a = xRe[i];
      const b = xIm[i];
      const c = yRe[i];
      const d = yIm[i];
      totalRe += a * c + b * d;
      totalIm += b * c - a * d;
      totalXx += a * a + b * b;
      totalYy += c * c + d * d;
    }
    re[epoch] = totalRe * weight;
    im[epoch] = totalIm * weight;
    xx[epoch] = totalXx * weight;
    yy[epoch] = totalYy * weight;
  }
  return out;
}

export function crossSpectra(x: Coefficients, y: Coefficients): Points {
  const { re, im } = epochMoments(x, y);
  return { re, im };
}

export interface Complex {
  re: number;
  im: number;
}

export function magnitudeOf({ re, im }: Complex): number {
  return Math.sqrt(re * re + im * im);
}

/** The sums over the epochs, but for the one at `except`. */
export function momentTotals({ re, im, xx, yy }: Moments, except = -1): Record<keyof Moments, number> {
  let totalRe = 0;
  let totalIm = 0;
  let totalXx = 0;
  let totalYy = 0;
  for (let i = 0; i < re.length; i++) {
    if (i === except) continue;
    totalRe += re[i];
    totalIm += im[i];
    totalXx += xx[i];
    totalYy += yy[i];
  }
  return { re: totalRe, im: totalIm, xx: totalXx, yy: totalYy };
}

/** The summed cross-spectrum over the root of the product of the summed powers. */
export function coherencyOf({ re, im, xx, yy }: Record<keyof Moments, number>): Complex {
  const scale = Math.sqrt(xx * yy);
  return { re: re / scale, im: im / scale };
}

export function meanCoherency(moments: Moments): Complex {
  return coherencyOf(momentTotals(moments));
}
