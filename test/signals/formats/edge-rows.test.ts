import fc from "fast-check";
import { expect, test } from "vitest";
import { UNLIMITED } from "../../../core/budget.ts";
import { open, ramp, samplesOf, warningCodes } from "./opening.ts";

const x = ramp(100).map((i) => (((i * 37) % 23) * 8 + 13) / 64);
const total = x.reduce((sum, value) => sum + value, 0);
const timed = x.map((value, i) => `${i / 250},${value},${-value}`);
const untimed = x.map((value) => `${value},${-value}`);
const counts = x.map((value) => `${64 * value},${-64 * value}`);

test.each([
  ["counts with no time", ["t,a,b", ",100,100", ...timed]],
  ["counts", ["a,b", "100,100", ...untimed]],
  ["rates and gains", ["a,b", "250,500", "24,12", ...untimed]],
  ["a labelled row", ["t,a,b", "Gain,0.5,-0.5", ...timed]],
  ["two rows of statistics", ["t,a,b", ...timed, "", "Mean,1.5,-1.5", "SD,0.5,0.5"]],
  ["means with no label", ["t,a,b", ...timed, ",1.5,-1.5"]],
  ["totals with no label", ["a,b", ...untimed, `${total},${-total}`]],
  ["a count under one column", ["a", ...x, "100"]],
])("%s: left out, with a warning", async (_, lines) => {
  const recording = await open(lines.join("\n"));
  expect(await samplesOf(recording, "a")).toEqual(x);
  expect(new Set(warningCodes(recording))).toEqual(new Set(["unread-data"]));
});

test.each([
  ["a wild first row", ["a,b", "900.5,-700.25", ...untimed]],
  ["rates above whole numbers", ["a,b", "500,500", ...counts]],
  ["a first sample with no time", ["t,a,b", ",1.5,-1.5", ...timed]],
])("%s: may be a sample, so kept with a warning", async (_, lines) => {
  const recording = await open(lines.join("\n"));
  expect(await samplesOf(recording, "a")).toHaveLength(101);
  expect(warningCodes(recording)).toEqual(["doubtful-row"]);
});

test("a summary under a long table is no participant", async () => {
  const lines = ["id,re", ...ramp(12).map((i) => `P${i},${x[i]}`), "Mean,1.5", "SD,0.5"];
  expect((await (await open(lines.join("\n"))).readLabels(0, UNLIMITED)).at(-1)).toBe("P11");
});

test("noise, drift and rhythms keep every row, with no warning", async () => {
  const signal = fc.record({
    rows: fc.integer({ min: 4, max: 300 }),
    drift: fc.integer({ min: -20, max: 20 }),
    wave: fc.integer({ min: 0, max: 500 }),
    decimals: fc.integer({ min: 0, max: 3 }),
    noise: fc.array(fc.noBias(fc.integer({ min: -1e4, max: 1e4 })), { minLength: 600, maxLength: 600 }),
  });
  const check = async ({ rows, drift, wave, decimals, noise }) => {
    const cell = (i, k) => Number((drift * i + wave * Math.cos(i / 9 + k) + noise[2 * i + k] / 100).toFixed(decimals));
    const recording = await open(["a,b", ...ramp(rows).map((i) => `${cell(i, 0)},${cell(i, 1)}`)].join("\n"));
    expect([recording.channels[0].samples, recording.warnings]).toEqual([rows, []]);
  };
  await fc.assert(fc.asyncProperty(signal, check), { seed: 15, numRuns: 200 });
});
