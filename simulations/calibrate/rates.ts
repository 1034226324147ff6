// The rates in a tally, each with its interval and verdict.
import { digits } from "../harness/summary.ts";
import { verdictOf } from "../harness/verdict.ts";
import type { CalibrationTally } from "./calibration.ts";
import type { CalibrationVerdict } from "./schema.ts";
import { effectiveCells, type Interval, rateInterval } from "./uncertainty.ts";

export interface Rate {
  rejectionRate: number;
  interval: Interval;
  verdict: CalibrationVerdict;
}

/** null where nothing was ever tested. */
export type Rates = (Rate | null)[];

export function judged(rate: number, trials: number, alpha: number, together = 1): Rate {
  const interval = rateInterval(rate, trials, together);
  return {
    rejectionRate: digits(rate),
    interval: [digits(interval[0]), digits(interval[1])],
    verdict: verdictOf(interval, alpha),
  };
}

/** `trials` is what the replicates are worth. Each cell or row is one more chance to look liberal, so their intervals are simultaneous. */
export function ratesOf(
  tally: CalibrationTally,
  trials: number,
  alpha: number,
): { overall: Rate; rows: Rates; cells: Rates } {
  const { replicates, tested, rejections, rowSquares } = tally;
  const pooled = (first: number, end: number, squares: number, together: number): Rate | null => {
    const cells = tested.slice(first, end).filter(Boolean).length;
    const count = rejections.slice(first, end).reduce((a, b) => a + b);
    if (cells === 0) return null;
    return judged(
      count / (cells * replicates),
      trials * effectiveCells(cells, replicates, count, squares),
      alpha,
      together,
    );
  };
  const columns = tested.length / rowSquares.length;
  const together = tested.filter(Boolean).length;
  const byCount = new Map(
    [...new Set(rejections)].map((count) => [count, judged(count / replicates, trials, alpha, together)]),
  );
  const cells = rejections.map((count, cell) => (tested[cell] > 0 ? (byCount.get(count) as Rate) : null));
  return {
    overall: pooled(0, tested.length, tally.squares, 1) ?? judged(0, 0, alpha),
    rows:
      columns === 1
        ? cells
        : rowSquares.map((squares, row) => pooled(row * columns, (row + 1) * columns, squares, rowSquares.length)),
    cells,
  };
}
