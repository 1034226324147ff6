// One route for each method in the catalogue.
import { z } from "zod";
import { type Budget, type Method, methods, runOnRecordings, SpecstatError } from "../../core/index.ts";
import { PARAMETRIC_COUNTERPARTS, QUESTIONS } from "../../core/methods/guide.ts";
import { figureOf } from "../../core/report/figures/index.ts";
import { csvPieces, tableRows } from "../../core/report/table.ts";
import { readAnalysis } from "../analysis-request.ts";
import type { App, MethodRunner } from "../context.ts";
import { type Formats, figureFormats, formatQuery, negotiate, streamOf } from "../formats.ts";
import { answerSchema, describeRoute, inFormats, json, jsonOrForm, typeName } from "../openapi.ts";

export const ANSWER_FORMATS: Formats<{ method: Method; answer: object; budget: Budget }> = {
  json: { mediaType: "application/json", render: ({ answer }) => JSON.stringify(answer) },
  csv: { mediaType: "text/csv", render: ({ method, answer }) => streamOf(csvPieces(() => tableRows(method, answer))) },
  ...figureFormats(({ answer, budget }) => figureOf(answer, { budget })),
};

const listSchema = z.object({
  methods: z.array(
    z.object({
      id: z.string().describe("family/method; its route is POST /v1/family/method."),
      kind: z.enum(["test", "estimate", "utility"]),
      summary: z.string(),
      assumptions: z.array(z.string()),
      source: z.string(),
      groups: z
        .object({ min: z.int(), max: z.int() })
        .nullable()
        .describe("How many conditions it takes; null if it takes no signals."),
      parametricCounterpart: z.string().nullable().describe("The parametric test that asks the same of the same data."),
      table: z
        .object({
          columns: z.array(z.string()).readonly(),
          groupColumns: z.array(z.string()).readonly(),
          bySubject: z.boolean().optional(),
        })
        .describe("The fields of its answer, and of each group, that its CSV holds."),
    }),
  ),
  families: z.array(z.object({ id: z.string(), question: z.string().describe("In plain words.") })),
});

export type MethodList = z.infer<typeof listSchema>;

/** A job shares out the cells and the draws. It cannot take more samples than a request can. */
function withJobAdvice(error: unknown, { id, stages }: Method): unknown {
  if (!stages || !(error instanceof SpecstatError) || error.code !== "too-large" || error.field) return error;
  const advice = `Or run it as a job, which divides the channels and the draws and gives the same answer: POST /v1/jobs with {"method": "${id}", "request": …}. The specstat command has no such limit.`;
  return new SpecstatError(error.code, undefined, `${error.message} ${advice}`);
}

function describeMethod(app: App, method: Method): void {
  const name = typeName(method);
  const operationId = name[0].toLowerCase() + name.slice(1);
  const assumes = method.assumptions.length > 0 ? `Assumes: ${method.assumptions.join("; ")}.\n\n` : "";
  describeRoute(app, {
    method: "post",
    path: `/v1/${method.id}`,
    operationId,
    summary: method.summary,
    description: `${assumes}Source: ${method.source}`,
    tags: [method.id.split("/")[0]],
    request: {
      query: formatQuery(ANSWER_FORMATS),
      body: jsonOrForm(method.request.meta({ id: `${name}Request` }), method.example),
    },
    responses: { 200: inFormats("The answer.", answerSchema(method), ANSWER_FORMATS) },
  });
}

export function methodRoutes(app: App): void {
  describeRoute(app, {
    method: "get",
    path: "/v1/methods",
    operationId: "listMethods",
    summary: "List the methods",
    tags: ["service"],
    responses: { 200: json("The recommended method of each family comes first.", listSchema) },
  });
  const list = methods.map(({ id, kind, summary, assumptions, source, stages, layout }) => ({
    id,
    kind,
    summary,
    assumptions,
    source,
    groups: stages ? { min: stages.input.groups[0], max: stages.input.groups[1] } : null,
    parametricCounterpart: PARAMETRIC_COUNTERPARTS[id] ?? null,
    table: layout,
  }));
  const families = Object.entries(QUESTIONS).map(([id, question]) => ({ id, question }));
  app.get("/v1/methods", (c) => c.json({ methods: list, families }));

  for (const method of methods as readonly Method[]) {
    describeMethod(app, method);
    app.post(`/v1/${method.id}`, async (c) => {
      const respond = negotiate(c, ANSWER_FORMATS);
      const { request, recordings } = await readAnalysis(c, method.request);
      return respond(async (budget, forFigure) => {
        const runMethod: MethodRunner = c.var.runMethod ?? runOnRecordings;
        const answer = await runMethod(method.id, request, { recordings, budget }).catch((error) => {
          throw withJobAdvice(error, method);
        });
        return { method, answer, budget: forFigure };
      });
    });
  }
}
