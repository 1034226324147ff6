import { spatial } from "#kernels";
import { binaryScale } from "../spatial/frame.ts";
import type { SignSums } from "../spatial/rank-sums.ts";
import { concatenated, type Points } from "../vectors.ts";
import { FIRST_FREE, machinesOf } from "./machine.ts";

interface Kernel {
  signSums(values: number, tiles: number, n: number, signed: number): void;
  roughSignSums(values: number, tiles: number, n: number, signed: number, scale: number): void;
}

const machineFor = machinesOf<Kernel>(spatial);

/** With the largest coordinate here, single precision holds the squares of it and of points 1e-20 of its size. */
const ROUGH_SIZE = 2 ** 30;

/**
 * `plainSignSums`, in WebAssembly SIMD. They are valid until the next call. `isRough` takes half the time, in single
 * precision, which is good enough to aim a search but not to end it.
 */
export function signSums(points: Points, signed: boolean, isRough = false): SignSums {
  const n = points.re.length;
  const tiles = FIRST_FREE + 4 * n;
  const { kernel, heap } = machineFor(tiles + 9 * n + 36);
  heap.set(points.re, FIRST_FREE);
  heap.set(points.im, FIRST_FREE + n);
  if (isRough) kernel.roughSignSums(8 * FIRST_FREE, 8 * tiles, n, +signed, ROUGH_SIZE / binaryScale(points));
  else kernel.signSums(8 * FIRST_FREE, 8 * tiles, n, +signed);
  const part = (index: number): Float64Array => heap.subarray(FIRST_FREE + index * n, FIRST_FREE + (index + 1) * n);
  return { ranks: { re: part(0), im: part(1) }, cubes: { re: part(2), im: part(3) } };
}

/** The ranks alone, to keep. */
export function rankSums(points: Points, signed: boolean): Points {
  const { re, im } = signSums(points, signed).ranks;
  return { re: concatenated([re]), im: concatenated([im]) };
}
