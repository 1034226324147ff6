import fc from "fast-check";
import { expect, test } from "vitest";
import { createBudget, run, SpecstatError } from "../../core/index.ts";
import { coupled, eachSample, noise, refusal, requestFor, signalMethods, withSignals } from "../methods/signals.ts";

const { x, y } = coupled(1, 10, 32);
const pair = { sampleRate: 32, x, y };
const groups = [{ x }, { x: y }];
const line = { re: [1, 2, 3, 4, 5], im: [3, 5, 7, 9, 11] };
const constant = { re: [0.1, 0.1, 0.1], im: [0.7, 0.7, 0.7] };

test.each([
  ["coherence/parametric", { ...pair, sampelRate: 1 }, "invalid-request", "sampelRate", /Did you mean "sampleRate"/],
  [
    "coherence/parametric",
    { ...pair, transform: { type: "morlet", cycle: 5 } },
    "invalid-request",
    "transform.cycle",
    /"cycles"/,
  ],
  ["coherence/parametric", { ...pair, x: { re: [1], img: [1] } }, "invalid-request", "x.img", /"im"/],
  ["coherence/parametric", { ...pair, frequencies: { min: "5" } }, "invalid-request", "frequencies.min", /number/],
  [
    "coherence/parametric",
    { ...pair, frequencies: { bands: { b: ["1", 2] } } },
    "invalid-request",
    "frequencies.bands.b.0",
    /number/,
  ],
  [
    "coherence/parametric",
    { ...pair, frequencies: { bands: { b: [4, 8], ["__proto__"]: [1, 2] } } },
    "invalid-request",
    "frequencies.bands.__proto__",
    /another name/,
  ],
  ["coherence/parametric", { ...pair, correction: "fdr" }, "invalid-request", "correction", /"bh"/],
  ["coherence/parametric", { ...pair, alternative: "greater" }, "invalid-request", "alternative", /no direction/],
  [
    "coherence/parametric",
    { ...pair, x: eachSample(x, (v, t) => (t === 4 ? "1" : v)) },
    "invalid-request",
    "x.0.4",
    /string/,
  ],
  ["coherence/parametric", { x, y }, "invalid-request", "sampleRate", /Hz/],
  ["coherence/parametric", { sampleRate: 32, x }, "invalid-request", "y", /needs the signal "y"/],
  ["coherence/parametric", { ...pair, y: "C3" }, "invalid-request", "y", /none was sent/],
  ["coherence/parametric", { ...pair, y: line }, "invalid-request", "y", /same form/],
  ["coherence/parametric", { ...pair, y: y.slice(1) }, "shape-mismatch", "y", /10 .* 9/],
  ["coherence/parametric", { ...pair, x: x[0], y: y[0] }, "too-few-epochs", "x", /epochs\.seconds/],
  [
    "coherence/parametric",
    { ...pair, x: x.slice(0, 2), y: y.slice(0, 2), given: [noise(2, 2, 32)] },
    "too-few-epochs",
    "x",
    /at least 3/,
  ],
  ["coherence/parametric", { ...pair, given: [y] }, "degenerate-data", "x", /Nothing can be computed/],
  ["coherence/parametric", { ...pair, y: eachSample(y, (_, __, e) => e) }, "flat-signal", "y", /constant/],
  [
    "coherence/parametric",
    { ...pair, y: eachSample(y, (_, t) => 0.1 * t), detrend: "linear" },
    "degenerate-data",
    "x",
    /no power/,
  ],
  ["coherence/parametric", { ...pair, y: eachSample(y, (v) => v * 1e200) }, "degenerate-data", "y", /Rescale/],
  ["coherence/parametric", { ...pair, epochs: { seconds: 2 } }, "too-few-epochs", "x", /No epoch fits/],
  [
    "coherence/parametric",
    { ...pair, epochs: { exclude: [10] } },
    "invalid-request",
    "epochs.exclude",
    /counted from 0/,
  ],
  [
    "coherence/parametric",
    { ...pair, epochs: { startSeconds: 0.2 } },
    "invalid-request",
    "epochs.startSeconds",
    /fromSeconds/,
  ],
  [
    "coherence/parametric",
    { ...pair, x: { spikeTimes: [[0.2], [450]], seconds: 1 } },
    "invalid-request",
    "x.spikeTimes.1",
    /in seconds/,
  ],
  [
    "coherence/parametric",
    { ...pair, epochs: { seconds: 0.5, overlap: 0.75 }, x: x.flat(), y: y.flat(), correction: "max" },
    "dependent-epochs",
    "epochs.overlap",
    /0\.5/,
  ],
  [
    "coherence/spatial-signed-rank",
    { ...pair, epochs: { seconds: 1, overlap: 0.75 }, x: x.flat(), y: y.flat() },
    "dependent-epochs",
    "epochs.overlap",
    /parametric/,
  ],
  ["coherence/permutation", { ...pair, pMethod: "exact" }, "invalid-request", "pMethod", /"permutation"/],
  ["power/estimate", { sampleRate: 32, x: [x[0], x[1].slice(1)] }, "shape-mismatch", "x", /epoch 1 has 31/],
  [
    "power/estimate",
    { sampleRate: 32, x: x[0].map((value) => [value]) },
    "shape-mismatch",
    "x",
    /each row is an epoch/,
  ],
  ["power/estimate", { sampleRate: 32, x: [] }, "shape-mismatch", "x", /at least 2 samples/],
  ["power/rank", { sampleRate: 32, x, frequencies: [10] }, "frequency-out-of-range", "frequencies", /range/],
  [
    "power/rank",
    { sampleRate: 32, x, background: { profile: [1, 2] } },
    "shape-mismatch",
    "background.profile",
    /15 frequencies/,
  ],
  ["power-difference/mann-whitney", { sampleRate: 32, x }, "invalid-request", "groups", /takes 2 groups/],
  ["power-difference/mann-whitney", { sampleRate: 32, groups, paired: true }, "invalid-request", "paired", /wilcoxon/],
  [
    "power-difference/mann-whitney",
    { sampleRate: 32, groups: [{ x }, { x: noise(1, 9, 40) }] },
    "shape-mismatch",
    "groups.1.x",
    /same epochs\.seconds/,
  ],
  [
    "power-difference/wilcoxon",
    { sampleRate: 32, groups: [{ x }, { x: y.slice(1) }] },
    "shape-mismatch",
    "groups",
    /10, 9/,
  ],
  ["phase/signed-rank", { ...pair, expectedPhase: 90 }, "invalid-request", "expectedPhase", /radians/],
  ["steady-state/t2", { x: line }, "degenerate-data", "x", /collinear/],
  ["steady-state/t2circ", { x: line }, "degenerate-data", "x", /collinear/],
  ["steady-state/t2circ", { x: constant }, "degenerate-data", "x", /constant/],
  ["steady-state/auto", { x: line }, "degenerate-data", "x", /collinear/],
  ["steady-state/condition-index", { x: constant }, "degenerate-data", "x", /constant/],
  ["steady-state/t2", { x: { re: [1, 2], im: [1, 0] } }, "too-few-epochs", "x", /at least 3/],
  [
    "steady-state/t2circ",
    { x: { re: x, im: y }, adjacency: [[31, 32]] },
    "invalid-request",
    "adjacency.0",
    /counted from 0/,
  ],
  [
    "steady-state/t2circ",
    { sampleRate: 32, x: x.flat(), frequencies: [4], epochs: { seconds: 1, overlap: 0.5 } },
    "dependent-epochs",
    "epochs.overlap",
    /0\.1/,
  ],
  [
    "steady-state/f-test",
    { sampleRate: 32, x, frequencies: [4] },
    "frequency-out-of-range",
    "neighbours",
    /longer epochs/,
  ],
  ["p-values/adjust", { p: [0.1, 1.2] }, "invalid-request", "p.1", /outside 0 to 1/],
  ["p-values/combine", { p: [[0.1, 0.2], [0.3]] }, "shape-mismatch", "p", /row 1 has 1/],
  ["power/rnak", {}, "not-found", "method", /Did you mean "power\/rank"/],
])("%s refuses case %#, naming the field and the fix", (id, request, code, field, message) => {
  expect(refusal(() => run(id, request))).toEqual({ code, field, message: expect.stringMatching(message) });
});

test("work that passes the budget is refused, with the way round", () => {
  const budget = createBudget({ bytes: 2 ** 26, operations: 1e9 });
  const request = { ...pair, resamples: 1_000_000, ...coupled(1, 60, 32) };
  expect(refusal(() => run("coherence/permutation", request, { budget }))).toMatchObject({
    code: "too-large",
    message: expect.stringMatching(/Lower resamples/),
  });
});

const DAMAGE = [
  (epochs) => eachSample(epochs, Math.sign),
  (epochs) => epochs.map(() => epochs[0]),
  (epochs) => epochs.map((_, e) => epochs[e % 2]),
  (epochs) => eachSample(epochs, (v, _, e) => (e % 3 ? 0 : v)),
  (epochs) => eachSample(epochs, (v, _, e) => (e ? v : v * 1e20)),
  (epochs) => eachSample(epochs, (v, t) => (t === 7 && v > 0 ? Number.NaN : v)),
  (epochs) => eachSample(epochs, (_, t) => Math.sin((Math.PI * t) / 4)),
  (epochs) => epochs,
];

test.each(signalMethods)("$id gives awkward data a well-formed answer or a refusal", (method) => {
  const extras = method.response.shape.p
    ? [{}, { correction: "cluster", resamples: 30 }, { correction: "max", pMethod: "permutation", resamples: 30 }]
    : [{}];
  const damage = fc.constantFrom(...DAMAGE);
  const property = fc.property(
    fc.integer({ min: 1, max: 7 }),
    damage,
    damage,
    fc.constantFrom(...extras),
    (epochs, onX, onY, options) => {
      const request = withSignals(requestFor(method, 1, epochs), (group) => ({
        x: onX(group.x),
        y: group.y && onY(group.y),
      }));
      try {
        const answer = run(method.id, { ...request, ...options });
        expect(method.response.safeParse(answer).error).toBeUndefined();
        for (const p of [answer.p ?? [], answer.pAdjusted ?? []].flat(2))
          expect(p === null || (p >= 0 && p <= 1)).toBe(true);
      } catch (error) {
        if (!(error instanceof SpecstatError)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 7, numRuns: 80 });
});
