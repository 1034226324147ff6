import { expect, test } from "vitest";
import { methods, run } from "../../core/index.ts";
import { coupled, eachSample, noise } from "../methods/signals.ts";

const one = { sampleRate: 32, frequencies: [8] };
const pair = coupled("sentence", 12, 32, 3);

test("the jackknife's degrees of freedom go with the t that gave its p", () => {
  const groups = [{ x: pair.x }, { x: pair.y }];
  const { sentence, statistic, jackknifeVariance, df } = run("power-difference/jackknife", { ...one, groups });
  const [, shownDf, t] = sentence.replaceAll("−", "-").match(/Δx = [-\d.]+, t\(([\d.]+)\) = ([-\d.]+),/);
  expect(Number(t)).toBeCloseTo(statistic[0] / Math.sqrt(jackknifeVariance[0]), 2);
  expect(Number(shownDf)).toBeCloseTo(df[0], 2);
});

test.each([
  ["coherence/parametric", { ...pair, given: [noise("given", 12, 32)] }, "given 1 other signal"],
  ["phase/signed-rank", { ...pair, expectedPhase: -1 }, "−1 rad"],
  ["steady-state/t2", { x: pair.x, mu: [1, -2] }, "against μ = 1 − 2i"],
  ["steady-state/auto", { x: pair.x, frequencies: [4, 8] }, "chosen for each comparison"],
  ["coherence/hotelling", { ...pair, correction: "max", resamples: 5000 }, "all 4096 permutations"],
  ["coherence/parametric", { ...pair, correction: "bandwidth" }, "α = 0.05 under the bandwidth rule"],
])("the sentence of %s says what was tested", (id, request, words) => {
  expect(run(id, { ...one, ...request }).sentence).toContain(words);
});

const quiet = noise("quiet", 12, 32);
const scaled = (factor) => eachSample(quiet, (value) => factor * value);
const numbersIn = (sentence, pattern) => sentence.replaceAll("−", "-").match(pattern).slice(1).map(Number);

test("a cluster has the p, marked as the least that its draws allow, and its peak has none", () => {
  const groups = [{ x: eachSample(pair.x, (value) => 30 * value) }, { x: quiet }];
  const { sentence } = run("power-difference/mann-whitney", { sampleRate: 32, groups, correction: "cluster" });
  expect(sentence).toMatch(
    /^Power \(1 to 15 Hz\) was higher .* \(cluster p = 0.0005, the least that the draws allow\)/,
  );
  expect(sentence.match(/p =/g)).toHaveLength(1);
});

test("the sentence's decibels are of mean log power, which one large epoch moves less than it moves powerRatio", () => {
  const x = quiet.map((epoch, i) => epoch.map((value) => value * (i === 0 ? 1000 : 10)));
  const request = { sampleRate: 32, groups: [{ x }, { x: quiet }], frequencies: { bands: { alpha: [8, 13] } } };
  const { sentence, powerRatio } = run("power-difference/mann-whitney", request);
  // Eleven epochs gain 20 dB, and one 60.
  expect(sentence).toContain("by 23.3 dB in mean log power");
  expect(10 * Math.log10(powerRatio[0])).toBeGreaterThan(40);
});

test.each([
  [10, "higher"],
  [0.1, "lower"],
])("a signal %d times another is %s by 20 dB, in the band and between the conditions named", (factor, direction) => {
  const groups = [
    { label: "eyes closed", x: scaled(factor) },
    { label: "eyes open", x: quiet },
  ];
  const { sentence } = run("power-difference/mann-whitney", {
    sampleRate: 32,
    groups,
    frequencies: { bands: { alpha: [8, 13] } },
  });
  expect(sentence).toContain(
    `Alpha power (8 to 13 Hz) was ${direction} for eyes closed than for eyes open, by 20 dB in mean log power (95% CI `,
  );
  const [lower, upper] = numbersIn(sentence, /CI (\S+) to (\S+);/);
  expect([lower < 20, lower + upper]).toEqual([true, expect.closeTo(40, 0)]);
  expect(sentence).toContain("12 and 12 epochs");
});

test("the paired interval is Student's, of the differences in decibels", () => {
  // 1, 2, …, 12 dB have mean 6.5 and SD √13, and t(11) is 2.201.
  const louder = quiet.map((epoch, i) => epoch.map((value) => value * 10 ** ((i + 1) / 20)));
  const { sentence } = run("power-difference/wilcoxon", {
    ...one,
    groups: [{ x: louder }, { x: quiet }],
    pMethod: "exact",
  });
  expect(sentence).toContain("by 6.5 dB in mean log power (95% CI 4.21 to 8.79;");
});

test("of many channels, it names those that differ and the one that differs most", () => {
  const others = [1, 2, 3].map((seed) => noise(seed, 12, 32));
  const withGains = (gains) => quiet.map((_, e) => gains.map((gain, c) => others[c][e].map((value) => gain * value)));
  const groups = [{ x: withGains([1, 30, 100]) }, { x: withGains([1, 1, 1]) }];
  const { sentence } = run("power-difference/t", { ...one, groups, channels: ["Fz", "O1", "Oz"] });
  expect(sentence).toContain(
    "Power (8 Hz) at O1 and Oz was higher for the first group than for the second group, most at Oz, by 40 dB",
  );
});

test("with nothing significant there is no p, and the side that was asked about is named", () => {
  const request = { sampleRate: 32, groups: [{ x: quiet }, { x: scaled(30) }], alternative: "greater" };
  const { sentence } = run("power-difference/t", request);
  expect(sentence).toMatch(/^Power \(1 to 15 Hz\) was not significantly higher for the first group than/);
  expect(sentence).not.toMatch(/p [=<]/);
});

test("the Methods give the epochs, the transform, the test, the correction and the version", () => {
  const x = noise("long", 1, 640)[0];
  const groups = [0, 10].map((fromSeconds) => ({
    label: `at ${fromSeconds}`,
    epochs: { fromSeconds, toSeconds: fromSeconds + 10 },
  }));
  const transform = { type: "multitaper", timeBandwidth: 2 };
  const request = {
    sampleRate: 32,
    x,
    groups,
    epochs: { seconds: 1, overlap: 0.5 },
    transform,
    correction: "holm",
    detrend: "linear",
  };
  const { methodsText, settings } = run("power-difference/t", request);
  for (const words of [
    "Epochs were 1 s long, overlapping by 50%, from 0 s up to 10 s for at 0 and from 10 s up to 20 s for at 10.",
    "linear trend",
    "time-bandwidth product of 2 and 3 Slepian tapers",
    "19 for at 0 and 19 for at 10",
    "The test was Welch's t test of log power (Nasseroleslami et al. 2019",
    "Holm's (1979) correction across all frequencies",
    `specstat ${settings.version}.`,
  ])
    expect(methodsText).toContain(words);
});

test.each(methods.filter(({ kind }) => kind === "test"))(
  "the words of $id are whole, and say what n counts",
  ({ id, example, source }) => {
    const { sentence, methodsText, testName, n } = run(id, example);
    expect(sentence + methodsText).not.toMatch(/NaN|undefined|null(?! distribution)|object|\bcells?\b| {2}/);
    expect(sentence).toContain(`${testName} (${source})`);
    expect(sentence).toMatch(new RegExp(`${n.at(-1)} (paired )?${id.startsWith("subjects") ? "subjects" : "epochs"}`));
    expect(methodsText).toContain(source);
  },
);

test("samples that are sent with their unit keep it", () => {
  const answer = run("steady-state/t2", { ...one, x: pair.x, unit: "uV" });
  expect(answer.unit).toBe("uV");
  expect(answer.sentence).toMatch(/an amplitude of [\d.]+ µV/);
});
