import { lag as module } from "#kernels";
import type { Points } from "../vectors.ts";
import { machinesOf } from "./machine.ts";

interface Kernel {
  lagCorrelation(to: number, re: number, im: number, n: number, lag: number): void;
}

const machineFor = machinesOf<Kernel>(module);

/**
 * Σ z[t + lag]·conj(z[t]) over Σ|z|², in WebAssembly SIMD, where z is every `stride`-th value from `first`, less their mean.
 */
export function lagCorrelation(
  { re, im }: Points,
  lag: number,
  first: number,
  stride: number,
): { re: number; im: number } {
  const n = re.length / stride;
  const { kernel, heap } = machineFor(2 * n + 4);
  if (stride === 1) {
    heap.set(re, 2);
    heap.set(im, n + 3);
  } else {
    for (let t = 0, i = first; t < n; t++, i += stride) {
      heap[2 + t] = re[i];
      heap[n + 3 + t] = im[i];
    }
  }
  kernel.lagCorrelation(0, 16, 8 * (n + 3), n, Math.min(lag, n));
  return { re: heap[0], im: heap[1] };
}
