import type { Draws } from "./draws.ts";

export type Alternative = "two-sided" | "greater" | "less";

/** An effect and the ends of its interval, which are NaN where it has none. */
export interface Size {
  estimate: number;
  lower: number;
  upper: number;
}

/** What every test gives for one set of numbers. The statistic is NaN where the numbers cannot support the test. */
export interface TestResult {
  statistic: number;
  /** Natural log, from the test's reference distribution. Absent when only resampling gives a p. */
  logP?: number;
  /** A p from the draws is raised to this, for a test that has a second, safer way to it. */
  leastLogP?: number;
  /** Of the reference distribution. */
  df?: number | [number, number];
  /**
   * From the exact null distribution, for a test with a quicker way to it than trying every draw. Ties can make
   * that far more work, which it then asks for first.
   */
  exactLogP?: (afford: (operations: number) => void) => number;
  /**
   * The evidence in each draw, on a scale that cells share: large is extreme, and signed if the test has a direction.
   * It may be written in `room`, which is at least as long.
   */
  scores?: (draws: Draws, room?: Float64Array) => Float64Array;
  /** The score that the reference distribution exceeds with this probability. */
  criticalScore?: (probability: number) => number;
  /**
   * For a comparison of groups: what it averages, as one value an epoch, group after group. Points in the plane have
   * two such components. A signed statistic has one, whose mean is higher in the first group when it is positive.
   */
  series?: () => readonly Float64Array[];
  /** Whether the series goes with power itself, and not with its log or its rank. */
  isLinearPower?: boolean;
  /** The effect in the units that a sentence reports. It is asked for only where the test may be significant. */
  size?: (alpha: number) => Size | undefined;
}

export const NO_RESULT: TestResult = { statistic: Number.NaN };

/** One tail, or twice the smaller. */
export function logPFromTails(logLower: number, logUpper: number, alternative: Alternative): number {
  if (alternative === "less") return logLower;
  if (alternative === "greater") return logUpper;
  return Math.min(0, Math.LN2 + Math.min(logLower, logUpper));
}

/** For a statistic whose null distribution is symmetric about 0. `continuity` moves it towards the null. */
export function symmetricLogP(
  statistic: number,
  logSf: (value: number) => number,
  alternative: Alternative,
  continuity = 0,
): number {
  if (alternative === "two-sided") return Math.min(0, Math.LN2 + logSf(Math.abs(statistic) - continuity));
  return logSf((alternative === "greater" ? statistic : -statistic) - continuity);
}

/** The least that counts as equal to this score: rounding must not break a tie with the observed arrangement. */
export function tiedWith(score: number): number {
  return Number.isFinite(score) ? score - 1e-10 * Math.abs(score) : score;
}

/**
 * In a draw, the least share of the scatter that counts as unexplained. A smaller one is the difference of nearly equal
 * sums, whose rounding would break the observed arrangement's tie with its mirror image, and halve p.
 */
export const LEAST_UNEXPLAINED = 1e-4;

export const drawnShare = (explained: number): number => Math.min(explained, 1 - LEAST_UNEXPLAINED);
