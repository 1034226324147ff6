import "../short-pauses.ts";
import "../jobs/staged-kind.ts";
import { expect, test, vi } from "vitest";
import { jobApp, method, request, tableFile, withFiles } from "../jobs/job-app.ts";
import { stagedResult } from "../jobs/staged-kind.ts";
import { brainVisionFiles } from "../sample-files.ts";
import { form, memoryStore, sendParts } from "../test-app.ts";

const staged = { kind: "staged", rows: 2, sums: 2, length: 1000 };

/** A write fails as on a full disk unless `hasRoom` says otherwise. */
function onDisk(hasRoom, options) {
  const sound = memoryStore();
  const full = Object.assign(new Error("no space left on device, write '/private/path'"), { code: "ENOSPC" });
  const checked = (write) => (key, bytes) => (hasRoom(key, sound.objects) ? write(key, bytes) : Promise.reject(full));
  return jobApp({ store: { ...sound, put: checked(sound.put), putNew: checked(sound.putNew) }, ...options });
}

async function inParts(send) {
  const { id } = await sendParts(send, brainVisionFiles(1));
  return send("POST", `/v1/uploads/${id}/complete`);
}

test.each([
  ["a file", 5, (send) => send("POST", "/v1/recordings", form(...brainVisionFiles(1).map((file) => ["file", file])))],
  ["an upload in parts", 5, inParts],
  [
    "a job",
    5,
    (send) =>
      send("POST", "/v1/jobs", withFiles({ method, request, pairs: "all" }, tableFile()), { "Idempotency-Key": "k" }),
  ],
])("%s that fills the disk at any of its %i writes says so, and leaves nothing", async (_, writes, store) => {
  for (let room = 0; room <= writes; room++) {
    const { send, store: disk } = onDisk((_, objects) => objects.size < room, { manual: true });
    const problems = [];
    const noting = (...call) =>
      send(...call).then((answer) => (answer.status < 400 || problems.push(answer)) && answer);
    await store(noting).catch(() => {});
    if (room === writes) expect(problems).toEqual([]);
    else {
      expect(problems[0].body).toMatchObject({ status: 507, code: "storage-full" });
      expect([problems[0].text.includes("private"), disk.objects.size]).toEqual([false, 0]);
    }
  }
});

test.each([
  ["its own data fill the disk", (objects) => objects.size < 4, "cancelled"],
  ["something else does", () => false, 404],
])("a job can be cancelled when %s", async (_, hasRoom, afterwards) => {
  let isFull = false;
  const { send, submit, step, status, store } = onDisk((_, objects) => !isFull || hasRoom(objects), { manual: true });
  const { id } = (await submit(staged)).body;
  await step();
  isFull = true;
  expect(await send("DELETE", `/v1/jobs/${id}`)).toMatchObject({ status: 200, body: { status: "cancelled" } });
  expect((await status(id)).status).toBe(afterwards);
  await send("DELETE", `/v1/jobs/${id}`);
  expect(store.objects.size).toBe(0);
});

test("a job that cannot write says why, holds up no other, and goes on when there is room", async () => {
  let stuck = "none";
  const { submit, status, result, jobs } = onDisk((key) => !key.includes(`${stuck}/digests`));
  stuck = (await submit(staged)).body.id;
  const other = (await submit(staged)).body.id;
  while ((await status(other)).status !== "done") await new Promise(setImmediate);
  await vi.waitFor(async () => expect((await status(stuck)).heldUpBy).toMatchObject({ code: "storage-full" }));
  const id = stuck;
  stuck = "none";
  await jobs.idle();
  expect([(await result(id)).body, (await status(id)).heldUpBy]).toEqual([stagedResult(staged), undefined]);
});
