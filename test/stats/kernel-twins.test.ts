import { expect, test } from "vitest";
import { plainPhaseSums } from "../../core/numerics/cross-sums.ts";
import { orderer } from "../../core/numerics/order.ts";
import { openCellBlock, summedCell } from "../../core/numerics/simd/coherency.ts";
import { dot, pooledPoints, sum } from "../../core/numerics/vectors.ts";
import { jackknifeCoherency, jackknifeFromSums } from "../../core/stats/coherence-intervals.ts";
import { makeDraws } from "../../core/stats/draws.ts";
import { jackknifedPower, jackknifeVariance, logPowerVariance } from "../../core/stats/jackknife.ts";
import { drawnFit } from "../../core/stats/linear/drawn-fits.ts";
import { linearModel } from "../../core/stats/linear/model.ts";
import { drawnT, tScores } from "../../core/stats/linear/scores.ts";
import { epochMoments, epochPower, momentTotals } from "../../core/stats/spectral-moments.ts";
import { welchT } from "../../core/stats/t-tests.ts";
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
        const [moments, summed] = [epochMoments(own.x, own.y), summedCell(own.x, own.y, parts)];
        expectAlike(summed.sums, { ...plainPhaseSums(moments), ...momentTotals(moments) });
        expectAlike(jackknifeFromSums(summed, n, 0.05), jackknifeCoherency(moments, n, 0.05));
      }
    }
  }
});

test("the kernel serves an ordinary cell's jackknife", () => {
  const { x, y } = cell(99, 1, 0.3);
  const { z, sine } = summedCell(x, y, 1).leftOut();
  expect(Math.min(z, sine)).toBeGreaterThan(0);
});

test.each([1, 3])(
  "a block of cells of %i parts gives each the bits that it gets alone, whichever channels it holds",
  (parts) => {
    const [n, cells] = [7, 5];
    const channels = Array.from({ length: 7 }, () => Array.from({ length: cells }, () => cell(n, parts, 0).x));
    const wholes = channels.map(pooledPoints);
    const pairs = Array.from({ length: 60 }, (_, i) => [(i * i) % 6, 1 + ((i * i) % 6) + (i % (6 - ((i * i) % 6)))]);
    const described = ({ sums, leftOut, x }) => ({ ...sums, ...leftOut(), first: x.re[0] });
    const alone = pairs.map(([x, y]) => channels[x].map((own, i) => described(summedCell(own, channels[y][i], parts))));
    const block = openCellBlock(n, parts);
    const together = pairs.map(([x, y]) => {
      block.putUnchanging("x", wholes[x], 0, cells * n * parts);
      block.putUnchanging("y", wholes[y], 0, cells * n * parts);
      block.sum(cells);
      return channels[x].map((_, i) => described(block.cell(i)));
    });
    expect(together).toEqual(alone);
  },
);

test.each(Object.keys(SIZES))("the variance of log power in %s is that of the values left out one by one", (kind) => {
  for (const n of [2, 5, 40, 500, 2001]) {
    const power = epochPower(cell(n + 1, 2, 0, SIZES[kind]).x);
    expect(logPowerVariance(power, sum(power)) / jackknifeVariance(jackknifedPower(power).leftOut)).toBeCloseTo(1, 10);
  }
});

test.each([3, 8, 21, 130])("the t of %i values in each draw of signs is that of the general fit", (n) => {
  const [model, draws] = [linearModel([], [new Float64Array(n).fill(1)], [n]), makeDraws("sign-flip", [n], 98, 1)];
  for (const values of [noise(n), noise(n).map((value) => 1 + 1e-9 * value)]) {
    const plain = tScores(model, drawnFit(model, values, "sign-flip", draws), dot(values, values));
    expectAlike(drawnT(model, values, "sign-flip", draws, new Float64Array(200)), plain);
  }
});

test.each([
  [3, 4],
  [40, 41],
  [9, 150],
])("the t of each draw of %i against %i labels is that of its two groups", (first, second) => {
  const [values, draws] = [noise(first + second), makeDraws("relabel", [first, second], 30, 1)];
  const testOf = (isFirst) =>
    welchT(
      ...[true, false]
        .map((wanted) => values.filter((_, i) => isFirst(i) === wanted))
        .map((own) => ({ values: own, count: own.length })),
      "two-sided",
    );
  const [{ bits, count }] = draws.members;
  const plain = Array.from(
    { length: count },
    (_, draw) => testOf((i) => (bits[(i >> 3) * count + draw] & (1 << (i % 8))) > 0).statistic,
  );
  expectAlike(testOf((i) => i < first).scores(draws), plain);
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
