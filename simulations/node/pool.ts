import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Point } from "../harness/replicates.ts";
import type { Tally } from "../harness/tally.ts";

export interface Range {
  point: Point;
  from: number;
  to: number;
}

export interface Pool {
  /** On the first thread that is free. */
  run(range: Range): Promise<Tally>;
  close(): Promise<unknown>;
}

export function createPool(threads: number): Pool {
  const workers = Array.from({ length: threads }, () => new Worker(new URL("./thread.ts", import.meta.url)));
  const [idle, waiting] = [[...workers], [] as ((worker: Worker) => void)[]];
  return {
    async run(range) {
      const worker = idle.pop() ?? (await new Promise<Worker>((resolve) => waiting.push(resolve)));
      worker.postMessage(range);
      const [tally] = await once(worker, "message");
      const next = waiting.shift();
      if (next) next(worker);
      else idle.push(worker);
      return tally;
    },
    close: () => Promise.all(workers.map((worker) => worker.terminate())),
  };
}
