// Lines that show in the coupling of two signals, when neither signal's own spectrum gives them away.

import { lagCorrelation } from "../../numerics/simd/lag.ts";
import type { Coefficients } from "../../stats/spectral-moments.ts";
import type { Analysis } from "../analysis.ts";
import type { Observations } from "../cells.ts";
import { type Line, MAINS_LINES } from "./mains.ts";

/**
 * −ln p of the coefficients' correlation with those `lag` epochs later, about the mean epoch. A line may fill all the
 * parts of a cell or only a few, so this is the stronger of their mean correlation and the best one.
 */
export function persistence(signal: Coefficients, lag: number, { count, effectiveEpochs }: Observations): number {
  const { parts } = signal;
  let allRe = 0;
  let allIm = 0;
  let best = 0;
  for (let part = 0; part < parts; part++) {
    const { re, im } = lagCorrelation(signal, lag, part, parts);
    allRe += re / parts;
    allIm += im / parts;
    best = Math.max(best, re * re + im * im);
  }
  return Math.max(count * (allRe * allRe + allIm * allIm), effectiveEpochs * best - Math.log(parts));
}

/** Rows at a frequency of mains that are coherent while those beside them are not. `evidence` is each row's −ln p. */
export function narrowPeaks(evidence: Float64Array, { axes, transform }: Analysis): (Line & { row: number })[] {
  const { frequencies = [] } = axes;
  if (!transform || axes.bands) return [];
  const [least, coherent] = [Math.log(20 * axes.rows), [] as number[]];
  for (let row = 0; row < evidence.length; row++) if (!(evidence[row] < least)) coherent.push(row);
  return coherent.flatMap((row) => {
    const width = transform.bandwidthHz(row);
    const line = MAINS_LINES.find(({ hz }) => Math.abs(hz - frequencies[row]) < width / 4);
    if (!line) return [];
    const beside = evidence.filter((_, other) => Math.abs(Math.abs(frequencies[other] - line.hz) - 2 * width) <= width);
    const level = beside.reduce((total, value) => total + value / beside.length, 0);
    return beside.length >= 2 && 4 * level < evidence[row] ? [{ ...line, row }] : [];
  });
}
