import type { Points } from "./vectors.ts";

/** Sums over the epochs of their cross-spectra; with their two powers, all that a mean coherency needs. */
export interface CrossSums extends PhaseSums {
  re: number;
  xx: number;
  yy: number;
}

/** An epoch whose cross-spectrum is 0 has no phase, and adds nothing to these. */
export interface PhaseSums {
  im: number;
  /** Of the cross-spectra's directions. */
  unitRe: number;
  unitIm: number;
  /** Of the sizes of their imaginary parts, and of their real parts. */
  absoluteLag: number;
  absoluteReal: number;
  /** The epochs that have a phase. */
  phases: number;
}

export function unknownSums(): CrossSums {
  const none = Number.NaN;
  return {
    re: none,
    im: none,
    xx: none,
    yy: none,
    unitRe: none,
    unitIm: none,
    absoluteLag: none,
    absoluteReal: none,
    phases: none,
  };
}

/** The plain twin of the SIMD kernel, with `momentTotals`. */
export function plainPhaseSums({ re, im }: Points): PhaseSums {
  const sums = { im: 0, unitRe: 0, unitIm: 0, absoluteLag: 0, absoluteReal: 0, phases: 0 };
  for (let i = 0; i < re.length; i++) {
    const length = Math.sqrt(re[i] * re[i] + im[i] * im[i]);
    if (length === 0) continue;
    const weight = 1 / length;
    sums.im += im[i];
    sums.unitRe += re[i] * weight;
    sums.unitIm += im[i] * weight;
    sums.absoluteLag += Math.abs(im[i]);
    sums.absoluteReal += Math.abs(re[i]);
    sums.phases++;
  }
  return sums;
}
