import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { overview } from "../../simulations/harness/overview.ts";
import { resultOf } from "../../simulations/harness/published.ts";

function result(rejections, unwarned, experiment) {
  const scenario = { name: "made up", experiment: { method: "power/rank", hypothesis: "null", ...experiment } };
  return resultOf(scenario, { dataSets: 1e4, replicates: 1e4, rejections, unwarned, unanswered: 0, warnings: {} });
}

test("the overview counts what held, what warned and what failed silently, by test and by correction", () => {
  const request = { correction: "max" };
  const text = overview([
    result(100, 100, { request }),
    result(500, 500, { request, measure: "family-wise" }),
    result(900, 200),
    result(3000, 3000),
    result(480, 480, { method: "coherence/parametric", measure: "false-discovery" }),
  ]);
  expect(text).toContain("(#powerrank) | 7.0% | 4 | 2 | 1 | 1 |");
  expect(text).toContain("`max` | 5.0% | 1 | 1 | 0 | 0 |");
  expect(text).toContain("`bh` | 4.8% | 1 | 1 | 0 | 0 |");
  expect(text).toContain("Every method | 5.0% | 5 | 3 | 1 | 1 |");
});

test("the tests that it lists are those that the manual recommends", () => {
  const choosing = readFileSync(new URL("../../docs/choosing.md", import.meta.url), "utf8");
  const firstChoices = [...choosing.matchAll(/^\| [^|]+\? \| \[?`([^`]+)`/gm)].map(([, id]) => id);
  const listed = [...overview([]).matchAll(/^\| \[`([^`]+)`/gm)].map(([, id]) => id);
  expect(listed).toContain("subjects/t");
  expect(firstChoices).toEqual(expect.arrayContaining(listed));
});
