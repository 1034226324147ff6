import { describe, expect, test } from "vitest";
import { bytesSource, run, runOnRecordings, sentRecordings } from "../../core/index.ts";
import { distancesFromCentre, drawnIn } from "../../core/stats/clouds.ts";
import { recordingBytes } from "../reference/cases.ts";
import { hasShared } from "../shared-folder.ts";
import { codes, eachSample, requestFor, signalMethods, withSignals } from "./signals.ts";
import { answersTo, fieldsOf, leastErrorRate, shareWarned, signalsOf } from "./simulated.ts";

const ramped = (epochs, slope) => epochs && eachSample(epochs, (v, t, e) => v + slope * (e + t / 64));
const numbersOf = (answer) =>
  [answer.log10P ?? answer.amplitude ?? answer.magnitude ?? answer.groups[0].amplitude].flat(2);

function expectClose(got, want, digits) {
  expect(got).toHaveLength(want.length);
  for (const [i, value] of want.entries()) expect(got[i]).toBeCloseTo(value, digits);
}

const TRANSFORMS = [
  undefined,
  { type: "fourier", taper: "hann" },
  { type: "fourier", windowSeconds: 0.5 },
  { type: "morlet", cycles: 4, stepSeconds: 0.25 },
];

describe.each(signalMethods.filter(({ id }) => id.startsWith("steady-state/")))("$id", (method) => {
  const transforms = method.id.endsWith("f-test") ? [undefined] : TRANSFORMS;

  test.each(transforms)("gives the same numbers however steep the drift, with %j", (transform) => {
    const [gentle, steep] = [3, -300].map((slope) =>
      run(method.id, { ...withSignals(requestFor(method, 1), ({ x }) => ({ x: ramped(x, slope) })), transform }),
    );
    expect(codes(steep)).toContain("drift-removed");
    expectClose(numbersOf(steep), numbersOf(gentle), 1);
  });

  test("keeps the numbers of data without drift", () => {
    const request = requestFor(method, 1);
    expect(run(method.id, request)).toEqual(run(method.id, { ...request, detrend: "mean" }));
  });
});

test("once drift is removed, auto is Hotelling's test, and a wild epoch counts as one just at the limit", () => {
  const { x } = signalsOf({ epochs: 20, tones: [{ hertz: 20, amplitude: 0.2 }] }, 1);
  const withWild = (id, size, options) => {
    const wild = eachSample(x, (v, t, e) => v + (e === 7 ? size * Math.sin((2 * Math.PI * 20 * t) / 64) : 0));
    return run(`steady-state/${id}`, { sampleRate: 64, x: ramped(wild, 3), frequencies: [20], ...options });
  };
  expect(withWild("auto", 0, { maxDistance: 100 }).p).toEqual(withWild("t2", 0).p);
  const [large, huge] = [10, 100].map((size) => withWild("auto", size));
  expect([large.outliers[0].map(({ index }) => index), large.kept[0]]).toEqual([[7], [20]]);
  expect(huge.log10P[0]).toBeCloseTo(large.log10P[0], 1);
});

test("a point that is drawn in comes to lie at the limit", () => {
  const [re, im] = signalsOf({ epochs: 2 }, 1).x.map((row) => row.slice(0, 20));
  re[3] = 50;
  expect(distancesFromCentre(drawnIn({ re, im }, new Set([3]), 3))[3]).toBeCloseTo(3, 10);
});

describe("an amplitude", () => {
  const estimate = (model, options) =>
    run("steady-state/estimate", {
      ...fieldsOf("", { noise: { sd: 1e-6 }, ...model }, 1),
      interval: "none",
      ...options,
    });
  const tone = (hertz) => ({ tones: [{ hertz, amplitude: 2, phase: 1.2 }] });

  test.each([
    ["1 cycle an epoch", 1, {}, { frequencies: [1] }],
    ["1 cycle of a continuous signal", 1, { continuous: true }, { frequencies: [1] }],
    ["2.5 cycles", 2.5, {}, { frequencies: [2.5] }],
    ["a response that was not listed", 2, {}, { frequencies: { min: 1, max: 4 } }],
    ["a single epoch", 3, { epochs: 1 }, { frequencies: [3] }],
  ])("is what it is without the drift, for %s", (_, hertz, model, options) => {
    const [still, drifting] = [{}, { drift: { slope: 20 } }].map((own) =>
      estimate({ ...tone(hertz), ...model, ...own }, options),
    );
    expect([codes(still), codes(drifting)]).toEqual([[], ["drift-removed"]]);
    expectClose(drifting.amplitude, still.amplitude, 4);
  });

  test('loses 6/π² of a sine to detrend "linear", which says so', () => {
    const answer = estimate(
      { tones: [{ hertz: 1, amplitude: 1, phase: Math.PI / 2 }] },
      { frequencies: [1, 20], detrend: "linear" },
    );
    expect(answer.amplitude[0]).toBeCloseTo(1 - 6 / Math.PI ** 2, 2);
    expect(answer.warnings).toEqual([
      { code: "biased-amplitude", message: expect.stringContaining("1 of 2 cells (1 Hz)") },
    ]);
  });

  test('is slope/πk with detrend "mean", which warns', () => {
    const answer = estimate({ drift: { slope: 20 } }, { frequencies: [2], detrend: "mean" });
    expect([answer.amplitude[0], codes(answer)]).toEqual([expect.closeTo(20 / (2 * Math.PI), 1), ["drift"]]);
  });
});

const MULTITAPER = { transform: { type: "multitaper" } };

test.each([
  ["steady-state/t2", { continuous: true, drift: { slope: 0.5 } }, {}],
  ["steady-state/t2circ", { drift: { slope: 100, settlingSeconds: 10 } }, {}],
  ["coherence/parametric", { drift: { slopeSd: 10 } }, {}],
  ["coherence/spatial-signed-rank", { continuous: true, drift: { slope: 5 } }, MULTITAPER],
  ["phase/signed-rank", { coupling: { coherency: 0.8, phase: 1 }, drift: { slope: 5 } }, { expectedPhase: 1 }],
])("%s is fooled by %j only if the drift is left in", (id, model, options) => {
  const asked = { frequencies: [1, 2, 3], ...options };
  const leftIn = answersTo(id, model, { ...asked, detrend: "mean" }, 40);
  expect([leastErrorRate(leftIn) > 0.05, shareWarned(leftIn, "drift")]).toEqual([true, 1]);
  expect(leastErrorRate(answersTo(id, model, asked, 100))).toBeLessThan(0.05);
});

test('a comparison of power warns of drift, and detrend "linear" restores its error rate', () => {
  const answers = (detrend, count) =>
    answersTo("power-difference/mann-whitney", [{ drift: { slope: 3 } }, {}], { frequencies: [1, 2], detrend }, count);
  const leftIn = answers("auto", 20);
  expect([leastErrorRate(leftIn) > 0.05, shareWarned(leftIn, "drift")]).toEqual([true, 1]);
  expect(leastErrorRate(answers("linear", 100))).toBeLessThan(0.05);
});

test("coherence keeps its number in the cells that the drift does not reach", () => {
  const fields = { ...fieldsOf("coherence", { drift: { slope: 5 } }, 1), frequencies: [1, 20] };
  const [mended, plain] = ["auto", "mean"].map((detrend) => run("coherence/estimate", { ...fields, detrend }));
  expect([mended.magnitude[0] < 0.5, plain.magnitude[0] > 0.9]).toEqual([true, true]);
  expect(mended.magnitude[1]).toBe(plain.magnitude[1]);
  expect(mended.settings.detrend).toBe("auto");
});

test("among many channels, only the one that drifts is changed and named", () => {
  const { x, y } = signalsOf({ drift: { slope: 5, slopeY: 0 } }, 1);
  const request = { sampleRate: 64, frequencies: [5] };
  const both = run("steady-state/t2", { ...request, channels: ["O1", "O2"], x: x.map((epoch, i) => [epoch, y[i]]) });
  expect(both.p).toEqual([x, y].map((own) => run("steady-state/t2", { ...request, x: own }).p));
  expect(both.warnings.find(({ code }) => code === "drift-removed").message).toMatch(/^At O1: /);
});

describe("EMG that drifts", () => {
  const { x, y: carrier } = signalsOf({ sampleRate: 256, tones: [{ hertz: 20, amplitude: 1, phase: "random" }] }, 1);
  const emg = (slope) => eachSample(carrier, (v, t, e) => v * (1 + 0.3 * x[e][t]) + slope * (e + t / 256));
  const coherence = (slope, detrend) =>
    run("coherence/estimate", { sampleRate: 256, x, y: emg(slope), rectify: "y", frequencies: [20], detrend });

  test("is rectified about its own trend", () => {
    const still = coherence(0);
    expect([still.magnitude[0] > 0.8, codes(still)]).toEqual([true, []]);
    expect(coherence(10, "linear").magnitude[0]).toBeCloseTo(still.magnitude[0], 2);
  });

  test("draws a warning otherwise", () => {
    const answer = coherence(10);
    expect([answer.magnitude[0] < 0.5, codes(answer)]).toEqual([true, expect.arrayContaining(["drift"])]);
  });
});

test.skipIf(!hasShared)("the raw OpenBCI recording has no steady-state response", async () => {
  const file = "openbci_v6_blinks_jaw_alpha.txt";
  const recordings = await sentRecordings([bytesSource(file, recordingBytes(file))]);
  const request = {
    channels: [2, 4, 6].map((i) => `EXG Channel ${i}`),
    epochs: { seconds: 1, toSeconds: 30 },
    frequencies: { min: 2, max: 45 },
  };
  const found = async (detrend) =>
    (await runOnRecordings("steady-state/t2", { ...request, detrend }, { recordings })).significant
      .flat()
      .includes(true);
  expect([await found("mean"), await found("auto")]).toEqual([true, false]);
});
