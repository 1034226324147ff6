// Lines that show in the coupling of two signals, when neither signal's own spectrum gives them away.
import type { Coefficients } from "../../stats/spectral-moments.ts";
import type { Analysis } from "../analysis.ts";
import { type Line, MAINS_LINES } from "./mains.ts";

/** The squared correlation of the coefficients with those `lag` epochs later, about the mean epoch. */
export function persistence({ re, im, parts }: Coefficients, lag: number): number {
  let lagRe = 0;
  let lagIm = 0;
  let total = 0;
  for (let part = 0; part < parts; part++) {
    let meanRe = 0;
    let meanIm = 0;
    for (let i = part; i < re.length; i += parts) {
      meanRe += re[i];
      meanIm += im[i];
    }
    meanRe *= parts / re.length;
    meanIm *= parts / re.length;
    for (let i = part, later = part + lag * parts; i < re.length; i += parts, later += parts) {
      const a = re[i] - meanRe;
      const b = im[i] - meanIm;
      total += a * a + b * b;
      if (later >= re.length) continue;
      lagRe += (re[later] - meanRe) * a + (im[later] - meanIm) * b;
      lagIm += (im[later] - meanIm) * a - (re[later] - meanRe) * b;
    }
  }
  return (lagRe * lagRe + lagIm * lagIm) / (total * total);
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
