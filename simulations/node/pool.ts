import type { Point } from "../harness/replicates.ts";
import type { Tally } from "../harness/tally.ts";
import { threadPool } from "./thread-pool.ts";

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
  const { call, close } = threadPool<Range, Tally>(new URL("./thread.ts", import.meta.url), threads);
  return { run: call, close };
}
