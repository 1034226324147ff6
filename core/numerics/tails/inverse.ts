import { recentAnswers } from "../recent.ts";

type LogSf = (x: number, first: number, second: number) => number;

/** Bisection of log x, which cannot fail however heavy the tail or narrow the distribution. */
function solve(logSf: (x: number) => number, p: number, largest: number): number {
  if (!(p >= 0 && p <= 1) || Number.isNaN(logSf(1))) return Number.NaN;
  if (p === 1) return 0;
  const logP = Math.log(p);
  let low = Number.MIN_VALUE;
  let high = Math.min(largest, Number.MAX_VALUE);
  if (p === 0 || logSf(high) > logP) return largest;
  for (;;) {
    const middle = high > 2 * low ? Math.sqrt(low) * Math.sqrt(high) : low + (high - low) / 2;
    if (middle <= low || middle >= high) return high;
    if (logSf(middle) > logP) low = middle;
    else high = middle;
  }
}

/** The inverse of an upper tail on 0 to `largest`. Every cell asks for the same quantile, so recent ones are kept. */
export function inverseOf(logSf: LogSf, largest: number): (p: number, first: number, second?: number) => number {
  const recall = recentAnswers<number>(64);
  const last = { p: Number.NaN, first: Number.NaN, second: Number.NaN, answer: Number.NaN };
  return (p, first, second = 0) => {
    // Writing the key takes longer than most of a cell's work.
    if (p === last.p && first === last.first && second === last.second) return last.answer;
    const answer = recall(`${p} ${first} ${second}`, () => solve((x) => logSf(x, first, second), p, largest));
    return Object.assign(last, { p, first, second, answer }).answer;
  };
}
