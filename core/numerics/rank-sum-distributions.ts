// Exact null distributions of rank sums, conditional on ties. Only the nearer tail is counted, by additions alone, so
// nothing cancels. Mid-ranks are doubled to make them whole.
import { sharedCache } from "./sized-cache.ts";
import { sum } from "./vectors.ts";

/** log P(W ≤ w) and log P(W ≥ w). */
export interface Tails {
  logLower: number;
  logUpper: number;
}

/** Counting in this unit rather than in ones lets a double hold up to 2^`MOST_BITS` arrangements. */
const UNIT = 2 ** -1000;
const LOG_UNIT = Math.log(UNIT);
const MOST_BITS = 2000;
/** 64 MB of doubles. */
const MOST_ENTRIES = 2 ** 23;

/** Without ties every cell shares one table: the log of the lower tail, as far as the middle. */
const untiedTable = sharedCache<Float64Array>(16 * MOST_ENTRIES, (table) => table.buffer.byteLength);

function doubledInOrder(ranks: Float64Array): Int32Array {
  const doubled = new Int32Array(ranks.length);
  for (let i = 0; i < ranks.length; i++) doubled[i] = 2 * ranks[i];
  return doubled.sort();
}

function isUntied(doubled: Int32Array): boolean {
  return doubled.every((rank, i) => rank === 2 * (i + 1));
}

function tailsOf(logAtMost: number, logBelow: number, reflected: boolean): Tails {
  const near = Math.min(0, logAtMost);
  const far = Math.log1p(0 - Math.exp(logBelow));
  return reflected ? { logLower: far, logUpper: near } : { logLower: near, logUpper: far };
}

function tailsFromTable(table: Float64Array, at: number, reflected: boolean): Tails {
  return tailsOf(table[at], at > 0 ? table[at - 1] : Number.NEGATIVE_INFINITY, reflected);
}

/** `counts` runs from the least sum to the one observed. */
function tailsFromCounts(counts: Float64Array, logTotal: number, reflected: boolean): Tails {
  const below = sum(counts.subarray(0, -1));
  const logShare = (count: number): number => Math.log(count) - LOG_UNIT - logTotal;
  return tailsOf(logShare(below + counts[counts.length - 1]), logShare(below), reflected);
}

function logCumulative(counts: Float64Array, logTotal: number): Float64Array {
  let running = 0;
  return counts.map((count) => {
    running += count;
    return Math.log(running) - LOG_UNIT - logTotal;
  });
}

/** How many subsets of the ascending values have each sum up to `limit`. */
function subsetCounts(values: Int32Array, limit: number): Float64Array {
  const counts = new Float64Array(limit + 1);
  counts[0] = UNIT;
  for (let i = 0, top = 0; i < values.length; i++) {
    const value = values[i];
    top = Math.min(limit, top + value);
    for (let total = top; total >= value; total--) counts[total] += counts[total - value];
  }
  return counts;
}

/** Wilcoxon's W⁺, given the ranks of the non-zero |differences|. NaN beyond 2,000 of them. */
export function signedRankTails(ranks: Float64Array, positiveSum: number): Tails {
  const n = ranks.length;
  if (n > MOST_BITS || Number.isNaN(positiveSum)) return tailsOf(Number.NaN, Number.NaN, false);
  const doubled = doubledInOrder(ranks);
  const total = sum(ranks);
  const reflected = positiveSum > total / 2;
  const nearer = reflected ? total - positiveSum : positiveSum;
  const logTotal = n * Math.LN2;
  if (!isUntied(doubled)) return tailsFromCounts(subsetCounts(doubled, 2 * nearer), logTotal, reflected);
  const table = untiedTable(`${n}`, () =>
    logCumulative(subsetCounts(Int32Array.from(ranks).sort(), Math.floor(total / 2)), logTotal),
  );
  return tailsFromTable(table, nearer, reflected);
}

function logChoose(n: number, k: number): number {
  let total = 0;
  for (let i = 1; i <= k; i++) total += Math.log((n - k + i) / i);
  return total;
}

/**
 * The counts of U up to the middle: the coefficients of Π (1 − q^(n+k))/(1 − q^k) for k from 1 to m (Harding 1984).
 * The product subtracts, and in doubles loses every digit by a few hundred a group, so it is taken in whole numbers.
 */
function untiedCounts(m: number, n: number): Float64Array {
  const middle = Math.floor((m * n) / 2);
  const counts = new Array<bigint>(middle + 1).fill(0n);
  counts[0] = 1n;
  for (let k = 1; k <= m; k++) {
    const top = Math.min(middle, k * n);
    for (let u = top; u >= n + k; u--) counts[u] -= counts[u - n - k];
    for (let u = k; u <= top; u++) counts[u] += counts[u - k];
  }
  return Float64Array.from(counts, (count) => Number(count >> 1000n) + Number(BigInt.asUintN(1000, count)) * UNIT);
}

/** How many choices of `size` of the ascending values have each sum, from the least possible up to `limit`. */
function choiceCounts(values: Int32Array, size: number, limit: number): Float64Array {
  const spare = values.length - size;
  const least = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) least[i + 1] = least[i] + values[i];
  // With k chosen and some skipped: the most by which the sum can pass its least, and still end within the limit.
  const reach = (k: number, skipped: number): number =>
    Math.min(least[k + skipped] - least[skipped], limit - least[size + skipped] + least[k + skipped]) - least[k];

  const rows = [Float64Array.of(UNIT)];
  for (let k = 1; k <= size; k++) {
    let widest = k === size ? limit - least[size] : 0;
    for (let skipped = 0; skipped <= spare; skipped++) widest = Math.max(widest, reach(k, skipped));
    rows.push(new Float64Array(widest + 1));
  }
  for (let seen = 1; seen <= values.length; seen++) {
    for (let k = Math.min(seen, size); k >= Math.max(1, seen - spare); k--) {
      const from = rows[k - 1];
      const to = rows[k];
      const shift = values[seen - 1] - values[k - 1];
      const last = Math.min(from.length - 1, reach(k, seen - k) - shift) | 0;
      for (let excess = 0; excess <= last; excess++) to[excess + shift] += from[excess];
    }
  }
  return rows[size];
}

/** The first group's rank sum, given the pooled ranks. NaN beyond about 1,000 a group. */
export function rankSumTails(ranks: Float64Array, firstCount: number, firstSum: number): Tails {
  const n = ranks.length;
  const total = sum(ranks);
  if (firstCount > n / 2) {
    const second = rankSumTails(ranks, n - firstCount, total - firstSum);
    return { logLower: second.logUpper, logUpper: second.logLower };
  }
  const logTotal = logChoose(n, firstCount);
  if (logTotal > MOST_BITS * Math.LN2 || Number.isNaN(firstSum)) return tailsOf(Number.NaN, Number.NaN, false);
  // Above the mean, count down from the top rank instead.
  const reflected = firstSum * n > total * firstCount;
  const nearer = reflected ? firstCount * (n + 1) - firstSum : firstSum;
  const doubled = doubledInOrder(reflected ? ranks.map((rank) => n + 1 - rank) : ranks);
  if (!isUntied(doubled)) return tailsFromCounts(choiceCounts(doubled, firstCount, 2 * nearer), logTotal, reflected);
  const table = untiedTable(`${firstCount} of ${n}`, () =>
    logCumulative(untiedCounts(firstCount, n - firstCount), logTotal),
  );
  return tailsFromTable(table, nearer - (firstCount * (firstCount + 1)) / 2, reflected);
}

/** About how many nanoseconds one table takes; infinite if it cannot be built. */
export function signedRankOperations(n: number, tied: boolean): number {
  if (n > MOST_BITS) return Number.POSITIVE_INFINITY;
  return 2000 + (tied ? 0.25 * n ** 3 : 0.13 * n ** 3 + 20 * n ** 2);
}

/** About how many nanoseconds one table takes; infinite if it cannot be built, or not within a Worker's memory. */
export function rankSumOperations(n1: number, n2: number, tied: boolean): number {
  const smaller = Math.min(n1, n2);
  const pairs = n1 * n2;
  // A whole number of any size takes its digits and about three words more.
  const bits = logChoose(n1 + n2, smaller) / Math.LN2;
  const entries = tied ? (pairs * (smaller + 1)) / 2 : (pairs / 2) * (4 + bits / 64);
  if (bits > MOST_BITS || entries > MOST_ENTRIES) return Number.POSITIVE_INFINITY;
  return 2000 + (tied ? 0.2 * pairs ** 2 + 150 * pairs : pairs * (smaller + 5) * (20 + bits / 20));
}
