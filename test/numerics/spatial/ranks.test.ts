import { describe, expect, test } from "vitest";
import { rankSums, signSums } from "../../../core/numerics/simd/spatial.ts";
import { roundRanks } from "../../../core/numerics/spatial/newton.ts";
import { plainSignSums } from "../../../core/numerics/spatial/rank-sums.ts";
import { spatialRanks, spatialSignedRanks } from "../../../core/numerics/spatial/ranks.ts";
import { reshape, stepToRound } from "../../../core/numerics/spatial/shape.ts";
import { dot, sum } from "../../../core/numerics/vectors.ts";
import { clouds, columns, normal, sample, uniform } from "./clouds.ts";
// Q from R's MNM (mv.1sample.test and mv.Csample.test, inner ranks), which iterates to about 1e-6.
import mnm from "./mnm.json";

const squaredSum = ({ re, im }) => sum(re) ** 2 + sum(im) ** 2;
const listed = ({ ranks, cubes }) => [...ranks.re, ...ranks.im, ...cubes.re, ...cubes.im];
const aboutOrigin = (re, im) => spatialSignedRanks(re, im, "origin");
const estimated = (re, im) => spatialSignedRanks(re, im, "estimated");

test("the SIMD kernel equals its plain twin, at odd and even sizes and as its memory grows", () => {
  for (const n of [0, 1, 2, 3, 4, 5, 30, 31, 2101]) {
    const [re, im] = columns(sample(clouds[n % 2 ? "cross-spectra" : "a coarse grid"], n));
    for (const signed of [true, false]) {
      const plain = listed(plainSignSums({ re, im }, signed));
      expect(listed(signSums({ re, im }, signed))).toEqual(plain.map((value) => expect.closeTo(value, 9)));
      if (n < 100)
        expect(listed(signSums({ re, im }, signed, true))).toEqual(plain.map((value) => expect.closeTo(value, 3)));
    }
  }
});

test.each([true, false])("Newton's ranks are those of a plain search run to its end (signed: %s)", (signed) => {
  for (const n of [12, 30, 99]) {
    const [re, im] = columns(sample(clouds["cross-spectra"], n));
    const quick = roundRanks({ re: re.slice(), im: im.slice() }, signed);
    for (let step = 0; step < 200; step++) reshape({ re, im }, stepToRound(rankSums({ re, im }, signed)));
    const plain = plainSignSums({ re, im }, signed).ranks;
    // The two may differ by a rotation.
    for (let i = 0; i < n; i++)
      expect(Math.hypot(quick.re[i], quick.im[i]) / n).toBeCloseTo(Math.hypot(plain.re[i], plain.im[i]) / n, 7);
  }
});

describe("against R", () => {
  test("the estimated shape and the two-sample Q are MNM's", () => {
    for (const { re, im, estimatedQ, firstTwoAgainstRestQ } of mnm) {
      const points = [Float64Array.from(re), Float64Array.from(im)];
      expect(squaredSum(estimated(...points)) / estimatedQ).toBeCloseTo(1, 5);
      const scores = spatialRanks(...points);
      const group = (from, to) =>
        squaredSum({ re: scores.re.subarray(from, to), im: scores.im.subarray(from, to) }) / (to - from);
      expect((re.length * (group(0, 2) + group(2, re.length))) / firstTwoAgainstRestQ).toBeCloseTo(1, 5);
    }
  });

  test("the shape about the origin is SpatialNP's", () => {
    const re = Float64Array.from([
      1.13693, 8.415173, 0.346003, 0.297627, 3.045543, 0.121092, -0.191187, 1.098544, -0.652983, 0.916775, 0.976623,
      0.42713, 1.468018, 0.561975, -0.541897, 0.019592, 0.574438, -0.307006, 2.220828, 0.059123, 0.071434, -0.851175,
      0.07519, 1.33816,
    ]);
    const im = Float64Array.from([
      -0.533117, 5.06894, 0.087022, 0.788968, 0.951334, 0.452986, 0.132233, 0.372559, -0.041443, 1.329977, 0.329164,
      -0.852003, 1.288995, -0.257876, 0.426919, 0.084763, 0.161187, 0.50075, 1.94505, 0.075355, 0.077399, 1.127182,
      0.26568, -0.16551,
    ]);
    expect(squaredSum(aboutOrigin(re, im))).toBeCloseTo(11.4515109416202, 4);
  });
});

describe.each(Object.entries(clouds))("with %s", (_, cloud) => {
  const samples = [2, 3, 4, 5, 6, 9, 24, 61].flatMap((n) => Array.from({ length: 5 }, () => sample(cloud, n)));

  /** Rᵢ·Rⱼ does not depend on the axes, and every Q is a sum of these. */
  function expectSameProducts(first, second, order, signOf = () => 1) {
    expect(second.dimensions).toBe(first.dimensions);
    const product = ({ re, im }, i, j) => re[i] * re[j] + im[i] * im[j];
    const errors = order.flatMap((from, i) =>
      order.map((to, j) => Math.abs(product(second, i, j) - signOf(i) * signOf(j) * product(first, from, to))),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-6);
  }

  test.each([
    ["signed ranks", aboutOrigin],
    ["ranks", spatialRanks],
  ])("%s are white, and unmoved by order, scale and linear maps", (_, scoresOf) => {
    for (const points of samples) {
      const input = columns(points);
      const scores = scoresOf(...input);
      expect(input).toEqual(columns(points));
      expect(dot(scores.re, scores.re)).toBeCloseTo(+(scores.dimensions > 0), 12);
      expect(dot(scores.im, scores.im)).toBeCloseTo(+(scores.dimensions > 1), 12);
      expect(dot(scores.re, scores.im)).toBeCloseTo(0, 12);

      const scale = 10 ** (240 * uniform() - 120);
      const [a, b, c, d] = sample(() => scale * normal(), 4);
      const keys = points.map(() => uniform());
      const order = [...points.keys()].sort((i, j) => keys[i] - keys[j]);
      const moved = order.map((i) => points[i]).map(([x, y]) => [a * x + b * y, c * x + d * y]);
      expectSameProducts(scores, scoresOf(...columns(moved)), order);
    }
  });

  test("negating points negates their signed ranks and no others", () => {
    const signOf = (i) => (i % 3 === 0 ? -1 : 1);
    for (const points of samples) {
      const flipped = points.map((point, i) => point.map((part) => signOf(i) * part));
      const [before, after] = [points, flipped].map((each) => aboutOrigin(...columns(each)));
      expectSameProducts(before, after, [...points.keys()], signOf);
    }
  });

  test("the estimated shape gives finite scores of the right size", () => {
    for (const points of samples) {
      const { re, im, dimensions } = estimated(...columns(points));
      expect(dot(re, re) + dot(im, im)).toBeCloseTo(dimensions, 12);
    }
  });
});

describe("fewer than two dimensions", () => {
  const values = [3, -1, 0, 7, 1, 20];
  const unit = (ranks) => ranks.map((rank) => expect.closeTo(rank / Math.hypot(...ranks), 12));
  const line = (ranks) => ({ re: unit(ranks), im: ranks.map(() => 0), dimensions: 1 });
  const listed = ({ re, im, dimensions }) => ({ re: [...re], im: [...im], dimensions });

  test.each([0, 0.3, Math.PI / 4, Math.PI / 2])("a line at %f radians gets ordinary ranks", (angle) => {
    const points = values.map((value) => [value * Math.cos(angle), value * Math.sin(angle)]);
    for (const scoresOf of [aboutOrigin, estimated]) {
      expect(listed(scoresOf(...columns(points)))).toEqual(line([3, -1.5, 0, 4, 1.5, 5]));
    }
    const shifted = points.map(([x, y]) => [x + 100.1, y - 7.7]);
    expect(listed(spatialRanks(...columns(shifted)))).toEqual(line([0.5, -2.5, -1.5, 1.5, -0.5, 2.5]));
  });

  test("rounding errors across a line are not a second dimension", () => {
    const points = sample(() => [Math.exp(normal()), 1e-14 * normal()], 40);
    expect([aboutOrigin, spatialRanks].map((scoresOf) => scoresOf(...columns(points)).dimensions)).toEqual([1, 1]);
  });

  test("zeros have no signed ranks, and equal points no ranks", () => {
    const none = { re: [0, 0, 0], im: [0, 0, 0], dimensions: 0 };
    expect(listed(aboutOrigin(...columns(sample(() => [0, 0], 3))))).toEqual(none);
    expect(listed(spatialRanks(...columns(sample(() => [0.1, -4], 3))))).toEqual(none);
  });
});

test("a missing point gives no Q", () => {
  expect(squaredSum(aboutOrigin(Float64Array.of(1, Number.NaN, 3), Float64Array.of(1, 2, 5)))).toBeNaN();
});
