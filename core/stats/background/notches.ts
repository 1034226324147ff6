// The notches that filters against mains cut in a spectrum. They are far too deep, and too varied, to be fitted.
import { countBelow } from "../../numerics/ranks.ts";

const MAINS_HZ = [50, 60];
/** Its lowest point is this near the mains frequency, and it has ended this far from it. */
const [NEAR_HZ, FURTHEST_HZ] = [1.5, 8];
/** In log power, beside the noise. */
const [LEAST_DEPTH, DEEP] = [0.25, 1.5];

/** 1 at each of these rising frequencies that lies in a notch. `error` is the standard error of a log level. */
export function notched(hz: Float64Array, levels: Float64Array, error: number, flatHz: number): Uint8Array {
  const marks = new Uint8Array(hz.length);
  const extreme = (from: number, to: number, sign: number): number => {
    let best = -1;
    for (let i = countBelow(hz, from); i < hz.length && hz[i] <= to; i++)
      if (best < 0 || sign * levels[i] > sign * levels[best]) best = i;
    return best;
  };
  for (const mains of MAINS_HZ) {
    for (let centre = mains; centre < hz[hz.length - 1]; centre += mains) {
      const bottom = extreme(centre - NEAR_HZ - flatHz, centre + NEAR_HZ + flatHz, -1);
      if (bottom < 0) continue;
      const right = extreme(Math.max(centre, hz[bottom]), centre + FURTHEST_HZ + flatHz, 1);
      const reach = hz[right] - centre;
      const left = Math.max(0, countBelow(hz, centre - reach + 1e-9) - 1);
      const depth = Math.min(levels[left], levels[right]) - levels[bottom];
      // The side of a notch climbs at once. A shallow dip that climbs late is the foot of a peak.
      const climbs = levels[(bottom + right + 1) >> 1] - levels[bottom] > (levels[right] - levels[bottom]) / 3;
      if (reach > 0 && depth > (climbs ? LEAST_DEPTH : DEEP) + 4 * error)
        marks.fill(1, left + 1, countBelow(hz, hz[right] + flatHz + NEAR_HZ));
    }
  }
  return marks;
}
