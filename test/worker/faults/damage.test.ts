import "../short-pauses.ts";
import "../jobs/staged-kind.ts";
import seedrandom from "seedrandom";
import { describe, expect, test } from "vitest";
import { resumeJobs } from "../../../worker/jobs/runner.ts";
import { jobApp, method, request, tableFile, withFiles } from "../jobs/job-app.ts";
import { brainVisionFiles, edfFile, POWER_OF_E1 } from "../sample-files.ts";
import { sendParts } from "../test-app.ts";

const { send, store, services, jobs, asked, step, submit, faults } = jobApp({ manual: true });
const table = new File([(await tableFile().text()).split("\n").slice(0, 257).join("\n")], "study.csv");
const pairs = { method, request: { ...request, frequencies: [10, 11] }, pairs: "all", channels: ["a", "b", "c"] };
const staged = { kind: "staged", rows: 2, sums: 2, length: 10_000 };
const keyed = () => send("POST", "/v1/jobs", withFiles(pairs, table), { "Idempotency-Key": "k" });

async function runAll() {
  while (asked.size > 0) await step();
}

async function afterSteps(count, submitted) {
  const { id } = (await submitted).body;
  for (let i = 0; i < count && asked.size > 0; i++) await step();
  asked.clear();
  return id;
}

async function resultOf(id, query = "") {
  await send("GET", `/v1/jobs/${id}`);
  await runAll();
  const result = await send("GET", `/v1/jobs/${id}/result${query}`);
  const { error } = (await send("GET", `/v1/jobs/${id}`)).body;
  return error ? { status: error.status, body: error } : result;
}

const power = (recording) => send("POST", "/v1/power/estimate", { ...POWER_OF_E1, recording });
const completed = async (id) => {
  const answer = await send("POST", `/v1/uploads/${id}/complete`);
  return answer.status === 201 ? power(id) : answer;
};

const ids = {
  // Its part has several blocks.
  recording: (await send("POST", "/v1/recordings", edfFile(200))).body.id,
  upload: (await sendParts(send, brainVisionFiles(2))).id,
  done: await afterSteps(9, keyed()),
  queued: await afterSteps(0, submit(pairs, table)),
  unconcluded: await afterSteps(1, submit(pairs, table)),
  betweenStages: await afterSteps(3, submit(staged)),
  doneInStages: await afterSteps(9, submit(staged)),
};
const READERS = {
  recording: [power],
  upload: [completed],
  done: [resultOf, (id) => resultOf(id, "?format=csv"), (id) => resultOf(id, "?format=vega-lite")],
};
const readersOf = (name) => READERS[name] ?? [resultOf];

const whole = new Map(store.objects);
function restore() {
  store.objects.clear();
  for (const [key, bytes] of whole) store.objects.set(key, bytes);
  asked.clear();
}

const truth = {};
for (const [name, id] of Object.entries(ids)) {
  truth[name] = [];
  for (const read of readersOf(name)) truth[name].push(await read(id));
}

const random = seedrandom("1");
const anywhereIn = ({ length }) => Math.floor(random() * length);
const changedAt = (bytes, at) => bytes.with(at, bytes[at] ^ (1 << Math.floor(8 * random())));
const anotherLike = (key) =>
  [...whole].find(([other, bytes]) => other !== key && other.split("/")[0] === key.split("/")[0] && bytes.length)?.[1];

const HARMS = {
  removed: () => undefined,
  emptied: () => new Uint8Array(0),
  "cut to 8 bytes": (bytes) => bytes.slice(0, 8),
  "cut anywhere": (bytes) => bytes.slice(0, anywhereIn(bytes)),
  "cut by a byte": (bytes) => bytes.slice(0, -1),
  "changed in a bit": (bytes) => changedAt(bytes, anywhereIn(bytes)),
  "changed in its last byte": (bytes) => changedAt(bytes, bytes.length - 1),
  "changed in a digit": (bytes) => {
    const digits = [...bytes.keys()].filter((at) => bytes[at] >= 50 && bytes[at] <= 57);
    const at = digits[anywhereIn(digits)] ?? 0;
    return bytes.with(at, bytes[at] - 1);
  },
  "zeroed for 4 KB": (bytes) => bytes.slice().fill(0, bytes.length >> 1, (bytes.length >> 1) + 4096),
  "replaced by another": (bytes, key) => anotherLike(key) ?? bytes.toReversed(),
};

function harm(key, name) {
  restore();
  const bytes = whole.get(key).length > 0 || name === "removed" ? HARMS[name](whole.get(key), key) : Uint8Array.of(1);
  if (bytes) store.objects.set(key, bytes);
  else store.objects.delete(key);
}

const ownerOf = (key) => Object.keys(ids).find((name) => key.includes(ids[name])) ?? "done";
const plainly = (key) => key.replace(/local\/(\w{36}|\w{64})/, ownerOf(key));

test("the store holds every kind of object, and gives answers", () => {
  const kinds = [...whole.keys()].map((key) => key.split("/")).map((steps) => steps[steps[0] === "job-data" ? 3 : 0]);
  expect([...new Set(kinds)].sort().join(" ")).toBe(
    "adjusted answers arrays digests job-keys job-outcomes jobs parts recordings started summary.json unfinished-jobs uploads work.json",
  );
  expect(new Set(Object.values(truth).flatMap((answers) => answers.map(({ status }) => status)))).toEqual(
    new Set([200]),
  );
});

describe.each([...whole.keys()].map((key) => [plainly(key), key]))("%s", (_, key) => {
  const [owner, shelf] = [ownerOf(key), key.split("/")[0]];
  const route = { recording: "recordings", upload: "uploads" }[owner] ?? "jobs";

  test("however it is harmed, gives the right answer or names the damage, and can be deleted", async () => {
    for (const name of Object.keys(HARMS)) {
      harm(key, name);
      for (const [i, read] of readersOf(owner).entries()) {
        const { status, text, body } = await read(ids[owner]);
        if (status === 200) expect(text, name).toBe(truth[owner][i].text);
        else if (name === "removed" && /^(recordings|uploads|jobs)$/.test(shelf)) expect(status).toBe(404);
        else if (name === "removed" && owner === "upload") expect(body.detail).toContain("have not arrived");
        else {
          expect(body.code, `${name}: ${body.detail}`).toBe("storage-damaged");
          expect(body.detail).toContain(name === "removed" ? key.replace(/(digests\/\d+).*/, "$1") : key);
          expect(body.detail).toContain("DELETE /v1/");
        }
      }
      harm(key, name);
      for (let i = 0; i < 2; i++) await send("DELETE", `/v1/${route}/${ids[owner]}`);
      await send("DELETE", `/v1/recordings/${ids[owner]}`);
      expect([...store.objects.keys()].filter((left) => left.includes(ids[owner]))).toEqual([]);
    }
  });

  test("affects nothing else", async () => {
    harm(key, "cut to 8 bytes");
    const listings = [(await send("GET", "/v1/recordings")).body, (await send("GET", "/v1/jobs")).body];
    const isRecord = /^(recordings|jobs|job-outcomes)$/.test(shelf);
    expect(listings.flatMap(({ damaged = [] }) => damaged)).toEqual(
      isRecord ? [{ id: ids[owner], detail: expect.stringContaining(key) }] : [],
    );
    expect(listings[0].recordings.length + listings[1].jobs.length).toBe(6 - isRecord);
    await resumeJobs(services, jobs);
    for (const name of Object.keys(ids).filter((name) => name !== owner))
      expect((await readersOf(name)[0](ids[name])).text, name).toBe(truth[name][0].text);
  });
});

test("damage to a piece of an unfinished job is mended by computing it again", async () => {
  for (const key of whole.keys()) {
    const owner = ownerOf(key);
    if (owner.startsWith("done") || !/answers|arrays|digests/.test(key)) continue;
    for (const name of ["removed", "changed in a bit"]) {
      harm(key, name);
      expect((await resultOf(ids[owner])).text, key).toBe(truth[owner][0].text);
    }
  }
});

test("a damaged claim on an Idempotency-Key is named, and the key of a deleted job can be used again", async () => {
  const claim = [...whole.keys()].find((key) => key.startsWith("job-keys/"));
  harm(claim, "changed in a digit");
  expect((await keyed()).body).toMatchObject({ code: "storage-damaged", detail: expect.stringContaining(claim) });
  harm(`jobs/local/${ids.done}.json`, "emptied");
  await send("DELETE", `/v1/jobs/${ids.done}`);
  expect((await resultOf((await keyed()).body.id)).text).toBe(truth.done[0].text);
});

test("a stray file or a damaged record stops no other job from resuming, and the log names the record", async () => {
  const record = `jobs/local/${ids.queued}.json`;
  harm(record, "cut anywhere");
  const folders = [...whole.keys()].flatMap((key) => [...key.matchAll(/\//g)].map(({ index }) => key.slice(0, index)));
  for (const folder of folders) store.objects.set(`${folder}/desktop.ini`, Uint8Array.of(1));
  faults.length = 0;
  await resumeJobs(services, jobs);
  expect([...asked.values()].map(({ id }) => id).sort()).toEqual([ids.unconcluded, ids.betweenStages].sort());
  expect(faults).toMatchObject([{ damaged: record }]);
  expect((await send("GET", "/v1/recordings?limit=1")).body).toMatchObject({ recordings: [{}], nextCursor: null });
  store.objects.set(record, whole.get(record));
  for (const name of Object.keys(ids)) expect((await readersOf(name)[0](ids[name])).text).toBe(truth[name][0].text);
});
