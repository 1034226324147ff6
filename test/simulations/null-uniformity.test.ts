// A quick look at each test under its plainest null. `npm run validate` runs every scenario.
import { expect, test } from "vitest";
import { methods } from "../../core/index.ts";
import { resultOf } from "../../simulations/harness/published.ts";
import { runReplicates } from "../../simulations/harness/replicates.ts";
import { dataSetsFor, faultOf, QUICK, SEED } from "../../simulations/harness/suite.ts";
import { countsOf, QUANTILE_LEVELS } from "../../simulations/harness/summary.ts";
import { scenarios } from "../../simulations/scenarios/all.ts";
import { idOf, pointOf } from "../../simulations/scenarios/scenario.ts";

const idsOf = (kind) => methods.filter((method) => method.kind === kind).map(({ id }) => id);
const scenariosFor = (id) => scenarios.filter(({ experiment }) => experiment.method === id);

test.each(idsOf("test"))("%s has scenarios, and its null p is nowhere smaller than a uniform one", (id) => {
  const own = scenariosFor(id);
  expect(own.some(({ expect }) => expect === "detected")).toBe(true);
  const size = id.startsWith("subjects/") ? "subjects" : "epochs";
  expect(own.map(({ sweep }) => sweep?.axis)).toEqual(expect.arrayContaining(["artefactShare", "effect", size]));
  const scenario = own.find(({ experiment }) => experiment.hypothesis === "null");
  const point = pointOf(scenario, SEED);
  const result = resultOf(scenario, countsOf(runReplicates(point, 0, dataSetsFor(point, QUICK)), true));
  expect(faultOf(scenario, result)).toBeUndefined();
  // Smirnov's one-sided bound at 0.0001.
  const bound = Math.sqrt(Math.log(1e4) / (2 * result.replicates));
  for (const [i, quantile] of result.quantiles?.entries() ?? [])
    expect(QUANTILE_LEVELS[i] - quantile).toBeLessThan(bound);
});

test.each(idsOf("estimate"))("%s has scenarios of coverage", (id) => {
  expect(scenariosFor(id).map(({ experiment }) => experiment.measure)).toContain("coverage");
});

test("no two scenarios of a method share a name", () => {
  expect(new Set(scenarios.map(idOf)).size).toBe(scenarios.length);
});

test("a scenario can break only an assumption that its method states", () => {
  const stated = (id) => methods.find((method) => method.id === id).assumptions.join("; ");
  expect(
    scenarios.filter(({ breaks = "", experiment }) => !stated(experiment.method).includes(breaks)).map(idOf),
  ).toEqual([]);
});
