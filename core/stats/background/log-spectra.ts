import trigamma from "@stdlib/math-base-special-trigamma";
import { zeros } from "../../numerics/pool.ts";
import { median } from "../../numerics/selection.ts";
import { mapped, mean } from "../../numerics/vectors.ts";

/** Log power is held within this many of noise's SDs below and above its median. */
const [BELOW, ABOVE] = [1.5, 2];

/**
 * For each epoch, values at every frequency whose mean across epochs is a winsorised mean of log power, and whose
 * scatter is that mean's error. An epoch's overall level is left out. `counts` are the observations in one power.
 */
export function logSpectra(power: readonly Float64Array[], counts: readonly number[]): Float64Array[] {
  const n = power[0].length;
  const logs = power.map((values) => {
    const least = 1e-4 * (median(values) || mean(values));
    return mapped(values, (value) => Math.log(Math.max(value, least)));
  });
  const gains = zeros(n);
  for (const values of logs) for (let i = 0; i < n; i++) gains[i] += values[i] / logs.length;
  const typical = median(gains);
  const epochs = Array.from({ length: n }, () => zeros(logs.length));
  for (const [row, values] of logs.entries()) {
    for (let i = 0; i < n; i++) values[i] -= gains[i] - typical;
    const [middle, spread] = [median(values), Math.sqrt(trigamma(counts[row]))];
    let inside = 0;
    for (let i = 0; i < n; i++) {
      const held = Math.min(Math.max(values[i], middle - BELOW * spread), middle + ABOVE * spread);
      inside += +(held === values[i]);
      values[i] = held;
    }
    const centre = mean(values);
    const stretch = n / Math.max(inside, n / 2);
    for (let i = 0; i < n; i++) epochs[i][row] = centre + (values[i] - centre) * stretch;
  }
  return epochs;
}
