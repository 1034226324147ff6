// Tests across subjects on ready values. test/reference holds their agreement with SciPy, MNE and R.
import { describe, expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { tInverseSf, tQuantiles } from "../../core/numerics/tails/t.ts";
import { refusal } from "../methods/signals.ts";
import { gaussian, range } from "./people.ts";

const N = 18;
const ids = range(N).map((s) => `p${s}`);
const variables = {
  group: range(N).map((s) => (s % 3 ? "control" : "patient")),
  dose: range(N).map((s) => ["none", "low", "high"][Math.floor(s / 6)]),
  age: gaussian("age", N, 1).map(([z]) => Math.round(50 + 10 * z)),
  score: gaussian("score", N, 1).flat(),
};
const frequencies = [8, 9, 10, 11, 12];
const values = gaussian(1, N, 5, (s, cell) => (cell === 2 || cell === 3 ? (s % 3 ? 1 : 5) : 0));
const base = { subjects: ids, frequencies, values, variables, resamples: 199 };
const three = [1, 2, 3].map((c) => ({
  label: `c${c}`,
  values: gaussian(c, N, 5, (_, cell) => (cell === 2 ? 2 * c : 0)),
}));
const close = (numbers, digits = 8) => numbers.map((value) => expect.closeTo(value, digits));

const DESIGNS = [
  ["subjects/t", {}],
  ["subjects/t", { covariates: ["age"] }],
  ["subjects/t", { effect: "group" }],
  ["subjects/t", { effect: "group", covariates: ["age", "dose"], spread: "unequal" }],
  ["subjects/t", { effect: "score", covariates: ["age"] }],
  ["subjects/rank", {}],
  ["subjects/rank", { covariates: ["age"] }],
  ["subjects/rank", { effect: "group" }],
  ["subjects/rank", { effect: "group", covariates: ["age"] }],
  ["subjects/rank", { effect: "score" }],
  ["subjects/anova", { effect: "dose" }],
  ["subjects/anova", { effect: "dose", covariates: ["age"] }],
  ["subjects/anova", { values: undefined, conditions: three }],
  ["subjects/anova", { values: undefined, conditions: three, effect: "group" }],
];

describe.each(DESIGNS.map(([id, own]) => [id, JSON.stringify({ ...own, conditions: own.conditions?.length }), own]))(
  "%s %s",
  (id, _, own) => {
    test.each(["bh", "max", "cluster", "tfce"])(
      "under %s does not depend on the unit, and repeats from its settings",
      (correction) => {
        const request = { ...base, ...own, correction };
        const answer = run(id, request);
        const scaled = (table) => table?.map((row) => row.map((value) => 1e-6 * value));
        const conditions = request.conditions?.map((condition) => ({ ...condition, values: scaled(condition.values) }));
        const again = run(id, { ...request, ...answer.settings, values: scaled(request.values), conditions });
        expect(again.p).toEqual(close(answer.p));
        expect(again.significant).toEqual(answer.significant);
        expect(again.sentence.split(/ \(|, by/)[0]).toBe(answer.sentence.split(/ \(|, by/)[0]);
        expect(answer.sentence).not.toMatch(/NaN|undefined|null|cells|epochs/);
      },
    );

    test("with no effect has uniform p by its draws, in step with those of its reference distribution", () => {
      const conditions = own.conditions?.map(({ label }) => ({ label, values: gaussian(label, N, 400) }));
      const request = {
        ...base,
        ...own,
        frequencies: undefined,
        conditions,
        values: conditions ? undefined : gaussian(7, N, 400),
      };
      const [drawn, referred] = ["permutation", "asymptotic"].map((pMethod) => run(id, { ...request, pMethod }).p);
      // Kolmogorov's bound at 0.001 for the cells, and one step of the draws.
      const distances = drawn.toSorted((a, b) => a - b).map((p, i) => Math.abs(p - (i + 0.5) / 400));
      expect(Math.max(...distances)).toBeLessThan(1.95 / Math.sqrt(400) + 1 / 200);
      // Unrelated p-values lie a third apart.
      expect(drawn.reduce((total, p, cell) => total + Math.abs(p - referred[cell]) / 400, 0)).toBeLessThan(0.05);
    });
  },
);

test("what a covariate explains changes neither the test nor the points shown", () => {
  const centre = variables.age.reduce((a, b) => a + b) / N;
  const aged = values.map((row, s) => row.map((value) => value + 0.7 * (variables.age[s] - centre)));
  for (const effect of [undefined, "group", "score"]) {
    const [plain, moved] = [values, aged].map((own) =>
      run("subjects/t", { ...base, values: own, effect, covariates: "age", correction: "max" }),
    );
    expect(moved.pAdjusted).toEqual(close(plain.pAdjusted));
    expect(moved.peak.values).toEqual(close(plain.peak.values));
  }
});

test("F of two groups or two conditions is t squared", () => {
  for (const own of [
    { effect: "group", covariates: "age" },
    { values: undefined, conditions: three.slice(0, 2) },
  ]) {
    const [f, t] = ["anova", "t"].map((name) => run(`subjects/${name}`, { ...base, ...own, pMethod: "asymptotic" }));
    expect(f.statistic).toEqual(close(t.statistic.map((value) => value ** 2)));
    expect(f.p).toEqual(close(t.p));
  }
});

test("Theil and Sen's slope and interval are SciPy's", () => {
  const request = {
    values: [2.1, 0.4, 3.3, 2.9, 7.5, 4.2, 5.8, 5.1, 30, 8.4],
    variables: { x: [1, 2, 2, 3, 4, 5, 6, 6, 7, 9] },
  };
  const { estimate, estimateLower, estimateUpper } = run("subjects/rank", { ...request, effect: "x" });
  expect([...estimate, ...estimateLower, ...estimateUpper]).toEqual(close([0.9666666667, 0.525, 2.5]));
});

test("ranks in perfect order have the p of that order", () => {
  const { statistic, p } = run("subjects/rank", {
    values: [1, 2, 4, 9],
    variables: { x: [1, 2, 3, 4] },
    effect: "x",
    pMethod: "asymptotic",
  });
  expect([...statistic, ...p]).toEqual(close([1, 2 / 24]));
});

test("t's quantiles between whole degrees of freedom are those of bisection", () => {
  for (const p of [0.25, 0.025, 1e-9])
    for (const df of [0.7, 1.01, 2.5, 9.73, 400.2]) expect(tQuantiles(p)(df) / tInverseSf(p, df)).toBeCloseTo(1, 9);
});

test("groups that scatter differently have their signs flipped, and skewed groups that are alike are exchanged", () => {
  const noise = gaussian(5, N, 40);
  const spreadFor = (change) =>
    run("subjects/t", {
      variables,
      effect: "group",
      resamples: 19,
      values: noise.map((row, s) => row.map((z) => change(z, s))),
    }).settings.spread;
  expect(spreadFor((z, s) => (s % 3 ? z : 3 * z))).toBe("unequal");
  expect(spreadFor(Math.exp)).toBe("equal");
  expect(spreadFor((z, s) => (s === 0 ? 30 * z : z))).toBe("equal");
});

describe("ready values", () => {
  const channels = ["C3", "Cz", "C4"];
  const map = gaussian(2, 9, 24).map((flat) =>
    range(3).map((c) => range(2).map((f) => flat.slice(8 * c + 4 * f, 8 * c + 4 * f + 4))),
  );

  test("have each cell tested as it would be alone", () => {
    const { p } = run("subjects/t", { values: map, channels, frequencies: [10, 20], times: [0, 1, 2, 3] });
    expect([p[2][1][3]]).toEqual(run("subjects/t", { values: map.map((own) => own[2][1][3]) }).p);
    const overTime = run("subjects/t", {
      values: map.map((own) => own.map((rows) => rows[1])),
      channels,
      times: [0, 1, 2, 3],
    });
    expect(overTime.p[2][0]).toEqual(p[2][1]);
  });

  test("with one missing leave that cell null, and name the subject", () => {
    const answer = run("subjects/t", { ...base, values: values.with(4, values[4].with(1, null)) });
    expect(answer.p.map((p) => p === null)).toEqual([false, true, false, false, false]);
    expect(answer.warnings.find(({ code }) => code === "missing-values").message).toContain('"p4"');
  });

  test("that are the same in two subjects are pointed out", () => {
    const twice = gaussian(3, 6, 10);
    expect(run("subjects/t", { values: [...twice, twice[2]] }).warnings[0].message).toContain('"2", "6"');
  });
});

test("a missing value leaves its subject out, with a warning, and does not turn the difference round", () => {
  const request = { ...base, effect: "group", covariates: "age" };
  const answer = run("subjects/t", { ...request, variables: { ...variables, age: variables.age.with(0, "n/a") } });
  const without = run("subjects/t", { ...request, exclude: "p0" });
  expect(answer).toMatchObject({
    n: [5, 12],
    leftOut: [[0], []],
    excluded: [{ id: "p0", reason: "no value of age" }],
    p: without.p,
  });
  expect(answer.estimate[2]).toBeGreaterThan(0);
  expect([answer, without].map(({ warnings }) => warnings.some(({ code }) => code === "subjects-left-out"))).toEqual([
    true,
    false,
  ]);
});

test("too few subjects to reach alpha are called subjects", () => {
  const { warnings } = run("subjects/rank", { values: [1, 2, 3, 4] });
  expect(warnings).toEqual([{ code: "few-subjects", message: expect.stringContaining("more subjects") }]);
});

describe("the sentence", () => {
  const sentenceOf = (own) => run("subjects/t", { ...base, ...own }).sentence;

  test("says which is higher, where, and by how much", () => {
    const request = { effect: "group", levels: ["control", "patient"], correction: "cluster" };
    const { sentence, peak, estimate } = run("subjects/t", { ...base, ...request });
    expect(sentence).toContain(
      "(10 to 11 Hz) was lower where group is control than where it is patient (cluster p = 0.005, the least",
    );
    expect(sentence).toContain(`by ${(-estimate[peak.cell]).toPrecision(3)} (95% CI`);
    expect(sentence).toContain("12 and 6 subjects");
  });

  test("gives ready values the request's measure and unit", () => {
    expect(sentenceOf({ measure: "power", unit: "dB" })).toMatch(/^Power .*, by [\d.]+ dB /);
  });

  test("offers no p when nothing is significant", () => {
    expect(sentenceOf({ effect: "score" })).toMatch(
      /^The value \(8 to 12 Hz\) was not significantly related to score\. (?!.* p [=<])/,
    );
  });
});

const changed = (name, list) => ({ variables: { ...variables, [name]: list } });

test.each([
  [{ effect: "grup" }, "effect", 'Did you mean "group"'],
  [{ effect: "dose" }, "effect", "subjects/anova"],
  [{ effect: "dose", levels: ["low", "hgh"] }, "levels.1", 'Did you mean "high"'],
  [
    { effect: "group", ...changed("group", variables.group.with(7, "Control")) },
    "effect",
    '"Control" of "group" has only subject "p7"',
  ],
  [
    {
      effect: "group",
      covariates: "ill",
      ...changed(
        "ill",
        range(N).map((s) => +(s % 3 === 0)),
      ),
    },
    "covariates.0",
    '"ill" repeats the effect "group"',
  ],
  [
    {
      covariates: ["age", "months"],
      ...changed(
        "months",
        variables.age.map((age) => 12 * age),
      ),
    },
    "covariates.1",
    '"months" repeats "age"',
  ],
  [
    { effect: "age", ...changed("age", variables.age.with(3, "unknown")) },
    "effect",
    'subject "p3" has the text "unknown"',
  ],
  [{ effect: "age", ...changed("age", Array(N).fill(40)) }, "effect", "is 40 for every subject"],
  [changed("age", [1, 2]), "variables.age", "18 subjects"],
  [{ subjects: ids.with(5, "p2") }, "subjects.5", '"p2" is listed twice'],
  [{ subjects: ids.slice(1) }, "values", "17 subjects, and values for 18"],
  [{ exclude: ["p99"] }, "exclude", 'no subject "p99"'],
  [{ exclude: ids.slice(1) }, "subjects", "at least 2 subjects"],
  [{ frequencies: [8, 9] }, "values.0", "holds 5, where the request has 2 frequencies"],
  [{ frequencies: [8, 9, 12, 11, 10] }, "frequencies.3", "rising order"],
  [{ values: values.with(2, values[2].with(1, "1")) }, "values.2.1", "finite number"],
  [{ values: values.map(() => [1, 1, 1, 1, 1]) }, "values", "do not vary"],
  [{ values: undefined, conditions: three }, "conditions", "subjects/anova"],
  [{ conditions: ["a", "b"] }, "values", "give each its own"],
  [{ epochs: { seconds: 1 } }, "epochs", "is for signals"],
  [{ subjects: ids.map((id) => ({ id, recording: "a.edf" })) }, "values", "both ready values and signals"],
  [{ variables: "participants.tsv" }, "variables", "no file was sent"],
])("bad input %# is refused by name", (own, field, words) => {
  const error = refusal(() => run("subjects/t", { ...base, ...own }));
  expect([error.field, error.message]).toEqual([field, expect.stringContaining(words)]);
});
