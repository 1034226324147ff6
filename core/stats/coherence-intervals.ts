import { zeros } from "../numerics/pool.ts";
import type { Scatters, SummedCell } from "../numerics/simd/coherency.ts";
import { tInverseSf } from "../numerics/tails/t.ts";
import { scatter, sum, sumsOfOthers } from "../numerics/vectors.ts";
import { expandedPercentiles, resampled } from "./bootstrap.ts";
import { wrapped } from "./circular.ts";
import { type Average, coherency } from "./coherence.ts";
import { fisherZ, jackknifedCoherence } from "./jackknife.ts";
import { coherencyOf, emptyMoments, epochMoments, type Moments, magnitudeOf } from "./spectral-moments.ts";

export interface CoherencyInterval {
  magnitudeLower: number;
  magnitudeUpper: number;
  /** How far the phase may lie to either side; π when it could be anything. */
  phaseReach: number;
}

/** The sine of the angle by which leaving out each epoch turns the summed cross-spectrum; ±1 past a right angle. */
function phaseShifts({ re, im }: Moments): Float64Array {
  const [allRe, allIm, restRe, restIm] = [sum(re), sum(im), sumsOfOthers(re), sumsOfOthers(im)];
  const allSquared = allRe * allRe + allIm * allIm;
  const shifts = zeros(re.length);
  for (let i = 0; i < re.length; i++) {
    const across = restIm[i] * allRe - restRe[i] * allIm;
    const along = restRe[i] * allRe + restIm[i] * allIm;
    shifts[i] =
      along > 0 ? across / Math.sqrt(allSquared * (restRe[i] * restRe[i] + restIm[i] * restIm[i])) : Math.sign(across);
  }
  return shifts;
}

/** From tanh⁻¹|C|, and the scatters of it and of the sine of the phase's shift as each of n epochs is left out. */
function intervalFrom(
  estimate: number,
  { z, sine }: Scatters,
  n: number,
  effectiveN: number,
  alpha: number,
): CoherencyInterval {
  const t = tInverseSf(alpha / 2, effectiveN - 1) * Math.sqrt((n - 1) / effectiveN);
  const reach = t * Math.sqrt(z);
  const turn = t * Math.sqrt(sine);
  return {
    magnitudeLower: reach >= estimate ? 0 : Math.tanh(estimate - reach),
    magnitudeUpper: Math.tanh(estimate + reach),
    phaseReach: turn >= 1 ? Math.PI : Math.asin(turn),
  };
}

/** Leaving out whole epochs: a t interval on tanh⁻¹|C| (Thomson and Chave 1991), and one on the sine of the phase's error. */
export function jackknifeCoherency(moments: Moments, effectiveN: number, alpha: number): CoherencyInterval {
  const { estimate, leftOut } = jackknifedCoherence(moments);
  const scatters = { z: scatter(leftOut), sine: scatter(phaseShifts(moments)) };
  return intervalFrom(estimate, scatters, leftOut.length, effectiveN, alpha);
}

/** The same in SIMD, wherever no single epoch moves the coherency far. */
export function jackknifeFromSums(
  { x, y, sums, leftOut }: SummedCell,
  effectiveN: number,
  alpha: number,
): CoherencyInterval {
  const scatters = leftOut();
  if (Number.isNaN(scatters.z + scatters.sine)) return jackknifeCoherency(epochMoments(x, y), effectiveN, alpha);
  return intervalFrom(fisherZ(magnitudeOf(coherencyOf(sums))), scatters, x.re.length / x.parts, effectiveN, alpha);
}

export function bootstrapCoherency(
  moments: Moments,
  average: Average,
  resamples: readonly Uint32Array[],
  effectiveN: number,
  alpha: number,
): CoherencyInterval {
  const n = moments.re.length;
  const { re, im } = coherency(moments, average);
  const phase = Math.atan2(im, re);
  const drawn = emptyMoments(n);
  const [magnitudes, turns] = [zeros(resamples.length), zeros(resamples.length)];
  for (const [i, indices] of resamples.entries()) {
    for (const part of ["re", "im", "xx", "yy"] as const) resampled(moments[part], indices, drawn[part]);
    const value = coherency(drawn, average);
    magnitudes[i] = magnitudeOf(value);
    turns[i] = wrapped(Math.atan2(value.im, value.re) - phase);
  }
  const [lower, magnitudeUpper] = expandedPercentiles(magnitudes, n, effectiveN, alpha);
  // A magnitude is biased upwards and its resamples are so again, so the interval reaches as far down as it does up.
  const estimate = magnitudeOf({ re, im });
  const mirrored =
    average === "mean" ? Math.tanh(2 * fisherZ(estimate) - fisherZ(magnitudeUpper)) : 2 * estimate - magnitudeUpper;
  const magnitudeLower = Number.isNaN(mirrored) ? lower : Math.max(0, Math.min(mirrored, lower));
  const [behind, ahead] = expandedPercentiles(turns, n, effectiveN, alpha);
  const reach = (ahead - behind) / 2;
  return { magnitudeLower, magnitudeUpper, phaseReach: reach > Math.PI / 2 ? Math.PI : reach };
}
