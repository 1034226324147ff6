/**
 * The inner loops of the transforms. Each works on two signals at once, one in each lane of a SIMD register; the lanes
 * never mix, so an artefact in one epoch leaves no rounding error in another.
 *
 * Addresses count doubles in the heap. A real value takes 2 doubles, one a lane. A complex value takes 4: the real
 * parts, then the imaginary parts. A table is common to both lanes: 1 double for a real entry, 2 for a complex one.
 * A probe is 4 doubles: a bin, a gain, and the real and imaginary parts of exp(−iω).
 */
export interface FftKernel {
  /** Interleaves two plain arrays, less their first `terms` polynomial terms: none, the mean, or a line. */
  detrend(to: number, first: number, second: number, length: number, terms: number): void;
  /** Real values times a real table, written `spacing` real values apart. */
  taper(to: number, from: number, table: number, length: number, spacing: number): void;
  /** One pass of Stockham's FFT of radix × groups × stride points; `roots` tabulates all their roots of unity. */
  butterflies(to: number, from: number, roots: number, radix: number, groups: number, stride: number): void;
  /** The first pass, of radix 2 or 4, on real values times the table `taper`, taken two at a time as complex ones. */
  taperedButterflies(to: number, from: number, taper: number, roots: number, radix: number, groups: number): void;
  /** Complex values, conjugated when `sign` is −1, times a complex table. */
  multiply(to: number, from: number, table: number, length: number, sign: number): void;
  /** Bins of a real signal, from the FFT of its even samples plus i times its odd ones. */
  untangle(to: number, from: number, points: number, probes: number, count: number): void;
  /** The Fourier sums of real values at any frequencies. `length` is a multiple of 4. */
  project(to: number, from: number, length: number, probes: number, count: number): void;
  /** Adds the squared magnitudes of complex values to real ones. */
  addPower(to: number, from: number, length: number): void;
  /**
   * Adds 4|X|² of bins k and `points` − k, as `untangle` would find them with no gain, to the real values at those places,
   * for k from `first` up to `end`, which is at most `points`/2 + 1. `roots` tabulates exp(−πik/`points`).
   */
  addBinPowers(to: number, from: number, points: number, roots: number, first: number, end: number): void;
  /** The power at each probe, from what `addBinPowers` left. */
  pickPowers(to: number, from: number, probes: number, count: number): void;
  /**
   * Weights bins `first` onwards of a real signal's half spectrum by the table `gains`, and adds bin k to place −k of
   * `points` places. Their FFT is then the filtered signal at `points` equally spaced times.
   */
  fold(to: number, points: number, from: number, length: number, gains: number, first: number, count: number): void;
}

/** Scratch memory for one uninterrupted piece of work. It starts with arbitrary contents. */
export interface Workspace {
  kernel: FftKernel;
  heap: Float64Array;
  take(doubles: number): number;
  put(values: Float64Array): number;
}

const CACHE_LINE = 8;
/** Room to start every block of a workspace on a cache line. */
export const ALIGNMENT_DOUBLES = 32 * CACHE_LINE;

export function workspaceOn(kernel: FftKernel, heap: Float64Array, size: number, first = 0): Workspace {
  let used = first;
  const take = (doubles: number): number => {
    const address = used;
    used += Math.ceil(doubles / CACHE_LINE) * CACHE_LINE;
    if (used > size) throw new RangeError("The FFT workspace is smaller than its work.");
    return address;
  };
  const put = (values: Float64Array): number => {
    const address = take(values.length);
    heap.set(values, address);
    return address;
  };
  return { kernel, heap, take, put };
}
