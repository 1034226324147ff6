import { resampling } from "#kernels";
import { PAIRING_SUMS, type Pairings } from "../pairing-sums.ts";
import { zeros } from "../pool.ts";
import type { Subsets } from "../subset-sums.ts";
import { mapped, type Points, sum } from "../vectors.ts";
import { type Machine, machinesOf } from "./machine.ts";

interface Kernel {
  addSubsetSums(sums: number, values: number, bits: number, tables: number, octets: number, count: number): void;
  flippedT(sums: number, count: number, total: number, squares: number, freedom: number, least: number): void;
  relabelledT(
    sums: number,
    squares: number,
    count: number,
    all: number,
    shareA: number,
    shareB: number,
    weightA: number,
    weightB: number,
    least: number,
  ): void;
  pairingSums(
    sums: number,
    x: number,
    y: number,
    partners: number,
    n: number,
    parts: number,
    count: number,
    isUnit: boolean,
  ): void;
}

const machineFor = machinesOf<Kernel>(resampling);

/** The tables of this many eights of values fit in a processor's first cache. */
const OCTETS = 12;
/** About this many partners are copied in at a time. */
const PARTNERS = 2 ** 13;

const VALUES_AT = 256 * OCTETS;
const SUMS_AT = VALUES_AT + 8 * OCTETS;

/** Where a second list's sums lie. */
const nextSumsAt = ({ count }: Subsets): number => SUMS_AT + count + 4;

/** Leaves the sums in the machine's memory, and after them those of any `others`. */
function summed(values: Float64Array, subsets: Subsets, others?: Float64Array): Machine<Kernel> {
  const { count, bits } = subsets;
  const bitsAt = nextSumsAt(subsets) + (others ? count + 4 : 0);
  const machine = machineFor(bitsAt + Math.ceil((OCTETS * count) / 8) + 1);
  const { kernel, heap } = machine;
  const bytes = new Uint8Array(heap.buffer, 8 * bitsAt);
  heap.fill(0, VALUES_AT, bitsAt);
  for (let first = 0; 8 * first < values.length; first += OCTETS) {
    const octets = Math.min(OCTETS, Math.ceil(values.length / 8) - first);
    heap.set(values.subarray(8 * first, 8 * (first + octets)), VALUES_AT);
    bytes.set(bits.subarray(first * count, (first + octets) * count));
    kernel.addSubsetSums(8 * SUMS_AT, 8 * VALUES_AT, 8 * bitsAt, 0, octets, count);
    if (!others) continue;
    heap.set(others.subarray(8 * first, 8 * (first + octets)), VALUES_AT);
    kernel.addSubsetSums(8 * nextSumsAt(subsets), 8 * VALUES_AT, 8 * bitsAt, 0, octets, count);
  }
  return machine;
}

/** `plainSubsetSums`, in WebAssembly SIMD. */
export function subsetSums(values: Float64Array, subsets: Subsets): Float64Array {
  const sums = zeros(subsets.count);
  sums.set(summed(values, subsets).heap.subarray(SUMS_AT, SUMS_AT + subsets.count));
  return sums;
}

/**
 * Writes the t of a model of one column, for each subset of the observations negated. `terms` are their products with the
 * column, which has length 1, and `squares` their sum of squares, of which at least `least` counts as unexplained. Its
 * plain twin is `tScores` of the `drawnFit`.
 */
export function flippedT(
  terms: Float64Array,
  negated: Subsets,
  { squares, freedom, least }: Record<"squares" | "freedom" | "least", number>,
  scores: Float64Array,
): void {
  const { kernel, heap } = summed(terms, negated);
  kernel.flippedT(8 * SUMS_AT, negated.count, sum(terms), squares, freedom, least);
  scores.set(heap.subarray(SUMS_AT, SUMS_AT + negated.count));
}

/**
 * Writes Welch's t for each subset as the first group. `values` are centred. A group's `share` is 1/n, and its scatter
 * times its `weight` is its squared error. Their sum counts as at least `least` of the whole scatter's. Its plain twin is
 * `welchT` of the two groups.
 */
export function relabelledT(
  values: Float64Array,
  firstGroup: Subsets,
  [a, b]: readonly Record<"share" | "weight", number>[],
  least: number,
  scores: Float64Array,
): void {
  const squares = mapped(values, (value) => value * value);
  const [{ kernel, heap }, all] = [summed(values, firstGroup, squares), sum(squares)];
  const leastError = least * all * Math.min(a.weight, b.weight);
  kernel.relabelledT(
    8 * SUMS_AT,
    8 * nextSumsAt(firstGroup),
    firstGroup.count,
    all,
    a.share,
    b.share,
    a.weight,
    b.weight,
    leastError,
  );
  scores.set(heap.subarray(SUMS_AT, SUMS_AT + firstGroup.count));
}

/** `plainPairingSums`, in WebAssembly SIMD. The result is valid until the next call of a function in this file. */
export function pairingSums(x: Points, y: Points, { count, partners }: Pairings, isUnit: boolean): Float64Array {
  const size = x.re.length;
  const n = partners.length / count;
  const block = 2 * Math.ceil(PARTNERS / (2 * n));
  const sumsAt = 4 * size;
  const partnersAt = sumsAt + PAIRING_SUMS * (count + 1);
  const { kernel, heap } = machineFor(partnersAt + (block * n) / 2);
  const indices = new Uint32Array(heap.buffer, 8 * partnersAt);
  for (const [i, values] of [x.re, x.im, y.re, y.im].entries()) heap.set(values, i * size);
  for (let first = 0; first < count; first += block) {
    const draws = Math.min(block, count - first);
    indices.set(partners.subarray(first * n, (first + draws) * n));
    kernel.pairingSums(8 * (sumsAt + PAIRING_SUMS * first), 0, 16 * size, 8 * partnersAt, n, size / n, draws, isUnit);
  }
  return heap.subarray(sumsAt, sumsAt + PAIRING_SUMS * count);
}
