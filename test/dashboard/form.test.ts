import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { recordingsAmong } from "../../dashboard/analyse/recordings-among.ts";
import { catalogueOf, findMethod } from "../../dashboard/catalogue.ts";
import { fieldAtFault, fieldsOf } from "../../dashboard/form/field.ts";
import { adaptedTo, formOf, payloadOf, unchosen, withoutTestSettings } from "../../dashboard/form/form.ts";
import { form, testApp } from "../worker/test-app.ts";

const { send } = testApp();
const file = new File([readFileSync("examples/grip.edf")], "grip.edf");
const families = catalogueOf((await send("GET", "/v1/methods")).body, (await send("GET", "/openapi.json")).body);
const contents = (await send("POST", "/v1/inspect", form(["file", file]))).body;
const example = { name: file.name, recording: file.name, files: [file], contents };

function filledIn(id, own = {}, sources = [example]) {
  const edits = { "x.channel": "C3", "y.channel": "C4", ...own };
  const situation = { method: findMethod(families, id), sources, edits };
  const made = formOf(situation);
  return {
    missing: unchosen(made, edits)?.field,
    form: made,
    fields: fieldsOf(made.sections),
    ...payloadOf(made, situation, {}),
  };
}

const post = (id, json) => send("POST", `/v1/${id}`, form(["request", JSON.stringify(json)], ["file", file]));
const offered = families.flatMap(({ methods }) => methods).filter(({ groups }) => groups);

test.each(offered)("the form of $id, with only its channels chosen, is a request that it answers", async ({ id }) => {
  const edits = id.endsWith("/multiple") ? { given: "FDI" } : id.endsWith("/f-test") ? { frequencies: "20" } : {};
  const { status, body } = await post(id, filledIn(id, edits).json);
  // The file has no spikes, which is then the only fault.
  if (id.endsWith("/spike-ppc")) expect(body.detail).toMatch(/one must be a sampled field and the other its spikes/);
  else expect(status, body.detail).toBe(200);
});

test("every setting that a method offers has a control, once", () => {
  const elsewhere = ["recording", "read", "timeAxis", "groups", "groupBy", "pairBy", "adjacency"];
  for (const { id, fields } of offered) {
    const states = [{}, { "#sites": "some", "#view": "wavelets" }, { "#sites": "listed-pairs" }];
    const lists = states.map((state) => filledIn(id, { "#conditions": "2", ...state }).fields.map(({ path }) => path));
    const settable = Object.keys(fields).filter(
      (name) => fields[name].const === undefined && !elsewhere.includes(name),
    );
    expect(lists.flat().map((path) => path.split(".")[0])).toEqual(expect.arrayContaining(settable));
    for (const paths of lists) expect(new Set(paths).size).toBe(paths.length);
  }
});

test("text becomes the types that the API takes", () => {
  const edits = {
    "x.reference": "C4, FDI",
    "epochs.exclude": "0, 3",
    "epochs.maxPeakToPeak": '{"x": 200}',
    subtractEvoked: "true",
    "#frequencies": "bands",
    "frequencies.bands": "low beta: 13 to 20, gamma 30-45.5",
    "transform.type": "multitaper",
    "transform.timeBandwidth": " 2.5 ",
  };
  expect(filledIn("coherence/parametric", edits).json).toEqual({
    x: { channel: "C3", reference: ["C4", "FDI"] },
    y: "C4",
    epochs: { seconds: 1, exclude: [0, 3], maxPeakToPeak: { x: 200 } },
    subtractEvoked: true,
    frequencies: { bands: { "low beta": [13, 20], gamma: [30, 45.5] } },
    transform: { type: "multitaper", timeBandwidth: 2.5 },
  });
});

test("no channel is chosen for the user, unless the file has no other", () => {
  expect(filledIn("coherence/parametric", { "y.channel": undefined }).missing).toBe("y.channel");
  expect(filledIn("power/rank", { "x.channel": "a channel of an earlier file" }).missing).toBe("x.channel");
  expect(filledIn("power/rank", { "#sites": "some" }).missing).toBe("channels");
  const lone = { ...example, contents: { ...contents, channels: contents.channels.slice(2) } };
  expect(filledIn("power/rank", { "x.channel": undefined }, [lone])).toMatchObject({
    missing: undefined,
    json: { x: "FDI" },
  });
});

test.each([
  [{ "#sites": "all", "y.channel": "FDI", reference: "average" }, { channels: ["C3", "C4"] }],
  [{ "#sites": "some", channels: "C4", "y.channel": "FDI" }, { channels: ["C4"] }],
  [{ "#sites": "all-pairs" }, { pairs: [["C3", "C4"]] }],
  [{ "#sites": "some-pairs", channels: "FDI\nC3" }, { pairs: [["C3", "FDI"]] }],
  [
    { "#sites": "listed-pairs", pairs: "FDI & C3, C3&C4", "layout.neighbours": "C4 & FDI" },
    {
      pairs: [
        ["FDI", "C3"],
        ["C3", "C4"],
      ],
      layout: { neighbours: [expect.arrayContaining(["C4", "FDI"])] },
    },
  ],
])("the choice %j reaches the answer", async (edits, expected) => {
  expect((await post("coherence/parametric", filledIn("coherence/parametric", edits).json)).body).toMatchObject(
    expected,
  );
});

test.each([
  ["wavelets", { type: "morlet", cycles: 5, stepSeconds: 0.1 }],
  ["windows", { windowSeconds: 0.5, stepSeconds: 0.1 }],
])("a map by %s and its baseline are in plain view", (view, transform) => {
  const { json, form } = filledIn("power/estimate", { "#view": view, "baseline.toSeconds": "0.3" });
  expect([json.transform, json.baseline]).toEqual([transform, { toSeconds: 0.3 }]);
  expect(form.sections.flatMap(({ fields }) => fields.map(({ path }) => path))).toContain("baseline.toSeconds");
  expect(filledIn("power/estimate", { "baseline.toSeconds": "0.3" }).json.baseline).toBeUndefined();
});

test("ticked recordings are pooled", () => {
  const second = { ...example, name: "b.edf", recording: "b.edf", files: [new File([], "b.edf")] };
  const { json, files } = filledIn("power/rank", { recording: "b.edf\ngrip.edf" }, [example, second]);
  expect([json.recording, files.map(({ name }) => name)]).toEqual([
    ["grip.edf", "b.edf"],
    ["grip.edf", "b.edf"],
  ]);
});

test.each([
  ["a.edf b.edf", "a.edf | b.edf"],
  ["a.eeg b.vhdr a.vhdr b.eeg a.vmrk c.edf", "b.vhdr b.eeg | a.vhdr a.eeg a.vmrk | c.edf"],
  ["old.fdt new.set", "new.set old.fdt"],
  [
    "sub-1_run-1_eeg.edf sub-1_run-2_eeg.edf sub-1_run-2_events.tsv sub-1_electrodes.tsv sub-2_events.tsv",
    "sub-1_run-1_eeg.edf sub-1_electrodes.tsv | sub-1_run-2_eeg.edf sub-1_run-2_events.tsv sub-1_electrodes.tsv | sub-2_events.tsv",
  ],
])("the files %s are sorted into recordings", (names, sorted) => {
  const recordings = recordingsAmong(names.split(" ").map((name) => new File([], name)));
  expect(recordings.map((files) => files.map(({ name }) => name).join(" ")).join(" | ")).toBe(sorted);
});

test("what the form no longer shows is not sent", () => {
  const left = { "transform.cycles": "5", "frequencies.step": "2", statistic: "plv", channels: "C4", rectify: "y" };
  expect(filledIn("power/estimate", left).json).toEqual(filledIn("power/estimate").json);
});

test("another question keeps the data's settings and forgets the test's", () => {
  const edits = { "epochs.seconds": "2", alternative: "less", alpha: "0.2" };
  expect(withoutTestSettings(filledIn("power/rank", edits).form, edits)).toEqual({ "epochs.seconds": "2" });
});

test("the parametric test takes the same data and correction, without the first test's own options", async () => {
  const { json } = filledIn("coherence/permutation", { statistic: "plv", pMethod: "permutation", correction: "holm" });
  const rival = findMethod(families, "coherence/parametric");
  const { body } = await post(rival.id, adaptedTo(rival, json));
  expect(body.settings).toMatchObject({ correction: "holm", pMethod: "asymptotic" });
});

test("only the recordings in use are sent, and a stored one goes by its id", () => {
  const stored = { ...example, recording: "rec_1", files: [] };
  expect(filledIn("power/rank", {}, [stored, example])).toMatchObject({ json: { recording: "rec_1" }, files: [] });
  const { json, files } = filledIn("power-difference/t", {}, [stored, example]);
  expect([json.groups.map(({ recording }) => recording), files]).toEqual([["rec_1", "grip.edf"], [file]]);
});

test.each([
  ["x", "x.channel"],
  ["groups.1.epochs.event", "groups.1.epochs.event"],
  ["groups.1.epochs.seconds", "epochs.seconds"],
  ["epochs.exclude.2", "epochs.exclude"],
  ["frequencies", "frequencies.min"],
  ["file", undefined],
])("a problem with %s goes beside %s", (fault, path) => {
  expect(fieldAtFault(filledIn("power-difference/t").fields, fault)?.path).toBe(path);
});
