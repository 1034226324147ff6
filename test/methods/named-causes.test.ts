// Each warning comes when its fault is there and seldom otherwise, and doing what it says restores the error rate.
import { describe, expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { binomialInterval } from "../../simulations/harness/verdict.ts";
import { codes, eachSample, refusal } from "./signals.ts";
import { answersTo, fieldsOf, leastErrorRate, shareWarned, signalsOf, warningOf } from "./simulated.ts";

const RUNS = 100;
const MULTITAPER = { transform: { type: "multitaper" } };
const hum = (mains) => ({ sampleRate: 128, epochs: 20, continuous: true, mains });
const artefacts = (share, link) => ({ sampleRate: 16, artefacts: { share, link } });
const unlocked = { tones: [{ hertz: 16, amplitude: 0.6, phase: "random" }] };

/** The JSON that a warning says to set a field to. */
const advised = (id, options, code, pattern) => (fields) =>
  JSON.parse(pattern.exec(warningOf(run(id, { ...fields, ...options }), code)?.message)?.[1] ?? "null") ?? undefined;
const removeLines = (id, options) => (fields) => ({
  ...options,
  removeLines: advised(id, options, "steady-line", /removeLines to (\[.*?\])/)(fields),
});
const leaveOut = (code) => (id, options) => (fields) => ({
  ...options,
  epochs: { maxPeakToPeak: advised(id, options, code, /maxPeakToPeak to (\{.*?\})/)(fields) },
});

// The warning, the case, the method and its options, faulty and clean signals, and the method and options advised.
describe.each([
  [
    "steady-line",
    "hum in unrelated recordings",
    "coherence/permutation",
    { frequencies: [49, 50, 51], resamples: 99 },
    hum({ amplitude: 2, link: "independent" }),
    hum(),
    (id, options) => [id, removeLines(id, options)],
  ],
  [
    "steady-line",
    "hum that leaks",
    "coherence/spatial-signed-rank",
    { ...MULTITAPER, frequencies: [30, 40] },
    hum({ amplitude: 30 }),
    hum(),
    (id, options) => [id, removeLines(id, options)],
  ],
  [
    "steady-line",
    "a line that is not mains",
    "coherence/parametric",
    { frequencies: [20, 21] },
    hum({ hertz: 20.3, amplitude: 2 }),
    hum(),
    (id, options) => [id, { ...options, removeLines: 20.3 }],
  ],
  [
    "steady-line",
    "hum as a rhythm",
    "power/rank",
    { frequencies: { min: 40, max: 60 }, alternative: "greater" },
    hum({ amplitude: 2 }),
    hum(),
    (id, options) => [id, removeLines(id, options)],
  ],
  [
    "shared-reference",
    "a common reference",
    "coherence/spatial-signed-rank",
    { frequencies: { min: 8, max: 13 } },
    { commonReference: 1 },
    { coupling: { coherency: 0.5, phase: 1 } },
    (_, options) => ["coherence/permutation", { ...options, statistic: "imaginary", resamples: 199 }],
  ],
  [
    "shared-reference",
    "volume conduction",
    "coherence/parametric",
    { frequencies: { min: 8, max: 13 } },
    { volumeConduction: 0.3 },
    {},
    (_, options) => ["coherence/permutation", { ...options, statistic: "wpli", resamples: 199 }],
  ],
  [
    "not-phase-locked",
    "a rhythm of random phase",
    "steady-state/f-test",
    { frequencies: [16] },
    unlocked,
    { tones: [{ hertz: 16, amplitude: 0.3, amplitudeSd: 0.2 }] },
    (_, options) => ["steady-state/t2", options],
  ],
  [
    "unequal-artefacts",
    "artefacts in one group",
    "power-difference/mann-whitney",
    { frequencies: [4] },
    [artefacts(0.3), artefacts(0)],
    [
      { sampleRate: 16, gain: 4, logPowerSd: 1 },
      { sampleRate: 16, logPowerSd: 1 },
    ],
    (id, options) => [id, leaveOut("unequal-artefacts")(id, options)],
  ],
  [
    "large-epochs",
    "a few artefacts",
    "steady-state/condition-index",
    { frequencies: [4] },
    artefacts(0.15),
    artefacts(0),
    (id, options) => [id, leaveOut("large-epochs")(id, options)],
  ],
  [
    "hidden-overlap",
    "epochs that were cut elsewhere",
    "coherence/parametric",
    { frequencies: [4, 10] },
    { overlap: 0.85, epochs: 60 },
    { epochs: 60 },
    undefined,
  ],
  [
    "shared-artefacts",
    "one waveform in x and y",
    "coherence/spatial-signed-rank",
    { frequencies: [4] },
    artefacts(0.2, "same-waveform"),
    artefacts(0.2, "same-epochs"),
    (id, options) => [id, leaveOut("shared-artefacts")(id, options)],
  ],
])("%s, for %s", (code, _, id, options, faulty, clean, advice) => {
  test("comes with a test that is wrong", () => {
    const answers = answersTo(id, faulty, options, RUNS);
    expect(shareWarned(answers, code)).toBeGreaterThanOrEqual(0.9);
    expect(leastErrorRate(answers)).toBeGreaterThan(0.05);
  });

  test("seldom comes without the fault", () => {
    expect(shareWarned(answersTo(id, clean, options, RUNS), code)).toBeLessThanOrEqual(0.05);
  });

  test.runIf(advice)("has advice that restores the error rate", () => {
    const [advisedId, advisedOptions] = advice(id, options);
    expect(leastErrorRate(answersTo(advisedId, faulty, advisedOptions, RUNS))).toBeLessThan(0.05);
  });
});

test("equal artefacts seldom draw unequal-artefacts, and a fifth of one group nearly always does", () => {
  const share = (shares) => {
    const models = shares.map((own) => artefacts(own));
    const answers = answersTo("power-difference/mann-whitney", models, { frequencies: [4] }, 600);
    return binomialInterval(Math.round(600 * shareWarned(answers, "unequal-artefacts")), 600, 0.99);
  };
  expect(share([0.1, 0.1])[0]).toBeLessThan(0.05);
  expect(share([0.2, 0])[1]).toBeGreaterThan(0.9);
});

test.each([
  ["artefacts", { sampleRate: 16, artefacts: { share: 0.1 } }, {}],
  ["a slope taken from each trial", { epochs: 100, drift: { slope: 2 } }, { frequencies: [3, 4, 6, 10] }],
])("not-phase-locked does not come with %s", (_, model, options) => {
  expect(shareWarned(answersTo("steady-state/t2", model, options, 60), "not-phase-locked")).toBeLessThanOrEqual(0.05);
});

test("a hidden overlap carries the phase from one epoch into the next, and is not taken for a steady line", () => {
  expect(shareWarned(answersTo("coherence/parametric", { overlap: 0.85, epochs: 60 }, {}, 10), "steady-line")).toBe(0);
});

test("a hidden overlap is measured through corrected baselines, and a pure wave has none", () => {
  const { x } = signalsOf({ overlap: 0.5 }, 1);
  const corrected = eachSample(x, (value, _, epoch) => Math.fround(value - x[epoch][0]));
  const answer = run("power/estimate", { sampleRate: 64, x: corrected });
  expect(warningOf(answer, "hidden-overlap").message).toContain("50%");
  const wave = eachSample(x, (_, t, epoch) => Math.sin((Math.PI * (t + 3 * epoch)) / 8));
  expect(codes(run("power/estimate", { sampleRate: 64, x: wave }))).not.toContain("hidden-overlap");
});

test("power that varies between trials draws a warning from the chi-square interval, and steady power none", () => {
  const share = (logPowerSd) =>
    shareWarned(answersTo("power/estimate", { logPowerSd }, { interval: "chi-square" }, 40), "non-gaussian");
  expect(share(1)).toBeGreaterThanOrEqual(0.9);
  expect(share(0)).toBeLessThanOrEqual(0.05);
});

test("t2 and the F test each explain why the other disagrees", () => {
  const request = { ...fieldsOf("", unlocked, 1), frequencies: [16] };
  expect(warningOf(run("steady-state/t2", request), "not-phase-locked").message).toContain("steady-state/f-test");
  expect(warningOf(run("steady-state/f-test", request), "not-phase-locked").message).toContain("steady-state/t2");
});

test("a line that fills a few parts of a multitaper band is named", () => {
  const model = { continuous: true, noise: { exponent: 1 }, mains: { hertz: 12.3, amplitude: 1 } };
  const options = { ...MULTITAPER, frequencies: { bands: { wide: [5, 20] } } };
  expect(shareWarned(answersTo("coherence/hotelling", model, options, 20), "steady-line")).toBeGreaterThanOrEqual(0.9);
});

test("subtractEvoked does not silence the warning of hum", () => {
  const request = { ...fieldsOf("coherence", hum({ amplitude: 2 }), 1), subtractEvoked: true };
  expect(codes(run("coherence/parametric", request))).toContain("steady-line");
});

describe("removeLines", () => {
  const { x } = signalsOf({ sampleRate: 250, seconds: 5, epochs: 4, noise: { exponent: 1 } }, 1);
  const power = (epochs, options) =>
    run("power/estimate", { sampleRate: 250, x: epochs, frequencies: [1, 10, 40, 50, 100], ...options }).power;
  const humming = eachSample(
    x,
    (v, t, e) => v + 1e4 + 50 * Math.cos(0.4004 * Math.PI * t + e) + 9 * Math.sin(0.8008 * Math.PI * t),
  );

  test("takes out a line that is off its name, and leaves the rest", () => {
    const [before, after] = [power(x), power(humming, { removeLines: [50, 100] })];
    for (const bin of [0, 1, 2]) expect(after[bin] / before[bin]).toBeCloseTo(1, 1);
    for (const bin of [3, 4]) expect(after[bin]).toBeLessThan(before[bin]);
  });

  test("does not thin the noise that the F test compares a frequency with", () => {
    const options = { frequencies: [46], neighbours: 4, removeLines: 50 };
    const answers = answersTo("steady-state/f-test", { sampleRate: 128, epochs: 2 }, options, 100);
    const noise = answers.reduce((total, { noiseAmplitude }) => total + noiseAmplitude[0] ** 2 / 100, 0);
    // The mean of two epochs of 128 samples of unit variance has squared amplitudes of 4/256.
    expect(Math.abs((noise * 256) / 4 - 1)).toBeLessThan(0.15);
    expect(answers[0].df[0]).toEqual([2, 8]);
    const beside = { ...fieldsOf("", { sampleRate: 128 }, 1), frequencies: [48, 30], neighbours: 1, removeLines: 50 };
    expect(run("steady-state/f-test", beside).p[0]).toBeNull();
  });

  test("is refused above Nyquist, and for ready coefficients", () => {
    expect(refusal(() => power(x, { removeLines: 150 }))).toMatchObject({
      code: "frequency-out-of-range",
      field: "removeLines",
    });
    const ready = { x: { re: [1, 2, 4], im: [0, 3, 1] }, removeLines: 50 };
    expect(refusal(() => run("steady-state/t2", ready)).field).toBe("removeLines");
  });
});

describe("among many channels", () => {
  const [a, b] = [1, 2].map((seed) => signalsOf({ sampleRate: 128, mains: { amplitude: 2 } }, seed));
  const quiet = signalsOf({ sampleRate: 128 }, 3);
  const pairs = (channels, signals, options) =>
    run("coherence/parametric", {
      sampleRate: 128,
      channels,
      pairs: "all",
      x: a.x.map((_, e) => signals.map((own) => own[e])),
      ...options,
    });

  test("hum is named once, at the pairs that both have it", () => {
    const warnings = pairs(["a", "b", "c"], [a.x, b.x, quiet.x]).warnings.filter(({ code }) => code === "steady-line");
    expect(warnings).toHaveLength(1);
    expect(warnings[0].message).toMatch(/^At a.b: /);
  });

  test("a reference for every channel is a shared one, except to a measure that is blind to it", () => {
    const options = { reference: "average", frequencies: [10] };
    expect(codes(pairs(["C3", "C4", "Cz"], [a.x, b.x, quiet.x], options))).toContain("shared-reference");
    const x = a.x.map((epoch, e) => [epoch, b.x[e], quiet.x[e]]);
    const blind = { ...options, sampleRate: 128, channels: ["C3", "C4", "Cz"], pairs: "all", x, statistic: "wpli" };
    expect(codes(run("coherence/permutation", blind))).not.toContain("shared-reference");
  });

  test("zero lag at one frequency is suspect only between scalp channels", () => {
    const { x, y } = signalsOf({ sampleRate: 128, coupling: { coherency: 0.7 } }, 1);
    const isWarned = (channels) => codes(pairs(channels, [x, y], { frequencies: [10] })).includes("shared-reference");
    expect([isWarned(["C3", "Cz"]), isWarned(["STN", "GPi"])]).toEqual([true, false]);
  });
});

test("the Methods paragraph says what was removed", () => {
  const fields = fieldsOf("", { ...hum({ amplitude: 2 }), drift: { slope: 5 } }, 1);
  const { methodsText } = run("steady-state/t2", { ...fields, frequencies: [10], removeLines: 50 });
  expect(methodsText).toMatch(/Sinusoids at 50 Hz.*baseline drifted/);
});
