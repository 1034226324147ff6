import { fft } from "#kernels";
import { ALIGNMENT_DOUBLES, type FftKernel, type Workspace, workspaceOn } from "../fft-kernel.ts";
import { FIRST_FREE, machinesOf } from "./machine.ts";

const machineFor = machinesOf<FftKernel>(fft);

/** Workspaces share memory: one is valid only until the next is opened. */
export function openWorkspace(doubles: number): Workspace {
  const size = FIRST_FREE + doubles + ALIGNMENT_DOUBLES;
  const { kernel, heap } = machineFor(size);
  return workspaceOn(kernel, heap, size, FIRST_FREE);
}
