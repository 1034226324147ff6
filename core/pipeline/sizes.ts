// The size of the effect in each cell that a sentence might report, taken while the cell's observations are at hand.
import { holdingZero, widenedToP } from "../stats/effect-intervals.ts";
import type { Size, TestResult } from "../stats/test-result.ts";
import type { CellTests, Testing } from "./cell-tests.ts";

/** One value a cell. */
export type Sizes = Record<keyof Size, Float64Array>;

/** A cluster, or its enhancement, can take in cells whose own p is above alpha. */
const LARGEST_P = 0.1;

/** `measure` follows the test of the cell at this place. */
export function sizeTaker(
  { map, plan, request, isDirectional }: Testing,
  { p, logP }: CellTests,
): { sizes: Sizes; measure(place: number, test: TestResult): true } {
  const [estimate, lower, upper] = [0, 1, 2].map(() => new Float64Array(p.length).fill(Number.NaN));
  const { alpha, clusterAlpha, alternative } = request;
  const largestP = map.axes.cells === 1 ? 1 : Math.max(LARGEST_P, alpha, clusterAlpha);
  // Under serial dependence an interval says no more than p does. Only the p of a test with a direction is about the same effect.
  const allowed = (size: Size, place: number): Size => {
    if (plan.pMethod !== "serial") return size;
    if (!isDirectional) return p[place] <= alpha ? size : holdingZero(size);
    return widenedToP(size, logP[place] + (alternative === "two-sided" ? 0 : Math.LN2), alpha);
  };
  return {
    sizes: { estimate, lower, upper },
    measure(place, test) {
      const own = p[place] <= largestP ? test.size?.(alpha) : undefined;
      const size = own && allowed(own, place);
      if (size) [estimate[place], lower[place], upper[place]] = [size.estimate, size.lower, size.upper];
      return true;
    },
  };
}
