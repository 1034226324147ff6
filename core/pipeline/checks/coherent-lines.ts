// Lines that show in the coupling of two signals, when neither signal's own spectrum gives them away.

import type { Coefficients } from "../../stats/spectral-moments.ts";
import type { Analysis } from "../analysis.ts";
import type { Observations } from "../cells.ts";
import { type Line, MAINS_LINES } from "./mains.ts";

/**
 * −ln p of the coefficients' correlation with those `lag` epochs later, about the mean epoch. A line may fill all the
 * parts of a cell or only a few, so this is the stronger of their mean correlation and the best one.
 */
export function persistence(
  { re, im, parts }: Coefficients,
  lag: number,
  { count, effectiveEpochs }: Observations,
): number {
  let allRe = 0;
  let allIm = 0;
  let best = 0;
  for (let part = 0; part < parts; part++) {
    let meanRe = 0;
    let meanIm = 0;
    let lagRe = 0;
    let lagIm = 0;
    let total = 0;
    for (let i = part; i < re.length; i += parts) {
      meanRe += re[i];
      meanIm += im[i];
    }
    meanRe *= parts / re.length;
    meanIm *= parts / re.length;
    for (let i = part, earlier = part - lag * parts; i < re.length; i += parts, earlier += parts) {
      const a = re[i] - meanRe;
      const b = im[i] - meanIm;
      total += a * a + b * b;
      if (earlier < 0) continue;
      const c = re[earlier] - meanRe;
      const d = im[earlier] - meanIm;
      lagRe += a * c + b * d;
      lagIm += b * c - a * d;
    }
    allRe += lagRe / total / parts;
    allIm += lagIm / total / parts;
    best = Math.max(best, (lagRe * lagRe + lagIm * lagIm) / (total * total));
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
