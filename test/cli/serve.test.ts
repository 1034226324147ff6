import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { availableParallelism } from "node:os";
import { setTimeout as pause } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { edfFile } from "../worker/sample-files.ts";
import { form } from "../worker/test-app.ts";
import { folderWith, GRIP, specstat, startServe } from "./command-line.ts";

async function serving(storage, options) {
  const server = await startServe(storage, options);
  onTestFinished(server.kill);
  return server;
}

const grip = () => form(["file", new File([readFileSync(GRIP)], "grip.edf")]);

test("it serves the pages and their files, and keeps storage from other origins", async () => {
  const { url, send, banner } = await serving(folderWith()());
  expect(banner).toMatch(/^Keys +off/m);
  for (const page of ["/", "/docs"]) {
    const { text, headers } = await send("GET", page);
    expect(headers.get("X-Frame-Options")).toMatch(/DENY|SAMEORIGIN/);
    const files = [...text.matchAll(/(?:src|href)="(\/[^"]+\.(?:js|css))"/g)].map(([, path]) => path);
    expect(files.length).toBeGreaterThan(1);
    for (const path of files)
      expect((await send("GET", path)).headers.get("Content-Type"), path).toMatch(/javascript|css/);
  }
  expect((await send("GET", "/nothing")).body.code).toBe("not-found");

  expect((await send("GET", "/v1/recordings", undefined, { Origin: url })).status).toBe(200);
  expect((await send("GET", "/v1/recordings", undefined, { Origin: "http://localhost:1" })).status).toBe(403);
  const statusOf = async (options) =>
    (await once(get(url, { agent: false, ...options }), "response"))[0].resume().statusCode;
  expect(await statusOf({ path: "/v1/recordings", headers: { Host: "rebound.test" } })).toBe(403);
  for (const path of ["/../package.json", "/%2e%2e/package.json", "/..%2fpackage.json"])
    expect([400, 404]).toContain(await statusOf({ path }));

  const busy = await specstat("serve --port", new URL(url).port, ["--storage", folderWith()()]);
  expect(busy).toMatchObject({ code: 4, err: expect.stringContaining("Choose another with --port") });
});

test("with SPECSTAT_KEYS, it needs a key", async () => {
  const key = "k".repeat(24);
  const { send, banner } = await serving(folderWith()(), { env: { ...process.env, SPECSTAT_KEYS: `Ann:${key}` } });
  expect(banner).toMatch(/^Keys +on/m);
  expect(banner).not.toContain(key);
  expect((await send("POST", "/v1/recordings", grip())).status).toBe(401);
  expect((await send("POST", "/v1/recordings", grip(), { Authorization: `Bearer ${key}` })).status).toBe(201);
});

test.each(["", " , "])("SPECSTAT_KEYS=%j is an error", async (keys) => {
  vi.stubEnv("SPECSTAT_KEYS", keys);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { code, err } = await specstat("serve --port 0", ["--storage", folderWith()()]);
  expect([code > 0, err]).toEqual([true, expect.stringContaining("holds no key")]);
});

test("it answers during a long analysis, which stops when its client has gone", async () => {
  const { url, send } = await serving(folderWith()());
  const { id: recording } = (await send("POST", "/v1/recordings", grip())).body;
  const request = { recording, x: "C3", y: "FDI", epochs: { seconds: 1 }, frequencies: { max: 45 } };
  // Minutes of work each, and one for every thread that the server can have.
  const body = JSON.stringify({ method: "coherence/spatial-signed-rank", request, replicates: 10_000 });
  const [leave, ended] = [new AbortController(), []];
  for (let i = 0; i < availableParallelism(); i++)
    fetch(`${url}/v1/calibrate`, { method: "POST", body, signal: leave.signal }).then(
      ({ status }) => ended.push(status),
      () => {},
    );
  for (let i = 0; i < 10; i++) {
    await pause(200);
    for (const path of ["/health", "/v1/recordings"]) expect((await send("GET", path)).status).toBe(200);
  }
  expect(ended).toEqual([]);
  leave.abort();
  expect((await send("POST", "/v1/coherence/parametric", request)).status).toBe(200);
});

test("two servers store and delete in one folder at once", async () => {
  const path = folderWith();
  async function churn({ send }) {
    const statuses = new Set();
    for (let i = 0; i < 40; i++) {
      const stored = await send("POST", "/v1/recordings", edfFile(1));
      statuses.add(stored.status).add((await send("DELETE", `/v1/recordings/${stored.body.id}`)).status);
    }
    return [...statuses];
  }
  const servers = await Promise.all([serving(path()), serving(path())]);
  expect(await Promise.all(servers.map(churn))).toEqual(Array(2).fill([201, 204]));
});

test("after a kill, a recording is still there and a job goes on with nobody asking", async () => {
  const path = folderWith();
  const first = await serving(path());
  const { id: recording } = (await first.send("POST", "/v1/recordings", grip())).body;
  const request = { recording, x: "C3", y: "FDI", epochs: { seconds: 4, toSeconds: 40 }, frequencies: { max: 50 } };
  const each = Array.from({ length: 500 }, (_, i) => ({ alpha: (i + 1) / 1000 }));
  const { id } = (await first.send("POST", "/v1/jobs", { method: "coherence/parametric", request, each })).body;
  const stored = (kind) =>
    readdirSync(path(), { recursive: true }).some((name) => name.includes(kind) && /\d$|json$/.test(name));
  while (!stored("digests")) await pause(5);
  await first.kill();
  expect(stored("job-outcomes")).toBe(false);

  const { send } = await serving(path());
  while (!stored("job-outcomes")) await pause(50);
  const { results } = (await send("GET", `/v1/jobs/${id}/result`)).body;
  expect(results.map(({ settings }) => settings.alpha)).toEqual(each.map(({ alpha }) => alpha));
  expect(results[499]).toEqual((await send("POST", "/v1/coherence/parametric", { ...request, ...each[499] })).body);
});
