import { scan as module } from "#kernels";
import { type Line, lineFromSums } from "../line.ts";
import { machinesOf } from "./machine.ts";

const machineFor = machinesOf<{ scan(length: number): void }>(module);

export interface Scan extends Line {
  /** NaN if a sample is missing or infinite. */
  low: number;
  high: number;
}

/** The range of the `length` samples that `read` writes, and the `lineThrough` them, in one pass. */
export function scanSamples(length: number, read: (out: Float64Array) => void): Scan {
  const end = 4 * Math.ceil(length / 4);
  const { kernel, heap } = machineFor(end + 5);
  read(heap);
  for (let i = length; i < end; i++) heap[i] = heap[0];
  kernel.scan(end);
  // The sum of finite samples may overflow.
  const isWhole = Number.isFinite(heap[end + 2]) || heap.subarray(0, length).every(Number.isFinite);
  const moment = heap[end + 3] - (heap[end + 2] * (length - 1)) / 2;
  const { level, rise, variance } = lineFromSums(length, heap[0], heap[end + 2], moment, heap[end + 4]);
  return { low: isWhole ? heap[end] : Number.NaN, high: heap[end + 1], level, rise, variance };
}
