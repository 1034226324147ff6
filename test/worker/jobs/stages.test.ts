import "../short-pauses.ts";
import "./staged-kind.ts";
import { expect, test } from "vitest";
import { performTask } from "../../../worker/jobs/tasks.ts";
import { createMemoryPool } from "../../../worker/memory.ts";
import { jobApp } from "./job-app.ts";
import { stagedResult } from "./staged-kind.ts";

const job = { kind: "staged", rows: 4, sums: 2, length: 20_000 };
const keyWith = ({ objects }, part) => [...objects.keys()].find((key) => key.includes(part));

test("a stage starts in all its lanes when the last lane of the one before has ended", async () => {
  const { submit, asked, services, status, result } = jobApp({ manual: true });
  const { id, total } = (await submit(job)).body;
  const perform = async (from) => (await performTask(services, { owner: "local", id, from })).map(({ from }) => from);
  expect([total, [...asked.values()].map(({ from }) => from)]).toEqual([6, [0, 2]]);
  expect([await perform(2), await perform(3), await perform(0)]).toEqual([[3], [], [1]]);
  expect([await perform(4), (await status(id)).completed]).toEqual([[1], 3]);
  expect([await perform(1), await perform(5), await perform(4), await perform(6)]).toEqual([[4, 5], [], [6], []]);
  expect((await result(id)).body).toEqual(stagedResult(job));
});

test.each([
  { ...job, rows: 2, length: 400_000 },
  { ...job, rows: 0 },
  { ...job, length: 8192 },
])("$rows rows of $length doubles reach the next stage exactly", async (job) => {
  expect(await jobApp().finish(job)).toMatchObject(stagedResult(job));
});

test("a piece that is damaged between the stages is computed again, but only once", async () => {
  for (const times of [1, 2]) {
    const { submit, step, asked, store, status, result } = jobApp({ manual: true });
    const { id } = (await submit(job)).body;
    const damaged = new Set();
    while (asked.size > 0) {
      await step();
      const row = store.objects.get(keyWith(store, "arrays/1-2-0/1"));
      if (row && !damaged.has(row) && damaged.size < times) damaged.add(row.fill(0, 100_000, 100_100));
    }
    if (times === 1) expect((await result(id)).body).toEqual(stagedResult(job));
    else
      expect((await status(id)).error).toMatchObject({
        code: "storage-damaged",
        detail: expect.stringContaining("arrays/1-2-0/1"),
      });
  }
});

test("two lanes that meet the same damage at once both go on", async () => {
  const { submit, step, asked, store, services, result, status } = jobApp({ manual: true });
  const { id } = (await submit(job)).body;
  for (let i = 0; i < job.rows; i++) await step();
  store.objects.get(keyWith(store, "arrays/1-2-0/1")).fill(7, 100, 200);
  const [first, second] = asked.values();
  // The second is in another isolate, and has read the piece when the first finds it damaged.
  let overtaken: Promise<unknown> | undefined;
  async function get(key, range) {
    const bytes = await store.get(key, range);
    if (key.includes("arrays/1-2-0/1") && range?.offset === 0) overtaken ??= performTask(services, first);
    await overtaken;
    return bytes;
  }
  const elsewhere = { store: { ...store, get }, openShare: createMemoryPool() };
  expect(await performTask(elsewhere, second)).toEqual(await overtaken);
  asked.clear();
  await status(id);
  while (asked.size > 0) await step();
  expect((await result(id)).body).toEqual(stagedResult(job));
});

test("a task that keeps meeting a bug fails its job", async () => {
  const { finish, status, faults } = jobApp();
  const { id } = await finish({ ...job, fails: true });
  expect(await status(id)).toMatchObject({ status: "failed", error: { code: "internal-error" } });
  expect(faults[0].stack[0]).toBe("TypeError");
});
