import { describe, expect, test } from "vitest";
import { bytesSource, run, runOnRecordings, sentRecordings } from "../../core/index.ts";
import { recordingBytes } from "../reference/cases.ts";
import { hasShared } from "../shared-folder.ts";
import { codes, eachSample, refusal } from "./signals.ts";
import { answersTo, fieldsOf, leastErrorRate, shareWarned, signalsOf } from "./simulated.ts";

const [ONE, TWO] = ["coherence/spike-ppc", "coherence-difference/spike-ppc"];
const AT_8 = { frequencies: [8] };

/** Spikes whose rate is 1 + modulation × the field's rhythm. */
const locked = (rate, modulation, more) => ({
  sampleRate: 128,
  noise: { sd: 0.2, sdY: 0 },
  tones: [{ hertz: 8, amplitude: 1, phase: "random", gainY: 1 }],
  spikes: { rate, modulation },
  ...more,
});

test("each PPC is the mean cosine over its pairs of spikes, at the ends of an epoch too", () => {
  const spikeTimes = [[0.001, 0.13, 0.5], [0.26, 0.998], [], [0.7], [0.11, 0.36, 0.38, 0.9]];
  const phaseAt = (epoch, seconds) => 2 * Math.PI * 8 * seconds + 0.3 * epoch;
  const x = spikeTimes.map((_, e) => Array.from({ length: 128 }, (_, t) => 7 + Math.cos(phaseAt(e, t / 128))));
  const spikes = spikeTimes.flatMap((times, e) => times.map((time) => ({ e, phase: phaseAt(e, time) })));
  const meanCosine = (weight) => {
    const pairs = spikes.flatMap((a) =>
      spikes.filter((b) => b !== a).map((b) => [weight(a, b), Math.cos(a.phase - b.phase)]),
    );
    return pairs.reduce((total, [w, cosine]) => total + w * cosine, 0) / pairs.reduce((total, [w]) => total + w, 0);
  };
  const answer = run(ONE, { sampleRate: 128, x, y: { spikeTimes, seconds: 1 }, ...AT_8, detrend: "mean" });
  expect(answer.ppc0[0]).toBeCloseTo(
    meanCosine(() => 1),
    9,
  );
  expect(answer.ppc1[0]).toBeCloseTo(
    meanCosine((a, b) => +(a.e !== b.e)),
    9,
  );
  expect(answer.ppc2[0]).toBeCloseTo(
    meanCosine((a, b) => +(a.e !== b.e) / spikeTimes[a.e].length / spikeTimes[b.e].length),
    9,
  );
  const [re, im] = [Math.cos, Math.sin].map((part) => spikes.reduce((total, { phase }) => total + part(phase), 0));
  expect([answer.phase[0], answer.spikes[0]]).toEqual([expect.closeTo(Math.atan2(im, re), 9), 10]);
});

test.each([60, 10])("at %d spikes a second, a modulation of 0.4 gives a PPC of 0.04", (rate) => {
  const answer = run(ONE, { ...signalsOf(locked(rate, 0.4, { epochs: 24_000 / rate }), 1), given: undefined, ...AT_8 });
  expect(Math.abs(answer.ppc1[0] - 0.04)).toBeLessThan(0.006);
});

test("bursts lift ppc0, and move neither ppc1 nor p", () => {
  const fields = { ...fieldsOf(ONE, locked(3, 0), 1), ...AT_8 };
  const y = { seconds: 1, spikeTimes: fields.y.spikeTimes.map((times) => times.flatMap((time) => [time, time, time])) };
  const [single, bursting] = [run(ONE, fields), run(ONE, { ...fields, y })];
  expect(bursting.ppc0[0]).toBeGreaterThan(single.ppc0[0] + 0.005);
  expect([bursting.ppc1[0], bursting.p[0]]).toEqual(
    [single.ppc1[0], single.p[0]].map((value) => expect.closeTo(value, 9)),
  );
});

test("counts in each sample are the spikes at those times, as x or as y, in any units of the field", () => {
  const { sampleRate, x, y } = fieldsOf(ONE, locked(20, 0.5), 1);
  const onSamples = y.spikeTimes.map((times) => times.map((time) => Math.floor(128 * time)));
  const counts = eachSample(x, (_, t, e) => onSamples[e].filter((own) => own === t).length);
  const spikeTimes = eachSample(onSamples, (sample) => sample / 128);
  const { p } = run(ONE, { sampleRate, x, y: { spikeTimes, seconds: 1 }, ...AT_8 });
  const tiny = eachSample(x, (v) => 1e-15 * v);
  for (const signals of [
    { x, y: counts },
    { x: counts, y: tiny },
  ])
    expect(run(ONE, { sampleRate, ...signals, ...AT_8 }).p[0] / p[0]).toBeCloseTo(1, 6);
});

test("a stimulus that drives both draws a warning, and subtractEvoked restores the error rate", () => {
  const driven = locked(20, 0.5, { noise: { sd: 1, sdY: 0 }, tones: [{ hertz: 8, amplitude: 1, gainY: 1 }] });
  expect(shareWarned(answersTo(ONE, driven, AT_8, 20), "stimulus-locked")).toBe(1);
  expect(leastErrorRate(answersTo(ONE, driven, { ...AT_8, subtractEvoked: true }, 100))).toBeLessThan(0.05);
  expect(shareWarned(answersTo(ONE, locked(20, 0.5), AT_8, 100), "stimulus-locked")).toBeLessThanOrEqual(0.05);
});

test("every channel can be set against one train, with a cluster correction", () => {
  const [{ sampleRate, x, y }, other] = [1, 2].map((seed) => fieldsOf(ONE, locked(20, 0.6), seed));
  const channels = { channels: ["near", "far"], x: x.map((epoch, e) => [epoch, other.x[e]]) };
  expect(run(ONE, { sampleRate, ...channels, y, ...AT_8, correction: "cluster" }).significant).toEqual([
    [true],
    [false],
  ]);
});

describe("a change of rate alone", () => {
  const groups = [locked(60, 0.4), locked(10, 0.4)];

  test.each(["spatial-rank", "jackknife", "permutation", "hotelling", "z-difference"])(
    "draws a pointer from %s",
    (name) => {
      const answer = (models) => run(`coherence-difference/${name}`, { ...fieldsOf(TWO, models, 1), ...AT_8 });
      expect(answer(groups).warnings).toContainEqual({ code: "unequal-rates", message: expect.stringContaining(TWO) });
      expect(codes(answer([groups[1], groups[1]]))).not.toContain("unequal-rates");
    },
  );

  test("fools the spatial rank test, and not the test per spike", () => {
    const fooled = answersTo("coherence-difference/spatial-rank", groups, AT_8, 30);
    expect([leastErrorRate(fooled) > 0.05, shareWarned(fooled, "unequal-rates")]).toEqual([true, 1]);
    expect(leastErrorRate(answersTo(TWO, groups, AT_8, 150))).toBeLessThan(0.05);
  });
});

test("tighter locking is found though the cell fires less, and swapping the groups swaps the sign", () => {
  const { groups } = fieldsOf(TWO, [locked(10, 0.9), locked(60, 0.4)], 1);
  const [answer, swapped] = [groups, groups.toReversed()].map((own) => run(TWO, { groups: own, ...AT_8 }));
  expect([answer.p[0] < 0.001, answer.ppcDifference[0] > 0]).toEqual([true, true]);
  expect(swapped.statistic[0]).toBeCloseTo(-answer.statistic[0], 9);
});

test("conditions in blocks of one recording get the serial p", () => {
  const fields = fieldsOf(ONE, locked(20, 0.5, { continuous: true, epochs: 60 }), 1);
  const block = (first) => Array.from({ length: 15 }, (_, i) => first + i);
  const groups = [0, 15].map((first) => ({ epochs: { eventSeconds: [...block(first), ...block(first + 30)] } }));
  const [serial, own] = ["auto", "asymptotic"].map((pMethod) => run(TWO, { ...fields, groups, ...AT_8, pMethod }));
  expect([serial.settings.pMethod, serial.p[0] >= own.p[0]]).toEqual(["serial", true]);
});

test.each([
  ["two fields", ({ x }) => ({ y: x.toReversed() }), "y"],
  ["two trains", ({ y }) => ({ x: y }), "y"],
  ["bands", () => ({ frequencies: { bands: { theta: [4, 8] } } }), "frequencies"],
  ["a transform", () => ({ transform: { type: "multitaper" } }), "transform"],
])("%s are refused by name", (_, change, field) => {
  const fields = fieldsOf(ONE, locked(10, 0), 1);
  expect(refusal(() => run(ONE, { ...fields, ...change(fields) }))).toMatchObject({ code: "invalid-request", field });
});

test.skipIf(!hasShared)(
  "in Kramer and Eden's data the spikes keep to 45 Hz, and not to the larger rhythm at 10",
  async () => {
    const file = "spikes-LFP-1.mat";
    const recordings = await sentRecordings([bytesSource(file, recordingBytes(file))]);
    const request = { x: "y", y: "n", sampleRate: 1000, frequencies: [10, 45], alpha: 0.001 };
    expect((await runOnRecordings(ONE, request, { recordings })).significant).toEqual([false, true]);
  },
);
