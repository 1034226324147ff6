// The measured error rates and power of the methods.
import { z } from "zod";
import { findMethod } from "../../core/index.ts";
import { type Result, resultSchema, validationResults } from "../../simulations/harness/published.ts";
import { QUANTILE_LEVELS } from "../../simulations/harness/summary.ts";
import type { App } from "../context.ts";
import { describeRoute, json } from "../openapi.ts";

const answer = json(
  "One result a scenario, from the full Monte Carlo suite.",
  z
    .object({
      quantileLevels: z.array(z.number()).describe("The probabilities of each result's `quantiles`."),
      results: z.array(resultSchema),
    })
    .meta({ id: "Validation" }),
);

export function validationRoutes(app: App): void {
  describeRoute(app, {
    method: "get",
    path: "/v1/validation",
    operationId: "listValidation",
    summary: "The measured error rates and power of every method",
    tags: ["validation"],
    responses: { 200: answer },
  });
  describeRoute(app, {
    method: "get",
    path: "/v1/validation/{family}/{method}",
    operationId: "getValidation",
    summary: "The measured error rates and power of one method",
    tags: ["validation"],
    request: { params: z.object({ family: z.string(), method: z.string() }) },
    responses: { 200: answer },
  });

  // Working out the intervals waits for the first request, so that it costs a Worker nothing at start-up.
  let known: Result[] | undefined;
  const all = (): Result[] => {
    known ??= validationResults();
    return known;
  };
  app.get("/v1/validation", (c) => c.json({ quantileLevels: QUANTILE_LEVELS, results: all() }));
  app.get("/v1/validation/:family/:method", (c) => {
    const { id } = findMethod(`${c.req.param("family")}/${c.req.param("method")}`);
    return c.json({ quantileLevels: QUANTILE_LEVELS, results: all().filter(({ method }) => method === id) });
  });
}
