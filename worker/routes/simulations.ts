// The two routes that repeat a test many times: on surrogates of the caller's data, and on a study yet to be run.
import type { z } from "zod";
import type { Budget } from "../../core/budget.ts";
import { findMethod } from "../../core/index.ts";
import type { FigureOptions, Spec } from "../../core/report/figures/index.ts";
import {
  calibrate,
  calibrateAnswer,
  calibrateRequest,
  calibrationCsv,
  figureOfCalibration,
} from "../../simulations/calibrate/index.ts";
import type { Sources } from "../../simulations/calibrate/subject.ts";
import { figureOfPlan, plan, planAnswer, planCsv, planRequest } from "../../simulations/plan/index.ts";
import { readNestedAnalysis } from "../analysis-request.ts";
import type { App } from "../context.ts";
import { type Formats, figureFormats, formatQuery, negotiate } from "../formats.ts";
import { describeRoute, inFormats, jsonOrForm } from "../openapi.ts";

interface Simulation<Answer> {
  name: string;
  summary: string;
  description: string;
  request: z.ZodObject;
  response: z.ZodType;
  example: object;
  run(body: unknown, sources: Sources): Promise<Answer>;
  csv(answer: Answer): string;
  figure(answer: Answer, options: FigureOptions): Spec;
}

function addRoute<Answer>(app: App, simulation: Simulation<Answer>): void {
  const { name, summary, description, request, response, example, run, csv, figure } = simulation;
  const formats: Formats<{ answer: Answer; budget: Budget }> = {
    json: { mediaType: "application/json", render: ({ answer }) => JSON.stringify(answer) },
    csv: { mediaType: "text/csv", render: ({ answer }) => csv(answer) },
    ...figureFormats(({ answer, budget }) => figure(answer, { budget })),
  };
  describeRoute(app, {
    method: "post",
    path: `/v1/${name}`,
    operationId: name,
    summary,
    description,
    tags: ["validation"],
    request: { query: formatQuery(formats), body: jsonOrForm(request, example) },
    responses: { 200: inFormats("The answer.", response, formats) },
  });
  app.post(`/v1/${name}`, async (c) => {
    const respond = negotiate(c, formats);
    const { request: body, recordings } = await readNestedAnalysis(c, request);
    return respond(async (budget, forFigure) => ({
      answer: await run(body, { recordings, budget }),
      budget: forFigure,
    }));
  });
}

export function simulationRoutes(app: App): void {
  addRoute(app, {
    name: "calibrate",
    summary: "How often does this test give a false positive on my data?",
    description: "Destroys the effect, keeps the character of the data, and counts how often the test still rejects.",
    request: calibrateRequest,
    response: calibrateAnswer,
    example: { method: "coherence/parametric", request: findMethod("coherence/parametric").example, replicates: 200 },
    run: calibrate,
    csv: calibrationCsv,
    figure: figureOfCalibration,
  });
  addRoute(app, {
    name: "plan",
    summary: "How many epochs do I need?",
    description: "Power against the number of epochs, for a stated effect or by resampling pilot data.",
    request: planRequest,
    response: planAnswer,
    example: { method: "coherence/parametric", effect: { coherency: 0.4 }, epochs: [10, 20, 30, 50], replicates: 200 },
    run: plan,
    csv: planCsv,
    figure: figureOfPlan,
  });
}
