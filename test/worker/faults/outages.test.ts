import "../short-pauses.ts";
import "../jobs/staged-kind.ts";
import seedrandom from "seedrandom";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { pause } from "../../../worker/pause.ts";
import { method, request, tableFile } from "../jobs/job-app.ts";
import { stagedResult } from "../jobs/staged-kind.ts";
import { brainVisionFiles, edfFile, POWER_OF_E1 } from "../sample-files.ts";
import { form, sendParts } from "../test-app.ts";
import { fakeCloudflare, WAYS_TO_FAIL } from "./fake-cloudflare.ts";

const HOURS = 3600;
const cloud = fakeCloudflare();
const { client, send, objects, calls } = cloud;

beforeEach(() => {
  vi.spyOn(Math, "random").mockImplementation(seedrandom("1"));
  cloud.reset();
});

const files = brainVisionFiles(2);
const power = await client.run("power/estimate", POWER_OF_E1, { files });
const table = new File([(await tableFile().text()).split("\n").slice(0, 257).join("\n")], "study.csv");
const pairs = { method, request: { ...request, frequencies: [10] }, pairs: "all", channels: ["a", "b", "c"] };
const direct = (names) => client.run(method, { ...pairs.request, x: names[0], y: names[1] }, { files: [table] });
const answers = await Promise.all(["ab", "ac", "bc"].map(direct));
const staged = { kind: "staged", rows: 2, sums: 2, length: 10 };

/** What a user does: on being told that storage is out, waits, and calls again with what the error carries. */
async function despite(fault, call) {
  try {
    return await call({});
  } catch (error) {
    expect([error.code, fault.seconds > 0], error.message).toEqual(["storage-unavailable", true]);
    await cloud.settle();
    return call(error);
  }
}

const remove = (fault, calls, id) =>
  despite(fault, ({ code }) =>
    calls.delete(id).catch((error) => (code && error.status === 404) || Promise.reject(error)),
  );

async function upload(fault) {
  const { id } = await despite(fault, ({ uploadId }) => client.recordings.store(files, { uploadId }));
  const answer = await despite(fault, () => client.run("power/estimate", { ...POWER_OF_E1, recording: id }));
  expect(answer.power).toEqual(power.power);
  expect(await despite(fault, () => client.recordings.list())).toMatchObject([{ id }]);
  const sent = calls.filter((name) => name.startsWith("put parts/"));
  expect(sent.filter((name) => name !== fault.name)).toEqual([...new Set(sent)].filter((name) => name !== fault.name));
  await remove(fault, client.recordings, id);
}

const job = (submission, files, results) => async (fault) => {
  const { id } = await despite(fault, ({ idempotencyKey }) =>
    client.jobs.submit(submission, { files, idempotencyKey }),
  );
  await cloud.settle();
  expect(objects.has(`job-outcomes/local/${id}.json`), "it ends with nobody asking").toBe(true);
  expect(calls.filter((name) => /^delete .*digests/.test(name))).toEqual([]);
  expect((await despite(fault, ({ jobId = id }) => client.jobs.result(jobId))).results).toEqual(results);
  expect(await despite(fault, () => client.jobs.list())).toMatchObject([{ id, status: "done" }]);
  await remove(fault, client.jobs, id);
};

describe.each([
  ["an upload", upload, 30],
  ["an analysis job", job(pairs, [table], answers), 60],
  ["a job in stages", job(staged, [], stagedResult(staged).results), 100],
])("through %s, each call fails in turn", (_, scenario, leastCalls) => {
  test.each(WAYS_TO_FAIL.flatMap((way) => [0, 2 * HOURS].map((seconds) => [way, seconds])))(
    "%s, and all others for %i seconds",
    async (way, seconds) => {
      let index = 0;
      for (let fault = { name: "" }; "name" in fault; index++) {
        fault = cloud.reset({ index, way, seconds });
        await scenario(fault).catch((error) => {
          throw new Error(`When call ${index} fails (${fault.name})`, { cause: error });
        });
        // What a refused request left is swept within a day.
        if (objects.size > 0) {
          await pause(25 * HOURS);
          await cloud.settle();
          await client.recordings.delete((await client.recordings.store(files)).id);
        }
        expect([...objects.keys()], fault.name).toEqual([]);
      }
      expect(index).toBeGreaterThan(leastCalls);
    },
  );
});

test("a job outlasts an outage longer than its instances wait", async () => {
  await client.jobs.submit(staged);
  await cloud.settle();
  const index = calls.findIndex((name) => /^put .*digests\/2-/.test(name));
  const fault = cloud.reset({ index, way: "before", seconds: 72 * HOURS });
  await job(staged, [], stagedResult(staged).results)(fault);
  expect(calls.some((name) => name.startsWith("restart"))).toBe(true);
});

test("a request in an outage is told when to try again, and the log has R2's code", async () => {
  cloud.reset({ index: 0, way: "before", seconds: 70 });
  const { status, headers, body } = await send("POST", "/v1/recordings", edfFile(1));
  expect([status, body.code, headers.get("Retry-After")]).toEqual([503, "storage-unavailable", "10"]);
  expect(cloud.logs.at(-1).stack[0]).toContain("10043");
});

test("a file sent whole is stored once, whichever call fails", async () => {
  for (const way of WAYS_TO_FAIL)
    for (let index = 0; index < 5; index++) {
      cloud.reset({ index, way, seconds: 0 });
      const { body } = await send("POST", "/v1/recordings", form(["file", edfFile(1)]));
      expect([...objects.keys()]).toEqual([`parts/local/${body.id}/0`, `recordings/local/${body.id}.json`]);
    }
});

test("a part may be sent twice within R2's second", async () => {
  const file = edfFile(1);
  const { parts } = await sendParts(send, [file]);
  expect((await send("PUT", parts[0].url, file)).status).toBe(204);
});

test("a listing makes no call to Workflows", async () => {
  for (let i = 0; i < 3; i++) await client.jobs.submit(staged);
  await cloud.settle();
  for (const key of [...objects.keys()]) if (key.startsWith("job-outcomes/")) objects.delete(key);
  await pause(60);
  calls.length = 0;
  expect(await client.jobs.list()).toMatchObject(Array(3).fill({ status: "running" }));
  expect(calls.filter((name) => name.startsWith("create"))).toEqual([]);
});
