import { expect, test } from "vitest";
import { plainPhaseSums } from "../../core/numerics/cross-sums.ts";
import { orderer } from "../../core/numerics/order.ts";
import { crossSums, leftOutScatters } from "../../core/numerics/simd/coherency.ts";
import { dot } from "../../core/numerics/vectors.ts";
import { jackknifeCoherency, jackknifeFromSums } from "../../core/stats/coherence-intervals.ts";
import { makeDraws } from "../../core/stats/draws.ts";
import { drawnFit } from "../../core/stats/linear/drawn-fits.ts";
import { linearModel } from "../../core/stats/linear/model.ts";
import { drawnT, tScores } from "../../core/stats/linear/scores.ts";
import { epochMoments, momentTotals } from "../../core/stats/spectral-moments.ts";
import { createRandom } from "../../simulations/generators/random.ts";

const { normal } = createRandom("kernels and their twins");
const noise = (length) => new Float64Array(length).map(normal);

function cell(n, parts, coupling, sizeOf = (_) => 1) {
  const sized = (values) => values.map((value, i) => value * sizeOf(Math.floor(i / parts)));
  const x = { re: sized(noise(n * parts)), im: sized(noise(n * parts)), parts };
  const mixed = (own) => sized(noise(n * parts)).map((value, i) => value + coupling * own[i]);
  return { x, y: { re: mixed(x.re), im: mixed(x.im), parts } };
}

function expectAlike(got, want) {
  for (const name of Object.keys(want))
    expect(Math.abs(got[name] - want[name]), name).toBeLessThanOrEqual(1e-10 * (1 + Math.abs(want[name])));
}

const SIZES = {
  "even epochs": () => 1,
  "an empty epoch": (epoch) => +(epoch !== 1),
  "a huge epoch": (epoch) => (epoch === 2 ? 1e4 : 1),
};

test.each(Object.keys(SIZES))("the sums and the jackknife of %s are those of the plain twins", (kind) => {
  for (const n of [4, 5, 20, 99, 120]) {
    for (const parts of [1, 2, 7]) {
      for (const coupling of [0, 0.5, 5, 100]) {
        const own = cell(n, parts, coupling, SIZES[kind]);
        const [moments, sums] = [epochMoments(own.x, own.y), crossSums(own.x, own.y, parts)];
        expectAlike(sums, { ...plainPhaseSums(moments), ...momentTotals(moments) });
        expectAlike(jackknifeFromSums(own, sums, n, 0.05), jackknifeCoherency(moments, n, 0.05));
      }
    }
  }
});

test("the kernel serves an ordinary cell, also after it has summed another", () => {
  const [{ x, y }, other] = [cell(99, 1, 0.3), cell(99, 1, 0.3)];
  const sums = crossSums(x, y, 1);
  const atOnce = leftOutScatters(x, y, 1, sums);
  expect(atOnce.z).toBeGreaterThan(0);
  expect(atOnce.sine).toBeGreaterThan(0);
  crossSums(other.x, other.y, 1);
  expect(leftOutScatters(x, y, 1, sums)).toEqual(atOnce);
});

test.each([3, 8, 21, 130])("the t of %i values in each draw of signs is that of the general fit", (n) => {
  const [model, draws] = [linearModel([], [new Float64Array(n).fill(1)], [n]), makeDraws("sign-flip", [n], 98, 1)];
  for (const values of [noise(n), noise(n).map((value) => 1 + 1e-9 * value)]) {
    const plain = tScores(model, drawnFit(model, values, "sign-flip", draws), dot(values, values));
    expectAlike(drawnT(model, values, "sign-flip", draws, new Float64Array(200)), plain);
  }
});

test.each([5, 300, 3000, 20_000])("%i keys are put in the order of a stable sort", (length) => {
  const kinds = [Math.abs, (value) => 1 + 1e-12 * value, (value) => Math.round(value ** 2), (value) => 1e60 ** value];
  for (const keys of kinds.map((kind) => noise(length).map(kind))) {
    const order = Int32Array.from(keys.keys());
    const want = [...order.subarray(0, -1)].sort((a, b) => keys[a] - keys[b] || 0);
    orderer(keys)(order, length - 1);
    expect(order.subarray(0, -1).join()).toBe(want.join());
  }
});
