import { expect, test } from "vitest";
import { createBudget } from "../../core/index.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { fingerprint, replicateCost, runReplicates } from "../../simulations/harness/replicates.ts";
import { sweepAnswer, sweepAnswerSchema, sweepPoints, sweepSchema } from "../../simulations/harness/sweep.ts";
import { mergeTallies } from "../../simulations/harness/tally.ts";
import { refusal } from "../methods/signals.ts";

const BASE = {
  method: "coherence/parametric",
  hypothesis: "null",
  request: { frequencies: [4] },
  signals: { sampleRate: 16 },
};
const pointsOf = (changes) => sweepPoints(parseRequest(sweepSchema, { ...BASE, ...changes }));

function answerOf(changes, replicates) {
  const points = pointsOf(changes);
  return sweepAnswer(
    points,
    points.map((point) => [runReplicates(point, 0, replicates)]),
  );
}

test("a tally is the same however its replicates are divided, and after JSON", () => {
  const [point] = pointsOf({ method: "coherence/permutation", request: { resamples: 19 } });
  const parts = [
    [25, 40],
    [0, 7],
    [7, 25],
  ].map(([from, to]) => JSON.parse(JSON.stringify(runReplicates(point, from, to))));
  expect(mergeTallies(parts)).toEqual(runReplicates(point, 0, 40));
});

test("a point's numbers depend on the seed and its own values, and not on the rest of the grid", () => {
  const printOf = (epochs, seed) => fingerprint(pointsOf({ seed, vary: { "signals.epochs": epochs } }).at(-1));
  expect(printOf([5, 10, 20], 1)).toBe(printOf([20], 1));
  expect(printOf([20], 2)).not.toBe(printOf([20], 1));
});

test("a grid gives every combination, and paths reach into groups", () => {
  const points = pointsOf({ groups: [{}, {}], vary: { "groups.1.epochs": [5, 9], "signals.noise.exponent": [0, 2] } });
  const seen = points.map(({ experiment: { models } }) => [
    models[0].epochs,
    models[1].epochs,
    models[1].noise.exponent,
  ]);
  expect(seen).toEqual([
    [30, 5, 0],
    [30, 5, 2],
    [30, 9, 0],
    [30, 9, 2],
  ]);
});

test("power for two epochs is the closed form", () => {
  // With m = 2, P(|C|² ≤ x) = x(1 − γ²)²/(1 − xγ²)², and the threshold at 0.05 is 0.95.
  const signals = { sampleRate: 16, epochs: 2, coupling: { coherency: 0.9 } };
  const answer = answerOf({ hypothesis: "alternative", signals }, 1500);
  const [{ interval, verdict }] = sweepAnswerSchema.parse(answer).results;
  const power = 1 - (0.95 * (1 - 0.81) ** 2) / (1 - 0.95 * 0.81) ** 2;
  expect([interval[0] < power, power < interval[1], verdict]).toEqual([true, true, null]);
});

test("an interval that cannot hold the stated truth always misses", () => {
  const coverage = {
    method: "power/estimate",
    measure: "coverage",
    column: "power",
    vary: { truth: [2 / 16, 2] },
    truth: 0,
  };
  const [right, wrong] = answerOf(coverage, 100).results;
  expect([right.verdict, wrong.rejectionRate]).toEqual(["calibrated", 1]);
});

test("data that the method refuses are counted apart", () => {
  const [result] = answerOf({ signals: { noise: { sd: 0 } } }, 3).results;
  expect(result).toMatchObject({ replicates: 0, unanswered: 3, rejectionRate: null, verdict: null });
});

test("the budget is charged work for every replicate, and memory only for one", () => {
  const [point] = pointsOf({});
  const { bytes, operations } = replicateCost(point);
  const budget = () => createBudget({ bytes, operations: 10.5 * operations });
  expect(runReplicates(point, 0, 10, budget()).dataSets).toBe(10);
  expect(refusal(() => runReplicates(point, 0, 11, budget())).code).toBe("too-large");
  const [huge] = pointsOf({ signals: { sampleRate: 1e6, seconds: 1e4, epochs: 1e4 } });
  expect(refusal(() => runReplicates(huge, 0, 1, budget())).code).toBe("too-large");
});

test.each([
  [{ method: "coherence/parametrik" }, "not-found", "method"],
  [{ request: { x: [1] } }, "invalid-request", "request"],
  [{ request: { tapr: 1 } }, "invalid-request", "tapr"],
  [{ signals: { epoch: 3 } }, "invalid-request", "signals.epoch"],
  [{ signals: { seconds: 0.001 } }, "invalid-request", "signals.seconds"],
  [{ signals: { coupling: { coherency: 0.5, band: [30, 2] } } }, "invalid-request", "signals.coupling.band"],
  [{ signals: { coupling: { coherency: 0.5, band: [40, 50] } } }, "frequency-out-of-range", "signals.coupling.band"],
  [{ groups: [{ tones: [{ hertz: 33, amplitude: 1 }] }] }, "frequency-out-of-range", "signals.tones.0.hertz"],
  [{ signals: { noise: { rhythm: { hertz: 40 } } } }, "frequency-out-of-range", "signals.noise.rhythm.hertz"],
  [
    { signals: { bursts: { waves: [{ hertz: 9, fromSeconds: 1, toSeconds: 0 }] } } },
    "invalid-request",
    "signals.bursts.waves.0",
  ],
  [{ groups: [{ epochs: -1 }] }, "invalid-request", "groups.0.epochs"],
  [{ measure: "coverage" }, "invalid-request", "truth"],
  [{ column: "warnings" }, "invalid-request", "column"],
  [{ cells: { fromHz: 5 } }, "invalid-request", "cells"],
  [{ method: "p-values/combine" }, "invalid-request", "source"],
  [{ vary: { "signals.tones.0.hertz": [1] } }, "invalid-request", "vary"],
  [{ vary: { replicates: [1] } }, "invalid-request", "replicates"],
  [{ vary: { a: Array(40).fill(0), b: Array(40).fill(0) } }, "too-large", "vary"],
])("%j is refused with its field", (changes, code, field) => {
  expect(refusal(() => answerOf(changes, 1))).toMatchObject({ code, field });
});
