import { describe, expect, test } from "vitest";
import { findMethod, run, toCsv } from "../../core/index.ts";
import { coupled, eachSample, noise, refusal } from "./signals.ts";

describe("power/rank", () => {
  test.each(["hann", "hamming"])(
    "does not take the weak first bin of %s-tapered white noise for an effect",
    (taper) => {
      const { effectSize } = run("power/rank", { x: noise(1, 6000, 16), sampleRate: 16, transform: { taper } });
      // The rank-biserial correlation has an SD of about 1.15/√n; without the correction the first bin's is near −0.1.
      expect(Math.abs(effectSize[0])).toBeLessThan((3.5 * 1.15) / Math.sqrt(6000));
    },
  );

  test("fits the exponent of the background under a peak", () => {
    const frequencies = Array.from({ length: 40 }, (_, i) => i + 2);
    const part = (seed) =>
      eachSample(noise(seed, 200, 40), (v, bin) => v * frequencies[bin] ** -0.75 * (bin === 8 ? 3 : 1));
    const answer = run("power/rank", {
      x: { re: part(1), im: part(2) },
      frequencies,
      background: "fit",
      alternative: "greater",
      correction: "holm",
    });
    expect(answer.backgroundExponent).toBeCloseTo(1.5, 1);
    expect(answer.regions).toMatchObject([{ fromHz: 10, toHz: 10 }]);
  });
});

test("sign flips find a near-perfect coherency in 8 epochs, with the smallest p there is", () => {
  const answer = run("coherence/spatial-signed-rank", { ...coupled(1, 8, 32, 300), sampleRate: 32, frequencies: [8] });
  expect(answer.settings.pMethod).toBe("exact");
  expect(answer.p[0]).toBeLessThanOrEqual(4 / 256);
});

test("removing a common source removes the coupling that it made", () => {
  const source = noise("source", 80, 32);
  const [x, y] = [1, 2].map((seed) => eachSample(noise(seed, 80, 32), (v, t, e) => v + 2 * source[e][t]));
  for (const id of ["coherence/parametric", "coherence/spatial-signed-rank"]) {
    expect(run(id, { x, y, sampleRate: 32 }).significant).not.toContain(false);
    expect(
      run(id, { x, y, given: [source], sampleRate: 32, correction: "holm", alpha: 0.01 }).significant,
    ).not.toContain(true);
  }
});

test("a cell that holds only rounding error is null, and is left out of the correction", () => {
  const tone = (seed) =>
    noise(seed, 10, 2).map(([a, b]) =>
      Array.from({ length: 32 }, (_, t) => a * Math.cos((Math.PI * t) / 4) + b * Math.sin((Math.PI * t) / 4)),
    );
  const answer = run("coherence/parametric", {
    x: tone(1),
    y: tone(2),
    sampleRate: 32,
    frequencies: [4, 9],
    correction: "bonferroni",
  });
  expect([answer.p[1], answer.significant[1], answer.pAdjusted[0]]).toEqual([null, null, answer.p[0]]);
});

test.each(["power-difference/t", "power-difference/jackknife"])(
  "%s refuses copies of one epoch, whose only variance is rounding",
  (id) => {
    const groups = [1, 2].map((seed) => ({ x: Array(7).fill(noise(seed, 1, 32)[0]) }));
    expect(refusal(() => run(id, { groups, sampleRate: 32 })).code).toBe("degenerate-data");
  },
);

test("the bandwidth rule keeps a run only if it is wider than 2W", () => {
  const band = (from, to) => (v, t, e) => {
    let total = v;
    for (let hz = from; hz <= to; hz++) total += Math.cos((2 * Math.PI * hz * t) / 128 + (e + 1) * hz * hz);
    return total;
  };
  const groups = [
    { x: eachSample(eachSample(noise(1, 30, 128), band(10, 20)), band(45, 45)) },
    { x: noise(2, 30, 128) },
  ];
  const answer = run("power-difference/jackknife", {
    groups,
    sampleRate: 128,
    transform: { type: "multitaper", timeBandwidth: 3 },
    correction: "bandwidth",
    alpha: 1e-6,
  });
  expect(answer.p[44]).toBeLessThan(1e-6);
  expect(answer.regions).toMatchObject([{ fromHz: expect.closeTo(8, -0.5), toHz: expect.closeTo(22, -0.5) }]);
});

describe("steady state", () => {
  const response = eachSample(
    noise(1, 12, 200),
    (v, t) =>
      0.01 * v + 2 * Math.cos((2 * Math.PI * 7 * t) / 100 + 1) + 0.5 * Math.cos((2 * Math.PI * 21 * t) / 100 - 2),
  );

  test("harmonics give each multiple's own amplitude and phase", () => {
    const { frequencies, amplitude, phase } = run("steady-state/estimate", {
      x: response,
      sampleRate: 100,
      frequencies: 7,
      harmonics: 3,
    });
    expect(frequencies).toEqual([7, 14, 21]);
    for (const [got, want] of [
      [amplitude[0], 2],
      [amplitude[1], 0],
      [amplitude[2], 0.5],
      [phase[0], 1],
      [phase[2], -2],
    ])
      expect(got).toBeCloseTo(want, 2);
  });

  const [re, im] = noise("auto", 2, 60);
  const group = (g, shift, tilt = 0) => {
    const own = re.slice(20 * g, 20 * g + 20);
    return { x: { re: own.map((v) => v + shift), im: own.map((v, i) => im[20 * g + i] + tilt * v) } };
  };

  test.each([
    ["t2circ", [group(0, 1), group(1, 0)]],
    ["t2", [group(0, 1), group(1, 0, 4)]],
    ["anova-circ", [group(0, 2), group(1, 0), group(2, 0)]],
    ["manova", [group(0, 2), group(1, 0, 4), group(2, 0)]],
  ])("auto chooses %s, and gives that test's p", (name, groups) => {
    const answer = run("steady-state/auto", { groups, maxDistance: 4 });
    expect([answer.chosen, answer.p]).toEqual([[name], run(`steady-state/${name}`, { groups }).p]);
    expect(answer.pairwise?.[0].map(({ significant }) => significant)).toEqual(
      groups.length > 2 ? [true, true, false] : undefined,
    );
  });

  test("auto takes a paired outlier out of every group, and says whom", () => {
    const groups = [group(0, 1), group(1, 0)];
    groups[1].x.re[4] = 50;
    const answer = run("steady-state/auto", { groups, paired: true, maxDistance: 4 });
    expect([answer.kept, answer.outliers]).toMatchObject([[[19, 19]], [[{ group: 1, index: 4 }]]]);
    expect(answer.p).toEqual(
      run(`steady-state/${answer.chosen[0]}`, { groups, paired: true, epochs: { exclude: [4] } }).p,
    );
  });
});

describe("reports", () => {
  test("a sentence gives a p far below the smallest double", () => {
    const { x, y } = coupled(1, 400, 16, 100);
    const { sentence, log10P } = run("coherence/parametric", { x, y, sampleRate: 16, frequencies: [4] });
    const [, mantissa, exponent] = sentence.match(/p = (\d\.\d)e(-\d+)/);
    expect(log10P[0]).toBeLessThan(-400);
    expect(Math.log10(Number(mantissa)) + Number(exponent)).toBeCloseTo(log10P[0], 1);
  });

  test("a table keeps every digit, and labels stay text", () => {
    const method = findMethod("power-difference/t");
    const groups = method.example.groups.map((own, g) => ({ ...own, label: ["rest, eyes open", "grip"][g] }));
    const answer = run(method.id, { ...method.example, groups, frequencies: { bands: { "=1+1": [2, 5] } } });
    const [header, row] = toCsv(method, answer).split("\r\n");
    expect(header).toMatch(/,"power.rest, eyes open",.*,power.grip,/);
    expect(row).toContain(`3.5,"'=1+1",2,5,${answer.statistic[0]},${answer.p[0]}`);
  });

  test("combining passes over nulls, and takes logs for p that underflow", () => {
    const answer = run("p-values/combine", {
      log10P: [
        [-400, -1],
        [-400, null],
      ],
      rule: "fisher",
    });
    // On 4 degrees of freedom the tail is e^−h·(1 + h), with h half the statistic.
    expect(answer.log10P[0]).toBeCloseTo(-800 + Math.log10(1 + 800 * Math.LN10), 9);
    expect([answer.subjects, answer.p[1]]).toEqual([[2, 1], expect.closeTo(0.1, 12)]);
  });
});
