import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { flickerRecording } from "../../simulations/example/flicker.ts";
import { gripRecording } from "../../simulations/example/grip.ts";
import { scalpRecording } from "../../simulations/example/scalp.ts";
import { studyFiles } from "../../simulations/example/study.ts";
import { form, testApp } from "../worker/test-app.ts";

const bytes = readFileSync(new URL("../../examples/grip.edf", import.meta.url));

const scalp = readFileSync(new URL("../../examples/scalp.edf", import.meta.url));

async function analyse(method, request, file = new File([bytes], "grip.edf")) {
  const body = form(["file", file], ["request", JSON.stringify(request)]);
  const answer = await testApp().send("POST", `/v1/${method}`, body);
  expect(answer.status, answer.text).toBe(200);
  return answer.body;
}

const largest = ({ regions }) => regions.toSorted((a, b) => b.size - a.size)[0];
const during = (event) => ({ epochs: { event, seconds: 1 } });

function expectBeta(answer) {
  const { fromHz, toHz } = largest(answer);
  // The simulated rhythm peaks at 21 Hz.
  expect({ inBeta: fromHz >= 13 && toHz <= 30, spansPeak: fromHz < 21 && toHz > 21 }).toEqual({
    inBeta: true,
    spansPeak: true,
  });
}

test("the committed recording is what `npm run example` makes, is small, and says that it is simulated", () => {
  expect(bytes.equals(gripRecording())).toBe(true);
  expect(bytes.length).toBeLessThan(250_000);
  expect(bytes.toString("ascii", 0, 256)).toMatch(/SIMULATED.*EDF\+C/);
});

test("C3 and FDI are coupled in the beta band", async () => {
  expectBeta(await analyse("coherence/spatial-signed-rank", { x: "C3", y: "FDI", epochs: { seconds: 1 } }));
});

test("the coupling with the rectified muscle differs between rest and grip in the beta band", async () => {
  const request = { recording: "grip.edf", x: "C3", y: "FDI", rectify: ["y"], groups: ["rest", "grip"].map(during) };
  const answer = await analyse("coherence-difference/spatial-rank", request);
  expect(answer.n).toEqual([50, 50]);
  expectBeta(answer);
});

test.each([
  ["C3", "rest"],
  ["C4", "grip"],
])("%s is not coupled to the muscle during %s", async (x, event) => {
  const { regions } = await analyse("coherence/spatial-signed-rank", { x, y: "FDI", ...during(event) });
  expect(regions).toEqual([]);
});

test("the EEG has an alpha rhythm on a 1/f background", async () => {
  const request = { x: "C4", epochs: { seconds: 1 }, background: "fit", alternative: "greater" };
  const answer = await analyse("power/rank", request);
  expect(answer.significant[answer.frequencies.indexOf(10)]).toBe(true);
  expect(Math.abs(answer.backgroundExponent - 1)).toBeLessThan(0.2);
});

const ofScalp = (method, request) => analyse(method, { channels: "all", ...request }, new File([scalp], "scalp.edf"));
const rankedBy = ({ channels }, values) =>
  channels.toSorted((a, b) => values[channels.indexOf(a)] - values[channels.indexOf(b)]);

test("the committed scalp recording is what `npm run example` makes, and says that it is simulated", () => {
  expect(scalp.equals(scalpRecording())).toBe(true);
  expect(scalp.length).toBeLessThan(1_000_000);
  expect(scalp.toString("ascii", 0, 256)).toMatch(/SIMULATED.*EDF\+C/);
});

test("its alpha rises most at the back of the head when the eyes close", async () => {
  const groups = [30, 0].map((fromSeconds) => ({ epochs: { fromSeconds, toSeconds: fromSeconds + 30 } }));
  const request = { groups, epochs: { seconds: 1 }, frequencies: { bands: { alpha: [8, 12] } } };
  const answer = await ofScalp("power-difference/mann-whitney", request);
  expect(rankedBy(answer, answer.powerRatio.flat()).slice(-2).sort()).toEqual(["O1", "O2"]);
  expect(answer.significant[answer.channels.indexOf("O1")]).toEqual([true]);
});

test("its mu rhythm falls most at C3 after each cue", async () => {
  const answer = await ofScalp("power/estimate", {
    epochs: { event: "move", startSeconds: -1.6, seconds: 3.2 },
    transform: { type: "morlet", cycles: 5, stepSeconds: 0.2 },
    frequencies: [11],
    baseline: { fromSeconds: -1, toSeconds: -0.4 },
  });
  const change = answer.changeDb.map(([times]) => times[answer.times.indexOf(0.8)]);
  expect(rankedBy(answer, change)[0]).toBe("C3");
  expect(Math.min(...change)).toBeLessThan(-4);
});

const example = (path) => readFileSync(new URL(`../../examples/${path}`, import.meta.url));

test("the committed flicker and study are what `npm run example` makes, are small, and say that they are simulated", () => {
  const study = Object.entries(studyFiles()).map(([path, contents]) => [`study/${path}`, Buffer.from(contents)]);
  for (const [path, contents] of [["flicker.edf", flickerRecording()], ...study]) {
    expect(example(path).equals(contents), path).toBe(true);
    if (path.endsWith(".edf")) expect(example(path).toString("ascii", 0, 256)).toContain("SIMULATED");
  }
  expect(study.reduce((total, [, contents]) => total + contents.length, 0)).toBeLessThan(1_000_000);
});

test.each([
  ["flicker", [true, true, false]],
  ["blank", [false, false, false]],
])("the harmonics found during %s are those that were simulated", async (event, found) => {
  const request = { x: "Oz", epochs: { event, seconds: 2 }, frequencies: [7.5], harmonics: 3 };
  const answer = await analyse("steady-state/t2", request, new File([example("flicker.edf")], "flicker.edf"));
  expect(answer.significant).toEqual(found);
});
