import Papa from "papaparse";
import { describe, expect, test, vi } from "vitest";
import { findMethod, methods, run } from "../../../core/index.ts";
import { kindOf } from "../../../worker/jobs/kinds.ts";
import { LIMITS, MB } from "../../../worker/limits.ts";
import { edfFile } from "../sample-files.ts";
import { form } from "../test-app.ts";
import { jobApp, method, request, tableFile, withFiles } from "./job-app.ts";

const seen = vi.hoisted(() => ({ transforms: 0 }));
vi.mock("../../../core/transforms/plan.ts", async (original) => {
  const { planTransform } = await original();
  const counted = (transform) => ({ ...transform, rows: (...args) => ++seen.transforms && transform.rows(...args) });
  // The searches for drift and mains look at a few bins of each entry's signals, as amplitudes, and are not counted.
  const plan = (request, samplings) =>
    (request.scaling === "density" ? counted : (same) => same)(planTransform(request, samplings));
  return { planTransform: plan };
});

vi.mock("../../../core/report/figures/index.ts", async (original) => {
  const figures = await original();
  const matrixFigure = (matrix, options) => figures.matrixFigure(Object.assign(seen, { matrix }).matrix, options);
  return { ...figures, matrixFigure };
});

const { send, submit, finish, result, store } = jobApp();
const file = tableFile();
const direct = async (changes, ...files) =>
  (await send("POST", `/v1/${method}`, withFiles({ ...request, ...changes }, ...files))).body;
const csvOf = async (id) =>
  Papa.parse((await result(id, "?format=csv")).text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

describe("entries", () => {
  test("all pairs come in the order of the channels, each as its direct call answers", async () => {
    const { id: _, ...answer } = await finish({ method, request, pairs: "all" }, file);
    const pairs = ["ab", "ac", "ad", "bc", "bd", "cd"].map(([x, y]) => direct({ x, y }, file));
    expect(answer.results).toEqual(await Promise.all(pairs));
    expect(answer).toMatchObject({ method, channels: ["a", "b", "c", "d"], failed: 0 });
    expect(kindOf("analysis").result.safeParse(answer).error).toBeUndefined();
  });

  test("pairs can be among listed channels, with a new reference", async () => {
    const { results } = await finish({ method, request, pairs: "all", channels: ["C", "a"], reference: "d" }, file);
    const [x, y] = ["C", "a"].map((channel) => ({ channel, reference: "d" }));
    expect(results).toEqual([await direct({ x, y }, file)]);
  });

  test("each replaces fields, those of epochs one by one, across stored recordings and files", async () => {
    const stored = (await send("POST", "/v1/recordings", form(["file", tableFile("study.csv", 2)]))).body.id;
    const each = [{ recording: stored }, { y: "c" }, { epochs: { toSeconds: 10 } }, { frequencies: null }];
    const { results } = await finish({ method, request: { ...request, x: "a", y: "b" }, each }, file);
    const meant = each.with(2, { epochs: { seconds: 1, toSeconds: 10 } });
    expect(results).toEqual(await Promise.all(meant.map((changes) => direct({ x: "a", y: "b", ...changes }, file))));
  });

  test("a form's plain fields are typed by the method", async () => {
    const fields = `method=${method}&request.sampleRate=64&request.epochs.seconds=1&request.x=a&request.y=b&each.0.alpha=0.01&overall.alpha=0.1`;
    const { results, overall } = await finish(form(["file", file], ...new URLSearchParams(fields)));
    expect([results[0].settings.alpha, overall.alpha]).toEqual([0.01, 0.1]);
  });

  test.each(methods.map(({ id }) => id))("%s runs as a job, in JSON and CSV", async (id) => {
    const { example } = findMethod(id);
    const job = await finish({ method: id, request: example });
    expect(job.results).toEqual([JSON.parse(JSON.stringify(run(id, example)))]);
    const { data } = Papa.parse((await send("POST", `/v1/${id}?format=csv`, example)).text.trim(), {
      header: true,
      dynamicTyping: true,
    });
    expect(await csvOf(job.id)).toMatchObject(data);
  });

  // The tests of spikes read samples, so nothing is kept for them.
  const onSignals = methods.filter(({ stages, request }) => stages && "transform" in request.shape);
  test.each(onSignals.map(({ id }) => id))("%s answers from kept channels as it does from fresh ones", async (id) => {
    const { example, stages } = findMethod(id);
    const { x, y, given, groups, sampleRate, frequencies, ...options } = example;
    const shared = {
      ...request,
      ...(!stages.input.phaseLocked && { transform: { type: "multitaper", timeBandwidth: 2 } }),
      ...options,
      ...(Array.isArray(frequencies) && { frequencies: [10] }),
      ...(stages.input.signals.includes("y") && { y: "b" }),
      ...(given && { given: "d" }),
      ...(groups && { groups: [{ epochs: { toSeconds: 10 } }, { epochs: { fromSeconds: 10 } }] }),
    };
    const each = [{ x: "a", subtractEvoked: !stages.input.phaseLocked }, { x: "c" }, { x: "a" }];
    const { results, failed } = await finish({ method: id, request: shared, each }, file);
    const answers = each.map((changes) => send("POST", `/v1/${id}`, withFiles({ ...shared, ...changes }, file)));
    expect(results).toEqual((await Promise.all(answers)).map(({ body }) => body));
    expect(failed).toBe(0);
  });

  test("a bad channel fails its own entries, with the direct call's problem", async () => {
    const withFlat = tableFile("study.csv", 1, ["flat", "a", "b"]);
    const each = [{ x: "flat" }, { x: "b" }, { x: "nowhere" }];
    const job = await finish({ method, request: { ...request, y: "a" }, each }, withFlat);
    for (const i of [0, 2])
      expect(job.results[i]).toEqual({ ...(await direct({ y: "a", ...each[i] }, withFlat)), entry: each[i] });
    expect(job.results.map(({ code }) => code)).toEqual(["flat-signal", undefined, "unknown-channel"]);
    expect(job.overall).toMatchObject({ cells: 5, results: [null, {}, null], warnings: [{ code: "entries-failed" }] });
    const rows = await csvOf(job.id);
    expect(rows.map(({ entry }) => entry)).toEqual([0, 1, 1, 1, 1, 1, 2]);
    expect(rows[6]).toMatchObject({ x: "nowhere", p: null, error: "unknown-channel", detail: job.results[2].detail });
  });

  test("an entry has all the memory of a direct call, though the task keeps channels", async () => {
    const { finish, send } = jobApp({ capacity: { bytes: 32.01 * MB, operations: 1e10 } });
    const whole = { ...request, x: "a", y: "b" };
    const { results } = await finish({ method, request: whole }, file);
    expect(results).toEqual([(await send("POST", `/v1/${method}`, withFiles(whole, file))).body]);
    expect(results[0].p).toHaveLength(5);
  });

  test("the 120 pairs of 16 channels take 16 transforms and a few passes over the file", async () => {
    const { submit, step, store, asked } = jobApp({ manual: true });
    await submit({ method, request: { epochs: { seconds: 1 }, frequencies: [10] }, pairs: "all" }, edfFile(8, 16));
    const get = vi.spyOn(store, "get");
    seen.transforms = 0;
    while (asked.size > 0) await step();
    expect(seen.transforms).toBe(16);
    expect(get.mock.calls.filter(([key]) => key.startsWith("parts/")).length).toBeLessThan(8);
  });
});

describe("the correction across the job", () => {
  const pairs = (changes, overall) =>
    finish({ method, request: { ...request, ...changes }, pairs: "all", overall }, file);
  const flat = (results, column) => results.flatMap((entry) => entry[column].flat());

  test("takes every cell of every entry as one family, in the shape of p", async () => {
    const { id, results, overall } = await pairs({ transform: { windowSeconds: 0.5 } }, { correction: "bonferroni" });
    const p = flat(results, "p");
    expect(overall).toMatchObject({ correction: "bonferroni", alpha: 0.05, cells: 6 * 3 * 3 });
    expect(flat(overall.results, "pAdjusted")).toEqual(p.map((value) => Math.min(1, 54 * value)));
    expect(overall.results[0].significant[1]).toEqual([true, true, true]);
    expect(overall.significantCells).toBe(p.filter((value) => 54 * value <= 0.05).length);
    const rows = await csvOf(id);
    expect(rows.map((row) => row["overall.pAdjusted"])).toEqual(flat(overall.results, "pAdjusted"));
    expect(rows.at(-1)).toMatchObject({ entry: 5, x: "c", y: "d", p: p.at(-1), "overall.significant": false });
  });

  test.each([
    [{}, "bh", 0.05],
    [{ correction: "by", alpha: 0.01 }, "by", 0.01],
    [{ correction: "max", resamples: 99 }, "holm", 0.05],
    [{ correction: "cluster", resamples: 99 }, "holm", 0.05],
    [{ correction: "bandwidth" }, "holm", 0.05],
  ])("with %j is %s, on the uncorrected p", async (changes, correction, alpha) => {
    const { results, overall } = await pairs(changes);
    const { pAdjusted } = run("p-values/adjust", { p: flat(results, "p"), correction, alpha });
    expect(flat(overall.results, "pAdjusted")).toEqual(pAdjusted);
    expect([overall.correction, overall.alpha]).toEqual([correction, alpha]);
    expect(overall.warnings.map(({ code }) => code)).toEqual(correction === "holm" ? ["overall-holm"] : []);
  });

  test("warns when the draws cannot give a p small enough for the family", async () => {
    const codes = async (resamples) =>
      (await pairs({ pMethod: "permutation", resamples, correction: "holm" })).overall.warnings.map(({ code }) => code);
    expect([await codes(199), await codes(1999)]).toEqual([["few-resamples"], []]);
  });

  test("is null for an estimate", async () => {
    expect((await finish({ method: "coherence/estimate", request, pairs: "all" }, file)).overall).toBeNull();
  });
});

describe("the figure", () => {
  test("gives each pair its strongest cell, and a spot where the correction across the job leaves one", async () => {
    const { id, results } = await finish(
      { method, request, pairs: "all" },
      tableFile("t.csv", 1, ["a", "b", "c", "flat"]),
    );
    const { headers, text } = await result(id, "?format=svg");
    expect([headers.get("Content-Type"), text.slice(0, 4)]).toEqual(["image/svg+xml", "<svg"]);
    expect(text).toContain("at 8 to 12 Hz");
    const peak = (i) => Math.max(...results[i].magnitude);
    expect(seen.matrix.pairs.map(({ x, y, value, significant }) => [x + y, value, Boolean(significant)])).toEqual([
      ["ab", peak(0), true],
      ["ac", peak(1), false],
      ["aflat", null, false],
      ["bc", peak(3), false],
      ["bflat", null, false],
      ["cflat", null, false],
    ]);
  });

  test("shows the evidence where there is no one coherence, and needs pairs", async () => {
    const groups = [{ epochs: { toSeconds: 10 } }, { epochs: { fromSeconds: 10 } }];
    const job = await finish(
      { method: "coherence-difference/jackknife", request: { ...request, groups }, pairs: "all" },
      file,
    );
    expect((await result(job.id, "?format=vega-lite")).body.$schema).toContain("vega-lite");
    expect(seen.matrix.pairs[4].value).toBe(-Math.min(...job.results[4].log10P));
    const { id } = await finish({ method, request: { ...request, x: "a", y: "b" }, each: [{}, {}] }, file);
    expect((await result(id, "?format=svg")).body).toMatchObject({ status: 400, field: "format" });
  });
});

describe("a submission is refused, and stores nothing,", () => {
  const each = [{ x: "a" }, { x: "b" }];
  const many = (count) => Array(count).fill({ x: "a", y: "b" });
  test.each([
    ["an unknown method", { method: "coherence/parametrc" }, 404, "method"],
    ["an unknown kind", { kind: "swep" }, 400, "kind"],
    ["an unknown field", { pair: "all" }, 400, "pair"],
    ["a slip in the request", { request: { alfa: 1 }, pairs: "all" }, 400, "request.alfa"],
    ["a slip in one entry", { each: [...many(3), { alpha: 2 }, ...many(9)] }, 400, "each.3.alpha"],
    ["no entries", { each: [] }, 400, "each"],
    ["a signal that no entry has", { each }, 400, "request.y"],
    ["an unknown shared channel", { each, request: { ...request, y: "z" } }, 422, "request.y"],
    [
      "an unknown event",
      { pairs: "all", request: { ...request, epochs: { event: "go", seconds: 1 } } },
      422,
      "request.epochs.event",
    ],
    ["an unknown recording", { pairs: "all", request: { recording: "other.csv" } }, 404, "request.recording"],
    ["each with pairs", { each, pairs: "all" }, 400, "each"],
    ["channels without pairs or y", { pairs: undefined, channels: ["a", "b"] }, 400, "request.y"],
    ["pairs with x", { pairs: "all", request: { ...request, x: "a" } }, 400, "pairs"],
    ["pairs for one signal", { method: "power/rank", pairs: "all" }, 400, "pairs"],
    ["an unknown listed channel", { pairs: "all", channels: ["a", "z"] }, 422, "channels.1"],
    ["a channel listed twice", { pairs: "all", channels: ["a", "b", "A"] }, 400, "channels.2"],
    ["an overall rule that needs draws", { pairs: "all", overall: { correction: "max" } }, 400, "overall.correction"],
    ["too many entries", { each: many(LIMITS.jobEntries + 1) }, 413, "each"],
    [
      "too many cells",
      { each: many(30_000), request: { ...request, epochs: { seconds: 4 }, frequencies: null } },
      413,
      "request.frequencies",
    ],
    ["too much JSON", { request: { ...request, x: Array(LIMITS.jobJsonBytes / 16).fill(1 / 3), y: "b" } }, 413, null],
  ])("for %s", async (_, changes, status, field) => {
    const before = store.objects.size;
    expect((await submit({ method, request, ...changes }, file)).body).toMatchObject({ status, field });
    expect(store.objects.size).toBe(before);
  });
});
