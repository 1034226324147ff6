// The chi-square interval takes every epoch to have the same true power. Their scatter shows when they have not.
import { mean, variance } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import type { Observations } from "../../pipeline/cells.ts";

/** An excess variance of this share turns 5% of misses into about 7%. */
const MOST_EXCESS = 0.15;
/** Neighbouring cells repeat one another, so about this many make one independent look. */
const CELLS_A_LOOK = 4;

/** Watches each cell's power, one value an epoch, and warns afterwards if it scatters more than its count allows. */
export function varyingPowerCheck({ warnings }: Analysis): {
  add(power: Float64Array, group: Observations): void;
  finish(): void;
} {
  let [cells, excess, chance] = [0, 0, 0];
  return {
    add(power, { count, effectiveEpochs }) {
      const each = count / effectiveEpochs;
      const own = (each * variance(power)) / mean(power) ** 2 - 1;
      if (!Number.isFinite(own)) return;
      cells++;
      excess += own;
      chance += Math.sqrt((2 + 2 / each) / effectiveEpochs);
    },
    finish() {
      const error = chance / cells / Math.sqrt(Math.max(1, cells / CELLS_A_LOOK));
      if (!(excess / cells > Math.max(MOST_EXCESS, 2 * error))) return;
      const message =
        'Power varies between epochs more than it would in stationary Gaussian data, so the chi-square interval is too short. Set interval to "bootstrap".';
      warnings.push({ code: "non-gaussian", message });
    },
  };
}
