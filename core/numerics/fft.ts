import type { Workspace } from "./fft-kernel.ts";
import { sharedCache } from "./sized-cache.ts";

/** Above this prime factor, Bluestein's two longer transforms beat the butterflies. */
const LARGEST_RADIX = 100;

const tables = sharedCache<Float64Array>(2 ** 21, (table) => table.byteLength);

/** A complex FFT of both lanes. `run` destroys the input and returns the address of the result, which is `out` if that is given. */
export interface Fft {
  input: number;
  run(out?: number): number;
  /** `run` on the real values at `from` times a table, taken two at a time as complex ones. */
  runTapered(from: number, taper: number): number;
}

/** The least length at or above `least` with no prime factor above 5. */
export function smoothLength(least: number): number {
  let best = Number.POSITIVE_INFINITY;
  for (let fives = 1; fives < 5 * least; fives *= 5) {
    for (let odd = fives; odd < 3 * least; odd *= 3) {
      let length = odd;
      while (length < least) length *= 2;
      best = Math.min(best, length);
    }
  }
  return best;
}

/** Undefined for a length that needs Bluestein's method. */
function radicesOf(points: number): number[] | undefined {
  const radices: number[] = [];
  let rest = points;
  for (; rest % 4 === 0; rest /= 4) radices.push(4);
  for (let radix = 2; radix <= LARGEST_RADIX && rest > 1; radix++) {
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  }
  return rest === 1 ? radices : undefined;
}

/** Writes exp(−2πi·turns), exactly at the quarter turns so that the coefficients at 0 and Nyquist stay real. */
export function writePhasor(table: Float64Array, at: number, turns: number): void {
  const quarters = Math.round(4 * turns);
  const angle = 2 * Math.PI * (turns - quarters / 4);
  const sign = quarters & 2 ? -1 : 1;
  table[at] = sign * (quarters & 1 ? -Math.sin(angle) : Math.cos(angle));
  table[at + 1] = -sign * (quarters & 1 ? Math.cos(angle) : Math.sin(angle));
}

export function phasors(name: string, count: number, turns: (index: number) => number): Float64Array {
  return tables(`${name} ${count}`, () => {
    const table = new Float64Array(2 * count);
    for (let i = 0; i < count; i++) writePhasor(table, 2 * i, turns(i));
    return table;
  });
}

/** The workspace that `loadFft` takes, and the work of one `run`. */
export function fftCost(points: number): { doubles: number; operations: number } {
  const radices = radicesOf(points);
  if (radices) {
    const perPoint = radices.reduce((total, radix) => total + 0.6 + 0.25 * radix, 0);
    return { doubles: 10 * points, operations: 50 + points * perPoint };
  }
  const padded = smoothLength(2 * points - 1);
  const inner = fftCost(padded);
  return { doubles: inner.doubles + 6 * (points + padded), operations: 2 * inner.operations + 4 * padded };
}

export function loadFft(workspace: Workspace, points: number): Fft {
  const radices = radicesOf(points);
  if (!radices) return loadBluestein(workspace, points);
  const { kernel } = workspace;
  const roots = workspace.put(phasors("roots", points, (i) => i / points));
  const input = workspace.take(4 * points);
  const spare = workspace.take(4 * points);
  /** The passes from this one on, of what `input` holds. */
  const finish = (first: number, out?: number): number => {
    let from = input;
    for (let pass = first, stride = first > 0 ? radices[0] : 1; pass < radices.length; stride *= radices[pass++]) {
      const to = pass === radices.length - 1 && out !== undefined ? out : from === input ? spare : input;
      kernel.butterflies(to, from, roots, radices[pass], points / stride / radices[pass], stride);
      from = to;
    }
    if (out !== undefined && from !== out) workspace.heap.copyWithin(out, from, from + 4 * points);
    return out ?? from;
  };
  const runTapered = (from: number, taper: number): number => {
    const isEven = points % 2 === 0;
    if (isEven) kernel.taperedButterflies(input, from, taper, roots, radices[0], points / radices[0]);
    else kernel.taper(input, from, taper, 2 * points, 1);
    return finish(+isEven);
  };
  return { input, run: (out) => finish(0, out), runTapered };
}

/** Bluestein (1970): a transform of any length as a convolution with a chirp, done at a smooth length. */
function loadBluestein(workspace: Workspace, points: number): Fft {
  const { kernel, heap } = workspace;
  const padded = smoothLength(2 * points - 1);
  const inner = loadFft(workspace, padded);
  const chirp = workspace.put(phasors("chirp", points, (i) => ((i * i) % (2 * points)) / (2 * points)));
  const [input, spare, filter] = [workspace.take(4 * points), workspace.take(4 * padded), workspace.take(2 * padded)];

  heap.fill(0, inner.input, inner.input + 4 * padded);
  for (let i = 1 - points; i < points; i++) {
    const at = inner.input + 4 * ((i + padded) % padded);
    heap[at] = heap[chirp + 2 * Math.abs(i)] / padded;
    heap[at + 2] = heap[chirp + 2 * Math.abs(i) + 1] / padded;
  }
  const response = inner.run();
  for (let i = 0; i < 2 * padded; i++) heap[filter + i] = heap[response + 2 * i];

  const run = (out = spare): number => {
    kernel.multiply(inner.input, input, chirp, points, 1);
    heap.fill(0, inner.input + 4 * points, inner.input + 4 * padded);
    // Conjugating before and after turns the forward transform into the inverse.
    kernel.multiply(spare, inner.run(), filter, padded, -1);
    heap.copyWithin(inner.input, spare, spare + 4 * padded);
    kernel.multiply(out, inner.run(), chirp, points, -1);
    return out;
  };
  const runTapered = (from: number, taper: number): number => {
    kernel.taper(input, from, taper, 2 * points, 1);
    return run();
  };
  return { input, run, runTapered };
}
