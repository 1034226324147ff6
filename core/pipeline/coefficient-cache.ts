// For a caller who runs many requests on the same channels: each channel is transformed once.
import { sizedCache } from "../numerics/sized-cache.ts";
import type { Epochs } from "../signals/epochs.ts";
import { emptyRow } from "../transforms/passes.ts";
import type { KeyedTransform } from "../transforms/plan.ts";
import type { Row } from "../transforms/transform.ts";

/** A signal with more coefficients than this is never held whole. */
const LARGEST_BYTES = 4 * 2 ** 20;

export interface Kept extends Row {
  /** Where each row starts, and where the last ends. */
  starts: number[];
}

/** It knows a recording by its name, so it serves only while every name means the same file. */
export type CoefficientCache = (key: string, make: () => Kept) => Kept;

export function createCoefficientCache(limitBytes: number): CoefficientCache {
  return sizedCache<Kept>(limitBytes, ({ re, starts }) => 16 * re.length + 8 * starts.length);
}

export function rowStarts({ grid: { frequencies, times }, parts }: KeyedTransform, epochs: number): number[] {
  const starts = [0];
  for (const row of frequencies.keys()) starts.push(starts[row] + parts(row) * (times?.length ?? 1) * epochs);
  return starts;
}

export function collected(rows: Iterator<Row>, starts: number[]): Kept {
  const size = starts[starts.length - 1];
  const kept = { re: new Float64Array(size), im: new Float64Array(size), starts };
  for (const start of starts.slice(0, -1)) {
    const { re, im } = rows.next().value as Row;
    kept.re.set(re, start);
    kept.im.set(im, start);
  }
  rows.return?.();
  return kept;
}

/** Copies, since a method may overwrite its rows. */
export function* copiedRows({ re, im, starts }: Kept): Generator<Row> {
  const longest = starts.reduce((most, start, row) => Math.max(most, start - (starts[row - 1] ?? 0)), 0);
  const buffer = emptyRow(longest);
  for (let row = 1; row < starts.length; row++) {
    const [first, end] = [starts[row - 1], starts[row]];
    buffer.re.set(re.subarray(first, end));
    buffer.im.set(im.subarray(first, end));
    yield { re: buffer.re.subarray(0, end - first), im: buffer.im.subarray(0, end - first) };
  }
}

/** As `transform.rows`. `read` is how the request opened its recordings. */
export function cachedRows(
  cache: CoefficientCache,
  transform: KeyedTransform,
  epochs: Epochs,
  bufferBytes: number,
  read: unknown,
): Iterator<Row> {
  const make = (): Iterator<Row> => transform.rows(epochs, bufferBytes);
  const origin = epochs.kind === "sampled" && epochs.origin?.();
  if (!origin) return make();
  const starts = rowStarts(transform, epochs.count);
  if (16 * starts[starts.length - 1] > LARGEST_BYTES) return make();
  const key = JSON.stringify([origin, read, transform.key, bufferBytes]);
  return copiedRows(cache(key, () => collected(make(), starts)));
}
