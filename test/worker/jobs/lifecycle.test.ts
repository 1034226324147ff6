import "../short-pauses.ts";
import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { resumeJobs, seeThrough, tryTask } from "../../../worker/jobs/runner.ts";
import { performTask } from "../../../worker/jobs/tasks.ts";
import { LIMITS, MB } from "../../../worker/limits.ts";
import { recordBytes } from "../../../worker/storage/checksums.ts";
import { form, memoryStore } from "../test-app.ts";
import { jobApp, longJob, method, request, tableFile, withFiles } from "./job-app.ts";

const file = tableFile();
const short = { method, request, pairs: "all" };
const shelves = ({ objects }) => [...objects.keys()].map((key) => key.split("/")[0]).sort();
const { id: _, ...longResult } = await jobApp().finish(longJob, file);

/** Calls `intercept` before each write, which it may refuse by throwing. */
function beforeWrites(store, intercept) {
  const wrap = (write) => async (key, bytes) => {
    await intercept(key);
    return write(key, bytes);
  };
  return { ...store, put: wrap(store.put), putNew: wrap(store.putNew) };
}

describe("progress", () => {
  test("goes from queued through running to done, and the result waits for that", async () => {
    const { submit, status, result, step, asked } = jobApp({ manual: true });
    const { status: code, headers, body } = await submit(longJob, file);
    expect([code, headers.get("Location")]).toEqual([202, `/v1/jobs/${body.id}`]);
    expect(body).toMatchObject({ kind: "analysis", status: "queued", progress: 0, total: 70, endedAt: null });
    await step();
    const midway = await status(body.id);
    expect(midway).toMatchObject({ status: "running", progress: midway.completed / 70 });
    expect(midway.completed).toBeGreaterThan(0);
    expect(midway.completed).toBeLessThan(70);
    expect((await result(body.id)).body).toMatchObject({
      code: "conflict",
      detail: expect.stringContaining("running"),
    });
    while (asked.size > 0) await step();
    expect(await status(body.id)).toMatchObject({ status: "done", progress: 1, endedAt: expect.any(String) });
    expect((await result(body.id)).body).toEqual(longResult);
  });

  test("the correction spans the pieces of the result", () => {
    const { results, overall } = longResult;
    expect(overall.cells).toBe(70 * results[0].p.flat().length);
    // Seventy copies of a family leave Benjamini and Hochberg's values as they were.
    for (const [cell, value] of overall.results[69].pAdjusted.flat().entries())
      expect(value / results[0].pAdjusted.flat()[cell]).toBeCloseTo(1, 12);
  });

  test("heavy work is cut into lanes, which may end in any order", async () => {
    const { submit, result, asked, services } = jobApp({ manual: true });
    const sweep = { kind: "sweep", method: "power/rank", hypothesis: "null", replicates: 100_000 };
    await submit(sweep);
    expect([...asked.values()].map(({ from }) => from)).toEqual([0, 1, 2, 3, 4, 5, 6, 7].map((i) => 12_500 * i));

    const { id } = (await submit(short, file)).body;
    const key = `jobs/local/${id}.json`;
    const { checksum: _, ...job } = JSON.parse(Buffer.from(services.store.objects.get(key)));
    services.store.objects.set(key, recordBytes(key, { ...job, stages: [{ units: 6, lanes: 3 }] }));
    const perform = async (from) => (await performTask(services, { owner: "local", id, from })).map(({ from }) => from);
    expect([await perform(4), await perform(0), await perform(2), await perform(6)]).toEqual([[], [], [6], []]);
    expect(await jobApp().finish(short, file)).toMatchObject((await result(id)).body);
  });

  test("jobs are listed newest first, a page at a time", async () => {
    const { submit, send } = jobApp({ manual: true });
    const ids = [];
    for (let i = 0; i < 3; i++) ids.unshift((await submit(short, file)).body.id);
    const first = (await send("GET", "/v1/jobs?limit=2")).body;
    const second = (await send("GET", `/v1/jobs?limit=2&cursor=${first.nextCursor}`)).body;
    expect([[...first.jobs, ...second.jobs].map(({ id }) => id), second.nextCursor]).toEqual([ids, null]);
  });
});

describe("faults", () => {
  test("every task run twice at once, and again later, gives the same result", async () => {
    const { submit, result, asked, services } = jobApp({ manual: true });
    const { id } = (await submit(longJob, file)).body;
    const tasks = [...asked.values()];
    for (const task of tasks) {
      const [next] = await Promise.all([performTask(services, task), performTask(services, task)]);
      await performTask(services, tasks[0]);
      tasks.push(...next);
    }
    expect((await result(id)).body).toEqual(longResult);
  });

  test("no key is written twice", async () => {
    const written = [];
    await jobApp({ store: beforeWrites(memoryStore(), (key) => written.push(key)) }).finish(longJob, file);
    expect(written).toEqual([...new Set(written)]);
  });

  test("a server that stops before any one write leaves a job that the next finishes", async () => {
    const { id: _, ...expected } = await jobApp().finish(short, file);
    for (let writes = 0, stopped = true; stopped; writes++) {
      const [store, headers] = [memoryStore(), { "Idempotency-Key": "k" }];
      let left = writes;
      const stop = Promise.withResolvers();
      const first = jobApp({
        store: beforeWrites(store, () => left-- <= 0 && new Promise(() => stop.resolve({ body: {} }))),
      });
      const accepted = await Promise.race([
        first.send("POST", "/v1/jobs", withFiles(short, file), headers),
        stop.promise,
      ]);
      await Promise.race([first.jobs.idle(), stop.promise]);
      stopped = left < 0;
      const next = jobApp({ store });
      await resumeJobs({ store }, next.jobs);
      const { id } = accepted.body.id
        ? accepted.body
        : (await next.send("POST", "/v1/jobs", withFiles(short, file), headers)).body;
      await next.jobs.idle();
      expect((await next.result(id)).body, `after ${writes} writes`).toEqual(expected);
      expect((await next.send("GET", "/v1/jobs")).body.jobs).toHaveLength(1);
    }
  });

  test("what a stopped submission left is removed an hour later", async () => {
    const store = memoryStore();
    const stopping = beforeWrites(store, (key) => key.startsWith("jobs/") && Promise.reject(new Error("stopped")));
    await jobApp({ store: stopping }).submit(short, file);
    await resumeJobs({ store }, jobApp({ store }).jobs);
    expect(shelves(store)).toContain("parts");
    const now = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 3_700_000);
    await resumeJobs({ store }, jobApp({ store }).jobs).finally(() => now.mockRestore());
    expect(shelves(store)).toEqual([]);
  });

  test.each([7, 99])("a store that fails %i reads fails no entry", async (failures) => {
    const store = memoryStore();
    const get = (key, range) =>
      key.startsWith("parts/") && failures-- > 0 ? Promise.reject(new Error("private")) : store.get(key, range);
    const { finish, status, faults } = jobApp({ store: { ...store, get } });
    const { id, failed } = await finish(short, file);
    expect([failed, await status(id)]).toMatchObject([0, { status: "done", error: null }]);
    expect(faults[0].job).toBe(id);
    expect(JSON.stringify(faults)).not.toContain("private");
  });

  test("a task waits for memory that requests hold, and loses nothing", async () => {
    const { submit, asked, services, status } = jobApp({ manual: true });
    const { id } = (await submit(short, file)).body;
    const other = services.openShare();
    await other.hold(LIMITS.memoryBytes - 10 * MB, "");
    vi.useFakeTimers();
    const sleep = vi.fn(async () => other.close());
    const done = seeThrough({ run: () => tryTask(services, [...asked.values()][0], false), sleep });
    await vi.advanceTimersByTimeAsync(1000 * LIMITS.queueSeconds + 5000).finally(vi.useRealTimers);
    await done;
    expect(sleep).toHaveBeenCalledOnce();
    expect((await status(id)).completed).toBe(6);
  });

  test("a result that is deleted while it streams breaks off", async () => {
    const { app, finish, send } = jobApp();
    const { id } = await finish(longJob, file);
    const response = await app.request(`/v1/jobs/${id}/result`);
    await send("DELETE", `/v1/jobs/${id}`);
    await expect(response.text()).rejects.toThrow("deleted");
  });
});

describe("DELETE", () => {
  test("cancels an unfinished job and drops its data; again, it removes the job", async () => {
    const { submit, send, status, result, step, asked, store } = jobApp({ manual: true });
    const { id } = (await submit(longJob, file)).body;
    await step();
    const { completed } = await status(id);
    expect(await send("DELETE", `/v1/jobs/${id}`)).toMatchObject({
      status: 200,
      body: { status: "cancelled", completed },
    });
    await step();
    expect([asked.size, (await status(id)).status, (await result(id)).status]).toEqual([0, "cancelled", 409]);
    expect(shelves(store)).toEqual(["job-outcomes", "jobs"]);
    expect((await send("DELETE", `/v1/jobs/${id}`)).status).toBe(204);
    expect([(await status(id)).code, shelves(store)]).toEqual(["not-found", []]);
  });

  test.each(["answers", "summary"])("leaves nothing of a task that is about to write its %s", async (name) => {
    const remove = async (key) => {
      for (let i = 0; i < 2 && key.includes(name); i++) await send("DELETE", `/v1/jobs/${key.split("/")[2]}`);
    };
    const { send, finish, store } = jobApp({ store: beforeWrites(memoryStore(), remove) });
    expect((await finish(short, file)).code).toBe("not-found");
    expect(shelves(store)).toEqual([]);
  });

  test("removes a finished job with its files and its key, and leaves stored recordings", async () => {
    const { send, jobs, store } = jobApp();
    await send("POST", "/v1/recordings", form(["file", file]));
    const before = shelves(store);
    const { id } = (await send("POST", "/v1/jobs", withFiles(short, file), { "Idempotency-Key": "k" })).body;
    await jobs.idle();
    expect([(await send("DELETE", `/v1/jobs/${id}`)).status, shelves(store)]).toEqual([204, before]);
  });
});

describe("an Idempotency-Key", () => {
  const keyed = (send, job, sent = file) => send("POST", "/v1/jobs", withFiles(job, sent), { "Idempotency-Key": "k" });

  test("gives one job for the same content, however often and at once", async () => {
    const { send, store } = jobApp({ manual: true });
    const answers = await Promise.all([keyed(send, short), keyed(send, short), keyed(send, short)]);
    answers.push(await keyed(send, { pairs: "all", request, method }));
    expect(new Set(answers.map(({ status, body }) => `${status} ${body.id}`)).size).toBe(1);
    expect(shelves(store)).toEqual(["job-data", "job-keys", "jobs", "parts", "unfinished-jobs"]);
  });

  test("conflicts with another request or another file, and is not used up by a refusal", async () => {
    const { send } = jobApp({ manual: true });
    expect([(await keyed(send, { ...short, pairs: "some" })).status, (await keyed(send, short)).status]).toEqual([
      400, 202,
    ]);
    for (const other of [
      keyed(send, { ...short, channels: ["a", "b"] }),
      keyed(send, short, tableFile("study.csv", 2)),
    ])
      expect((await other).body).toMatchObject({ code: "conflict", field: "Idempotency-Key" });
  });
});

describe("access", () => {
  const [ours, theirs] = ["a", "b"].map((letter) => ({ Authorization: `Bearer ${letter.repeat(20)}` }));
  const keys = `${"a".repeat(20)} ${"b".repeat(20)}`;
  const statuses = async (send, id, headers) => {
    const routes = [`GET /${id}`, `GET /${id}/result`, `DELETE /${id}`].map((route) => route.split(" "));
    return Promise.all(
      routes.map(async ([verb, path]) => (await send(verb, `/v1/jobs${path}`, undefined, headers)).status),
    );
  };

  test("a key sees only its own jobs, and has its own Idempotency-Keys", async () => {
    const { send, jobs } = jobApp({ access: { keys } });
    const post = async (headers) =>
      (await send("POST", "/v1/jobs", withFiles(short, file), { ...headers, "Idempotency-Key": "k" })).body.id;
    const id = await post(ours);
    await jobs.idle();
    expect(await statuses(send, id, theirs)).toEqual([404, 404, 404]);
    expect((await send("GET", "/v1/jobs", undefined, theirs)).body.jobs).toEqual([]);
    expect(await post(theirs)).not.toBe(id);
    expect((await send("GET", `/v1/jobs/${id}/result`, undefined, ours)).status).toBe(200);
  });

  test.each([
    ["a caller with no key in public mode", { mode: "public" }, {}],
    ["a page from another origin", { mode: "local" }, { Origin: "https://elsewhere.example" }],
  ])("%s has no jobs", async (_, access, headers) => {
    const { store, finish } = jobApp();
    const { id } = await finish(short, file);
    const { send } = jobApp({ store, access });
    expect(await statuses(send, id, headers)).toEqual([403, 403, 403]);
    expect((await send("POST", "/v1/jobs", withFiles(short, file), headers)).status).toBe(403);
    expect((await send("GET", "/v1/jobs", undefined, headers)).status).toBe(403);
  });

  test("of 30 jobs submitted at once, as many as the limit are accepted", async () => {
    const { submit, store } = jobApp({ manual: true });
    const job = { method: "p-values/adjust", request: { p: [0.1] } };
    const statuses = (await Promise.all(Array.from({ length: 30 }, () => submit(job)))).map(({ status }) => status);
    expect(statuses.sort()).toEqual([...Array(25).fill(202), ...Array(5).fill(429)]);
    expect(store.objects.size).toBe(3 * 25);
  });

  test("past the limit of unfinished jobs, one must end first", async () => {
    const { submit, send } = jobApp({ manual: true });
    let id = "";
    for (let i = 0; i < LIMITS.unfinishedJobs; i++) id = (await submit(short, file)).body.id;
    const { status, headers } = await submit(short, file);
    expect([status, headers.has("Retry-After")]).toEqual([429, true]);
    await send("DELETE", `/v1/jobs/${id}`);
    expect((await submit(short, file)).status).toBe(202);
  });
});

describe("what version 1 stored", () => {
  const stored = JSON.parse(readFileSync(new URL("stored-version-1.json", import.meta.url), "utf8"));
  const bytesOf = (key, text) => Uint8Array.from(Buffer.from(text, key.endsWith("adjusted") ? "hex" : "utf8"));
  const restored = (change = (text) => text) =>
    memoryStore(new Map(Object.entries(stored).map(([key, text]) => [key, bytesOf(key, change(text))])));
  const [done, halfWay] = ["job_fe5f0a1b2c3d00000000000000000001", "job_fe5f0a1b2c3d00000000000000000002"];

  test("is still read, and a job that it left half-way still finishes", async () => {
    const { store, jobs, result } = jobApp({ store: restored() });
    await resumeJobs({ store }, jobs);
    await jobs.idle();
    for (const id of [done, halfWay]) {
      const { results, overall } = (await result(id)).body;
      expect(results.map(({ p }) => p)).toEqual([[0.0125, 0.5], [0.125]]);
      expect(overall.results.map(({ pAdjusted }) => pAdjusted)).toEqual([[3 * 0.0125, 1], [0.375]]);
      expect((await result(id, "?format=csv")).text.trim().split("\r\n")).toHaveLength(4);
    }
  });

  test("from a later version is refused and left alone", async () => {
    const { store, jobs, status } = jobApp({ store: restored((text) => text.replace('"version":1', '"version":99')) });
    await resumeJobs({ store }, jobs);
    await jobs.idle();
    expect((await status(halfWay)).detail).toContain("newer release");
    expect([...store.objects.keys()]).toEqual(Object.keys(stored));
  });
});
