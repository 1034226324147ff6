// The estimates that go with rank tests: the median of a value for each pair of observations.
// Each is made for a design, and then serves every cell.
import { zeros } from "../numerics/pool.ts";
import { rankSumTails, signedRankTails } from "../numerics/rank-sum-distributions.ts";
import { median, orderStatistic } from "../numerics/selection.ts";
import { normalInverseLogSf } from "../numerics/tails/normal.ts";

export interface Estimate {
  estimate: number;
  /** NaN when the observations are too few for the interval to end. */
  estimateLower: number;
  estimateUpper: number;
}

type Estimator = (values: Float64Array) => Estimate;

/** Up to this many in a group the interval is exact, as in R. */
const MOST_EXACT = 50;

const ranksTo = (n: number): Float64Array => Float64Array.from({ length: n }, (_, i) => i + 1);

/** How many pairs lie beyond each end of the interval. `variance` and `logCdf` are of the number below the true value. */
function pairsOutside(pairs: number, variance: number, alpha: number, logCdf?: (count: number) => number): number {
  const logTail = Math.log(alpha / 2);
  let outside = Math.max(-1, Math.floor(pairs / 2 - normalInverseLogSf(logTail) * Math.sqrt(variance) - 0.5));
  if (!logCdf) return outside;
  while (logCdf(outside + 1) < logTail) outside++;
  while (outside >= 0 && logCdf(outside) >= logTail) outside--;
  return outside;
}

function medianOfPairs(pairs: Float64Array, outside: number): Estimate {
  const [estimateLower, estimateUpper] = [outside, pairs.length - 1 - outside].map((at) => orderStatistic(pairs, at));
  return { estimate: median(pairs), estimateLower, estimateUpper };
}

/** Hodges and Lehmann (1963): the median of the means of every two values. */
export function pseudoMedian(n: number, alpha: number): Estimator {
  const pairs = zeros((n * (n + 1)) / 2);
  const logCdf = n <= MOST_EXACT ? (count: number) => signedRankTails(ranksTo(n), count).logLower : undefined;
  const outside = pairsOutside(pairs.length, (n * (n + 1) * (2 * n + 1)) / 24, alpha, logCdf);
  return (values) => {
    for (let i = 0, at = 0; i < n; i++) for (let j = i; j < n; j++) pairs[at++] = (values[i] + values[j]) / 2;
    return medianOfPairs(pairs, outside);
  };
}

/** Hodges and Lehmann (1963): the median of the differences between the first group's values and the second's. */
export function medianShift([a, b]: readonly number[], alpha: number): Estimator {
  const pairs = zeros(a * b);
  const exact = (count: number): number => rankSumTails(ranksTo(a + b), a, count + (a * (a + 1)) / 2).logLower;
  const outside = pairsOutside(
    a * b,
    (a * b * (a + b + 1)) / 12,
    alpha,
    Math.max(a, b) <= MOST_EXACT ? exact : undefined,
  );
  return (values) => {
    for (let i = 0, at = 0; i < a; i++) for (let j = a; j < a + b; j++) pairs[at++] = values[i] - values[j];
    return medianOfPairs(pairs, outside);
  };
}

/** Theil and Sen (Sen 1968): the median of the slopes between every two points that differ in x. */
export function medianSlope(x: Float64Array, alpha: number): Estimator {
  const n = x.length;
  const alike = Array.from(x, (own) => x.reduce((count, other) => count + +(other === own), 0));
  const pairs = zeros(alike.reduce((total, count) => total + n - count, 0) / 2);
  const ties = alike.reduce((total, count) => total + (count - 1) * (2 * count + 5), 0);
  const outside = pairsOutside(pairs.length, (n * (n - 1) * (2 * n + 5) - ties) / 72, alpha);
  return (y) => {
    for (let i = 0, at = 0; i < n; i++)
      for (let j = i + 1; j < n; j++) if (x[j] !== x[i]) pairs[at++] = (y[j] - y[i]) / (x[j] - x[i]);
    return medianOfPairs(pairs, outside);
  };
}
