import { readFileSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { bytesSource, runOnRecordings, sentRecordings } from "../../core/index.ts";
import { runReplicates } from "../../simulations/harness/replicates.ts";
import { sweepAnswer, sweepPoints, sweepSchema } from "../../simulations/harness/sweep.ts";
import { hasShared, sharedFolder } from "../shared-folder.ts";
import { form } from "../worker/test-app.ts";
import { startDevServer } from "./dev-server.ts";

let server: Awaited<ReturnType<typeof startDevServer>>;
beforeAll(async () => {
  server = await startDevServer();
});
afterAll(() => server?.stop());

const method = "coherence/spatial-signed-rank";
const grip = new File([readFileSync(new URL("../../examples/grip.edf", import.meta.url))], "grip.edf");
const withFile = (file, json) => form(["file", file], ["request", JSON.stringify(json)]);
const submit = async (file, job, headers) => (await server.send("POST", "/v1/jobs", withFile(file, job), headers)).body;
const resultOf = async (id) => (await server.send("GET", `/v1/jobs/${id}/result`)).body;

async function until(id, isReached) {
  for (; ; await pause(100)) {
    const { body } = await server.send("GET", `/v1/jobs/${id}`);
    if (!body.id) throw new Error(body.detail);
    if (isReached(body) || body.endedAt) return body;
  }
}
const ended = (id) => until(id, () => false);

async function killedHalfWay(id) {
  expect((await until(id, ({ progress }) => progress > 0.3)).progress).toBeLessThan(0.9);
  await server.kill();
  await server.start();
  expect((await server.send("GET", `/v1/jobs/${id}`)).body.status).toBe("running");
  return ended(id);
}

const direct = async (file, request, id = method) =>
  (await server.send("POST", `/v1/${id}`, withFile(file, request))).body;

/** Enough answers for several tasks. */
const shared = { x: "C3", y: "FDI", epochs: { seconds: 4, toSeconds: 40 }, frequencies: { max: 50 } };
const each = Array.from({ length: 500 }, (_, i) => ({ alpha: (i + 1) / 1000 }));
const long = { method: "coherence/parametric", request: shared, each };

test("every pair of the example equals its direct call, and one key starts one job", async () => {
  const request = { epochs: { seconds: 1 }, frequencies: { min: 5, max: 45 } };
  const again = () => submit(grip, { method, request, pairs: "all" }, { "Idempotency-Key": "pairs" });
  const [{ id }, ...others] = await Promise.all([again(), again(), again()]);
  expect(others.map((job) => job.id)).toEqual([id, id]);
  expect(await ended(id)).toMatchObject({ status: "done", progress: 1, total: 3 });
  const pairs = ["C3 C4", "C3 FDI", "C4 FDI"].map((pair) => pair.split(" "));
  const { results } = await resultOf(id);
  expect(results).toEqual(await Promise.all(pairs.map(([x, y]) => direct(grip, { ...request, x, y }))));
  const { text } = await server.send("GET", `/v1/jobs/${id}/result?format=csv`);
  expect(text.trimEnd().split("\r\n")).toHaveLength(1 + 3 * 41);
  expect((await server.send("GET", `/v1/jobs/${id}/result?format=svg`)).text).toMatch(/^<svg.*FDI/s);
});

test("a job finishes after the server is killed half-way and started again", async () => {
  const { id } = await submit(grip, long);
  expect((await killedHalfWay(id)).status).toBe("done");
  const { results } = await resultOf(id);
  expect(results.map(({ settings }) => settings.alpha)).toEqual(each.map(({ alpha }) => alpha));
  expect(results[499]).toEqual(await direct(grip, { ...shared, ...each[499] }, long.method));
});

test("the cron trigger runs beside a job, which is none the worse", async () => {
  const { id } = await submit(grip, { ...long, each: each.slice(0, 100) });
  expect((await server.send("GET", "/cdn-cgi/local/scheduled")).status).toBe(200);
  expect((await ended(id)).status).toBe("done");
  expect(server.output).not.toContain('"stack"');
});

test("a sweep in workerd rejects as often as in Node", async () => {
  const grid = { method, hypothesis: "null", request: { frequencies: [10] }, vary: { "signals.epochs": [20, 30] } };
  const sweep = sweepSchema.parse({ ...grid, replicates: 100 });
  const { id } = (await server.send("POST", "/v1/jobs", { kind: "sweep", ...grid, replicates: 100 })).body;
  await ended(id);
  const points = sweepPoints(sweep);
  const tallies = points.map((point) => [runReplicates(point, 0, 100)]);
  expect(await resultOf(id)).toEqual(JSON.parse(JSON.stringify(sweepAnswer(points, tallies))));
});

test("a cancelled job stays cancelled", async () => {
  const { id } = await submit(grip, long);
  await until(id, ({ status }) => status === "running");
  const { body: cancelled } = await server.send("DELETE", `/v1/jobs/${id}`);
  await pause(1500);
  expect(await ended(id)).toEqual({ ...cancelled, status: "cancelled" });
  expect((await resultOf(id)).code).toBe("conflict");
});

test.skipIf(!hasShared)("all 2,016 pairs of a 64-channel recording equal direct calls, through a kill", async () => {
  const bytes = readFileSync(new URL("data/S001R03.edf", sharedFolder));
  const file = new File([bytes], "S001R03.edf");
  const request = { epochs: { seconds: 1 }, frequencies: { min: 8, max: 20 } };
  const { id, total } = await submit(file, { method, request, pairs: "all" });
  expect(total).toBe(2016);
  expect((await killedHalfWay(id)).status).toBe("done");

  const { results, channels, failed, overall } = await resultOf(id);
  expect([results.length, failed, overall.cells]).toEqual([2016, 0, 2016 * 13]);
  const pairs = channels.flatMap((x, i) => channels.slice(i + 1).map((y) => ({ ...request, x, y })));
  for (const i of [0, 1000, 2015]) expect(results[i]).toEqual(await direct(file, pairs[i]));
  // Node's logarithms may differ from workerd's in the last bit.
  const recordings = await sentRecordings([bytesSource(file.name, bytes)]);
  for (const [i, pair] of pairs.entries()) {
    const { log10P } = await runOnRecordings(method, pair, { recordings });
    const errors = log10P.map((value, cell) => Math.abs(results[i].log10P[cell] - value));
    expect(Math.max(...errors), `${pair.x} ${pair.y}`).toBeLessThan(1e-9);
  }
});
