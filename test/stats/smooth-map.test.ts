import { describe, expect, test } from "vitest";
import { findMethod, run } from "../../core/index.ts";
import {
  byNeighbours,
  eulerDensities,
  intrinsicVolumes,
  shareAlone,
  statisticAngle,
} from "../../core/stats/smooth-map.ts";
import { planTransform } from "../../core/transforms/plan.ts";
import { codes, coupled, noise, refusal } from "../methods/signals.ts";

test("the correlation of logs is SciPy's dilogarithm", () => {
  const want = { 0: 0, 0.2: 0.1282749136833176, 0.5: 0.35395979583583836, 0.9: 0.7901318047934137, 1: 1 };
  for (const [rho, value] of Object.entries(want)) expect(Math.cos(statisticAngle(+rho))).toBeCloseTo(value, 12);
});

// 2·T(u, tan(angle/2))/Q(u), with SciPy's owens_t.
test.each([
  [3, 0.1, 0.1304866893636138],
  [3, 0.6, 0.6885515669622009],
  [4, 0.3, 0.4767164919420606],
  [4.5, 1.2, 0.9986016137361221],
])("above %d, at an angle of %d, a neighbour stays below as often as Owen's T says", (u, angle, want) => {
  expect(Math.abs(shareAlone(u, angle) / want - 1)).toBeLessThan(0.005);
});

test("the Euler densities are those of a t field, and with many epochs of a chi-square field", () => {
  // For 3 degrees of freedom Γ(2)/(Γ(3/2)·√(3/2)) = 2/√(1.5π). Both tails count.
  const [t, fall] = [5, 1 / (1 + 25 / 3)];
  expect(eulerDensities(t * t, 0, { df: 1, residualDf: 3 })).toEqual([
    expect.closeTo(fall / Math.PI, 12),
    expect.closeTo((2 * (2 / Math.sqrt(1.5 * Math.PI)) * t * fall) / (2 * Math.PI) ** 1.5, 12),
  ]);
  expect(eulerDensities(8, -8, { df: 2, residualDf: 1e7 })).toEqual([
    expect.closeTo(4 / Math.sqrt(2 * Math.PI), 4),
    expect.closeTo(15 / (2 * Math.PI), 4),
  ]);
});

test("a map's volumes are those of its rectangles", () => {
  const angles = (value) => new Float64Array(4).fill(value);
  const map = { p: new Float64Array(24), columns: 6, acrossRows: angles(0.2), acrossTimes: angles(0.1) };
  const near = (values) => values.map((value) => expect.closeTo(value, 12));
  expect(intrinsicVolumes(map)).toEqual(near([1, 0.6 + 0.5, 0.6 * 0.5]));
  expect(intrinsicVolumes({ ...map, p: new Float64Array(48) })).toEqual(near([2, 2.2, 0.6]));
  expect(intrinsicVolumes({ ...map, afterGap: 3 })).toEqual(near([2, 2 * 0.8, 0.6 * 0.4]));
  expect(intrinsicVolumes({ ...map, acrossRows: angles(1) })).toEqual(near([4, 4 * 0.5, 0]));
  expect(intrinsicVolumes({ ...map, p: map.p.with(8, Number.NaN) })[0]).toBe(0);
});

test("each cell counts by its closest earlier neighbour, and each site's first counts whole", () => {
  const [acrossRows, acrossTimes] = [0.6, 0.1].map((angle) => new Float64Array(4).fill(angle));
  const count = byNeighbours({ p: new Float64Array(48), columns: 6, acrossRows, acrossTimes }, { df: 1 })(9);
  expect(count / (2 * (1 + 3 * 0.6885515669622009 + 20 * 0.1304866893636138))).toBeCloseTo(1, 2);
});

test.each([
  [{ type: "fourier", taper: "hann", windowSeconds: 1, stepSeconds: 0.25 }, [10, 11]],
  [{ type: "multitaper", timeBandwidth: 2, windowSeconds: 1, stepSeconds: 0.125 }, [10, 10.5]],
  [{ type: "morlet", cycles: [4, 6], stepSeconds: 0.125 }, [10, 11]],
])("the correlations of %j are those of the powers of its filters", (transform, frequencies) => {
  // The responses to an impulse at each sample are the filters themselves.
  const sampling = { length: 128, sampleRate: 64 };
  const plan = planTransform({ transform, frequencies, detrend: "none", scaling: "density" }, [sampling]);
  const read = (epoch, out) => out.fill(0, 0, 128).fill(1, epoch, epoch + 1);
  const rows = plan.rows({ kind: "sampled", ...sampling, count: 128, read }, 2 ** 24);
  const filters = frequencies.map(() => structuredClone(rows.next().value));
  const parts = plan.parts(0);
  const overlap = ([rowA, timeA], [rowB, timeB]) => {
    let total = 0;
    for (let pair = 0; pair < parts * parts; pair++) {
      let [re, im] = [0, 0];
      for (let i = 0; i < 128; i++) {
        const [j, k] = [
          (timeA * 128 + i) * parts + (pair % parts),
          (timeB * 128 + i) * parts + Math.floor(pair / parts),
        ];
        re += filters[rowA].re[j] * filters[rowB].re[k] + filters[rowA].im[j] * filters[rowB].im[k];
        im += filters[rowA].im[j] * filters[rowB].re[k] - filters[rowA].re[j] * filters[rowB].im[k];
      }
      total += re * re + im * im;
    }
    return total;
  };
  const correlation = (a, b) => overlap(a, b) / Math.sqrt(overlap(a, a) * overlap(b, b));
  const middle = plan.grid.times.length >> 1;
  const got = plan.neighbourCorrelations(() => {});
  expect(got.rows[1]).toBeCloseTo(correlation([0, middle], [1, middle]), 6);
  expect(got.times[1]).toBeCloseTo(correlation([1, middle], [1, middle - 1]), 6);
});

describe.each(["effective", "random-field"])("%s", (correction) => {
  const signals = { ...coupled("smooth", 20, 64, 0.6), sampleRate: 64 };
  const answer = (options) => run("coherence/parametric", { ...signals, correction, ...options });
  const wavelets = (step) => ({
    transform: { type: "morlet", cycles: 7, stepSeconds: step / 32 },
    frequencies: { min: 10, max: 14, step: step / 2 },
  });

  test("is Holm's correction where the cells are unrelated", () => {
    const transform = { taper: "rectangular" };
    const [own, holm] = [answer({ transform }), answer({ transform, correction: "holm" })];
    expect(own.pAdjusted).toEqual(holm.pAdjusted.map((p) => expect.closeTo(p, 4)));
    expect(own.effectiveTests).toBeCloseTo(31, 3);
  });

  test("on a smooth map lies between no correction and Holm's, and states the count that it used", () => {
    const [own, holm] = [answer(wavelets(1)), answer({ ...wavelets(1), correction: "holm" })];
    const [p, adjusted, strict] = [own.p, own.pAdjusted, holm.pAdjusted].map((column) => column.flat());
    expect(adjusted.every((value, cell) => value >= p[cell] && value <= strict[cell])).toBe(true);
    expect(own.effectiveTests).toBeLessThan(p.length);
    // Four times the cells cover the same area.
    if (correction === "random-field")
      expect(answer(wavelets(0.5)).effectiveTests / own.effectiveTests).toBeLessThan(1.1);
    expect(own.significant.flat()).toEqual(p.map((value) => value <= 0.05 / own.effectiveTests));
    expect(own.significant.flat()).toContain(true);
    expect(findMethod("coherence/parametric").response.safeParse(own).error).toBeUndefined();
    expect(own.sentence + own.methodsText).not.toContain("undefined");
  });

  test("counts each channel's map anew", () => {
    const x = Array.from({ length: 20 }, (_, epoch) => noise(epoch, 3, 64));
    const request = { ...wavelets(1), sampleRate: 64, correction };
    const all = run("power/z-score", { ...request, x, channels: ["C3", "Cz", "C4"] });
    const one = run("power/z-score", { ...request, x: x.map(([first]) => first), alpha: 0.05 / 3 });
    expect(all.effectiveTests).toBeCloseTo(3 * one.effectiveTests, 6);
  });

  test("is Holm's, with a warning, for a statistic that jumps and for very few epochs", () => {
    const few = { x: signals.x.slice(0, 3), y: signals.y.slice(0, 3) };
    for (const [id, own] of [
      ["phase/signed-rank", signals],
      ["coherence/parametric", few],
    ]) {
      const [smooth, holm] = [correction, "holm"].map((name) =>
        run(id, { ...signals, ...own, ...wavelets(1), correction: name }),
      );
      expect(smooth.pAdjusted).toEqual(holm.pAdjusted);
      expect(codes(smooth)).toContain("not-smooth");
    }
  });

  test("is refused where there is no transform to tell the smoothness", () => {
    const ready = { x: { re: noise(1, 8, 3), im: noise(2, 8, 3) }, correction };
    const subjects = { ...findMethod("subjects/t").example, correction };
    for (const call of [() => run("steady-state/t2", ready), () => run("subjects/t", subjects)])
      expect(refusal(call)).toMatchObject({ field: "correction", message: expect.stringContaining('"max"') });
  });
});
