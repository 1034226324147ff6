import { loadRealSpectrum, probesAt, realSpectrumCost } from "../../numerics/fft-real.ts";
import { openWorkspace } from "../../numerics/simd/fft.ts";
import { sizedCache } from "../../numerics/sized-cache.ts";
import { sum } from "../../numerics/vectors.ts";
import type { Bins } from "../bins.ts";
import { rounded, SLACK } from "../grid.ts";
import { type Lags, lagsOf, mostLags, overlapCount } from "../overlap.ts";
import type { Tapers } from "../tapers.ts";
import type { Sampling, Transform } from "../transform.ts";
import { trendLoss } from "../trend-loss.ts";

/**
 * At each offset in bins, the squared inner products of every taper with every delayed and shifted taper, summed with
 * the weight of each lag. All the Gram matrices below are made of these.
 */
export function ambiguity(tapers: Float64Array, length: number, lags: Lags, offsets: ArrayLike<number>): Float64Array {
  const probes = probesAt(length, offsets, () => 1);
  const count = offsets.length;
  const workspace = openWorkspace(3 * length + 6 * count + realSpectrumCost(length, count, probes.onBins).doubles);
  const { heap, kernel, take } = workspace;
  const spectrum = loadRealSpectrum(workspace, probes);
  const [delayed, taper, values, sums] = [take(2 * length), take(length), take(4 * count), take(2 * count)];
  heap.fill(0, sums, sums + 2 * count);
  for (const [lag, weight] of lags) {
    for (let pair = 0; pair < tapers.length; pair += 2 * length) {
      heap.fill(0, delayed, delayed + 2 * length);
      for (let lane = 0; lane < 2 && pair + lane * length < tapers.length; lane++) {
        const from = pair + lane * length - lag;
        for (let i = lag; i < length; i++) heap[delayed + 2 * i + lane] = Math.sqrt(weight) * tapers[from + i];
      }
      for (let start = 0; start < tapers.length; start += length) {
        heap.set(tapers.subarray(start, start + length), taper);
        spectrum(values, delayed, taper);
        kernel.addPower(sums, values, count);
      }
    }
  }
  return new Float64Array(count).map((_, i) => heap[sums + 2 * i] + heap[sums + 2 * i + 1]);
}

/** The weight of each bin's power in its row: 0 and Nyquist are not doubled. */
function binWeights(bins: Float64Array, length: number): Float64Array {
  return bins.map((bin) => (bins.length > 1 && (bin === 0 || 2 * bin === length) ? 0.5 : 1));
}

/** Σ wᵢ·wⱼ·value(i, j) for a value that depends on i + j alone, or on |i − j| alone. Only the end weights differ from 1. */
function sumOverPairs(weights: Float64Array, bySum: boolean, value: (offset: number) => number): number {
  const last = weights.length - 1;
  const at = (i: number, j: number): number => value(bySum ? i + j : Math.abs(i - j));
  let total = 0;
  for (let d = -last; d <= last; d++) total += (last + 1 - Math.abs(d)) * value(bySum ? last + d : Math.abs(d));
  for (const end of [0, last].filter((i) => weights[i] !== 1)) {
    for (let j = 0; j <= last; j++) total -= (1 - weights[end]) * (1 + weights[j]) * at(end, j);
  }
  return total;
}

const ALONE: Lags = [[0, 1]];

/** Detrending removes at most one complex value: with more tapers than this, under 3% of the count, and dear to find. */
const MOST_DETRENDED_TAPERS = 32;

/** The memory that one `taperedCount` may keep. */
export const countMemoBytes = (length: number): number => 2 ** 15 + 64 * length;

/**
 * (tr G)²/‖G‖², where G is the Gram matrix of the analysis vectors of a row. Near 0 and Nyquist a vector also resembles
 * the conjugates of the others, and their inner products join the denominator.
 */
export function taperedCount(
  tapers: Tapers,
  window: Sampling,
  { bins, starts }: Bins,
  terms: number,
): Pick<Transform, "effectiveCount" | "affordCounts"> {
  const { length } = window;
  const tables = sizedCache<Float64Array>(countMemoBytes(length) / 2, (table) => table.byteLength);
  const numbers = sizedCache<number[]>(countMemoBytes(length) / 2, () => 0);
  const lagLists = new WeakMap<readonly number[], { lags: Lags; key: string }>();
  const near = (distance: number): boolean => distance < tapers.halfBandwidth - SLACK;
  const isMirrored = (index: number): boolean =>
    near(bins[starts[index]]) || near(length / 2 - bins[starts[index + 1] - 1]);
  const isPlain = (index: number): boolean => starts[index + 1] - starts[index] === 1 && !isMirrored(index);
  // Only the bins near 0 feel the detrending.
  const feltBins = Math.ceil(2 * tapers.halfBandwidth) + 4;
  const termsAt = (bin: number): number => (near(bin) && tapers.count <= MOST_DETRENDED_TAPERS ? terms : 0);

  const lagsAmong = (startSeconds: readonly number[]): { lags: Lags; key: string } => {
    let known = lagLists.get(startSeconds);
    if (!known) {
      const lags = lagsOf(startSeconds, window, mostLags(tapers.count, length));
      known = { lags, key: lags.join(";") };
      lagLists.set(startSeconds, known);
    }
    return known;
  };

  /** tr G of one window, and ‖G‖² between the windows at these lags. */
  const moments = (row: Float64Array, mirrored: boolean, lags: Lags, key: string): number[] => {
    const table = tables(key, () => {
      const offsets = new Float64Array((length >> 1) + 1).map((_, i) => i);
      return ambiguity(tapers.values(length), length, lags, offsets);
    });
    const at = (offset: number): number => {
      const folded = Math.min(offset, length - offset);
      return Number.isInteger(folded) ? table[folded] : ambiguity(tapers.values(length), length, lags, [folded])[0];
    };
    const weights = binWeights(row, length);
    const direct = sumOverPairs(weights, false, at);
    const conjugate = mirrored ? sumOverPairs(weights, true, (offset) => at(2 * row[0] + offset)) : 0;
    const felt = row.subarray(0, feltBins);
    const lost = trendLoss({ tapers: tapers.values(length), length, bins: felt, weights }, termsAt(row[0]), lags);
    return [tapers.count * sum(weights) - lost.trace, direct + conjugate - lost.squares];
  };

  /** The count of one window, and its ‖G‖². */
  const alone = (row: Float64Array, mirrored: boolean): number[] => {
    const [trace, norm] = moments(row, mirrored, ALONE, "alone");
    // Detrending can empty a row. What rounding leaves counts as one real value, shared with no other window.
    if (trace < 1e-5) return [0.5, Number.POSITIVE_INFINITY];
    return [Math.min(Math.max(rounded((trace * trace) / norm, 12), 0.5), tapers.count * row.length), norm];
  };

  /** The work of `moments` for all the rows that need it, at this many lags. */
  const operations = (lags: number, hasPlainRows: boolean): number => {
    const products = lags * Math.ceil(tapers.count / 2) * (tapers.count + 4);
    let [total, needsTable] = [0, hasPlainRows];
    for (let index = 0; index + 1 < starts.length; index++) {
      if (isPlain(index)) continue;
      needsTable = true;
      const [bin, width] = [bins[starts[index]], starts[index + 1] - starts[index]];
      if (isMirrored(index) && !Number.isInteger(2 * bin)) total += 2 * products * length;
      total += Math.min(width, feltBins) * termsAt(bin) * length * (100 + tapers.count * (15 + 8 * lags));
    }
    return total + (needsTable ? products * realSpectrumCost(length, length / 2, true).operations : 0);
  };

  const affordCounts: Transform["affordCounts"] = (afford, startSeconds) => {
    afford(operations(1, false));
    if (!startSeconds) return;
    afford(30 * overlapCount(startSeconds, length / window.sampleRate));
    const { lags } = lagsAmong(startSeconds);
    afford(operations(lags.length, true) + 40 * lags.length * starts.length);
  };

  const effectiveCount: Transform["effectiveCount"] = (index, epochs, startSeconds) => {
    const [mirrored, plain] = [isMirrored(index), isPlain(index)];
    if (plain && !startSeconds) return epochs * tapers.count;
    const row = bins.subarray(starts[index], starts[index + 1]);
    const name = plain ? "plain" : `${index}`;
    const [count, norm] = plain ? [tapers.count, tapers.count] : numbers(name, () => alone(row, mirrored));
    if (!startSeconds) return epochs * count;
    const { lags, key } = lagsAmong(startSeconds);
    if (lags.length === 0) return epochs * count;
    const [, shared] = numbers(`${name} ${key}`, () => moments(row, mirrored, lags, key));
    return (epochs * count) / (1 + (2 * Math.max(shared, 0)) / (epochs * norm));
  };

  return { effectiveCount, affordCounts };
}
