import jStat from "jstat";
import { expect, test } from "vitest";
import { findMethod, run } from "../../core/index.ts";
import { figureOf } from "../../core/report/figures/index.ts";
import { clumpAlong } from "../../core/stats/two-groups.ts";
import { mixed } from "./mixtures.ts";
import { codes, coupled, noise, refusal } from "./signals.ts";

const bayes = (request) => run("p-values/empirical-bayes", request);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const meanGap = (a, b) => mean(b.map((value, i) => Math.abs(value - a[i])));
const twoSided = (z) => 2 * jStat.normal.cdf(-Math.abs(z), 0, 1);
const { pdf } = jStat.normal;

const z = mixed(1, 10_000, 1000);
const WIDE = { effect: 5, mean: 0.3, sd: 1.3 };
const wide = mixed(2, 10_000, 500, WIDE);

function trueLocalFdr(values, share, { effect = 3, mean = 0, sd = 1 } = {}, signs = [1]) {
  return values.map((value) => {
    const density = (centre, spread) => signs.reduce((total, sign) => total + pdf(sign * value, centre, spread), 0);
    return 1 / (1 + ((1 - share) * density(effect, Math.SQRT2)) / (share * density(mean, sd)));
  });
}

test.each([
  ["z", { z }, trueLocalFdr(z, 0.9)],
  ["p", { p: z.map(twoSided) }, trueLocalFdr(z, 0.9, {}, [1, -1])],
  ["z with a wide null", { z: wide, null: "empirical" }, trueLocalFdr(wide, 0.95, WIDE)],
])("from %s, the local FDR of 10,000 tests is within 0.03 of the truth on average", (_, request, truth) => {
  const { localFdr, posterior } = bayes(request);
  expect(meanGap(localFdr, truth)).toBeLessThan(0.03);
  expect(posterior[5]).toBe(1 - localFdr[5]);
});

test("the power is the share of the real effects that were found", () => {
  const { significant, mixture } = bayes({ z });
  expect(Math.abs(mixture.power - mean(significant.slice(0, 1000).map(Number)))).toBeLessThan(0.05);
});

test("effects on one side do not make the other side's tail significant", () => {
  const { significant, localFdr } = bayes({ z });
  expect(localFdr.filter((_, i) => significant[i])).not.toContain(1);
});

test("the figure's bars hold every test, and its second part the real effects", () => {
  const answer = bayes({ z });
  const [all, real] = figureOf(answer).vconcat[0].layer.filter(({ mark }) => mark.type === "rect");
  const total = ({ data }) => data.values.reduce((sum, { y2 }) => sum + y2, 0);
  expect([total(all), total(real)]).toEqual([10_000, expect.closeTo(10_000 * mean(answer.posterior), 6)]);
});

test("from p it agrees with R's isoreg and p.adjust", () => {
  const { localFdr, mixture, significant } = bayes({ p: z.map(twoSided).sort((a, b) => a - b) });
  expect(mixture.nullShare).toBeCloseTo(0.9026, 12);
  const want = { 299: 0.0323238202623, 599: 0.253196017635, 899: 0.615494430246, 1499: 0.854058831464 };
  for (const [i, value] of Object.entries(want)) expect(localFdr[i]).toBeCloseTo(value, 7);
  expect(significant.filter(Boolean)).toHaveLength(535);
});

test("it agrees with R's locfdr 1.1-8: in the fitted null, and roughly with its spline's rates", () => {
  const { mixture } = bayes({ z: wide, null: "empirical" });
  expect(mixture).toMatchObject({
    nullMean: expect.closeTo(0.29374, 3),
    nullSd: expect.closeTo(1.32385, 3),
    nullShare: expect.closeTo(0.95865, 3),
  });
  const spline = [
    0.52, 0.052, 0.045, 0.107, 0.21, 0.052, 0.42, 0.131, 0, 0.323, 0.06, 0.038, 0.552, 0.002, 0.009, 0.815,
  ];
  expect(meanGap(bayes({ z }).localFdr, spline)).toBeLessThan(0.03);
});

test("a wide null passes for effects under the theoretical null, and not under the empirical one", () => {
  const nulls = mixed(3, 5000, 0, { sd: 2.5 });
  const found = (request) => bayes(request).significant.filter(Boolean).length;
  expect(found({ z: nulls })).toBeGreaterThan(1000);
  expect(codes(bayes({ z: nulls }))).toEqual(["few-nulls"]);
  expect(found({ z: nulls, null: "empirical" })).toBeLessThan(3);
  expect(bayes({ p: mixed(3, 5000, 0, { sd: 1.4 }).map(twoSided), null: "empirical" }).mixture.nullSd).toBeCloseTo(
    1.4,
    1,
  );
});

test("one very strong effect, ties, p of 0 and 1, nulls and rows all keep their places", () => {
  const rest = mixed(4, 300, 0).map((value) => Math.ceil(20 * twoSided(value)) / 20);
  const answer = bayes({ p: [[0, null, 1e-200, 1], rest] });
  expect(answer.localFdr[0]).toEqual([0, null, expect.closeTo(0, 12), expect.closeTo(1, 0)]);
  expect(answer.significant[0]).toEqual([true, null, true, false]);
  expect(answer.significant[1]).not.toContain(true);
  expect(findMethod("p-values/empirical-bayes").response.safeParse(answer).error).toBeUndefined();
});

test.each([
  [{ z: [...z.slice(0, 199), null] }, "too-few-tests", /at least 200.*199.*p-values\/adjust/],
  [{ z: z.slice(0, 999), null: "empirical" }, "too-few-tests", /at least 1000.*"theoretical"/],
  [{ z: Array(1000).fill(1), null: "empirical" }, "degenerate-data", /bell/],
  [{ z: z.map((_, i) => (i % 2 ? 3 : -3) + z[9999 - (i % 5000)] / 2), null: "empirical" }, "degenerate-data", /bell/],
  [{ z, p: [0.5] }, "invalid-request", /either/],
])("refusal %# gives its reason", (request, code, words) => {
  expect(refusal(() => bayes(request))).toMatchObject({ code, message: expect.stringMatching(words) });
});

test("tests that come in blocks of ten make clumps along that axis only", () => {
  const p = Float64Array.from(mixed(5, 2000, 0).flatMap((value) => Array(10).fill(twoSided(value))));
  // Neighbours correlate at 0.9, and (1 + 0.9)/(1 − 0.9) is 19.
  expect(Math.abs(clumpAlong(p, 1, 20_000) - 19)).toBeLessThan(2);
  expect(clumpAlong(p, 10, 2000)).toBeLessThan(1.2);
});

test("as a correction it gives the local FDR of the map's p-values, and finds more than bh but no more than they do", () => {
  const request = { ...coupled("bayes", 12, 512, 0.5), sampleRate: 512 };
  const answer = run("coherence/parametric", { ...request, correction: "empirical-bayes" });
  const { localFdr, posterior, pAdjusted, mixture } = bayes({ p: answer.p });
  expect(answer).toMatchObject({ localFdr, posterior, mixture: { nullShare: mixture.nullShare } });
  expect(answer.pAdjusted.every((value, cell) => value >= pAdjusted[cell])).toBe(true);
  const { significant } = answer;
  expect(findMethod("coherence/parametric").response.safeParse(answer).error).toBeUndefined();
  const plain = run("coherence/parametric", request).significant;
  expect(plain.every((flag, cell) => !flag || significant[cell])).toBe(true);
  expect(significant.filter(Boolean).length).toBeGreaterThan(plain.filter(Boolean).length);
  expect(
    refusal(() => run("power/rank", { x: noise(1, 8, 64), sampleRate: 64, correction: "empirical-bayes" })),
  ).toMatchObject({
    code: "too-few-tests",
    field: "correction",
  });
});
