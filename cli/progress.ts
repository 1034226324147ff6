// A line that shows how long work is going. A thread draws it, since an analysis holds the main one until it ends.
import { writeSync } from "node:fs";
import { Worker } from "node:worker_threads";
import type { Terminal } from "./command.ts";
import type { Span } from "./progress-line.ts";

export const LINE = { free: 0, drawing: 1, ended: 2 } as const;
export const CLEAR_LINE = "\r\x1b[K";

export type Report = (text: string, span?: Span) => void;

export async function withProgress<Result>(
  terminal: Terminal,
  work: (report: Report) => Promise<Result>,
): Promise<Result> {
  if (!terminal.showsProgress) return work(() => {});
  const state = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { state, columns: process.stderr.columns || 80 };
  const thread = new Worker(new URL("./progress-thread.ts", import.meta.url), { workerData });
  try {
    return await work((text, span) => thread.postMessage({ text, span }));
  } finally {
    while (Atomics.compareExchange(state, 0, LINE.free, LINE.ended) === LINE.drawing);
    writeSync(process.stderr.fd, CLEAR_LINE);
    await thread.terminate();
  }
}
