import { expect, test } from "vitest";
import {
  amplitudeSize,
  coherenceSize,
  differenceSize,
  meanSize,
  phaseSize,
  widenedToP,
} from "../../core/stats/effect-intervals.ts";
import { epochMoments, magnitudeOf, meanCoherency } from "../../core/stats/spectral-moments.ts";
import { createRandom } from "../../simulations/generators/random.ts";

const [REPLICATES, N] = [2000, 30];

const normals = (random, n = N) => Float64Array.from({ length: n }, random.normal);
const cloud = (random, mean = 0) => ({
  re: normals(random).map((value) => value + mean),
  im: normals(random),
  parts: 1,
});
const decibels = (random, n, gain) =>
  normals(random, n).map((re) => gain + 10 * Math.log10(re ** 2 + random.normal() ** 2));
const angles = (random, turn) => normals(random).map((across) => turn + Math.atan2(across, 1.5 + random.normal()));

function coherence(random, truth) {
  const [x, own] = [cloud(random), cloud(random)];
  const [re, im] = ["re", "im"].map((part) =>
    x[part].map((value, i) => truth * value + Math.sqrt(1 - truth ** 2) * own[part][i]),
  );
  const y = { re, im, parts: 1 };
  const moments = epochMoments(x, y);
  return coherenceSize(moments, magnitudeOf(meanCoherency(moments)), { x, y, count: N, effectiveEpochs: N }, 0.05);
}

test.each([
  [
    "a difference of log power",
    3,
    (random) =>
      differenceSize(
        ...[
          [10, 3],
          [40, 0],
        ].map(([n, gain]) => meanSize(decibels(random, n, gain), n, 0.05)),
      ),
  ],
  ["no coherence", 0, (random) => coherence(random, 0)],
  ["a coherence of 0.5", 0.5, (random) => coherence(random, 0.5)],
  ["a difference of coherence", 0.3, (random) => differenceSize(coherence(random, 0.7), coherence(random, 0.4))],
  ["a difference from no coherence", 0.6, (random) => differenceSize(coherence(random, 0.6), coherence(random, 0))],
  ["a phase", 1, (random) => phaseSize(angles(random, 1), N, 0.05)],
  ["no amplitude", 0, (random) => amplitudeSize(cloud(random), 0.05)],
  ["an amplitude", 0.6, (random) => amplitudeSize(cloud(random, 0.6), 0.05)],
])("the interval of %s holds the truth 95 times in 100", (name, truth, sizeOf) => {
  const random = createRandom("sizes", name);
  const sizes = Array.from({ length: REPLICATES }, () => sizeOf(random));
  const covered = sizes.filter(({ lower, upper }) => lower <= truth && truth <= upper).length / REPLICATES;
  // Four standard errors below 95%.
  expect(covered).toBeGreaterThan(0.93);
  expect(covered).toBeLessThan(0.99);
});

test("an interval widened to a p of alpha just reaches 0, and one is never narrowed", () => {
  const size = { estimate: 4, lower: 3, upper: 5 };
  expect(widenedToP(size, Math.log(0.05), 0.05)).toEqual({
    estimate: 4,
    lower: expect.closeTo(0, 9),
    upper: expect.closeTo(8, 9),
  });
  expect(widenedToP(size, -100, 0.05)).toEqual(size);
  expect(widenedToP(size, 0, 0.05)).toEqual({ ...size, lower: 0 });
});
