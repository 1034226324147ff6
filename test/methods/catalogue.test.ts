import { describe, expect, test } from "vitest";
import { methods, run, toCsv } from "../../core/index.ts";
import { refusal, requestFor, signalMethods } from "./signals.ts";

describe.each(methods)("$id", (method) => {
  const answer = run(method.id, method.example);

  test("answers its example as its schema says, in plain JSON", () => {
    expect(method.response.safeParse(answer).error).toBeUndefined();
    expect(JSON.parse(JSON.stringify(answer))).toEqual(answer);
  });

  test("gives the same answer again when sent its own settings", () => {
    const { version, groups, given, ...settings } = answer.settings;
    const again = run(method.id, { ...method.example, ...settings });
    expect({ ...again, warnings: [] }).toEqual({ ...answer, warnings: [] });
  });

  test("keeps samples out of its settings", () => {
    expect(JSON.stringify(answer.settings).length).toBeLessThan(600);
  });

  test("gives a table with one row a cell", () => {
    const cells = (answer.frequencies ?? answer.p).length * (answer.times?.length ?? 1);
    expect(toCsv(method, answer).trimEnd().split("\r\n")).toHaveLength(
      1 + cells * (method.layout.bySubject ? answer.n[0] : 1),
    );
  });
});

test.each(methods.filter(({ kind }) => kind === "test"))(
  "$id reports its result in a sentence that names its source",
  (method) => {
    const { sentence } = run(method.id, method.example);
    expect(sentence).toContain(method.source);
    expect(sentence).not.toMatch(/NaN|undefined|null|Infinity/);
  },
);

const TRANSFORMS = {
  multitaper: { type: "multitaper", timeBandwidth: 2 },
  sliding: { type: "fourier", windowSeconds: 0.5, stepSeconds: 0.25 },
  morlet: { type: "morlet", cycles: 3, stepSeconds: 0.25 },
};

const unsuited = (id, name) =>
  id === "steady-state/f-test" ||
  ((id.startsWith("steady-state/") || id === "power-difference/baseline") && name === "multitaper") ||
  (id === "coherence/cross-spectrum" && name !== "morlet");

describe.each(Object.entries(TRANSFORMS))("the %s transform", (name, transform) => {
  test.each(signalMethods)("serves $id, or is refused by name", (method) => {
    const call = () => run(method.id, { ...requestFor(method, 1), transform });
    if (unsuited(method.id, name)) return expect(refusal(call).field).toMatch(/^transform/);
    const answer = call();
    const column = answer.statistic ?? answer.power ?? answer.magnitude ?? answer.amplitude ?? answer.distance;
    expect(method.response.safeParse(answer).error).toBeUndefined();
    expect(column).toHaveLength(4);
    if (name !== "multitaper") expect(column[0]).toHaveLength(answer.times.length);
    expect(column.flat()).not.toContain(null);
  });
});

const UNRESAMPLED = [
  "power/z-score",
  "coherence/cross-spectrum",
  "coherence-difference/z-difference",
  "steady-state/auto",
  "steady-state/condition-index",
  "steady-state/f-test",
];

describe.each(signalMethods.filter(({ kind }) => kind === "test"))("resampling $id", (method) => {
  const answerWith = (options) => run(method.id, { ...requestFor(method, 2), resamples: 199, ...options });

  if (UNRESAMPLED.includes(method.id)) {
    test("is refused", () => expect(refusal(() => answerWith({ correction: "max" })).field).toBe("correction"));
    return;
  }

  test("across cells never lowers a p", () => {
    const { p, pAdjusted } = answerWith({ correction: "max" });
    for (const [cell, value] of p.flat().entries()) expect(pAdjusted.flat()[cell]).toBeGreaterThanOrEqual(value);
  });

  test("gives a cluster's p to its region and not to its cells", () => {
    const { pAdjusted, clusters, regions, significant } = answerWith({ correction: "cluster", clusterAlpha: 0.5 });
    expect([pAdjusted.length, ...new Set(pAdjusted.flat())]).toEqual([4, null]);
    expect(regions).toEqual(clusters.filter(({ p }) => p <= 0.05));
    expect(significant.flat().filter(Boolean)).toHaveLength(regions.reduce((total, { size }) => total + size, 0));
  });

  test("gives (1 + b)/(1 + B), the same for the same seed", () => {
    const { p } = answerWith({ pMethod: "permutation" });
    for (const value of p.flat()) expect(value * 200).toBeCloseTo(Math.max(1, Math.round(value * 200)), 9);
    expect(answerWith({ pMethod: "permutation" }).p).toEqual(p);
  });
});
