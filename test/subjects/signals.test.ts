// From each subject's epochs to their values.
import { describe, expect, test } from "vitest";
import { createBudget, run } from "../../core/index.ts";
import { coupled, eachSample, noise, refusal } from "../methods/signals.ts";
import { range } from "./people.ts";

const grid = { sampleRate: 32, frequencies: [4, 8] };
const close = (numbers) => numbers.map((value) => expect.closeTo(value, 9));
const average = (lists) => lists[0].map((_, i) => lists.reduce((total, list) => total + list[i], 0) / lists.length);
const valuesOf = (request) => run("subjects/estimate", { ...grid, ...request }).subjects.map(({ values }) => values);
const coherenceOf = ({ x, y }, from = 0, to = x.length, options = {}) =>
  run("coherence/estimate", { ...grid, x: x.slice(from, to), y: y.slice(from, to), ...options });

describe("a subject's value", () => {
  const subjects = range(2).map((s) => coupled(s, 8, 32));

  test("of power is the mean of its epochs' decibels", () => {
    const decibels = subjects[1].x.map((epoch) =>
      run("power/estimate", { ...grid, x: [epoch] }).power.map((power) => 10 * Math.log10(power)),
    );
    expect(valuesOf({ subjects: subjects.map(({ x }) => ({ x })) })[1][0]).toEqual(close(average(decibels)));
  });

  test.each(["coherence", "imaginary", "ppc", "wpli"])("of %s is that of coherence/estimate", (measure) => {
    const alone = coherenceOf(subjects[1]);
    expect(valuesOf({ subjects, measure })[1][0]).toEqual(close(alone[measure] ?? alone.magnitude.map(Math.atanh)));
  });

  test("of amplitude is that of steady-state/estimate", () => {
    const { amplitude } = run("steady-state/estimate", { ...grid, x: subjects[1].x });
    expect(valuesOf({ subjects: subjects.map(({ x }) => ({ x })), measure: "amplitude" })[1][0]).toEqual(
      close(amplitude),
    );
  });

  test("against a baseline is the change in decibels", () => {
    const doubling = (s) => noise(s, 5, 32).map((half) => [...half, ...half.map((value) => (2 + s) * value)]);
    const request = { transform: { windowSeconds: 1, stepSeconds: 1 }, baseline: { toSeconds: 1 } };
    const values = valuesOf({ ...request, subjects: range(2).map((s) => ({ x: doubling(s) })) });
    expect(values.flat(3)).toEqual(close([2, 2, 3, 3].map((gain) => 20 * Math.log10(gain))));
  });

  test("of power does not fall with few epochs when the evoked response is removed", () => {
    const request = { frequencies: undefined, subjects: range(40).map((s) => ({ x: noise(s, 3, 32) })) };
    const [kept, removed] = [false, true].map(
      (subtractEvoked) =>
        average(
          valuesOf({ ...request, subtractEvoked })
            .flat(2)
            .map((value) => [value]),
        )[0],
    );
    // Left alone it would fall by 1.76 dB.
    expect(Math.abs(removed - kept)).toBeLessThan(0.5);
  });
});

describe("unequal numbers of epochs", () => {
  const subjects = [6, 12, 12].map((count, s) => ({ id: `s${s}`, ...coupled(s, count, 32) }));

  test.each([false, true])("are cut to stretches as long as the shortest, with subtractEvoked %s", (subtractEvoked) => {
    const stretches = [0, 3, 6].map((from) =>
      coherenceOf(subjects[1], from, from + 6, { subtractEvoked }).magnitude.map(Math.atanh),
    );
    expect(valuesOf({ subjects, subtractEvoked })[1][0]).toEqual(close(average(stretches)));
  });

  test("are warned of if they are left so", () => {
    const { warnings } = run("subjects/estimate", { ...grid, subjects, equalise: false });
    expect(warnings).toEqual([{ code: "unequal-groups", message: expect.stringContaining("6 to 12 epochs") }]);
  });

  test("name the subject who costs the others most of theirs", () => {
    const { warnings } = run("subjects/estimate", {
      ...grid,
      subjects: [...subjects, { id: "brief", ...coupled(9, 3, 32) }],
    });
    expect(warnings).toEqual([
      { code: "few-epochs", message: expect.stringMatching(/stretches of 3 epochs.*"brief"/) },
    ]);
  });
});

test("six subjects up and six down is no effect, and a rise that twelve share is one", () => {
  const study = (first, second) => ({
    ...grid,
    frequencies: [8],
    conditions: ["after", "before"],
    subjects: range(12).map((s) => ({ conditions: [first(s), second(s)] })),
  });
  const scaled = (s, gain) => ({ x: eachSample(noise(`${s} ${gain}`, 30, 32), (value) => gain * value) });
  expect(
    run(
      "subjects/t",
      study(
        (s) => scaled(s, s % 2 ? 2 : 0.5),
        (s) => scaled(s, 1),
      ),
    ).p[0],
  ).toBeGreaterThan(0.5);
  const rise = run(
    "subjects/t",
    study(
      (s) => coupled(`${s}a`, 20, 32, 1),
      (s) => coupled(`${s}b`, 40, 32, 0.5),
    ),
  );
  expect(rise.p[0]).toBeLessThan(0.001);
  expect(rise.sentence).toMatch(
    /^Coherence \(8 Hz\) was higher for after than for before, by .*12 subjects; equal numbers of epochs/,
  );
});

test("a subject's own conditions are matched by label, in any order", () => {
  const subjects = range(4).map((s) => ({
    conditions: ["a", "b"].map((label) => ({ label, x: noise(s + label, 4, 32) })),
  }));
  const turned = subjects.with(2, { conditions: subjects[2].conditions.toReversed() });
  expect(valuesOf({ subjects: turned })).toEqual(valuesOf({ subjects }));
});

test("memory is asked for one subject at a time", () => {
  const bytesFor = (count) => {
    const budget = createBudget({ bytes: 1e9, operations: 1e12 });
    run("subjects/estimate", { ...grid, subjects: range(count).map((s) => ({ x: noise(s, 200, 32) })) }, { budget });
    return 1e9 - budget.spareBytes();
  };
  expect(bytesFor(12)).toBeLessThan(1.1 * bytesFor(2));
});

describe("is refused by name:", () => {
  const pair = (s) => ({ id: `s${s}`, conditions: ["a", "b"].map((label) => ({ x: noise(s + label, 4, 32) })) });
  const subjects = range(3).map(pair);
  const withSecond = (change) => ({ subjects: subjects.with(1, { ...subjects[1], ...change }) });
  const alone = { conditions: undefined, subjects: range(3).map((s) => coupled(s, 4, 32)) };
  const flat = { x: eachSample(noise(1, 4, 32), () => 1) };

  test.each([
    [
      "a missing condition",
      withSecond({ conditions: [subjects[1].conditions[0]] }),
      "subjects.1.conditions",
      'Subject "s1" has no condition "b"',
    ],
    [
      "a flat signal",
      withSecond({ conditions: [subjects[1].conditions[0], flat] }),
      "subjects.1.conditions.1.x",
      'Subject "s1": "subjects.1.conditions.1.x" is constant',
    ],
    [
      "epochs of another length",
      withSecond({ epochs: { seconds: 0.5 } }),
      "epochs.seconds",
      'Subject "s1" has epochs of 0.5 s',
    ],
    ["coherence against 0", alone, "conditions", '"ppc"'],
    ["power against 0", { ...alone, subjects: alone.subjects.map(({ x }) => ({ x })) }, "conditions", '"baseline"'],
    [
      "ppc against 0 from overlapping epochs",
      { ...alone, measure: "ppc", epochs: { seconds: 0.5, overlap: 0.5 } },
      "epochs.overlap",
      "lifts ppc",
    ],
    ["power of two signals", { ...alone, measure: "power" }, "y", "of one signal"],
  ])("%s", (_, own, field, words) => {
    const error = refusal(() => run("subjects/t", { ...grid, conditions: ["a", "b"], subjects, ...own }));
    expect([error.field, error.message]).toEqual([field, expect.stringContaining(words)]);
  });
});
