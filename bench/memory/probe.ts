// Run as a process of its own: answers one call, and prints the most memory that was alive meanwhile.
import { createReadStream, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { deserialize } from "node:v8";
import type { Budget } from "../../core/budget.ts";
import type { Share } from "../../worker/memory.ts";
import type { Peak } from "./peak.ts";
import { alive, watchMemory } from "./watch.ts";

const [folder, path, type, state] = process.argv.slice(2);
const objects = deserialize(readFileSync(join(folder, "objects")));

const { sample, start, stop } = await watchMemory();
const { memoryStore, testApp } = await import("../fixtures.ts");
const { keptBytes, releaseKept } = await import("../../core/numerics/kept-memory.ts");
const { fillCaches } = await import("./warm.ts");
const { createMemoryPool } = await import("../../worker/memory.ts");

let [held, estimate] = [0, 0];
const count = (bytes = 0): void => {
  held += bytes;
  estimate = Math.max(estimate, held);
};

/** The real share, with a tally of what it is asked for. */
function openShare(): Share {
  const share = createMemoryPool()();
  const counted = (budget: Budget): Budget => ({
    ...budget,
    spend(cost, advice) {
      budget.spend(cost, advice);
      count(cost.bytes);
    },
  });
  return {
    ...share,
    admit: (bytes) => share.admit(bytes).then(() => count(bytes)),
    hold: (bytes, advice) => share.hold(bytes, advice).then(() => count(bytes)),
    release(bytes) {
      sample();
      share.release(bytes);
      count(-bytes);
    },
    attempt: (work) => share.attempt((budget) => work(counted(budget))).finally(sample),
  };
}

const { app } = testApp({ store: memoryStore(objects), openShare });
await app.request("/health");
const isWarm = state === "warm";
// The code that filling the caches compiles is part of the idle app, and what they hold is not.
if (isWarm) fillCaches();
releaseKept();
await nextTurn();
const idle = alive();
if (isWarm) fillCaches();
await nextTurn();
const kept = keptBytes();
start();
// The body comes from a file, so that the client's copy of it is not counted.
const headers = { "Content-Type": type, "Content-Length": `${statSync(join(folder, "body")).size}` };
const body = Readable.toWeb(createReadStream(join(folder, "body")), { strategy: { highWaterMark: 1 } });
const response = await app.request(path, { method: "POST", headers, body, duplex: "half" } as RequestInit);
// Encoding the first piece is the last thing that can hold much.
const pieces = response.body?.getReader();
await pieces?.read();
sample();
while ((await pieces?.read())?.value);
const most = await stop();
const peak: Peak = { status: response.status, estimate, request: most - idle, kept };
console.log(JSON.stringify(peak));
