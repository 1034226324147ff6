import { describe, expect, test } from "vitest";
import { createBudget, methods } from "../../../core/index.ts";
import { binomialInterval } from "../../../simulations/harness/verdict.ts";
import { plan, planAnswer, preparePlan, summarisePlan, tallyPlan } from "../../../simulations/plan/index.ts";
import { epochsFor } from "../../../simulations/plan/summary.ts";
import { pair, single } from "../calibrate/signals.ts";

const SLOW = { timeout: 60_000 };
const codes = ({ warnings }) => warnings.map(({ code }) => code);

function expectPower({ power, replicates }, exact) {
  for (const [i, value] of exact.entries()) {
    const [lower, upper] = binomialInterval(Math.round(power[i] * replicates), replicates, 0.999);
    expect(value).toBeGreaterThan(lower);
    expect(value).toBeLessThan(upper);
  }
}

// At 5, 12 and 30 epochs, from SciPy: the non-central F, and Goodman's distribution of coherence as a mixture of betas.
test.each([
  ["steady-state/t2circ", { mahalanobisDistance: 0.7 }, {}, [0.197, 0.5142, 0.9271]],
  ["steady-state/t2", { mahalanobisDistance: 0.7 }, {}, [0.1321, 0.4464, 0.9118]],
  [
    "steady-state/t2circ",
    { mahalanobisDistance: 0.7, groups: 2, correlation: 0.6 },
    { paired: true },
    [0.2369, 0.6139, 0.9703],
  ],
  ["steady-state/anova-circ", { mahalanobisDistance: 1, groups: 3 }, {}, [0.2262, 0.5698, 0.9592]],
  ["steady-state/f-test", { mahalanobisDistance: 0.7 }, {}, [0.2518, 0.5412, 0.9209]],
  ["coherence/parametric", { coherency: 0.4, phase: 1 }, {}, [0.163, 0.4103, 0.8345]],
  ["coherence/parametric", { coherency: 0.2 }, { transform: { type: "multitaper" } }, [0.2217, 0.4915, 0.8904]],
])("%s with %j has its exact power", SLOW, async (method, effect, request, exact) => {
  expectPower(await plan({ method, effect, request, epochs: [5, 12, 30], replicates: 400 }), exact);
});

test("the number needed is read from between the numbers tried", () => {
  // The non-central F first passes 80% at 22.
  expect(epochsFor(0.8, [5, 12, 30], [0.197, 0.5142, 0.9271], 1000)).toBe(22);
  expect(epochsFor(0.95, [5, 12, 30], [0.197, 0.5142, 0.9271], 1000)).toBeNull();
  expect(epochsFor(0.1, [5, 12, 30], [0.197, 0.5142, 0.9271], 1000)).toBe(5);
  expect(epochsFor(0.8, [5, 12, 30], [0.81, 0.79, 1], 100)).toBe(13);
});

const EFFECTS = {
  power: [{ powerRatio: 4 }, { powerRatio: 1 }],
  "power-difference": [{ powerRatio: 4 }, { powerRatio: 1 }],
  coherence: [{ coherency: 0.7 }, { coherency: 0 }],
  "coherence-difference": [{ coherency: [0.9, 0.1] }, { coherency: 0.5 }],
  phase: [1, 0].map((phaseDifference) => ({ coherency: 0.8, phaseDifference })),
  "phase-difference": [1.5, 0].map((phaseDifference) => ({ coherency: 0.9, phaseDifference })),
  "steady-state": [{ mahalanobisDistance: 1.5 }, { mahalanobisDistance: 0 }],
  "steady-state/condition-index": [{ conditionIndex: 3 }, { conditionIndex: 1 }],
};
// The Jurečková-Kalina test finds even opposite phases only four times in five, as the validation shows.
const tests = methods
  .filter(
    ({ kind, id, stages }) => kind === "test" && stages && !/cross-spectrum|spike-ppc|baseline|jureckova/.test(id),
  )
  .map(({ id }) => id);

test.each(tests)("%s finds a large effect, and seldom a nil one", async (method) => {
  const request = method === "phase/signed-rank" ? { expectedPhase: 2 } : {};
  const effects = EFFECTS[method] ?? EFFECTS[method.split("/")[0]];
  const [large, nil] = await Promise.all(
    effects.map((effect) => plan({ method, request, effect, epochs: 40, replicates: 20 })),
  );
  expect(planAnswer.parse(large).power[0]).toBeGreaterThanOrEqual(0.8);
  expect(nil.power[0]).toBeLessThanOrEqual(0.25);
  expect([large.epochsNeeded, nil.epochsNeeded]).toEqual([40, null]);
  expect([codes(large), codes(nil)]).toEqual([["target-already-reached"], ["target-not-reached"]]);
});

test("a one-sided test has power in its own direction only", async () => {
  const power = async (alternative) =>
    (
      await plan({
        method: "power-difference/t",
        request: { alternative },
        effect: { powerRatio: 4 },
        epochs: 40,
        replicates: 20,
      })
    ).power[0];
  expect(await power("greater")).toBeGreaterThan(0.8);
  expect(await power("less")).toBe(0);
});

describe("from a pilot", () => {
  test("a large one gives the exact power of its own coherency", SLOW, async () => {
    const request = { ...pair({ epochs: 6000, seconds: 0.5, coupling: { coherency: 0.4 } }), frequencies: [8] };
    const answer = await plan({ method: "coherence/parametric", request, epochs: [5, 12, 30], replicates: 400 });
    expectPower(answer, [0.163, 0.4103, 0.8345]);
    expect(codes(answer)).toEqual(["optimistic-pilot"]);
  });

  // Each pilot is a population with exactly no effect, and 40 epochs drawn from its 12 or 36 are mostly repeats.
  const { x, y } = pair({ epochs: 6 });
  const crossed = { x: x.flatMap((epoch) => y.map(() => epoch)), y: x.flatMap(() => y) };
  const mirrored = { x: [...x, ...x], y: [...y, ...y.map((epoch) => epoch.map((value) => -value))] };
  test.each([
    ["coherence/permutation", { ...crossed, resamples: 99 }],
    ["coherence/spatial-signed-rank", mirrored],
    ["power-difference/mann-whitney", { groups: [{ x }, { x: x.toReversed() }] }],
    ["power-difference/wilcoxon", { groups: [{ x: [...x, ...y] }, { x: [...y, ...x] }] }],
  ])("epochs drawn twice do not make %s liberal", SLOW, async (method, data) => {
    const answer = await plan({
      method,
      request: { sampleRate: 32, frequencies: [8], ...data },
      epochs: [10, 40],
      replicates: 200,
    });
    expect(Math.max(...answer.powerLower)).toBeLessThan(0.05);
    expect(answer.power[1]).toBeGreaterThan(0);
  });

  test("pairs are drawn together", async () => {
    const { x } = single({ epochs: 20, logPowerSd: 3 });
    const groups = [{ x }, { x: x.map((epoch, i) => epoch.map((value) => (1.05 + i / 1000) * value)) }];
    const request = { sampleRate: 32, frequencies: [8], groups };
    expect((await plan({ method: "power-difference/wilcoxon", request, epochs: 8, replicates: 20 })).power).toEqual([
      1,
    ]);
  });

  test("noise gives a rising curve, and the warnings say not to trust it", async () => {
    const request = { ...pair({ epochs: 10, continuous: true }), epochs: { seconds: 1, overlap: 0.5 } };
    const answer = await plan({ method: "coherence/spatial-signed-rank", request, epochs: [5, 150], replicates: 20 });
    expect(answer.power[1]).toBeGreaterThan(0.8);
    expect(codes(answer)).toEqual(
      expect.arrayContaining([
        "optimistic-pilot",
        "pilot-not-significant",
        "beyond-pilot",
        "any-cell",
        "overlapping-pilot",
      ]),
    );
  });
});

const stated = { method: "coherence/parametric", effect: { coherency: 0.4 } };

test.each([stated, { method: stated.method, request: pair({}) }])(
  "the answer is the same however the replicates are divided",
  async (own) => {
    const body = { ...own, epochs: [20, 10], replicates: 30 };
    const tallies = [tallyPlan(await preparePlan(body), 7, 30), tallyPlan(await preparePlan(body), 0, 7)];
    expect(summarisePlan(await preparePlan(body), JSON.parse(JSON.stringify(tallies)))).toEqual(await plan(body));
  },
);

test.each([
  ["invalid-request", "effect", { method: stated.method }],
  ["invalid-request", "effect", { ...stated, method: "coherence/cross-spectrum" }],
  ["invalid-request", "effect", { ...stated, method: "coherence/spike-ppc" }],
  ["invalid-request", "method", { ...stated, method: "coherence/estimate" }],
  ["invalid-request", "effect.powerRatio", { ...stated, effect: { powerRatio: 2 } }],
  ["invalid-request", "effect.coherency", { ...stated, effect: {} }],
  ["invalid-request", "effect.coherency", { ...stated, effect: { coherency: [0.2, 0.4] } }],
  ["invalid-request", "effect.groups", { ...stated, effect: { coherency: 0.2, groups: 2 } }],
  ["invalid-request", "effect.powerRatio", { method: "power/rank", effect: { powerRatio: 0.5 } }],
  [
    "invalid-request",
    "effect.correlation",
    { method: "steady-state/t2", effect: { mahalanobisDistance: 1, correlation: 0.5 } },
  ],
  ["invalid-request", "request.x", { ...stated, request: pair({}) }],
  ["invalid-request", "request.correction", { ...stated, request: { correction: "holm" } }],
  ["invalid-request", "request.transform", { ...stated, request: { transform: { type: "morlet" } } }],
  ["invalid-request", "request.alpha", { ...stated, request: { alpha: 5 } }],
  ["invalid-request", "epochs", { ...stated, epochs: [] }],
  ["too-few-epochs", "epochs", { ...stated, epochs: [1, 10] }],
  ["too-few-epochs", "epochs", { ...stated, method: "coherence/hotelling", epochs: [2, 10] }],
  ["too-few-epochs", "request.epochs", { method: stated.method, request: pair({ epochs: 4 }) }],
  ["too-large", undefined, { ...stated, replicates: 1e6 }],
  [
    "too-large",
    undefined,
    { ...stated, epochs: 100_000, request: { transform: { type: "multitaper", timeBandwidth: 1000 } } },
  ],
])("a fault gives %s at %s", (code, field, body) =>
  expect(plan(body, { budget: createBudget({ bytes: 1e8, operations: 2e10 }) })).rejects.toMatchObject({ code, field }),
);
