import { expect, test, vi } from "vitest";
import { run } from "../../../core/index.ts";
import { kindOf } from "../../../worker/jobs/kinds.ts";
import { MB } from "../../../worker/limits.ts";
import { noise } from "../../methods/signals.ts";
import { jobApp, request, tableFile, withFiles } from "./job-app.ts";

// So little work fills a task that every stage has several.
vi.mock("../../../worker/jobs/kind.ts", async (original) => ({ ...(await original()), TASK_OPERATIONS: 4e5 }));

const file = tableFile("study.csv", 1, ["a", "b", "flat", "c"]);
const layout = {
  neighbours: [
    ["a", "b"],
    ["b", "c"],
  ],
};
const plain = (answer) => JSON.parse(JSON.stringify(answer));

test.each([
  ["coherence/permutation", { pairs: "all", correction: "cluster" }],
  ["coherence/spatial-signed-rank", { pairs: "all", correction: "tfce" }],
  ["power/rank", { channels: "all", correction: "max" }],
  ["power/estimate", { channels: "all" }],
])("%s with %j answers as a job as it does directly, in every format", async (method, own) => {
  const { send, finish, result, status } = jobApp();
  const asked = { ...request, layout, resamples: 99, ...own };
  const direct = (query) => send("POST", `/v1/${method}${query}`, withFiles(asked, file));
  const { id, ...job } = await finish({ method, request: asked }, file);
  expect(job).toMatchObject({ failed: 0, overall: null });
  expect(job.results).toEqual([(await direct("")).body]);
  expect(kindOf("analysis").result.safeParse(job).error).toBeUndefined();
  expect((await status(id)).total).toBeGreaterThan(/cluster|tfce/.test(own.correction) ? 100 : 4);
  const [lines, want] = [await result(id, "?format=csv"), await direct("?format=csv")].map(({ text }) =>
    text.trimEnd().split("\r\n"),
  );
  expect(lines).toHaveLength(want.length);
  expect(lines.at(-1)).toContain(want.at(-1));
  expect((await result(id, "?format=vega-lite")).text).toEqual((await direct("?format=vega-lite")).text);
});

test("a request that is refused as too large says to use a job, which gives the answer", async () => {
  const { send, finish } = jobApp({ capacity: { bytes: 64 * MB, operations: 2e7 } });
  const x = Array.from({ length: 14 }, (_, epoch) => noise(epoch, 3, 32));
  const asked = { sampleRate: 32, x, channels: ["C3", "Cz", "C4"], correction: "tfce", resamples: 2999 };
  const refused = await send("POST", "/v1/power/rank", asked);
  expect([refused.status, refused.body.detail]).toEqual([413, expect.stringContaining("POST /v1/jobs")]);
  expect((await finish({ method: "power/rank", request: asked })).results).toEqual([plain(run("power/rank", asked))]);
});

test("a slip refuses the job, and results name their channels", async () => {
  const { submit, finish } = jobApp();
  const refused = await submit({ method: "power/rank", request, channels: ["a", "z"] }, file);
  expect([refused.status, refused.body.field]).toEqual([422, "request.channels.1"]);
  const each = await finish(
    { method: "coherence/parametric", request: { ...request, y: "c" }, each: [{ x: "a" }, { x: { channel: "b" } }] },
    file,
  );
  const pairs = await finish(
    { method: "coherence/parametric", request, pairs: "all", channels: ["a", "b", "c"] },
    file,
  );
  expect(each.entries).toEqual(pairs.entries.slice(1));
  expect(each.entries).toEqual([
    { x: "a", y: "c" },
    { x: "b", y: "c" },
  ]);
});
