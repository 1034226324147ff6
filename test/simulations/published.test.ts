import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { toSvg } from "../../core/report/figures/index.ts";
import { artefactFigure } from "../../simulations/harness/artefact-figure.ts";
import { validationPage } from "../../simulations/harness/page.ts";
import {
  resultOf,
  resultSchema,
  stalenessOf,
  storedResults,
  validationResults,
} from "../../simulations/harness/published.ts";
import { FULL, faultOf } from "../../simulations/harness/suite.ts";
import { sweepPoints, sweepSchema } from "../../simulations/harness/sweep.ts";
import { scenarios } from "../../simulations/scenarios/all.ts";
import { idOf } from "../../simulations/scenarios/scenario.ts";
import { testApp } from "../worker/test-app.ts";

const page = readFileSync(new URL("../../docs/validation.md", import.meta.url), "utf8").replaceAll("\r\n", "\n");

test("every scenario has a committed result of full size, which keeps what the scenario promises", () => {
  expect(Object.keys(storedResults)).toEqual(scenarios.map(idOf));
  const problems = scenarios.flatMap((scenario) => {
    const result = resultOf(scenario, storedResults[idOf(scenario)]);
    const problem = result.replicates < FULL[result.hypothesis][0] ? "too few replicates" : faultOf(scenario, result);
    return problem ? `${idOf(scenario)}: ${problem}` : [];
  });
  expect(problems).toEqual([]);
});

test("docs/validation.md is what `npm run validate -- --merge` makes, and its example is a valid sweep", () => {
  expect(page).toBe(validationPage(validationResults()));
  expect(sweepPoints(sweepSchema.parse(JSON.parse(/```json(.*?)```/s.exec(page)[1])))).toHaveLength(6);
});

test("a liberal result passes only with a warning or a broken assumption", () => {
  const scenario = { name: "made up", experiment: { method: "coherence/parametric", hypothesis: "null" } };
  const counts = { dataSets: 1e4, replicates: 1e4, rejections: 800, unwarned: 800, unanswered: 0, warnings: {} };
  const fault = (notes, changes) => faultOf({ ...scenario, ...notes }, resultOf(scenario, { ...counts, ...changes }));
  expect(fault()).toMatch(/^Liberal/);
  expect([fault({ breaks: "no artefacts" }), fault({}, { unwarned: 100 })]).toEqual([undefined, undefined]);
  expect(fault({ expect: "liberal" }, { rejections: 500, unwarned: 0 })).toMatch(/known failure/);
});

test("a result is stale after a small change, but not after one in the last bits", () => {
  const [scenario] = scenarios;
  const { fingerprint } = storedResults[idOf(scenario)];
  expect(stalenessOf(scenario, fingerprint * (1 + 1e-9))).toBeUndefined();
  expect(stalenessOf(scenario, fingerprint * (1 + 1e-4))).toContain("--full --method power/rank");
});

test("the routes serve every result, or one method's, and each experiment can be run as a sweep", async () => {
  const { send } = testApp();
  const { results, quantileLevels } = (await send("GET", "/v1/validation")).body;
  expect(results.map((result) => resultSchema.strict().parse(result))).toHaveLength(scenarios.length);
  for (const { experiment } of results) expect(sweepPoints(sweepSchema.parse(experiment))).toHaveLength(1);
  const own = (await send("GET", "/v1/validation/coherence/parametric")).body.results;
  expect(own).toEqual(results.filter(({ method }) => method === "coherence/parametric"));
  expect(own[0]).toMatchObject({ scenario: "defaults", hypothesis: "null", verdict: "calibrated" });
  expect(own[0].quantiles).toHaveLength(quantileLevels.length);
  const { status, body } = await send("GET", "/v1/validation/coherence/parametrik");
  expect([status, body.detail]).toEqual([404, expect.stringContaining("coherence/parametric")]);
});

test("the README's figure is drawn from the committed results", async () => {
  const figure = readFileSync(new URL("../../docs/figures/artefacts.svg", import.meta.url), "utf8");
  expect(figure).toBe(await toSvg(artefactFigure(validationResults())));
});
