// Each fixture is what a version of the format stored and answered, with its tasks made small. Never edit one.
import "./short-pauses.ts";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { resumeJobs } from "../../worker/jobs/runner.ts";
import { jobApp, withFiles } from "./jobs/job-app.ts";
import { brainVisionFiles, POWER_OF_E1, relativeToTruth } from "./sample-files.ts";
import versionOne from "./stored-by-094124b.json" with { type: "json" };
import versionTwo from "./stored-version-2.json" with { type: "json" };
import { memoryStore } from "./test-app.ts";

const bytesOf = (value) => Uint8Array.from(value.base64 ? Buffer.from(value.base64, "base64") : Buffer.from(value));

/** Later releases may add fields and reword. Each number, flag and null must be where it was. */
function figuresIn(value) {
  if (typeof value === "number") return expect.closeTo(value, 9);
  if (typeof value === "string") return expect.any(String);
  if (Array.isArray(value)) return value.map(figuresIn);
  const fields = Object.entries(value ?? {}).filter(([name]) => name !== "warnings" && name !== "settings");
  return fields.length > 0 ? Object.fromEntries(fields.map(([name, field]) => [name, figuresIn(field)])) : value;
}

describe.each([
  ["version 1, from commit 094124b", versionOne],
  ["version 2", versionTwo],
])("%s", (_, released) => {
  function restored(options) {
    const now = vi.spyOn(Date, "now").mockReturnValue(Date.parse(released.storedAt));
    onTestFinished(() => now.mockRestore());
    const objects = new Map(Object.entries(released.objects).map(([key, value]) => [key, bytesOf(value)]));
    return jobApp({ store: memoryStore(objects), ...options });
  }

  test("every listing and description is as it was", async () => {
    const { send } = restored({ manual: true });
    for (const [path, answer] of Object.entries(released.answers))
      expect((await send("GET", path)).body).toMatchObject(answer);
  });

  test("its recordings are analysed, and its open upload can be completed", async () => {
    const { send } = restored();
    const [part] = released.answers[`/v1/uploads/${released.upload}`].parts;
    await send(
      "PUT",
      part.url,
      brainVisionFiles(2).find(({ name }) => name === part.file),
    );
    await send("POST", `/v1/uploads/${released.upload}/complete`);
    for (const recording of [...released.recordings, released.upload])
      expect(
        relativeToTruth((await send("POST", "/v1/power/estimate", { ...POWER_OF_E1, recording })).body),
      ).toBeCloseTo(1, 3);
  });

  test.each(Object.entries(released.jobs))("its finished job %s gives the same result", async (_, job) => {
    const { result } = restored({ manual: true });
    expect((await result(job.done)).body).toMatchObject(job.result);
    const [rows, before] = [(await result(job.done, "?format=csv")).text, job.csv].map((text) => text.split("\r\n"));
    expect(rows[0].split(",")).toEqual(expect.arrayContaining(before[0].split(",")));
    expect(rows).toHaveLength(before.length);
  });

  test("its unfinished jobs finish with nobody asking, and give what it would have", async () => {
    const { services, jobs, result, faults } = restored();
    await resumeJobs(services, jobs);
    await jobs.idle();
    expect(faults).toEqual([]);
    for (const [name, job] of Object.entries(released.jobs))
      expect((await result(job.unfinished)).body, name).toMatchObject(figuresIn(job.result));
  });

  test("its Idempotency-Key still gives its job, and everything can be deleted", async () => {
    const { send, store } = restored({ manual: true });
    const { unfinished } = released.jobs.pairs;
    // Version 1 kept the file, which is the same in both, as it was sent.
    const file = new File([versionOne.objects[`parts/local/${versionOne.jobs.pairs.unfinished}/0`]], "study.csv");
    const again = await send("POST", "/v1/jobs", withFiles(released.keyedSubmission, file), {
      "Idempotency-Key": "released",
    });
    expect(again.body.id).toBe(unfinished);
    for (const name of ["jobs", "jobs", "recordings"])
      for (const { id } of (await send("GET", `/v1/${name}`)).body[name]) await send("DELETE", `/v1/${name}/${id}`);
    await send("DELETE", `/v1/uploads/${released.upload}`);
    expect(store.objects.size).toBe(0);
  });

  test("an object that is cut or removed is noticed, even with no checksum", async () => {
    const { store, result } = restored({ manual: true });
    const { done } = released.jobs.each;
    const read = [...store.objects].filter(([key]) => key.includes(done) && !/work|started/.test(key));
    for (const [key, bytes] of read) {
      const cuts = [0, 8, bytes.length - 1].map((length) => bytes.slice(0, length));
      for (const left of key.startsWith("job-data") ? [...cuts, undefined] : cuts) {
        if (left) store.objects.set(key, left);
        else store.objects.delete(key);
        expect((await result(done)).body.code, key).toBe("storage-damaged");
      }
      store.objects.set(key, bytes);
    }
    expect(read.length).toBeGreaterThan(8);
  });
});
