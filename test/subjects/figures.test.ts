import { expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { figureOf, toSvg } from "../../core/report/figures/index.ts";
import { gaussian, range } from "./people.ts";

const N = 12;
const variables = { group: range(N).map((s) => "abc"[s % 3]), score: gaussian("score", N, 1).flat(), age: range(N) };
const values = gaussian(1, N, 1).flat();

/** The rows of every mark of this type, panel after panel. */
function rowsOf(view, type) {
  const own = view.mark?.type === type ? [view.data.values] : [];
  return [
    ...own,
    ...[view.vconcat, view.hconcat, view.layer].flatMap((inner = []) => inner.flatMap((part) => rowsOf(part, type))),
  ];
}
const close = (numbers) => numbers.map((value) => expect.closeTo(value, 3));

test("each subject's point stands beside the mean and its interval", () => {
  const answer = run("subjects/t", { values });
  const [panel] = figureOf(answer).vconcat;
  expect(rowsOf(panel, "point").map((rows) => rows.map(({ y }) => y))).toEqual([close(values), close(answer.estimate)]);
  expect(
    rowsOf(panel, "rule")
      .at(-1)
      .flatMap(({ y, y2 }) => [y, y2]),
  ).toEqual(close([...answer.estimateLower, ...answer.estimateUpper]));
});

test("a slope's line is that of least squares through the adjusted points", () => {
  const [panel] = figureOf(run("subjects/t", { values, variables, effect: "score", covariates: "age" })).vconcat;
  const [[points], [[from, to]]] = [rowsOf(panel, "point"), rowsOf(panel, "line")];
  const errors = points.map(({ x, y }) => y - from.y - ((x - from.x) * (to.y - from.y)) / (to.x - from.x));
  expect(points.map(({ x }) => x)).toEqual(variables.score);
  expect([0, 1].map((power) => errors.reduce((total, error, s) => total + error * points[s].x ** power, 0))).toEqual(
    close([0, 0]),
  );
});

const SHAPES = {
  "a scalp over time": (seed) => ({
    values: gaussian(seed, N, 8).map((own) => range(4).map((c) => own.slice(2 * c, 2 * c + 2))),
    channels: ["Fz", "C3", "C4", "Pz"],
    times: [0, 1],
  }),
  "one cell": (seed) => ({ values: gaussian(seed, N, 1).flat() }),
  "a scalp": (seed) => ({ values: gaussian(seed, N, 4), channels: ["Fz", "C3", "C4", "Pz"] }),
  "a map": (seed) => ({
    values: gaussian(seed, N, 6).map((own) => [own.slice(0, 3), own.slice(3)]),
    frequencies: [8, 9],
    times: [0, 1, 2],
  }),
  "one channel over time": (seed) => ({
    values: gaussian(seed, N, 3).map((own) => [own]),
    channels: ["Cz"],
    times: [0, 1, 2],
  }),
};

test.each(
  Object.keys(SHAPES).flatMap((shape) => [
    ["rank", shape, 2, { effect: "score" }],
    ["anova", shape, 3, { effect: "group" }],
    ["estimate", shape, 3, {}],
  ]),
)("subjects/%s on %s is drawn", async (name, shape, count, design) => {
  const conditions = range(count).map((c) => ({ label: `c${c}`, values: SHAPES[shape](c).values }));
  const request = { ...SHAPES[shape](0), values: undefined, conditions, variables, ...design };
  const svg = await toSvg(figureOf(run(`subjects/${name}`, request)));
  expect(svg).toContain("Each point is a subject");
  expect(svg).not.toMatch(/NaN|undefined|Infinity/);
});
