import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { afterAll, expect, test, vi } from "vitest";
import { runOnCores } from "../../cli/cores/run-on-cores.ts";
import { progressLine } from "../../cli/progress-line.ts";
import { studyFiles } from "../../cli/study-files.ts";
import { createBudget, runOnRecordings } from "../../core/index.ts";
import { writeEdf } from "../../simulations/example/edf.ts";
import { createRandom } from "../../simulations/generators/random.ts";

/** The pieces that came from other threads. Each step waits for one, since these are done long before a thread can start. */
const crews = vi.hoisted(() => ({ elsewhere: [] as string[] }));
vi.mock("../../cli/cores/crew.ts", async (original) => {
  const real = await original<typeof import("../../cli/cores/crew.ts")>();
  const crewOf = (start) => {
    const threads: Worker[] = [];
    const crew = real.crewOf(() => threads[threads.push(start()) - 1]);
    const share = (step, pieces, work, onDone) => {
      const heard = threads.map(
        (thread) =>
          new Promise<void>((resolve, reject) => {
            const listen = ({ piece }) => {
              if (piece === undefined) return;
              crews.elsewhere.push(step.kind);
              thread.off("message", listen);
              resolve();
            };
            thread.on("message", listen).on("error", reject);
          }),
      );
      const patient = async (piece) => {
        if (heard.length > 0 && pieces > 1) await Promise.race(heard);
        return work(piece);
      };
      return crew.share(step, pieces, patient, onDone);
    };
    return { ...crew, share };
  };
  return { ...real, crewOf };
});

const folder = mkdtempSync(join(tmpdir(), "specstat-cores-"));
afterAll(() => rmSync(folder, { recursive: true }));
const { normal } = createRandom("cores");
const files = [0, 1, 2, 3, 4, 5].map((subject) => {
  const samples = () => Float64Array.from({ length: 64 * (20 + subject) }, normal);
  const channels = ["C3", "Cz", "C4", "Pz"].map((label) => ({ label, range: 10, samples: samples() }));
  const path = join(folder, `${subject}.edf`);
  writeFileSync(path, writeEdf({ remark: "noise", sampleRate: 64, channels, annotations: [] }));
  return path;
});
const common = { epochs: { seconds: 1 }, frequencies: { min: 4, max: 20 }, resamples: 199 };
const plenty = () => createBudget({ bytes: 2 ** 33, operations: 1e12 });

async function onCores(id, request, paths, options = {}) {
  const recordings = await studyFiles(paths);
  const answer = await runOnCores(id, request, { recordings, paths, budget: plenty(), threads: 2, ...options });
  return { answer, opened: new Set(recordings.opened.flat()) };
}

const study = { subjects: files.map((recording) => ({ recording })), measure: "coherence", correction: "tfce" };
const inBlocks = { channels: "all", groups: [{ epochs: { toSeconds: 10 } }, { epochs: { fromSeconds: 10 } }] };
// The threads take the first draw's scores from the parts, where one thread works them out.
const serial = {
  ...inBlocks,
  pMethod: "serial",
  transform: { type: "fourier", windowSeconds: 0.5 },
  frequencies: { min: 4, max: 30 },
  clusterAlpha: 0.3,
};

test.each([
  ["power-difference/t", { ...serial, correction: "cluster" }, files.slice(0, 1), ["cells", "draws"]],
  [
    "power-difference/t",
    { ...serial, correction: "tfce", alternative: "less" },
    files.slice(0, 1),
    ["cells", "filling", "enhancing"],
  ],
  ["coherence/parametric", { pairs: "all", correction: "cluster" }, files.slice(0, 1), ["cells", "draws"]],
  ["coherence/permutation", { x: "C3", y: "C4", correction: "max", resamples: 4999 }, files.slice(0, 1), ["cells"]],
  [
    "subjects/t",
    { ...study, pairs: "all", variables: { age: [1, 4, 2, 8, 5, 7] }, effect: "age" },
    files,
    ["counting", "reducing", "cells", "filling", "enhancing"],
  ],
])(
  "%s gives the same answer on two threads as on one",
  async (id, own, paths, steps) => {
    const request = { ...common, ...own };
    crews.elsewhere.length = 0;
    const spans = [];
    const report = (_, span) => span && spans.push(span);
    const { answer, opened } = await onCores(id, request, paths, { leastMs: 0, report });
    expect(crews.elsewhere).toEqual(steps);
    expect(answer).toEqual(await runOnRecordings(id, request, { recordings: await studyFiles(paths) }));
    expect(opened).toEqual(new Set(paths));
    expect(spans.length).toBeGreaterThan(0);
  },
  120_000,
);

test("a small request starts no thread", async () => {
  const started = vi.spyOn(Worker.prototype, "postMessage");
  await onCores("coherence/estimate", { ...common, pairs: "all" }, files.slice(0, 1));
  expect(started).not.toHaveBeenCalled();
});

test("shared work is still refused when it is more than the budget allows", async () => {
  const budget = createBudget({ bytes: 2 ** 33, operations: 1e7 });
  const request = { ...common, pairs: "all", resamples: 99_999, correction: "max" };
  const answer = onCores("coherence/permutation", request, files.slice(0, 1), { budget, leastMs: 0 });
  await expect(answer).rejects.toMatchObject({ code: "too-large" });
});

test("the progress line has a bar and the time left, once the pace is known", () => {
  expect(progressLine("Reading", undefined, 2500, 2500)).toBe("[2 s] Reading");
  const span = { started: 1000, ends: 41_000 };
  expect(progressLine("Resampling", span, 11_000, 11_000)).toBe("[#####---------------] about 30 s left. Resampling");
  expect(progressLine("Resampling", span, 50_000, 50_000)).toContain("#-] longer than expected");
});
