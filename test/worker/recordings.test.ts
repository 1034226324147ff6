import "./short-pauses.ts";
import { afterEach, describe, expect, test, vi } from "vitest";
import { LIMITS } from "../../worker/limits.ts";
import { brainVisionFiles, edfFile, PATIENT, POWER_OF_E1, RATE, relativeToTruth } from "./sample-files.ts";
import versionOne from "./stored-version-1.json" with { type: "json" };
import { form, memoryStore, sendParts, testApp } from "./test-app.ts";

afterEach(() => vi.useRealTimers());

const power = (send, recording) => send("POST", "/v1/power/estimate", { ...POWER_OF_E1, recording });
const listed = async (send) => (await send("GET", "/v1/recordings")).body.recordings.map(({ id }) => id);
const clocked = new File(
  [`clock,a\n${Array.from({ length: 16 }, (_, t) => `${125 * t},${t % 4}`).join("\n")}`],
  "a.csv",
);

test.each([
  ["a form", "", () => form(["file", edfFile(4)])],
  ["the whole body", "?name=C:%5Cdata%5Csample.edf", () => edfFile(4)],
])("a file sent as %s is described, analysed and deleted", async (_, query, body) => {
  const { send, store, logs } = testApp();
  const created = await send("POST", `/v1/recordings${query}`, body());
  const path = created.headers.get("Location");
  expect(created.status).toBe(201);
  expect(created.body).toMatchObject({ files: [{ name: "sample.edf", bytes: edfFile(4).size }], events: [] });
  expect(created.body.channels[1]).toEqual({
    name: "E1",
    kind: "signal",
    unit: "uV",
    sampleRate: RATE,
    samples: 4 * RATE,
    segments: 1,
    trials: false,
  });
  expect((await send("GET", path)).body).toEqual(created.body);
  const answer = await power(send, created.body.id);
  expect(relativeToTruth(answer.body)).toBeCloseTo(1, 3);

  const everything = created.text + answer.text + (await send("GET", "/v1/recordings")).text + JSON.stringify(logs);
  for (const word of PATIENT.split(" ").filter((word) => word.length > 1)) expect(everything).not.toContain(word);
  expect(JSON.stringify(logs)).not.toContain("sample.edf");

  expect((await send("DELETE", path)).status).toBe(204);
  expect(store.objects.size).toBe(0);
  expect((await power(send, created.body.id)).body).toMatchObject({ status: 404, field: "recording" });
});

test("read options are remembered, and a request overrides them one by one", async () => {
  const { send } = testApp();
  const { id } = (
    await send("POST", "/v1/recordings", form(["file", clocked], ["read.timeColumn", "clock"], ["read.timeUnit", "ms"]))
  ).body;
  const step = async (read) =>
    (await send("POST", "/v1/power/estimate", { recording: id, x: "a", read })).body.frequencies[0];
  expect(await step(undefined)).toBeCloseTo(0.5, 9);
  expect(await step({ timeUnit: "s" })).toBeCloseTo(0.0005, 9);
});

test("pages give every recording once, newest first, even when the cursor's own is deleted", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const { send } = testApp();
  const ids = [];
  for (let i = 0; i < 5; i++) {
    vi.advanceTimersByTime(1);
    ids.unshift((await send("POST", "/v1/recordings", edfFile(1))).body.id);
  }
  const pages = [];
  for (let cursor = ""; cursor !== null; ) {
    const { body } = await send("GET", `/v1/recordings?limit=2&cursor=${cursor}`);
    pages.push(body.recordings.map(({ id }) => id));
    cursor = body.nextCursor;
    await send("DELETE", `/v1/recordings/${cursor}`);
  }
  expect(pages).toEqual([ids.slice(0, 2), ids.slice(2, 4), ids.slice(4)]);
});

test.each([
  ["an unreadable file", () => edfFile(1).slice(0, 300), 422],
  ["two recordings", () => form(["file", edfFile(1)], ["file", clocked]), 400],
  ["a misspelt option", () => form(["file", clocked], ["read.timeUnits", "ms"]), 400],
  ["no file", () => undefined, 400],
])("%s stores nothing", async (_, body, status) => {
  const { send, store } = testApp();
  expect((await send("POST", "/v1/recordings", body())).status).toBe(status);
  expect(store.objects.size).toBe(0);
});

test.each([1, 2])("a store that fails after %i writes shows nothing, and is swept a day later", async (writes) => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const sound = memoryStore();
  const put = (key, bytes) => (sound.objects.size < writes ? sound.put(key, bytes) : Promise.reject(new Error("down")));
  await testApp({ store: { ...sound, put, delete: () => Promise.reject(new Error("down")) } }).send(
    "POST",
    "/v1/recordings",
    edfFile(1),
  );
  const { send } = testApp({ store: sound });
  expect([sound.objects.size, await listed(send)]).toEqual([writes, []]);
  vi.advanceTimersByTime(LIMITS.uploadHours * 3_600_000 + 1);
  const { id } = (await send("POST", "/v1/recordings", edfFile(1))).body;
  expect([...sound.objects.keys()].filter((key) => !key.includes(id))).toEqual([]);
});

describe("an upload in parts", () => {
  test("is invisible until whole, resumes, and is then read by range", async () => {
    const { send, store } = testApp();
    const file = edfFile(1100, 16);
    const { id, parts } = await sendParts(send, [file], [0]);
    const complete = () => send("POST", `/v1/uploads/${id}/complete`);
    expect((await send("GET", `/v1/uploads/${id}`)).body.parts.map(({ received }) => received)).toEqual([false, true]);
    expect([(await complete()).status, (await power(send, id)).status, await listed(send)]).toEqual([409, 404, []]);
    expect((await send("PUT", parts[0].url, file.slice(0, 100))).status).toBe(400);
    await send("PUT", parts[0].url, file.slice(0, parts[0].bytes));
    expect((await complete()).body).toEqual((await complete()).body);
    expect(await listed(send)).toEqual([id]);
    expect((await send("PUT", parts[0].url, file.slice(0, parts[0].bytes))).status).toBe(404);

    const direct = await send(
      "POST",
      "/v1/power/estimate",
      form(["file", file], ["request", JSON.stringify(POWER_OF_E1)]),
    );
    expect(relativeToTruth(direct.body)).toBeCloseTo(1, 3);
    expect((await power(send, id)).body.power).toEqual(direct.body.power);
    expect(store.longestRead).toBeLessThan(LIMITS.partBytes);
  });

  test("takes the three files of a BrainVision recording", async () => {
    const { send } = testApp();
    const { id } = await sendParts(send, brainVisionFiles(4));
    const { body } = await send("POST", `/v1/uploads/${id}/complete`);
    expect(body.events).toMatchObject([{ count: 2, seconds: [0, 1] }]);
    expect(relativeToTruth((await power(send, id)).body)).toBeCloseTo(1, 3);
  });

  test("stays open when its options are wrong, so that they can be mended", async () => {
    const { send } = testApp();
    const { id } = await sendParts(send, [clocked]);
    const complete = (timeColumn) =>
      send("POST", `/v1/uploads/${id}/complete`, { read: { timeColumn, timeUnit: "ms" } });
    expect((await complete("watch")).status).toBe(422);
    expect((await complete("clock")).body.channels.at(-1)).toMatchObject({ name: "a", sampleRate: 8 });
  });

  test("leaves nothing when abandoned", async () => {
    const { send, store } = testApp();
    const { id } = await sendParts(send, [clocked]);
    expect([(await send("DELETE", `/v1/uploads/${id}`)).status, store.objects.size]).toEqual([204, 0]);
  });

  test("may be 2 GB and no more", async () => {
    const declare = (bytes) => testApp().send("POST", "/v1/uploads", { files: [{ name: "night.edf", bytes }] });
    expect((await declare(2 ** 31)).body.parts).toHaveLength(256);
    expect((await declare(2 ** 31 + 1)).body).toMatchObject({ status: 413, detail: expect.stringContaining("2 GB") });
  });
});

describe("what is stored", () => {
  const appOn = (edit) =>
    testApp({
      store: memoryStore(new Map(Object.entries(versionOne).map(([key, text]) => [key, Buffer.from(edit(text))]))),
    });

  // The fixture is what the first release wrote. It must never be edited.
  test("in version 1 still opens", async () => {
    const { send } = appOn((text) => text);
    const [recording] = await listed(send);
    const { body } = await send("POST", "/v1/power/estimate", { ...POWER_OF_E1, recording, x: "a", frequencies: [2] });
    expect(body.power[0]).toBeCloseTo(1.5 ** 2 / 2, 12);
  });

  test("by a newer release is refused clearly, and can be deleted", async () => {
    const { send, store } = appOn((text) => text.replace('"version":1', '"version":99'));
    const [id] = await listed(send);
    expect((await power(send, id)).body).toMatchObject({
      status: 409,
      detail: expect.stringContaining("newer release"),
    });
    await send("DELETE", `/v1/recordings/${id}`);
    expect(store.objects.size).toBe(0);
  });
});
