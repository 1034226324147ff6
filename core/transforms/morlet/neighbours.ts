import type { Transform } from "../transform.ts";
import { morletSigma } from "./wavelet.ts";

/** The squared inner products of Gaussian wavelets. One that an edge cuts short is more like its neighbours than this. */
export function morletCorrelations(
  frequencies: readonly number[],
  cycles: readonly number[],
  stepSeconds: number,
): ReturnType<Transform["neighbourCorrelations"]> {
  const sigmas = Float64Array.from(frequencies, (hz, row) => morletSigma(hz, cycles[row]));
  const toRowBefore = (sigma: number, row: number): number => {
    if (row === 0) return 0;
    const [product, squares] = [sigma * sigmas[row - 1], sigma ** 2 + sigmas[row - 1] ** 2];
    const turn = 2 * Math.PI * (frequencies[row] - frequencies[row - 1]);
    return ((2 * product) / squares) * Math.exp(-((turn * product) ** 2) / squares);
  };
  return { rows: sigmas.map(toRowBefore), times: sigmas.map((sigma) => Math.exp(-((stepSeconds / sigma) ** 2) / 2)) };
}
