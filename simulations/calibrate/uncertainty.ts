// Replicates are rearrangements of one data set, and a valid test holds its rate over data sets, not within each. So
// the rate here strays from the test's own, however many replicates are run. The intervals allow for that by counting
// fewer trials than were made (Korn and Graubard 1998).
import { tInverseSf } from "../../core/numerics/tails/t.ts";
import { binomialInterval } from "../harness/verdict.ts";
import type { Calibration } from "./calibration.ts";

export type Interval = [number, number];

/**
 * The correlation between two replicates' verdicts, times the pieces rearranged, set above what valid tests show on
 * simulated noise. It is larger for tests that take their spread or level from theory or from other frequencies, since
 * chance in the data's own then stays in every replicate.
 */
function sharingOf({ subject: { test, request } }: Calibration): number {
  if (request.variance === "theory") return 2.5;
  if (test.id.startsWith("power/")) return 1;
  return ["coherence/cross-spectrum", "steady-state/f-test", "steady-state/condition-index"].includes(test.id)
    ? 1
    : 0.3;
}

/** The independent data sets that the replicates are worth. */
export function effectiveReplicates(calibration: Calibration, replicates: number): number {
  const { pieces, sharing = 0 } = calibration.surrogate;
  const correlation = sharing + sharingOf(calibration) / pieces + 1.5 / pieces ** 2;
  return replicates / (1 + (replicates - 1) * correlation);
}

/** The independent cells that a replicate is worth, from the spread of its number of rejections. */
export function effectiveCells(cells: number, replicates: number, rejections: number, squares: number): number {
  const rate = rejections / (cells * replicates);
  if (cells === 1 || rate === 0 || rate === 1 || replicates < 2) return 1;
  const variance = Math.max(0, squares - rejections ** 2 / replicates) / (replicates - 1) / cells ** 2;
  const forEstimatedVariance = (tInverseSf(0.025, Number.POSITIVE_INFINITY) / tInverseSf(0.025, replicates - 1)) ** 2;
  return Math.max(1, forEstimatedVariance * Math.min(cells, (rate * (1 - rate)) / variance));
}

/** One of `together` intervals that all hold at once, with a chance of 95%. */
export function rateInterval(rate: number, trials: number, together = 1): Interval {
  const [lower, upper] = binomialInterval(rate * trials, trials, 1 - 0.05 / together);
  return [Math.min(lower, rate), Math.max(upper, rate)];
}
