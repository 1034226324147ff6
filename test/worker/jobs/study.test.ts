import { expect, test, vi } from "vitest";
import { resumeJobs } from "../../../worker/jobs/runner.ts";
import { performTask } from "../../../worker/jobs/tasks.ts";
import { gaussian, range, recordingText } from "../../subjects/people.ts";
import { jobApp, withFiles } from "./job-app.ts";

// So little work fills a task that every stage has several.
vi.mock("../../../worker/jobs/kind.ts", async (original) => ({ ...(await original()), TASK_OPERATIONS: 4e5 }));

const ids = range(8).map((s) => `sub-0${s}`);
// The first subject has a channel that the others lack, and the last has the fewest epochs.
const channelsOf = (s) => ["O1", "Pz", ...(s === 0 ? ["Fz"] : []), "Cz"];
const recordings = ids.flatMap((id, s) =>
  ["closed", "open"].map((task) => {
    const text = recordingText(id + task, { rhythm: +(task === "closed"), seconds: 14 - s, channels: channelsOf(s) });
    return new File([text], `${id}_task-${task}_eeg.csv`);
  }),
);
const files = [
  ...recordings,
  new File([`participant_id\tgroup\n${ids.map((id, s) => `${id}\t${"ab"[s % 2]}`).join("\n")}`], "participants.tsv"),
];
const request = { channels: "all", conditions: ["closed", "open"], epochs: { seconds: 1 }, frequencies: [9, 10, 11] };

test.each([
  ["subjects/t", { correction: "cluster", transform: { type: "morlet", cycles: 3, stepSeconds: 0.25 } }],
  ["subjects/rank", { pairs: "all", effect: "group", correction: "tfce" }],
  ["subjects/anova", { correction: "max" }],
  ["subjects/estimate", {}],
])("%s with %j answers as a job as it does directly", async (method, own) => {
  const { send, finish, result } = jobApp();
  const direct = (query) => send("POST", `/v1/${method}${query}`, withFiles({ ...request, ...own }, ...files));
  const { id, results, failed } = await finish({ method, request: { ...request, ...own } }, ...files);
  expect([failed, results]).toEqual([0, [(await direct("")).body]]);
  expect((await result(id, "?format=csv")).text).toContain(
    (await direct("?format=csv")).text.trimEnd().split("\r\n").at(-1),
  );
});

test("ready values go straight to the map", async () => {
  const { send, finish } = jobApp();
  const asked = { values: gaussian(1, 9, 6), correction: "cluster" };
  expect((await finish({ method: "subjects/t", request: asked })).results).toEqual([
    (await send("POST", "/v1/subjects/t", asked)).body,
  ]);
});

test("subjects are spread over the lanes, and a new server takes up only those that are left", async () => {
  const first = jobApp({ manual: true });
  const { id } = (await first.submit({ method: "subjects/t", request }, ...files)).body;
  const lanes = [...first.asked.values()];
  expect(lanes.length).toBeGreaterThan(2);
  await performTask(first.services, lanes[1]);
  const [done, stored] = [(await first.status(id)).completed, new Map(first.store.objects)];
  expect(done).toBeGreaterThan(0);

  const second = jobApp({ store: first.store });
  await resumeJobs({ store: first.store }, second.jobs);
  await second.jobs.idle();
  for (const [key, bytes] of stored) if (key.includes("arrays/")) expect(first.store.objects.get(key)).toBe(bytes);
  const direct = await second.send("POST", "/v1/subjects/t", withFiles(request, ...files));
  expect((await second.result(id)).body.results).toEqual([direct.body]);
});

test("a slip refuses the job, and a later subject's fault fails it by name", async () => {
  const { submit, jobs, status } = jobApp();
  const refused = await submit({ method: "subjects/t", request: { ...request, effect: "age" } }, ...files);
  expect([refused.status, refused.body.field]).toEqual([400, "request.effect"]);
  const { id } = (await submit({ method: "subjects/t", request: { ...request, channels: ["Fz"] } }, ...files)).body;
  await jobs.idle();
  expect((await status(id)).error).toMatchObject({
    code: "unknown-channel",
    detail: expect.stringMatching(/^Subject "sub-0[1-7]"/),
  });
});
