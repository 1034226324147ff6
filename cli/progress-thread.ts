import { writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { CLEAR_LINE, LINE } from "./progress.ts";
import { progressLine, type Span } from "./progress-line.ts";
import { printable } from "./text.ts";

const [STDERR, QUIET_MS, REDRAW_MS] = [2, 1000, 200];
const { state, columns } = workerData as { state: Int32Array; columns: number };
const started = Date.now();
let latest: { text: string; span?: Span } = { text: "Working" };

parentPort?.on("message", (report: typeof latest) => {
  latest = report;
});

setInterval(() => {
  const elapsed = Date.now() - started;
  if (elapsed < QUIET_MS || Atomics.compareExchange(state, 0, LINE.free, LINE.drawing) !== LINE.free) return;
  try {
    writeSync(
      STDERR,
      CLEAR_LINE + progressLine(printable(latest.text), latest.span, elapsed, Date.now()).slice(0, columns - 1),
    );
  } catch {
    // A terminal that is paused or gone must not end the work.
  }
  Atomics.store(state, 0, LINE.free);
}, REDRAW_MS);
