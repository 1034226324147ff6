import { expect, test } from "vitest";
import { countsOf, kolmogorovP } from "../../simulations/harness/summary.ts";
import { addDataSet, emptyTally } from "../../simulations/harness/tally.ts";
import { binomialInterval, judge } from "../../simulations/harness/verdict.ts";

test.each([
  [500, 10_000, 0.0458099421988, 0.0544545270284],
  [0, 200, 0, 0.0182753403551],
  [19, 300, 0.0385580198284, 0.0971381966071],
  [7, 7, 0.590383602775, 1],
])("the interval for %i of %i is that of R's binom.test", (count, trials, lower, upper) => {
  expect(binomialInterval(count, trials)).toEqual([expect.closeTo(lower, 7), expect.closeTo(upper, 7)]);
});

test.each([
  [600, 10_000, "calibrated"],
  [660, 10_000, "liberal"],
  [350, 10_000, "conservative"],
  [24, 300, "calibrated"],
  [30, 300, "liberal"],
  [3, 300, "conservative"],
  [0, 20, "calibrated"],
])("%i false positives in %i are %s at 0.05", (count, trials, verdict) => {
  expect(judge(count, trials, 0.05).verdict).toBe(verdict);
});

test.each([
  [0.01, 10_000, 0.26821913],
  [0.02, 10_000, 0.00066168486],
  [0.05, 600, 0.096243729],
])("a distance of %f among %i has SciPy's p, to 1%", (distance, count, p) => {
  expect(Math.abs(kolmogorovP(distance, count) / p - 1)).toBeLessThan(0.01);
});

test("an exact discrete p is at no distance from uniform, and half of it is far", () => {
  const countsAt = (scale) => {
    const tally = emptyTally();
    for (let k = 1; k <= 20; k++) addDataSet(tally, [{ rejected: false, p: (scale * k) / 20 }], []);
    return countsOf(tally, true).p;
  };
  expect(countsAt(1).distance).toBe(0);
  expect(countsAt(0.5).distance).toBe(0.5);
});
