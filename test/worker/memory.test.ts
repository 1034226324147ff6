import { globSync, readFileSync } from "node:fs";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { run } from "../../core/index.ts";
import { keptBytes } from "../../core/numerics/kept-memory.ts";
import { LIMITS, MB } from "../../worker/limits.ts";
import { createMemoryPool } from "../../worker/memory.ts";

let open: ReturnType<typeof createMemoryPool>;
beforeEach(() => {
  vi.useFakeTimers();
  open = createMemoryPool({ bytes: 100 * MB, operations: 1000 });
});
afterEach(() => vi.useRealTimers());

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const outcome = (promise) =>
  promise.then(
    () => "done",
    (error) => error.code,
  );

async function after(ms, promise) {
  const result = outcome(promise);
  await vi.advanceTimersByTimeAsync(ms);
  return Promise.race([result, new Promise((resolve) => process.nextTick(resolve, "waiting"))]);
}

/** A request with a body, whose work takes its memory in three steps with a wait after each. */
async function request(body, step, onUse = () => {}) {
  const share = open();
  try {
    await share.admit(body * MB);
    await share.attempt(async (budget) => {
      let used = 0;
      try {
        for (let i = 0; i < 3; i++) {
          budget.spend({ bytes: step * MB }, "");
          used += step;
          onUse(step);
          await pause(30);
        }
      } finally {
        onUse(-used);
      }
    });
  } finally {
    share.close();
  }
}

test.each([
  [3, 20],
  [10, 15],
  [30, 20],
])("eight requests of %i MB that each need three times %i MB all finish, within the pool", async (body, step) => {
  let [inUse, peak] = [0, 0];
  const onUse = (change) => {
    inUse += change;
    peak = Math.max(peak, inUse);
  };
  expect(await after(10_000, Promise.all(Array.from({ length: 8 }, () => request(body, step, onUse))))).toBe("done");
  expect(peak + body).toBeLessThanOrEqual(100);
});

test("the body counts against the budget", async () => {
  expect(await after(1000, request(1, 30))).toBe("done");
  expect(await after(1000, request(11, 30))).toBe("too-large");
});

test("caches keep their memory until a request needs it", async () => {
  const x = Array.from({ length: 3 }, (_, i) => Array.from({ length: 20_000 }, (_, t) => Math.sin(t * t + i)));
  const analyse = () =>
    run("power/estimate", { sampleRate: 1000, x, frequencies: [10], transform: { type: "multitaper" } });
  const answer = analyse();
  expect(keptBytes()).toBeGreaterThan(5 * 8 * 20_000);
  const [share, kept] = [open(), keptBytes()];
  await share.hold(100 * MB - kept, "");
  expect(keptBytes()).toBe(kept);
  await share.attempt(async (budget) => budget.spend({ bytes: 1 }, ""));
  expect([keptBytes(), analyse()]).toEqual([0, answer]);
});

test("no module has a cache that is not counted", () => {
  const files = globSync("{core,simulations,worker}/**/*.ts", { cwd: new URL("../..", import.meta.url) });
  const source = (file) => readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");
  expect(files.length).toBeGreaterThan(100);
  expect(
    files.filter((file) => /^(export )?const \w+ = (sizedCache|new SizedMap|recentAnswers)\b/m.test(source(file))),
  ).toEqual([]);
});

test("a step is told the memory that neither it nor others hold", async () => {
  await open().hold(30 * MB, "");
  const share = open();
  await share.hold(10 * MB, "");
  const spare = await share.attempt(async (budget) => {
    budget.spend({ bytes: 5 * MB }, "");
    return budget.spareBytes();
  });
  expect(spare).toBe(55 * MB);
});

test("tasks take their turns in order, and a request waits for none", async () => {
  const tasks = [open(), open(), open()];
  const turns = tasks.map((share) => share.queueAsTask());
  const states = () => Promise.all(turns.map((turn) => after(100, turn)));
  expect([await states(), await after(1000, request(1, 10))]).toEqual([["done", "waiting", "waiting"], "done"]);
  tasks[0].close();
  expect(await states()).toEqual(["done", "done", "waiting"]);
});

test("work past the limit is refused", async () => {
  expect(await outcome(open().attempt(async (budget) => budget.spend({ operations: 1001 }, "")))).toBe("too-large");
});

test("a small request passes while a large one waits, and is then told to retry", async () => {
  await open().admit(32 * MB);
  const large = request(32, 1);
  expect(await after(1000, Promise.race([large, request(1, 10)]))).toBe("done");
  expect(await after(1000 * LIMITS.queueSeconds, large)).toBe("rate-limited");
});

test("of two requests that wait for each other, one gives way at once", async () => {
  const both = [request(20, 25), request(20, 25)].map(outcome);
  await vi.advanceTimersByTimeAsync(1000);
  expect((await Promise.all(both)).sort()).toEqual(["done", "rate-limited"]);
});

test("a share lasts while its request lives, and lapses when the platform ends it", async () => {
  await open().hold(90 * MB, "");
  await vi.advanceTimersByTimeAsync(300_000);
  expect(await after(30_000, request(1, 10))).toBe("rate-limited");
  const later = Date.now() + 61_000;
  vi.clearAllTimers();
  vi.setSystemTime(later);
  expect(await after(1000, request(1, 30))).toBe("done");
});
