import { coherency } from "#kernels";
import type { CrossSums } from "../cross-sums.ts";
import type { Points } from "../vectors.ts";
import { type Machine, machinesOf } from "./machine.ts";

interface Kernel {
  crossSums(sums: number, values: number, moments: number, n: number, parts: number): void;
  leftOutScatters(sums: number, moments: number, n: number): void;
}

const machineFor = machinesOf<Kernel>(coherency);

/** The sums come first, then the epochs' moments, then the coefficients. */
const MOMENTS_AT = 12;

/** The sums that were given last, whose epochs' moments the machine of this size still holds. */
const latest: { sums?: CrossSums; doubles: number } = { doubles: 0 };

function summed(x: Points, y: Points, parts: number): Machine<Kernel> {
  const size = x.re.length;
  const valuesAt = MOMENTS_AT + 8 * Math.ceil(size / parts / 2);
  latest.doubles = valuesAt + 4 * size + parts;
  const machine = machineFor(latest.doubles);
  machine.heap.set(x.re, valuesAt);
  machine.heap.set(x.im, valuesAt + size);
  machine.heap.set(y.re, valuesAt + 2 * size);
  machine.heap.set(y.im, valuesAt + 3 * size);
  machine.kernel.crossSums(0, 8 * valuesAt, 8 * MOMENTS_AT, size / parts, parts);
  return machine;
}

/** `momentTotals` and `plainPhaseSums` of the `epochMoments`, in WebAssembly SIMD. Each epoch has `parts` coefficients. */
export function crossSums(x: Points, y: Points, parts: number): CrossSums {
  const { heap } = summed(x, y, parts);
  latest.sums = {
    re: heap[0],
    im: heap[1],
    xx: heap[2],
    yy: heap[3],
    unitRe: heap[4],
    unitIm: heap[5],
    absoluteLag: heap[6],
    size: heap[7],
    phases: heap[8],
  };
  return latest.sums;
}

/**
 * The scatter of tanh⁻¹|C|, and of the sine of the phase's shift, as each epoch is left out. Either is NaN where the
 * kernel's short cuts would lose digits. `sums` is what `crossSums` gave for these coefficients; if it was the last to be
 * given, they are not read again.
 */
export function leftOutScatters(x: Points, y: Points, parts: number, sums: CrossSums): { z: number; sine: number } {
  const held = latest.sums === sums ? machineFor(latest.doubles) : undefined;
  const { kernel, heap } = held?.heap[2] === sums.xx ? held : summed(x, y, parts);
  latest.sums = sums;
  kernel.leftOutScatters(0, 8 * MOMENTS_AT, x.re.length / parts);
  return { z: heap[9], sine: heap[10] };
}
