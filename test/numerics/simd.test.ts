import fc from "fast-check";
import { expect, test } from "vitest";
import { lineThrough } from "../../core/numerics/line.ts";
import { plainPairingSums } from "../../core/numerics/pairing-sums.ts";
import { lagCorrelation } from "../../core/numerics/simd/lag.ts";
import { pairingSums, subsetSums } from "../../core/numerics/simd/resampling.ts";
import { scanSamples } from "../../core/numerics/simd/scan.ts";
import { plainSubsetSums } from "../../core/numerics/subset-sums.ts";
import { centred, dot } from "../../core/numerics/vectors.ts";
import { makeDraws } from "../../core/stats/draws.ts";
import { createRandom } from "../../simulations/generators/random.ts";

const gaussian = (length, key) => new Float64Array(length).map(createRandom(key, length).normal);
const upTo = (max) => fc.integer({ min: 1, max });
const check = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 60 });

test("subset sums equal their plain twin's to the last bit, and a sum over the members", () => {
  check(upTo(150), upTo(150), upTo(70), (first, second, resamples) => {
    const [subsets] = makeDraws("relabel", [first, second], resamples, 1).members;
    const values = gaussian(first + second, "values");
    const sums = subsetSums(values, subsets);
    expect(sums).toEqual(plainSubsetSums(values, subsets));
    const last = subsets.count - 1;
    const members = values.filter((_, i) => subsets.bits[(i >> 3) * subsets.count + last] & (1 << (i % 8)));
    expect(sums[last]).toBeCloseTo(
      members.reduce((a, b) => a + b),
      11,
    );
  });
});

test("more subsets than the kept memory holds are summed alike", () => {
  const [subsets] = makeDraws("sign-flip", [17], 2 ** 17, 1).members;
  const values = gaussian(17, "many");
  const plain = plainSubsetSums(values, subsets);
  expect(subsetSums(values, subsets).every((sum, i) => sum === plain[i])).toBe(true);
});

test("pairing sums equal their plain twin's to the last bit, with an empty epoch among them", () => {
  check(upTo(120), upTo(5), upTo(200), fc.boolean(), (n, parts, resamples, isUnit) => {
    const [x, y] = ["x", "y"].map((key) => ({ re: gaussian(n * parts, key), im: gaussian(n * parts, `${key} im`) }));
    for (const values of [x.re, x.im]) values.fill(0, 0, parts);
    const draws = makeDraws("re-pair", [n], resamples, 1);
    expect([...pairingSums(x, y, draws, isUnit)]).toEqual([...plainPairingSums(x, y, draws, isUnit)]);
  });
});

test("the range of samples is their least and greatest, whatever was scanned before", () => {
  check(upTo(40), fc.integer({ min: -9, max: 9 }), (length, offset) => {
    const samples = gaussian(length, "range").map((value) => value + offset);
    const { low, high } = scanSamples(length, (out) => out.set(samples));
    expect([low, high]).toEqual([Math.min(...samples), Math.max(...samples)]);
  });
});

test.each([Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY])("%d anywhere leaves no range", (fault) => {
  for (let at = 0; at < 11; at++) {
    const samples = gaussian(11, "fault").with(at, fault);
    expect(scanSamples(11, (out) => out.set(samples)).low).toBeNaN();
  }
});

test("samples so large that their sum overflows still have a range", () => {
  expect(scanSamples(4, (out) => out.set([0, 1e308, 1e308, 1e308]))).toMatchObject({ low: 0, high: 1e308 });
});

test("the scan's line is that of its plain twin, also far from 0", () => {
  check(fc.integer({ min: 2, max: 300 }), fc.constantFrom(0, 1e6), (length, offset) => {
    const samples = gaussian(length, "line").map((value, t) => value + offset + 0.1 * t);
    const scanned = scanSamples(length, (out) => out.set(samples));
    for (const [name, want] of Object.entries(lineThrough(samples, length))) expect(scanned[name]).toBeCloseTo(want, 8);
  });
});

test("the correlation at a lag is that of its definition, and 0 past the end", () => {
  check(fc.integer({ min: 2, max: 40 }), upTo(45), upTo(3), (n, lag, stride) => {
    const points = { re: gaussian(n * stride, "re").map((value) => value + 5), im: gaussian(n * stride, "im") };
    const [re, im] = [points.re, points.im].map((all) => centred(all.filter((_, i) => i % stride === stride - 1)));
    const shifted = (later, earlier) => dot(later.subarray(lag), earlier) / (dot(re, re) + dot(im, im));
    expect(lagCorrelation(points, lag, stride - 1, stride)).toEqual({
      re: expect.closeTo(shifted(re, re) + shifted(im, im), 12),
      im: expect.closeTo(shifted(im, re) - shifted(re, im), 12),
    });
  });
});
