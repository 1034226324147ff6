import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { catalogueOf, findMethod } from "../../dashboard/catalogue.ts";
import { fieldAtFault, fieldsOf } from "../../dashboard/form/field.ts";
import { adaptedTo, formOf, payloadOf, withoutTestSettings } from "../../dashboard/form/form.ts";
import { form, testApp } from "../worker/test-app.ts";

const { send } = testApp();
const file = new File([readFileSync("examples/grip.edf")], "grip.edf");
const families = catalogueOf((await send("GET", "/v1/methods")).body, (await send("GET", "/openapi.json")).body);
const contents = (await send("POST", "/v1/inspect", form(["file", file]))).body;
const example = { name: file.name, recording: file.name, files: [file], contents };

function filledIn(id, edits = {}, sources = [example]) {
  const situation = { method: findMethod(families, id), sources, edits };
  const made = formOf(situation);
  return { form: made, fields: fieldsOf(made.sections), ...payloadOf(made, situation, {}) };
}

const post = (id, json) => send("POST", `/v1/${id}`, form(["request", JSON.stringify(json)], ["file", file]));
const offered = families.flatMap(({ methods }) => methods).filter(({ groups }) => groups);

test.each(offered)("the untouched form of $id is a request that it answers", async ({ id }) => {
  const edits = id.endsWith("/multiple") ? { given: "FDI" } : id.endsWith("/f-test") ? { frequencies: "20" } : {};
  const { status, body } = await post(id, filledIn(id, edits).json);
  expect(status, body.detail).toBe(200);
});

test("every setting that a method offers has a control, once", () => {
  const elsewhere = ["recording", "read", "timeAxis", "groups", "groupBy", "pairBy", "adjacency"];
  for (const { id, fields } of offered) {
    const paths = filledIn(id, { "#conditions": "2" }).fields.map(({ path }) => path);
    const settable = Object.keys(fields).filter(
      (name) => fields[name].const === undefined && !elsewhere.includes(name),
    );
    expect(paths.map((path) => path.split(".")[0])).toEqual(expect.arrayContaining(settable));
    expect(new Set(paths).size).toBe(paths.length);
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

test("y starts as the next signal with the shape of x", () => {
  const channels = Object.entries({ a: 10, "a[0]": 1, b: 10 }).map(([name, segments]) => ({
    ...contents.channels[0],
    name,
    segments,
  }));
  const { json } = filledIn("coherence/parametric", {}, [{ ...example, contents: { ...contents, channels } }]);
  expect(json).toMatchObject({ x: "a", y: "b" });
});

test("what the form no longer shows is not sent", () => {
  const left = { "transform.cycles": "5", "frequencies.step": "2", statistic: "plv", "x.channel": "Oz", rectify: "y" };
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
