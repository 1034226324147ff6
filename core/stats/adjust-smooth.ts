// Holm's procedure for a map whose neighbouring tests are alike, so that they count as fewer than they are.
import { fInverseSf } from "../numerics/tails/f.ts";
import { cappedHolm } from "./adjust.ts";

/** The map's statistic is taken to be an F field. A signed statistic is a t field, whose square has `df` 1. */
export interface Field {
  df: number;
  residualDf: number;
  /** Whether p counts only one tail of a signed statistic. */
  isOneSided: boolean;
}

/** The chance that any test passes a level, over the chance that one does. `f` is the level; `logP` is of both tails. */
export type TestsAtLevel = (f: number, logP: number) => number;

/** Of √(−2 log p), over which the count is nearly a line or a parabola. */
const STEP = 0.25;
/** The formulae are for the tail. A larger p takes the count at the first step, and a smaller one Holm's. */
const [FIRST_STEP, LAST_STEP] = [7, 140];

/** The effective number of tests at each p. It rises as p falls: far in the tail, even close neighbours part. */
export function effectiveTests(atLevel: TestsAtLevel, field: Field, tests: number): (p: number) => number {
  const known: number[] = [];
  const at = (step: number): number => {
    if (known[step] !== undefined) return known[step];
    const logP = -((step * STEP) ** 2) / 2 + (field.isOneSided ? Math.LN2 : 0);
    const count = atLevel(fInverseSf(Math.exp(logP), field.df, field.residualDf), logP);
    known[step] = Number.isFinite(count) ? Math.max(1, count) : tests;
    return known[step];
  };
  return (p) => {
    const place = Math.max(FIRST_STEP, Math.sqrt(-2 * Math.log(p)) / STEP);
    if (place >= LAST_STEP) return tests;
    const step = Math.floor(place);
    return Math.min(tests, at(step) + (place - step) * (at(step + 1) - at(step)));
  };
}

/**
 * Each step of Holm's procedure needs a bound on the chance that any remaining null passes. The whole map's is one, so
 * the smaller of the two counts serves. `effectiveTests` is alpha over the p that the strongest cell must pass.
 */
export function adjustSmooth(
  p: Float64Array,
  testsAt: (p: number) => number,
  alpha: number,
): { pAdjusted: Float64Array; effectiveTests: number } {
  const pAdjusted = cappedHolm(p, testsAt);
  let count = 1;
  for (let round = 0; round < 30; round++) count = testsAt(alpha / count);
  return { pAdjusted, effectiveTests: count };
}
