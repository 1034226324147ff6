import { expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { skewedMeanTest } from "../../core/stats/skewed-mean.ts";
import { createRandom } from "../../simulations/generators/random.ts";
import { codes, eachSample, noise, refusal } from "./signals.ts";

const WINDOWS = { windowSeconds: 0.5, stepSeconds: 0.5 };
const trials = (seed, gainAfter = 1) =>
  eachSample(noise(seed, 12, 192), (value, t) => value * (t >= 64 ? gainAfter : 1));
const base = { sampleRate: 64, frequencies: [10, 20], transform: WINDOWS, baseline: { fromSeconds: 0, toSeconds: 1 } };
const close = (got, want) => {
  for (const [i, value] of got.flat().entries()) expect(value).toBeCloseTo(want.flat()[i], 8);
};

test("halving the samples after the baseline lowers every change by 6.02 dB", () => {
  const [plain, halved] = [1, 0.5].map((gain) => run("power-difference/baseline", { ...base, x: trials(1, gain) }));
  close(
    halved.changeDb,
    plain.changeDb.map((row) => row.map((value) => value - 20 * Math.log10(2))),
  );
});

test.each(["mann-whitney", "wilcoxon", "kruskal-wallis", "jackknife", "t"])(
  "with a baseline, %s compares the changes and not the levels",
  (name) => {
    const [a, b] = [trials(1, 0.5), trials(2)];
    const answer = (second) => run(`power-difference/${name}`, { ...base, groups: [{ x: a }, { x: second }] });
    const [plain, scaled] = [answer(b), answer(eachSample(b, (value, _, epoch) => value * (2 + epoch)))];
    expect(plain.times).toEqual([1.25, 1.75, 2.25, 2.75]);
    close(scaled.p, plain.p);
    const alone = run("power-difference/baseline", { ...base, x: a });
    close(plain.groups[0].changeDb, alone.changeDb);
    close(
      plain.groups[0].power,
      run("power/estimate", { ...base, x: a }).power.map((row) => row.slice(2)),
    );
  },
);

test("wavelets that run past the epoch are neither tested nor used as the baseline", () => {
  // A steady tone has the same power at every time that is clear of the edges.
  const x = eachSample(noise(3, 12, 192), (value, t, e) => 1e-3 * value + Math.cos((Math.PI * t) / 4 + e));
  const request = { ...base, x, frequencies: [8], transform: { type: "morlet", stepSeconds: 0.125 } };
  const { changeDb, edge } = run("power-difference/baseline", request);
  expect(changeDb[0].map((value) => value === null)).toEqual(edge[0]);
  expect(Math.max(...changeDb[0].map(Math.abs))).toBeLessThan(0.01);
  expect(codes(run("power/estimate", request))).toContain("edge-effects");
});

test("a baseline whose windows reach past the event draws a warning, and its advice silences it", () => {
  const epochs = { eventSeconds: [2, 6, 10, 14], startSeconds: -1.5, seconds: 3 };
  const request = { ...base, x: noise(4, 1, 1024)[0], epochs, transform: { windowSeconds: 0.5, stepSeconds: 0.125 } };
  const warned = run("power-difference/baseline", { ...request, baseline: {} });
  expect(warned.warnings.find(({ code }) => code === "baseline-past-event").message).toContain("−0.25 or earlier");
  expect(codes(run("power-difference/baseline", { ...request, baseline: { toSeconds: -0.25 } }))).toEqual([]);
});

test.each([
  [{ fromSeconds: -1, toSeconds: 0 }, /not a part of the epoch, 0 to 3 s/],
  [{ fromSeconds: 2, toSeconds: 1 }, /the earlier first/],
  [{ fromSeconds: 0, toSeconds: 0.1 }, /holds none of the map's times/],
  [{ fromSeconds: 0, toSeconds: 3 }, /holds all of the map's times/],
])("the baseline %j is refused", (baseline, message) => {
  const refused = refusal(() => run("power-difference/baseline", { ...base, x: trials(1), baseline }));
  expect(refused).toMatchObject({ field: "baseline", message: expect.stringMatching(message) });
});

test("regions do not join across a baseline in the middle of the epoch", () => {
  const x = eachSample(noise(5, 20, 192), (value, t) => value * (t >= 64 && t < 128 ? 0.01 : 1));
  const { regions } = run("power-difference/baseline", {
    ...base,
    x,
    frequencies: [10],
    baseline: { fromSeconds: 1, toSeconds: 2 },
  });
  expect(regions.map(({ fromSeconds }) => fromSeconds)).toEqual([0.25, 2.25]);
});

test("allowing for skew holds the far tail of log-exponential values, where Student's t does not", () => {
  const [{ uniform }, runs, level] = [createRandom("skew"), 30_000, 0.005];
  const found = [0, 0];
  for (let i = 0; i < runs; i++) {
    const values = Float64Array.from({ length: 15 }, () => Math.log(-Math.log(uniform())) + 0.5772156649);
    for (const [k, skewness] of [0, -1.1395].entries())
      found[k] += +(skewedMeanTest({ values, count: 15 }, skewness, "greater").logP <= Math.log(level));
  }
  expect(found[0] / runs).toBeGreaterThan(2.5 * level);
  expect(Math.abs(found[1] - runs * level)).toBeLessThan(3 * Math.sqrt(runs * level));
});

test("each wavelet has its own cycles, from a list or from a rise with frequency", () => {
  const request = { sampleRate: 64, x: trials(6), frequencies: [8, 12, 24] };
  const power = (cycles, frequencies = request.frequencies) =>
    run("power/estimate", { ...request, frequencies, transform: { type: "morlet", cycles, stepSeconds: 0.5 } }).power;
  const each = [power(3, [8]), power(4, [12]), power(7, [24])].flat();
  close(power([3, 4, 7]), each);
  close(power({ min: 3, max: 7 }), each);
  expect(refusal(() => power([3, 4])).field).toBe("transform.cycles");
});

test("a signal sampled once a second has wavelet frequencies by default, and its rhythm is found among them", () => {
  const x = eachSample(noise(7, 1, 600), (value, t) => value + 3 * Math.sin(2 * Math.PI * 0.1 * t));
  const { frequencies, power } = run("power/estimate", { sampleRate: 1, x, transform: { type: "morlet" } });
  const middle = power.map((row) => row[row.length >> 1]);
  expect(frequencies.length).toBeGreaterThan(30);
  expect(frequencies[middle.indexOf(Math.max(...middle))]).toBe(0.1);
});
