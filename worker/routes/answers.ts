// What a thin client needs beside the methods: an answer's table or figure without computing it again, and a method's help.
import { z } from "zod";
import { findMethod, type Method, type SpecstatError } from "../../core/index.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { readBody, requireContent } from "../body/body.ts";
import type { App } from "../context.ts";
import { formatQuery, negotiate } from "../formats.ts";
import { describeRoute, inFormats, json } from "../openapi.ts";
import { invalid } from "../problems.ts";
import { ANSWER_FORMATS } from "./methods.ts";

const anyAnswer = z.looseObject({ method: z.string() }).describe("A method's answer, as it was given.");

const notAnAnswer = (field?: string): SpecstatError =>
  invalid(field, `This is not an answer as a method gives it${field ? `, at "${field}"` : ""}. Send one unchanged.`);

/** Whether every column has one value for each channel or pair, frequency and time. */
function fitsItsAxes(answer: Record<string, unknown>, { layout }: Method): boolean {
  const lengths = [answer.pairs ?? answer.channels, answer.frequencies, answer.times].flatMap((axis) =>
    Array.isArray(axis) ? axis.length : [],
  );
  const fits = (values: unknown, depth: number): boolean =>
    depth === lengths.length ||
    (Array.isArray(values) && values.length === lengths[depth] && values.every((inner) => fits(inner, depth + 1)));
  return layout.columns.every((name) => answer[name] === undefined || fits(answer[name], 0));
}

function helpOf({ summary, assumptions, source, request }: Method): string {
  const schema = z.toJSONSchema(request, { io: "input", unrepresentable: "any" });
  const fields = Object.entries(schema.properties as Record<string, z.core.JSONSchema.JSONSchema>).map(
    ([name, own]) => {
      const field = { ...(own.$ref && schema.$defs?.[own.$ref.split("/")[2]]), ...own };
      const notes = [
        field.description,
        field.enum && `One of ${field.enum.join(", ")}.`,
        field.properties && `It has ${Object.keys(field.properties).join(", ")}.`,
        field.default !== undefined && `Default: ${JSON.stringify(field.default)}.`,
      ];
      return `  ${[`${name}:`, ...notes.filter(Boolean)].join(" ")}\n`;
    },
  );
  const assumes = assumptions.length > 0 ? `Assumes: ${assumptions.join("; ")}.\n` : "";
  return `${summary}\n${assumes}Source: ${source}.\n\nFields:\n${fields.join("")}`;
}

export function answerRoutes(app: App): void {
  describeRoute(app, {
    method: "get",
    path: "/v1/methods/{family}/{method}",
    operationId: "describeMethod",
    summary: "A method's help, as text",
    tags: ["service"],
    request: { params: z.object({ family: z.string(), method: z.string() }) },
    responses: { 200: json("What it does and assumes, and its fields.", z.object({ help: z.string() })) },
  });
  app.get("/v1/methods/:family/:method", (c) =>
    c.json({ help: helpOf(findMethod(`${c.req.param("family")}/${c.req.param("method")}`)) }),
  );

  describeRoute(app, {
    method: "post",
    path: "/v1/render",
    operationId: "renderAnswer",
    summary: "Turn an answer into its table or its figure",
    tags: ["service"],
    request: { query: formatQuery(ANSWER_FORMATS), body: { content: { "application/json": { schema: anyAnswer } } } },
    responses: { 200: inFormats("The same as the method would have given in that format.", anyAnswer, ANSWER_FORMATS) },
  });
  app.post("/v1/render", async (c) => {
    const respond = negotiate(c, ANSWER_FORMATS);
    const answer = requireContent(await readBody(c)).json as Record<string, unknown>;
    const method = findMethod(parseRequest(anyAnswer, answer).method);
    const { error } = method.response.safeParse(answer);
    if (error || !fitsItsAxes(answer, method)) throw notAnAnswer(error?.issues[0].path.join(".") || undefined);
    // Its fields may still contradict each other in ways that only drawing shows.
    return respond(async (_, budget) => ({ method, answer, budget })).catch((fault) => {
      throw fault instanceof TypeError || fault instanceof RangeError ? notAnAnswer() : fault;
    });
  });
}
