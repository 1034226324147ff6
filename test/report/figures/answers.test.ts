import fc from "fast-check";
import { compile } from "vega-lite";
import { describe, expect, test } from "vitest";
import { createBudget, methods, run } from "../../../core/index.ts";
import { evidenceOf } from "../../../core/report/figures/evidence.ts";
import { figureOf, linesFigure, matrixFigure, toSvg } from "../../../core/report/figures/index.ts";
import { ADJUSTMENTS } from "../../../core/stats/adjust.ts";
import { answerWith, epochs, layersOf, list, wordsOf } from "./drawn.ts";

const sine =
  (hz, phase = 0) =>
  (t) =>
    Math.sin(2 * Math.PI * hz * t + phase);

test.each(methods.map((method) => [method.id, method]))(
  "%s has a figure that survives JSON",
  async (id, method) => {
    const spec = figureOf(run(id, method.example));
    const complaints = [];
    const logger = { level: () => 0, info() {}, debug() {}, warn: (text) => complaints.push(text) };
    compile(spec, { logger });
    expect(complaints).toEqual([]);
    expect(JSON.parse(JSON.stringify(spec))).toEqual(spec);
    expect(await toSvg(spec)).not.toMatch(/NaN|undefined|Infinity/);
  },
  30_000,
);

test("a method with a column of its own needs no figure code", () => {
  const spec = figureOf(answerWith({ frequencies: [1, 2], novelty: [3, 4] }));
  expect(layersOf(spec, "point")[0].rows.map(({ y }) => y)).toEqual([3, 4]);
});

describe("the threshold", () => {
  test.each(ADJUSTMENTS)("of %s parts the significant cells from the rest", (correction) => {
    const pValues = fc.array(
      fc.integer({ min: 1, max: 9972 }).map((k) => (k / 9973) ** 4),
      { minLength: 1, maxLength: 30 },
    );
    const property = fc.property(pValues, (p) => {
      const answer = run("p-values/adjust", { p: [...p, null], correction });
      const { values, threshold } = evidenceOf(answer);
      expect(p.map((_, i) => values[i] >= threshold.level)).toEqual(answer.significant.slice(0, -1));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("of Benjamini and Hochberg's own example is 4/15 of alpha", () => {
    const p = [
      1e-4, 4e-4, 0.0019, 0.0095, 0.0201, 0.0278, 0.0298, 0.0344, 0.0459, 0.324, 0.4262, 0.5719, 0.6528, 0.759, 1,
    ];
    expect(10 ** -evidenceOf(run("p-values/adjust", { p })).threshold.level).toBeCloseTo((4 / 15) * 0.05, 12);
  });

  test("of the max correction is alpha, on the adjusted p", () => {
    const request = { sampleRate: 64, x: epochs(1, 12, sine(9)), y: epochs(2, 12, sine(9)), correction: "max" };
    const answer = run("coherence/spatial-signed-rank", request);
    const { values, threshold } = evidenceOf(answer);
    expect(answer.significant).toContain(true);
    expect([...values].map((value) => value >= threshold.level)).toEqual(answer.significant);
  });
});

describe("a spectrum", () => {
  const frequencies = list(20, (i) => i + 1);

  test("shades its significant cells and no others, and leaves a gap at a null", () => {
    const p = frequencies.map((hz) => (hz === 12 ? null : [5, 6, 9].includes(hz) ? 0.01 : 0.5));
    const spec = figureOf(answerWith({ frequencies, p, significant: p.map((value) => value && value < 0.05) }));
    expect(layersOf(spec, "rect")[0].rows).toEqual([
      { x: 4.5, x2: 6.5 },
      { x: 8.5, x2: 9.5 },
    ]);
    expect(layersOf(spec, "line")[0].rows[11]).toEqual({ x: 12, y: null });
  });

  test("shows a p below the smallest double at its true height, and marks a p of 0", () => {
    const spec = figureOf(answerWith({ p: [0, 0, 0.1], log10P: [-2000, null, -1], significant: [true, true, false] }));
    expect(layersOf(spec, "point")[0].rows).toEqual([
      { x: 0, y: 2000 },
      { x: 2, y: 1 },
    ]);
    expect(wordsOf(spec)).toContain("p = 0, off the scale");
  });

  test("has phase only where there is coherence", () => {
    const answer = run("coherence/parametric", {
      sampleRate: 64,
      x: epochs(1, 20, sine(9, 1)),
      y: epochs(2, 20, sine(9)),
    });
    const [{ rows }] = layersOf(figureOf(answer).vconcat[1], "point");
    expect(rows.map(({ x }) => x)).toEqual(answer.frequencies.filter((_, i) => answer.significant[i]));
    expect(rows.find(({ x }) => x === 9).y).toBeCloseTo(1, 1);
  });

  test("draws a list of frequencies as points, in order", () => {
    const spec = figureOf(answerWith({ frequencies: [30, 10, 20], power: [3, 1, 2] }));
    expect(layersOf(spec, "line")).toEqual([]);
    expect(layersOf(spec, "point")[0].rows.map(({ y }) => y)).toEqual([1, 2, 3]);
    expect(wordsOf(spec).slice(0, 3)).toEqual(["10", "20", "30"]);
  });

  test("of 100,000 cells keeps a lone peak and its shading, in a small file", async () => {
    const p = list(100_000, (i) => (i === 54_321 ? 1e-9 : 0.3 + 0.2 * Math.sin(i)));
    const spec = figureOf(answerWith({ frequencies: [...p.keys()], p, significant: p.map((value) => value < 0.05) }));
    expect(layersOf(spec, "line")[0].rows).toContainEqual({ x: 54_321, y: 9 });
    const [span] = layersOf(spec, "rect")[0].rows;
    expect((span.x + span.x2) / 2).toBeCloseTo(54_321);
    expect(span.x2 - span.x).toBeGreaterThan(100_000 / 331);
    expect((await toSvg(spec)).length).toBeLessThan(100_000);
  });
});

test("the complex plane has equal scales, the mean and its ellipse, and rings the outlier", () => {
  const [re, im] = epochs(3, 2).map((values, side) => values.map((value, i) => (i === 7 ? 20 : value + 2 * side)));
  const answer = run("steady-state/auto", { x: { re, im }, maxDistance: 6 });
  const [plane] = figureOf(answer).vconcat[0].hconcat;
  const span = ({ scale: { domain } }) => domain[1] - domain[0];
  expect(span(plane.layer[0].encoding.x) / plane.width).toBeCloseTo(span(plane.layer[0].encoding.y) / plane.height, 12);
  const [, rings, means] = layersOf(plane, "point");
  expect(rings.rows).toEqual([{ x: 20, y: 20 }]);
  const [x, y] = [re, im].map((values) => (values.reduce((a, b) => a + b) - 20) / 63);
  expect(means.rows).toEqual([{ x: expect.closeTo(x, 10), y: expect.closeTo(y, 10) }]);
  const radii = layersOf(plane, "line")[0].rows.map((point) => Math.hypot(point.x - x, point.y - y));
  expect(Math.max(...radii)).toBeCloseTo(answer.groups[0].ellipse[0].major, 10);
});

describe.each(["</text><script>Z9</script>", "\"+Z9()+'\\", "datum.Z9[0]", "$& Z9 \u0000\ud800"])(
  "the label %j",
  (label) => {
    const groups = [label, "__proto__"].map((name) => ({ label: name, power: [1] }));
    const series = [{ label, panel: label, x: [1, 2], y: [1, 2] }];
    test.each([
      [
        "an answer",
        () =>
          figureOf(
            answerWith({
              groups,
              frequencies: [5],
              bands: [{ name: label, fromHz: 4, toHz: 6 }],
              settings: { x: label },
            }),
          ),
      ],
      [
        "a matrix",
        () => matrixFigure({ title: label, quantity: label, pairs: [{ x: label, y: "constructor", value: 1 }] }),
      ],
      ["lines", () => linesFigure({ title: label, subtitle: label, x: { title: label }, y: { title: label }, series })],
    ])("stays text in %s", async (_, figure) => {
      const holders = new Set();
      JSON.stringify(compile(figure()).spec, function (key, value) {
        if (key !== "url" && `${key}${typeof value === "string" ? value : ""}`.includes("Z9"))
          holders.add(Array.isArray(this) ? "text" : key);
        if (["signal", "expr", "update", "test", "field", "groupby", "as"].includes(key))
          expect(JSON.stringify(value)).not.toContain("Z9");
        return value;
      });
      expect(["text", "title", "description"]).toEqual(expect.arrayContaining([...holders]));
      const svg = await toSvg(figure());
      expect(svg).toMatch(/<(text|tspan)[^>]*>[^<]*Z9/);
      expect(svg).not.toMatch(/<script|[\p{Cc}\p{Cs}]/u);
    });
  },
);

test("a figure too large for the budget is refused, with the way round", async () => {
  const budget = () => createBudget({ bytes: 2 ** 20, operations: 1e12 });
  const answer = answerWith({ frequencies: list(20_000, (i) => i), power: list(20_000, () => 1) });
  expect(() => figureOf(answer, { budget: budget() })).toThrow(/fewer frequencies/);
  await expect(toSvg(figureOf(answer), { budget: budget() })).rejects.toThrow(/format=vega-lite/);
});

describe("compared spectra", () => {
  const [a, b] = [epochs(1, 12, sine(9)), epochs(2, 12)];
  const compared = (frequencies) =>
    run("power-difference/t", { sampleRate: 64, groups: [{ x: a }, { x: b }], frequencies });

  test("have the intervals that each group's estimate has", () => {
    const { powerLower, powerUpper } = run("power/estimate", { sampleRate: 64, x: b });
    const [, { rows }] = layersOf(figureOf(compared()), "area");
    expect(rows.map(({ y, y2 }) => [y, y2])).toEqual(
      powerLower.map((end, i) => [end, powerUpper[i]].map((value) => expect.closeTo(value, 7))),
    );
  });

  test("in bands have a dot for each epoch", () => {
    const frequencies = { bands: { alpha: [8, 12] } };
    const alone = a
      .map((x) => run("power/estimate", { sampleRate: 64, x: [x], frequencies }).power[0])
      .sort((u, v) => u - v);
    const [{ rows }] = layersOf(figureOf(compared(frequencies)), "point");
    expect(rows.map(({ y }) => y)).toEqual(alone.map((value) => expect.closeTo(value, 4)));
  });
});
