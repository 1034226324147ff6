/** The filter gain·exp(−u²/2σ² − 2πi·turns·u), where u is a sample's distance, in samples, after the time of a cell. */
export interface Wavelet {
  /** Cycles a sample. */
  turns: number;
  sigma: number;
  gain: number;
}

/** A Gaussian is cut off this many standard deviations out, in time or in frequency, where it is 2e-11 of its peak. */
export const REACH = 7;

export const morletSigma = (hz: number, cycles: number): number => cycles / (2 * Math.PI * hz);

/** Σ exp(−u²/2σ² − 2πi·turns·u) over all whole u, by Poisson's summation formula. */
export function gaussianSum(sigma: number, turns = 0): number {
  const aliases = Math.ceil(1 + 1.5 / sigma);
  let total = 0;
  for (let alias = -aliases; alias <= aliases; alias++)
    total += Math.exp(-2 * (Math.PI * sigma * (alias + turns)) ** 2);
  return Math.sqrt(2 * Math.PI) * sigma * total;
}

/** With `density`, unit energy times √(2/sampleRate). With `amplitude`, a cosine of amplitude A gives A. */
export function morletWavelet(
  hz: number,
  cycles: number,
  sampleRate: number,
  scaling: "density" | "amplitude",
): Wavelet {
  const sigma = morletSigma(hz, cycles) * sampleRate;
  const turns = hz / sampleRate;
  const gain =
    scaling === "density"
      ? Math.sqrt(2 / sampleRate / gaussianSum(sigma * Math.SQRT1_2))
      : (turns === 0.5 ? 1 : 2) / gaussianSum(sigma);
  return { turns, sigma, gain };
}

/** The filter whose response to a constant 1 is the energy of the wavelet within the epoch. */
export function squaredEnvelope({ sigma, gain }: Wavelet): Wavelet {
  return { turns: 0, sigma: sigma * Math.SQRT1_2, gain: gain * gain };
}
