// Samples this process's live memory from a second thread. It needs --expose-gc.
import { once } from "node:events";
import { Worker } from "node:worker_threads";

/** `external` counts array buffers and WebAssembly memory. */
function inUse(): number {
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** Collects garbage unless the use is already below `floor`. Some buffers are freed only by a second collection. */
export function alive(floor = 0): number {
  for (let round = 0; round < 2 && inUse() > floor; round++) gc?.();
  return inUse();
}

export interface Watch {
  /** What was alive before anything was loaded. */
  bare: number;
  sample(): void;
  start(): void;
  /** Gives the most that was alive. */
  stop(): Promise<number>;
}

/** `longestPauseMs` bounds the CPU time between samples, for long work whose peak is brief. */
export async function watchMemory(longestPauseMs = Number.POSITIVE_INFINITY): Promise<Watch> {
  let most = 0;
  const sample = (): void => {
    most = Math.max(most, alive(most));
  };
  Object.assign(globalThis, { sample });
  const sampler = new Worker(new URL("sampler.ts", import.meta.url), { workerData: longestPauseMs });
  await once(sampler, "message");
  return {
    bare: alive(),
    sample,
    start: () => sampler.postMessage("start"),
    async stop() {
      sampler.postMessage("stop");
      await once(sampler, "exit");
      return most;
    },
  };
}
