import jStat from "jstat";

export const VERDICTS = ["calibrated", "conservative", "liberal"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** A test may err up to this multiple of its nominal rate: 6% at 5%. */
export const MOST_TOLERATED = 1.2;
/** And no less than this multiple, 4% at 5%, before it is said to waste power. */
export const LEAST_TOLERATED = 0.8;

/** The exact binomial interval (Clopper and Pearson 1934). */
export function binomialInterval(count: number, trials: number, confidence = 0.95): [number, number] {
  const tail = (1 - confidence) / 2;
  return [
    count === 0 ? 0 : jStat.beta.inv(tail, count, trials - count + 1),
    count === trials ? 1 : jStat.beta.inv(1 - tail, count + 1, trials - count),
  ];
}

/**
 * `liberal` when the whole interval lies above 1.2 × alpha, `conservative` when it lies below 0.8 × alpha, and
 * otherwise `calibrated`. So a verdict against a method needs evidence at any number of replicates; with few,
 * `calibrated` says only that none was found, and the interval shows how much room is left.
 */
export function verdictOf([lower, upper]: readonly [number, number], alpha: number): Verdict {
  if (lower > MOST_TOLERATED * alpha) return "liberal";
  return upper < LEAST_TOLERATED * alpha ? "conservative" : "calibrated";
}

export interface Judgement {
  replicates: number;
  rejectionRate: number;
  interval: [number, number];
  verdict: Verdict;
}

/** The rate of false positives in independent replicates, its 95% interval, and the verdict at `alpha`. */
export function judge(rejections: number, replicates: number, alpha: number): Judgement {
  const interval = binomialInterval(rejections, replicates);
  return { replicates, rejectionRate: rejections / replicates, interval, verdict: verdictOf(interval, alpha) };
}
