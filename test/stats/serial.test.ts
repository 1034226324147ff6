import { describe, expect, test } from "vitest";
import { normalLogSf } from "../../core/numerics/tails/normal.ts";
import { variance } from "../../core/numerics/vectors.ts";
import { makeDraws } from "../../core/stats/draws.ts";
import { meanSize } from "../../core/stats/effect-intervals.ts";
import { jackknifedPower } from "../../core/stats/jackknife.ts";
import { powerDifference } from "../../core/stats/relabelling.ts";
import { amplitudeScores } from "../../core/stats/serial/amplitude-scores.ts";
import { comesInBlocks, inTimeOrder, mimicsSlowChange } from "../../core/stats/serial/blocks.ts";
import { exposureTo, inflatedAlpha } from "../../core/stats/serial/inflation.ts";
import { SerialTest } from "../../core/stats/serial/serial-test.ts";
import { stepsOf } from "../../core/stats/serial/steps.ts";
import { flippedScores, stretchesOf } from "../../core/stats/serial/stretch-flips.ts";
import { slowProcess, Whitening } from "../../core/stats/serial/whitening.ts";
import { welchT } from "../../core/stats/t-tests.ts";
import { createRandom, shuffled } from "../../simulations/generators/random.ts";

/** One letter an epoch, a second apart. A dot is a second with no epoch, and a bar starts another run. */
function moments(design) {
  const all = design
    .split("|")
    .flatMap((letters, run) => [...letters].map((letter, seconds) => ({ group: "ABC".indexOf(letter), run, seconds })))
    .filter(({ group }) => group >= 0);
  return inTimeOrder(all.map((moment, index) => ({ ...moment, index })));
}

const blocks = (order, length) => order.replace(/[A-C]/g, (letter) => letter.repeat(length));
const normals = (length, random) => Float64Array.from({ length }, random.normal);

/** Solves Ax = b by elimination, and gives log det A too. */
function solve(matrix, b) {
  const rows = matrix.map((row, i) => [...row, b[i]]);
  for (const [i, pivot] of rows.entries())
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[i] / pivot[i];
      for (const j of row.keys()) row[j] -= factor * pivot[j];
    }
  return {
    x: rows.map((row, i) => row.at(-1) / row[i]),
    logDet: rows.reduce((all, row, i) => all + Math.log(row[i]), 0),
  };
}

describe("the order of the conditions", () => {
  test.each([
    [blocks("AB", 90), true, true],
    [blocks("A|B", 3), true, true],
    [blocks("ABA", 20), true, true],
    [blocks("AB|AB|AB", 10), true, true],
    [blocks("AB|BA", 10), true, false],
    [blocks("ABAB", 4), true, false],
    [blocks("ABCABC", 10), true, false],
    ["AB".repeat(45), false, false],
    [`${"AAAB".repeat(25)}${"ABBB".repeat(25)}`, true, false],
  ])("design %#", (design, inBlocks, mimics) => {
    expect([comesInBlocks(moments(design)), mimicsSlowChange(moments(design))]).toEqual([inBlocks, mimics]);
  });

  test.each([
    [30, 30],
    [10, 100],
    [20, 20, 20],
  ])("a randomised design of %i and %i is seldom taken for blocks", (...sizes) => {
    const random = createRandom("orders", ...sizes);
    const letters = sizes.flatMap((size, group) => Array(size).fill("ABC"[group]));
    const orders = Array.from({ length: 1000 }, () => moments(shuffled(letters, random).join("")));
    expect(orders.filter(comesInBlocks).length).toBeLessThanOrEqual(5);
  });
});

describe("the serial test", () => {
  test("the filter gives what generalised least squares gives with the whole covariance matrix", () => {
    const ordered = moments("AAA..BBBB.A|BB...AAB");
    const [steps, times, size] = [stepsOf(ordered, 1, 2), [3, 20, Number.POSITIVE_INFINITY], 1.7];
    const trend = ordered.map(({ run, seconds }) => {
      const own = ordered.filter((other) => other.run === run).map((other) => other.seconds);
      const mean = own.reduce((a, b) => a + b) / own.length;
      return (seconds - mean) / Math.sqrt(own.reduce((all, time) => all + (time - mean) ** 2, 0) / own.length);
    });
    const covariance = ordered.map((a, i) =>
      ordered.map((b, j) => {
        const lag = Math.abs(a.seconds - b.seconds);
        const slow = Math.exp(-lag / 3) + Math.exp(-lag / 20) + trend[i] * trend[j];
        return +(i === j) + (a.run === b.run ? (size * slow) / 3 : 0);
      }),
    );
    const y = normals(ordered.length, createRandom("gls"));
    const inner = (a, b) => solve(covariance, b).x.reduce((all, value, i) => all + value * a[i], 0);
    const design = [ordered.map(() => 1), ordered.map(({ group }) => +(group === 0))];
    const information = design.map((a) => design.map((b) => inner(a, b)));
    const moment = design.map((column) => inner(column, y));
    const { x: beta, logDet } = solve(information, moment);

    const whitening = new Whitening(steps, 2, slowProcess(steps, times), size);
    const fit = whitening.fit([y], new Float64Array(y.length));
    expect(fit.contrast).toBeCloseTo(beta[1] / Math.sqrt(solve(information, [0, 1]).x[1]), 10);
    expect(fit.residual).toBeCloseTo(inner(y, y) - beta[0] * moment[0] - beta[1] * moment[1], 10);
    expect(whitening.logNormaliser).toBeCloseTo(-(solve(covariance, y).logDet + logDet) / 2, 10);

    const dotted = (a, b) => a.reduce((all, value, i) => all + value * b[i], 0);
    const plain = ordered.map(({ group }) => (group ? -1 : 1) / ordered.filter((own) => own.group === group).length);
    const spread = dotted(
      plain,
      covariance.map((row) => dotted(row, plain)),
    );
    expect(1 + size * exposureTo(slowProcess(steps, times), steps, 2)).toBeCloseTo(spread / dotted(plain, plain), 10);
  });

  test("when every epoch is a run of its own, it is Student's test", () => {
    const y = normals(24, createRandom("student"));
    const serial = new SerialTest(stepsOf(moments([...blocks("AB", 12)].join("|")), 1, 2), 2, "power", true);
    const [a, b] = [y.subarray(0, 12), y.subarray(12)].map((values) => ({ values, count: 12 }));
    const { statistic } = welchT(a, b, "two-sided");
    // Groups of one size and spread give Welch's test Student's degrees of freedom.
    const student = welchT(
      a,
      { values: a.values.map((v) => v - statistic * Math.sqrt(variance(a.values) / 6)), count: 12 },
      "two-sided",
    );
    expect(serial.p({ series: [y], count: 1 }, "two-sided").logP).toBeCloseTo(student.logP, 9);
  });

  test("mixing the components, or swapping the groups, leaves p alone", () => {
    const [re, im] = [0, 1].map((seed) => normals(60, createRandom("plane", seed)));
    const logP = (order, series) =>
      new SerialTest(stepsOf(moments(blocks(order, 10)), 1, 3), 3, "power", true).p(
        { series: series, count: 1 },
        undefined,
      ).logP;
    const mixed = [re.map((v, i) => 5 + 2 * v - im[i]), re.map((v, i) => v + 300 * im[i])];
    expect(logP("ABCABC", mixed)).toBeCloseTo(logP("ABCABC", [re, im]), 8);
    expect(logP("CABCAB", [re, im])).toBeCloseTo(logP("ABCABC", [re, im]), 8);
  });

  test("a difference in power itself counts for less than the same numbers as its log", () => {
    const serial = new SerialTest(stepsOf(moments(blocks("ABAB", 40)), 1, 2), 2, "power", true);
    const series = [normals(160, createRandom("linear")).map((value, i) => value + (Math.floor(i / 40) % 2))];
    const [log, linear] = [false, true].map((isLinearPower) => serial.p({ series, count: 1, isLinearPower }, "less"));
    expect(linear.logP).toBeGreaterThan(log.logP);
    expect(linear.inflation()).toBeGreaterThan(log.inflation());
  });

  test("the two one-sided p-values add up to 1", () => {
    const serial = new SerialTest(stepsOf(moments(blocks("ABAB", 40)), 1, 2), 2, "power", true);
    const y = normals(160, createRandom("sides"));
    const [greater, less] = ["greater", "less"].map((side) => Math.exp(serial.p({ series: [y], count: 1 }, side).logP));
    expect(greater + less).toBeCloseTo(1, 10);
  });

  test.each([
    ["white noise is calm", 0, 0],
    ["a strong autoregression is restless", 1, 3],
  ])("the temper of %s", (_, size, temper) => {
    const learner = new SerialTest(stepsOf(moments(blocks("ABAB", 25)), 1, 2), 2, "power", true).learner();
    const random = createRandom("temper");
    for (let cell = 0; cell < 40; cell++) {
      let slow = random.normal();
      const values = normals(100, random).map((value) => {
        slow = 0.87 * slow + 0.49 * random.normal();
        return value + size * slow;
      });
      learner.add({ series: [values], count: 1 });
    }
    expect(learner.chances().indexOf(1)).toBe(temper);
  });

  test("four times the variance makes an interval twice as wide, and less than once leaves it alone", () => {
    const values = normals(12, createRandom("wide"));
    const [plain, wide] = [0.05, inflatedAlpha(0.05, 4, 11)].map((alpha) => meanSize(values, 12, alpha));
    expect(wide.upper - wide.lower).toBeCloseTo(2 * (plain.upper - plain.lower), 9);
    expect(inflatedAlpha(0.05, 0.5, 11)).toBe(0.05);
  });

  test("amplitude scores have Rayleigh's mean and variance, however large an artefact is", () => {
    const power = normals(2000, createRandom("scores")).map((value) => Math.exp(20 * value));
    const scores = amplitudeScores([power.subarray(0, 500), power.subarray(500)]);
    expect(scores.reduce((a, b) => a + b) / 2000).toBeCloseTo(Math.sqrt(Math.PI) / 2, 3);
    expect(variance(scores)).toBeCloseTo(1 - Math.PI / 4, 3);
    expect(scores.indexOf(Math.max(...scores))).toBe(power.indexOf(Math.max(...power)));
  });

  test("the scores of groups that do not overlap are evenly spaced, as ranks are", () => {
    const scores = amplitudeScores([Float64Array.of(1, 2, 4, 8), Float64Array.of(20, 50, 60, 900)]);
    for (let i = 2; i < 8; i++) expect(scores[i] - scores[i - 1]).toBeCloseTo(scores[1] - scores[0], 12);
  });

  test("flipped stretches give normal scores", () => {
    const ordered = moments(blocks("AB", 48));
    const [steps, random] = [stepsOf(ordered, 1, 2), createRandom("flips")];
    const stretches = stretchesOf(steps);
    const draws = makeDraws("sign-flip", [stretches.length], 99, 1);
    const scores = Array.from({ length: 400 }, () => {
      const y = normals(96, random);
      return [...flippedScores([y], steps, stretches, true, 1, draws).subarray(1)];
    }).flat();
    for (const z of [1, 2, 2.5])
      expect(
        scores.filter((score) => Math.abs(score) > z).length / scores.length / (2 * Math.exp(normalLogSf(z))),
      ).toBeCloseTo(1, 0.5);
  });

  test("the pseudo-values of Bokil's statistic scatter as the jackknife's do, and their means differ by it", () => {
    const power = [0, 1].map((g) => normals(400, createRandom("pseudo", g)).map((value) => (g + 1) * value ** 2));
    const { statistic, series } = powerDifference(power, [400, 400]);
    const [a, b] = [series()[0].subarray(0, 400), series()[0].subarray(400)];
    expect((a.reduce((x, y) => x + y) - b.reduce((x, y) => x + y)) / 400).toBeCloseTo(statistic, 3);
    // The statistic is in units of the SD for Gaussian data, which is √(2/400).
    expect(variance(a) / 200 / (399 ** 2 * variance(jackknifedPower(power[0]).leftOut))).toBeCloseTo(1, 1);
  });
});
