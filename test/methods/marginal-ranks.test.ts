import { expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { cloud } from "./mixtures.ts";
import { codes } from "./signals.ts";

/** With y = 1, each cross-spectrum is the point itself. */
const signals = (points) => ({
  x: { re: points.map(([re]) => [re]), im: points.map(([, im]) => [im]) },
  y: { re: points.map(() => [1]), im: points.map(() => [0]) },
});
const oneSample = (points, options) => run("coherence/marginal-signed-rank", { ...signals(points), ...options });
const compared = (method, clouds, options) =>
  run(`coherence-difference/${method}`, { groups: clouds.map(signals), normalise: "none", ...options });
const [a, b, c] = [cloud(1, 25, 0.6), cloud(2, 31, -0.3), cloud(3, 22, 0)];

// rank.ctest of R's ICSNP 1.1-2; for Jurečková-Kalina, wilcox.test on the distances from the twelfth point.
test.each([
  ["one sample", () => oneSample(a), 9.56213935425, 0.00838702276113],
  ["two samples", () => compared("marginal-rank", [a, b]), 15.2939904198, 0.000477476692916],
  ["three samples", () => compared("marginal-rank", [a, b, c]), 19.5237473907, 0.000619954778471],
  ["one sample with ties", () => oneSample(cloud(1, 25, 0.6, 0.5)), 8.91095606886, 0.0116147662892],
  [
    "two samples with ties",
    () => compared("marginal-rank", [cloud(1, 25, 0.6, 0.5), cloud(2, 31, -0.3, 0.5)]),
    13.071862297,
    0.00145037788158,
  ],
  ["Jurečková-Kalina", () => compared("jureckova-kalina", [a, b]), 505, 0.0118361623289],
])("%s agrees with R, and warns that it is not invariant", (_, answer, statistic, p) => {
  expect(answer()).toMatchObject({ statistic: [expect.closeTo(statistic, 8)], p: [expect.closeTo(p, 10)] });
  expect(codes(answer())).toContain("not-invariant");
});

test("the exact p is the share of all sign flips with as large a Q", () => {
  const few = a.slice(0, 6);
  const flipped = (signs) => few.map((point, i) => point.map((value) => ((signs >> i) & 1 ? -value : value)));
  const all = Array.from({ length: 64 }, (_, signs) => oneSample(flipped(signs)).statistic[0]);
  expect(oneSample(few).p[0]).toBeCloseTo(all.filter((q) => q >= all[0] - 1e-9).length / 64, 12);
});

test("points on the imaginary axis get Wilcoxon's test", () => {
  const { df, p } = oneSample([1, 2, 3, 4, 5, 6].map((value) => [0, value]));
  expect([df[0], p[0]]).toEqual([1, expect.closeTo(2 / 64, 12)]);
});

test("the Jurečková-Kalina test's draws give its exact p, and it allows for time order", () => {
  const few = [a.slice(0, 6), b.slice(0, 7)];
  const [exact, drawn] = ["exact", "permutation"].map((pMethod) => compared("jureckova-kalina", few, { pMethod }).p[0]);
  expect(drawn).toBeCloseTo(exact, 12);
  const [plain, serial] = ["auto", "serial"].map((pMethod) => compared("jureckova-kalina", [a, b], { pMethod }).p[0]);
  expect(serial).toBeGreaterThanOrEqual(plain);
});
