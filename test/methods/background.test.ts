// The fitted background, against the spectra that the generator was given.
import { expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { signalModel } from "../../simulations/generators/model.ts";
import { spectrumShape } from "../../simulations/generators/noise.ts";
import { createRandom } from "../../simulations/generators/random.ts";
import { simulate } from "../../simulations/generators/simulate.ts";
import { codes, noise, refusal } from "./signals.ts";

const model = (shape, more) => signalModel.parse({ sampleRate: 128, epochs: 120, noise: shape, ...more });
const epochsOf = (shape, seed = 0, more) => simulate(model(shape, more), createRandom("background", seed)).x;
const fitted = (x, options, id = "power/rank") =>
  run(id, { sampleRate: 128, x, background: "fit", alternative: "greater", ...options });
/** A wavelet that is cut off by the epoch's end spreads a peak far wider, so those cells are passed over. */
const found = ({ frequencies, significant, edge }) =>
  frequencies.filter((_, row) => [significant[row]].flat().some((flag, time) => flag && !edge?.[row][time]));
const average = (values) => values.reduce((a, b) => a + b) / values.length;

const KNEE = { exponent: 2, kneeHz: 15, knee: "round" };
const ROLL_OFF = { exponent: 1, lowPass: { hertz: 35 } };
const BENT = [
  ["a knee", KNEE],
  ["a floor", { exponent: 2, floorHz: 15 }],
  ["a roll-off", ROLL_OFF],
  ["a knee and a floor", { exponent: 3, kneeHz: 8, knee: "round", floorHz: 20 }],
  ["a steep knee and a far floor", { exponent: 4, kneeHz: 5, knee: "round", floorHz: 25 }],
  ["a high-pass and a roll-off", { highPass: { hertz: 8, order: 2 }, lowPass: { hertz: 40 }, filteredFloor: 0.01 }],
];

test.each(BENT)("with %s the background is the true one, and hardly a run has a peak", (_, shape) => {
  const answers = Array.from({ length: 12 }, (_, seed) => fitted(epochsOf(shape, seed)));
  expect(answers.filter((answer) => found(answer).length > 0).length).toBeLessThanOrEqual(2);
  expect(answers.flatMap(codes)).toEqual([]);
  const error = (hz) =>
    answers.reduce((total, { background }) => total + Math.log(background[hz - 1]) / answers.length, 0) -
    Math.log(spectrumShape(model(shape).noise, hz));
  for (const hz of [6, 10, 30, 40, 55]) expect(Math.abs(error(hz) - error(20))).toBeLessThan(0.15);
});

test("a power law takes a roll-off for a peak, and says that it may", () => {
  const answer = fitted(epochsOf(ROLL_OFF), { background: "power-law" });
  expect(found(answer).length).toBeGreaterThan(5);
  expect(codes(answer)).toContain("published-form");
});

test("a narrow and a broad peak are found, measured, and left out of the background", () => {
  const shape = { ...KNEE, rhythm: { hertz: 12, widthHz: 2, height: 4 } };
  const tones = [{ hertz: 40, amplitude: 0.15, phase: "random" }];
  const answers = Array.from({ length: 8 }, (_, seed) => fitted(epochsOf(shape, seed, { tones })));
  for (const answer of answers) expect(found(answer)).toEqual(expect.arrayContaining([11, 12, 13, 40]));
  for (const hz of [12, 40]) {
    const nearest = ({ peaks }) => Math.min(...peaks.map(({ frequencyHz }) => Math.abs(frequencyHz - hz)));
    expect(average(answers.map(nearest))).toBeLessThan(0.5);
  }
  expect(
    Math.abs(average(answers.map(({ power, background }) => Math.log(power[11] / background[11] / 5)))),
  ).toBeLessThan(0.35);
});

test.each([
  ["1/f", { exponent: 1 }],
  ["a knee beneath it", { ...KNEE, kneeHz: 10 }],
  ["a knee and a floor", { exponent: 3, kneeHz: 5, knee: "round", floorHz: 14 }],
])("broad alpha of 2.5 times the background is mostly found, on %s", (_, shape) => {
  const rhythm = { hertz: 10, widthHz: 2, height: 1.5 };
  const answers = Array.from({ length: 12 }, (_, seed) => fitted(epochsOf({ ...shape, rhythm }, seed)));
  expect(answers.filter((answer) => found(answer).includes(10)).length).toBeGreaterThanOrEqual(8);
});

test.each([
  ["several tapers", { transform: { type: "multitaper", timeBandwidth: 2 } }],
  ["wavelets", { transform: { type: "morlet", stepSeconds: 0.5 }, frequencies: { min: 8, max: 50, step: 1 } }],
  ["sliding windows", { transform: { windowSeconds: 0.5, stepSeconds: 0.5 } }],
  ["bands", { frequencies: { bands: { theta: [4, 8], beta: [17, 23], gamma: [30, 45] } } }],
  ["clusters", { correction: "cluster", resamples: 199 }],
  ["the largest statistic", { correction: "max", resamples: 199 }],
  ["both tails", { alternative: "two-sided", correction: "holm" }],
  ["z-scores", {}, "power/z-score"],
])("a peak before a roll-off is found, and nothing else, with %s", (_, options, id) => {
  const hz = found(fitted(epochsOf({ ...ROLL_OFF, rhythm: { hertz: 20, widthHz: 1, height: 8 } }), options, id));
  expect(hz).toContain(20);
  expect(hz.filter((value) => value < 12 || value > 28)).toEqual([]);
});

/** White noise with this gain in amplitude at each whole frequency. */
function shaped(gain, seed = 0) {
  const waves = Array.from({ length: 126 }, (_, i) =>
    Float64Array.from({ length: 128 }, (_, t) =>
      Math.cos((Math.PI * ((i >> 1) + 1) * t) / 64 + (i % 2) * (Math.PI / 2)),
    ),
  );
  const gains = waves.map((_, i) => gain((i >> 1) + 1));
  return noise(`shaped ${seed}`, 120, 126).map((weights) =>
    waves[0].map((_, t) => waves.reduce((total, wave, i) => total + gains[i] * weights[i] * wave[t], 0)),
  );
}
const dip = (hz, centre, width) => 1 - 0.95 * Math.exp(-0.5 * ((hz - centre) / width) ** 2);

test("a notch against mains is part of the background", () => {
  const answers = Array.from({ length: 12 }, (_, seed) => fitted(shaped((hz) => dip(hz, 50, 2) / Math.sqrt(hz), seed)));
  expect(answers.filter((answer) => found(answer).length > 0).length).toBeLessThanOrEqual(2);
  expect(answers.flatMap(codes)).toEqual([]);
  for (const { background } of answers) expect(background[49]).toBeLessThan(background[59] / 10);
});

test.each([
  ["a narrow trough", (hz) => dip(hz, 25, 1) / Math.sqrt(hz)],
  ["a broad trough", (hz) => dip(hz, 25, 5)],
  ["a rise to the end", (hz) => 10 / hz + (hz / 40) ** 3],
])("%s cannot be fitted, and the answer says so", (_, gain) => {
  expect(codes(fitted(shaped(gain)))).toContain("background-misfit");
});

test.each([
  ["on a bin, in noise", 60, 1],
  ["between bins, in faint noise", 10.3, 0.01],
  ["between bins, in none", 10.3, 0],
])("a very strong tone %s is found", (_, hertz, sd) => {
  const answer = fitted(
    epochsOf({ exponent: 1, sd }, 0, { epochs: 40, tones: [{ hertz, amplitude: 3, phase: "random" }] }),
  );
  expect(found(answer)).toContain(Math.round(hertz));
  // At 60 Hz it may be the mains, but it does not spoil the fit.
  if (sd === 1) expect(codes(answer)).toEqual(["steady-line"]);
});

test("a change of gain, or of the epochs' order, changes no p", () => {
  const x = epochsOf({ ...KNEE, rhythm: {} }, 0, { epochs: 60 });
  const other = fitted(x.toReversed().map((epoch) => epoch.map((value) => 1e-6 * value)));
  for (const [row, p] of fitted(x).log10P.entries()) expect(other.log10P[row]).toBeCloseTo(p, 3);
});

test("frequencies that the tapers mix with 0 Hz are named, and too few others are refused", () => {
  const [x, transform] = [epochsOf(KNEE, 0, { epochs: 20 }), { type: "multitaper", timeBandwidth: 4 }];
  expect(codes(fitted(x, { transform }))).toContain("lowest-frequencies");
  expect(refusal(() => fitted(x, { transform, frequencies: { max: 7 } })).code).toBe("frequency-out-of-range");
});
