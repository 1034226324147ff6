// A second thread that interrupts the probe, even in the middle of a loop, to take a sample of its memory.
import { Session } from "node:inspector/promises";
import { setTimeout as pause } from "node:timers/promises";
import { workerData as longestPauseMs, parentPort } from "node:worker_threads";
import { cpuMsSince } from "../timing.ts";

/** Each pause is this share of the CPU time so far, so a long request is not spent collecting garbage. */
const PAUSE_SHARE = 1 / 8;
const SHORTEST_PAUSE_MS = 10;
const POLL_MS = 3;

const session = new Session();
session.connectToMainThread();
let isStopped = false;

parentPort?.on("message", async (message) => {
  isStopped = message === "stop";
  if (isStopped) return;
  for (let elapsed = 0; !isStopped; ) {
    await session.post("Runtime.evaluate", { expression: "sample()" });
    const ms = Math.min(longestPauseMs, Math.max(SHORTEST_PAUSE_MS, PAUSE_SHARE * elapsed));
    for (const before = process.cpuUsage(); !isStopped && cpuMsSince(before) < ms; ) await pause(POLL_MS);
    elapsed += ms;
  }
  session.disconnect();
  parentPort?.close();
});
parentPort?.postMessage("ready");
