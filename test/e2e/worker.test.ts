import { once } from "node:events";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { setTimeout as pause } from "node:timers/promises";
import { afterAll, beforeAll, expect, test } from "vitest";
import { findMethod, methods } from "../../core/index.ts";
import { LIMITS, MB } from "../../worker/limits.ts";
import { edfFile, POWER_OF_E1, relativeToTruth } from "../worker/sample-files.ts";
import { form, sendParts } from "../worker/test-app.ts";
import { startDevServer } from "./dev-server.ts";

let server: Awaited<ReturnType<typeof startDevServer>>;
beforeAll(async () => {
  server = await startDevServer();
});
afterAll(() => server?.stop());

const power = (body) => server.send("POST", "/v1/power/estimate", body);
const withFile = (file) => form(["file", file], ["request", JSON.stringify(POWER_OF_E1)]);
const [short, long] = [edfFile(4), edfFile(1100, 16)];

test("every method answers its example in workerd", async () => {
  for (const { id, example } of methods) expect((await server.send("POST", `/v1/${id}`, example)).body.method).toBe(id);
});

test("workerd serves the example of the whole scalp, and draws its map", async () => {
  const served = await (await fetch(`${server.url}/examples/scalp.edf`)).bytes();
  expect(readFileSync("examples/scalp.edf").equals(served)).toBe(true);
  const request = { channels: "all", epochs: { seconds: 1, during: "eyes closed" }, frequencies: [10] };
  const body = form(["file", new File([served], "scalp.edf")], ["request", JSON.stringify(request)]);
  expect((await server.send("POST", "/v1/power/estimate?format=svg", body)).text).toMatch(/largest at O[12]/);
});

test("the reference page loads only what the server has", async () => {
  const { text } = await server.send("GET", "/docs");
  const paths = [...text.matchAll(/(?:src=|href=|url: )"(?!data:)([^"]+)"/g)].map((match) => match[1]);
  expect(paths).toHaveLength(3);
  for (const path of paths) expect((await server.send("GET", path)).status, path).toBe(200);
});

test("UTF-16 is decoded in workerd", async () => {
  const { example } = findMethod("power/estimate");
  expect((await power(Buffer.from(`\ufeff${JSON.stringify(example)}`, "utf16le"))).body.n).toEqual([8]);
});

test("another host name or origin cannot reach what is stored", async () => {
  for (const headers of [{ Host: "rebound.example" }, { Origin: "https://elsewhere.example" }]) {
    const [response] = await once(request(`${server.url}/v1/recordings`, { headers }).end(), "response");
    expect(response.resume().statusCode).toBe(403);
  }
  expect((await server.send("GET", "/v1/recordings", undefined, { Origin: server.url })).status).toBe(200);
});

test("a body over the limit gets its 413, and the server goes on", async () => {
  const body = new Blob([new Uint8Array(LIMITS.bodyBytes + MB)]);
  for (const sent of [body, body.stream()]) expect((await power(sent)).body.code).toBe("too-large");
  expect((await power(withFile(short))).status).toBe(200);
});

test("after cancelled requests, eight large ones at once all get their answer", async () => {
  for (let i = 0; i < 3; i++) {
    const cancelled = request(`${server.url}/v1/power/estimate`, {
      method: "POST",
      headers: { "Content-Length": 15 * MB },
    });
    cancelled.on("error", () => {}).write(Buffer.alloc(MB, " "));
    await pause(200);
    cancelled.destroy();
  }
  const answers = await Promise.all(Array.from({ length: 8 }, () => power(withFile(long))));
  expect(answers.map(({ status }) => status)).toEqual(Array(8).fill(200));
});

test("stored recordings give the same answers after the server is killed, and an upload resumes", async () => {
  const { send } = server;
  const whole = (await send("POST", "/v1/recordings", form(["file", short]))).body;
  const inParts = await sendParts(send, [long]);
  expect((await send("POST", `/v1/uploads/${inParts.id}/complete`)).status).toBe(201);
  const unfinished = await sendParts(send, [long], [1]);
  const answers = () =>
    Promise.all([whole, inParts].map(async ({ id }) => (await power({ ...POWER_OF_E1, recording: id })).body));
  const before = await answers();
  for (const answer of before) expect(relativeToTruth(answer)).toBeCloseTo(1, 3);

  await server.kill();
  await server.start();

  expect(await answers()).toEqual(before);
  const first = (await send("GET", "/v1/recordings?limit=1")).body;
  const second = (await send("GET", `/v1/recordings?limit=1&cursor=${first.nextCursor}`)).body;
  expect([first.recordings[0].id, second.recordings[0].id, second.nextCursor]).toEqual([inParts.id, whole.id, null]);
  await send("PUT", unfinished.parts[1].url, long.slice(unfinished.parts[1].offset));
  expect((await send("POST", `/v1/uploads/${unfinished.id}/complete`)).body.channels).toHaveLength(16);
  expect((await send("DELETE", `/v1/recordings/${whole.id}`)).status).toBe(204);
  expect((await send("GET", `/v1/recordings/${whole.id}`)).status).toBe(404);
});
