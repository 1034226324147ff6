import { power as module } from "#kernels";
import { FIRST_FREE, machinesOf } from "./machine.ts";

const machineFor = machinesOf<{ leftOutScatter(power: number, n: number, total: number): number }>(module);

/** The `scatter` of the values that `jackknifedPower` leaves out, in WebAssembly SIMD; NaN where one epoch is too large for it. */
export function leftOutLogScatter(power: Float64Array, total: number): number {
  const { kernel, heap } = machineFor(FIRST_FREE + power.length + 1);
  heap.set(power, FIRST_FREE);
  return kernel.leftOutScatter(8 * FIRST_FREE, power.length, total);
}
