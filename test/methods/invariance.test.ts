import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { createRandom, shuffled } from "../../simulations/generators/random.ts";
import { eachSample, noise, requestFor, signalMethods, withSignals } from "./signals.ts";

const tests = signalMethods.filter(({ kind }) => kind === "test");
const named = (pattern) => tests.filter(({ id }) => pattern.test(id));
const holds = (arbitraries, property) =>
  fc.assert(fc.property(fc.nat(), ...arbitraries, property), { seed: 2019, numRuns: 6 });

/** The evidence in each cell: log p, or for the one test that has none, the statistic over its threshold. */
const evidence = (id, request) => {
  const { log10P, statistic, threshold } = run(id, request);
  return log10P?.flat() ?? statistic.flat().map((value) => value / threshold);
};

function expectSame(got, want) {
  expect(want).not.toContain(null);
  for (const [cell, value] of want.entries()) expect(got[cell]).toBeCloseTo(value, 5);
}

/** Six epochs a group are few enough for a permutation test to try every draw, so no seed is involved. */
const exhaustive = (method, seed) => requestFor(method, seed, method.id.endsWith("/permutation") ? 6 : 23);

/** The Jurečková-Kalina test measures from one epoch of the first group, and says so. */
const isAnchored = ({ id }) => id.endsWith("/jureckova-kalina");

const gain = fc.double({ min: -15, max: 9, noNaN: true }).map((exponent) => 10 ** exponent);

describe.each(tests)("$id", (method) => {
  test("does not depend on the units of x or y, from 1e-15 to 1e9", () => {
    holds([gain, gain], (seed, gainX, gainY) => {
      const request = requestFor(method, seed);
      const scaled = withSignals(request, ({ x, y }) => ({
        x: eachSample(x, (v) => v * gainX),
        y: y && eachSample(y, (v) => v * gainY),
      }));
      expectSame(evidence(method.id, scaled), evidence(method.id, request));
    });
  });

  test.skipIf(isAnchored(method))("does not depend on the order of the epochs", () => {
    holds([], (seed) => {
      const request = exhaustive(method, seed);
      const reordered = (epochs) => epochs && shuffled(epochs, createRandom(seed));
      const mixed = withSignals(request, ({ x, y, given }) => ({
        x: reordered(x),
        y: reordered(y),
        given: given?.map(reordered),
      }));
      expectSame(evidence(method.id, mixed), evidence(method.id, request));
    });
  });
});

test.each(named(/^(coherence|phase)(?!\/multiple)/))("$id does not depend on which signal is x", (method) => {
  holds([], (seed) => {
    const request = exhaustive(method, seed);
    expectSame(
      evidence(
        method.id,
        withSignals(request, ({ x, y }) => ({ x: y, y: x })),
      ),
      evidence(method.id, request),
    );
  });
});

test.each(tests.filter((method) => method.example.groups && !isAnchored(method)))(
  "$id does not depend on which group is first",
  (method) => {
    holds([], (seed) => {
      const request = exhaustive(method, seed);
      expectSame(
        evidence(method.id, { ...request, groups: request.groups.toReversed() }),
        evidence(method.id, request),
      );
    });
  },
);

test.each(named(/difference\/(mann-whitney|wilcoxon|t|jackknife|z-difference|permutation)$/))(
  "swapping the groups of $id swaps its tails",
  (method) => {
    holds([], (seed) => {
      const request = exhaustive(method, seed);
      const swapped = { ...request, groups: request.groups.toReversed(), alternative: "less" };
      expectSame(evidence(method.id, swapped), evidence(method.id, { ...request, alternative: "greater" }));
    });
  },
);

test.each(named(/^(coherence(?!\/cross-spectrum|.*marginal)|phase-difference|steady-state(?!\/f-test))/))(
  "rotating every cross-spectrum leaves $id unchanged",
  (method) => {
    const cloud = (seed, n) => ({
      re: eachSample(noise(`${seed}re`, n, 3), (v) => v + 0.7),
      im: noise(`${seed}im`, n, 3),
    });
    const turned = ({ re, im }, angle) => ({
      re: eachSample(re, (v, bin, i) => v * Math.cos(angle) - im[i][bin] * Math.sin(angle)),
      im: eachSample(re, (v, bin, i) => v * Math.sin(angle) + im[i][bin] * Math.cos(angle)),
    });
    holds([fc.double({ min: -Math.PI, max: Math.PI, noNaN: true })], (seed, angle) => {
      const { groups, y } = method.example;
      const base = groups ? { groups: groups.map((group) => ({ y: group.y })) } : { y };
      const request = withSignals(base, (group, g) => ({
        x: cloud(`${seed}x${g}`, 23),
        y: group.y && cloud(`${seed}y${g}`, 23),
      }));
      expectSame(
        evidence(
          method.id,
          withSignals(request, ({ x }) => ({ x: turned(x, angle) })),
        ),
        evidence(method.id, request),
      );
    });
  },
);

test("a change of gain in one group is not a change of coupling", () => {
  for (const method of named(/^(coherence|phase)-difference\/(?!permutation)/)) {
    const request = requestFor(method, 5);
    const louder = withSignals(request, ({ x }, g) => ({ x: eachSample(x, (v) => v * (1 + 6 * g)) }));
    expectSame(evidence(method.id, louder), evidence(method.id, request));
  }
});
