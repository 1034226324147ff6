import "../../worker/short-pauses.ts";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createClient, SpecstatError } from "../../../clients/typescript/index.ts";
import { findMethod, methods, run } from "../../../core/index.ts";
import { inProcessRunner } from "../../../worker/jobs/in-process.ts";
import { LIMITS } from "../../../worker/limits.ts";
import { createMemoryPool } from "../../../worker/memory.ts";
import { brainVisionFiles, edfFile, POWER_OF_E1, relativeToTruth } from "../../worker/sample-files.ts";
import { memoryStore, testApp } from "../../worker/test-app.ts";

function connected({ key, ...options } = {}) {
  const store = memoryStore();
  const { app } = testApp({ store, jobs: inProcessRunner({ store, openShare: createMemoryPool() }), ...options });
  return { store, client: createClient({ url: "http://localhost/", key, fetch: app.fetch }) };
}

const grip = { name: "grip.edf", bytes: readFileSync(new URL("../../../examples/grip.edf", import.meta.url)) };
const refusal = (call) =>
  call.then(
    () => expect.unreachable(),
    (error) => error,
  );

test("typed arrays and missing samples give the core's answer", async () => {
  const epoch = (Type, i) => Type.from({ length: 16 }, (_, t) => ((t + 1) * (t + i) * 37) % 101);
  const x = [
    epoch(Float32Array, 1).map((value) => value / 3),
    epoch(Int16Array, 2),
    epoch(Float64Array, 3),
    epoch(Float64Array, 4),
  ];
  x[3][5] = Number.NaN;
  const request = { sampleRate: 16, x, frequencies: Float64Array.of(2, 3) };
  const answer = await connected().client.run("power/estimate", request);
  expect(answer).toEqual(run("power/estimate", request));
  expect(answer.n).toEqual([3]);
});

test("files go with a request, as File objects or as bytes", async () => {
  const { client } = connected();
  expect(relativeToTruth(await client.run("power/estimate", POWER_OF_E1, { files: brainVisionFiles(4) }))).toBeCloseTo(
    1,
    3,
  );
  const table = await client.render(
    "power/estimate",
    { x: "C3", epochs: { seconds: 1 } },
    { files: [grip], format: "csv" },
  );
  expect(table).toMatch(/^frequency,power,/);
  expect((await client.recordings.inspect([grip])).channels.map(({ name }) => name)).toEqual(["C3", "C4", "FDI"]);
});

test("it lists the methods, calibrates and plans", async () => {
  const [{ client }, method] = [connected(), "coherence/parametric"];
  expect((await client.methods()).methods).toHaveLength(methods.length);
  expect(await client.calibrate({ method, request: findMethod(method).example, replicates: 50 })).toMatchObject({
    replicates: 50,
  });
  expect(await client.plan({ method, effect: { coherency: 0.4 }, epochs: [10, 20], replicates: 50 })).toMatchObject({
    epochs: [10, 20],
  });
});

test("a recording is stored in parts, listed across pages, used and deleted", async () => {
  const [{ client, store }, progress] = [connected(), []];
  const file = { name: "folder/long.edf", bytes: edfFile(600, 32) };
  const { id } = await client.recordings.store([file], { onProgress: (done) => progress.push(done) });
  expect(progress).toEqual([0.5, 1]);
  expect(relativeToTruth(await client.run("power/estimate", { ...POWER_OF_E1, recording: id }))).toBeCloseTo(1, 3);
  expect((await client.recordings.get(id)).channels).toHaveLength(32);
  await client.recordings.delete(id);
  expect(store.objects.size).toBe(0);
  const small = brainVisionFiles(1);
  for (let i = 0; i <= LIMITS.pageSize; i++) await client.recordings.store(small);
  expect(new Set((await client.recordings.list()).map((recording) => recording.id)).size).toBe(LIMITS.pageSize + 1);
});

test("a file that cannot be read leaves nothing stored", async () => {
  const { client, store } = connected();
  expect((await refusal(client.recordings.store([{ ...grip, bytes: grip.bytes.subarray(0, 300) }]))).code).toBe(
    "unreadable-file",
  );
  expect(store.objects.size).toBe(0);
});

test("a job is followed to its result", async () => {
  const [{ client }, seen] = [connected(), []];
  const [method, request] = ["coherence/parametric", { epochs: { seconds: 1 }, frequencies: [21] }];
  const { results } = await client.jobs.run(
    { method, request, pairs: "all" },
    { files: [grip], onProgress: (job) => seen.push(job) },
  );
  expect(results[1]).toEqual(await client.run(method, { ...request, x: "C3", y: "FDI" }, { files: [grip] }));
  expect(seen.at(-1)).toMatchObject({ status: "done", total: 3 });
  await client.jobs.delete(seen[0].id);
  expect(await client.jobs.list()).toEqual([]);
});

test("the wait for a job ends when it is cancelled, or the caller aborts", async () => {
  const { client } = connected({ jobs: { ensure: async () => {} } });
  const { id } = await client.jobs.submit({ method: "p-values/adjust", request: { p: [0.1] } });
  const stop = new AbortController();
  expect((await refusal(client.jobs.result(id, { signal: stop.signal, onProgress: () => stop.abort() }))).name).toBe(
    "AbortError",
  );
  await client.jobs.delete(id);
  expect((await refusal(client.jobs.result(id))).message).toContain("cancelled");
});

test("a refusal is the error that the core throws", async () => {
  const request = { sampleRate: 10, x: [[1, 2, 3]], alpah: 0.1 };
  const remote = await refusal(connected().client.run("power/rank", request));
  const local = await refusal((async () => run("power/rank", request))());
  expect(remote).toBeInstanceOf(SpecstatError);
  for (const name of ["code", "status", "field", "message"]) expect(remote[name]).toBe(local[name]);
});

test("the key is sent", async () => {
  const [key, access] = ["k".repeat(24), { keys: "k".repeat(24) }];
  expect((await refusal(connected({ access }).client.methods())).code).toBe("unauthorised");
  expect(await connected({ access, key }).client.recordings.list()).toEqual([]);
});

test.each([200, 502])("a page with status %i from something else at the address is a SpecstatError", async (status) => {
  const client = createClient({ url: "http://localhost/stats", fetch: () => new Response("<html>", { status }) });
  expect(await refusal(client.methods())).toMatchObject({
    name: "SpecstatError",
    message: expect.stringContaining("/stats/v1/methods"),
  });
});

test("an address needs its scheme", () => {
  expect(() => createClient({ url: "localhost:8787" })).toThrow("http://localhost:8787");
});

/** A client whose requests each pass `meddle` first. It may throw, or answer in the server's place. */
function meddled(meddle, settings) {
  const store = memoryStore();
  const { app } = testApp({ store, jobs: inProcessRunner({ store, openShare: createMemoryPool() }) });
  const seen = [];
  const fetch = async (request) => {
    seen.push({ at: Date.now(), call: `${request.method} ${new URL(request.url).pathname}` });
    return (await meddle(seen, () => app.fetch(request))) ?? app.fetch(request);
  };
  return { store, seen, client: createClient({ url: "http://localhost", fetch, ...settings }) };
}

const lost = () => Promise.reject(new TypeError("fetch failed"));
const small = { method: "p-values/adjust", request: { p: [0.1] } };

test.each([
  [429, () => "7"],
  [503, () => new Date(Date.now() + 7999).toUTCString()],
])("Retry-After on a %i is obeyed, up to retrySeconds", async (status, header) => {
  const busy = () =>
    Response.json({ code: "rate-limited", detail: "Wait." }, { status, headers: { "Retry-After": header() } });
  const { client, seen } = meddled((seen) => (seen.length < 3 ? busy() : undefined));
  await client.methods();
  expect(seen[2].at - seen[0].at).toBeGreaterThanOrEqual(13_990);
  const impatient = meddled(busy, { retrySeconds: 20 });
  expect([(await refusal(impatient.client.methods())).code, impatient.seen.length]).toEqual(["rate-limited", 3]);
});

test("a refusal is not sent again, and a server that never answers is soon given up", async () => {
  const [sound, absent] = [meddled(() => {}), meddled(lost)];
  await refusal(sound.client.run("power/rank", {}));
  expect((await refusal(absent.client.methods())).message).toBe("fetch failed");
  expect([sound.seen.length, absent.seen.length]).toEqual([1, 3]);
});

test("when every first answer is lost, there is still one job and one recording", async () => {
  const isFirst = (seen) => seen.filter(({ call }) => call === seen.at(-1).call).length === 1;
  const { client } = meddled((seen, forward) => (isFirst(seen) ? forward().then(lost) : undefined));
  const { id } = await client.recordings.store(brainVisionFiles(1));
  expect((await client.jobs.run(small)).results).toHaveLength(1);
  expect([await client.jobs.list(), await client.recordings.list()]).toMatchObject([[{}], [{ id }]]);
  await client.recordings.delete(id);
});

test("an upload that is cut off is kept, and goes on from its error with the same files only", async () => {
  let isDown = true;
  const { client, seen } = meddled((seen) => (isDown && seen.length > 2 ? lost() : undefined));
  const { uploadId } = await refusal(client.recordings.store(brainVisionFiles(4)));
  [isDown, seen.length] = [false, 0];
  expect((await refusal(client.recordings.store(brainVisionFiles(3), { uploadId }))).code).toBe("conflict");
  const { id } = await client.recordings.store(brainVisionFiles(4), { uploadId });
  expect([id, seen.filter(({ call }) => call.startsWith("PUT")).length]).toEqual([uploadId, 2]);
  expect(relativeToTruth(await client.run("power/estimate", { ...POWER_OF_E1, recording: id }))).toBeCloseTo(1, 3);
});

test("a job that is cut off leaves its id in the error", async () => {
  let isDown = true;
  const { client } = meddled((seen) => (isDown && seen.length > 1 ? lost() : undefined));
  const { jobId } = await refusal(client.jobs.run(small));
  isDown = false;
  expect((await client.jobs.result(jobId)).results).toHaveLength(1);
});
