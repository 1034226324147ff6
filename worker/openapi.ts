// The OpenAPI document. Each route module describes its own routes with `describeRoute`.
import { OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import { z } from "zod";
import { type Method, VERSION } from "../core/index.ts";
import { isRecord } from "./body/json.ts";
import type { App } from "./context.ts";
import { type Formats, PNG_TYPE } from "./formats.ts";
import { PROBLEM_TYPE, problemSchema } from "./problems.ts";

type Content = Record<string, { schema: z.ZodType; example?: unknown; encoding?: Record<string, object> }>;

export const binary = z.string().meta({ format: "binary" });

export function json(description: string, schema: z.ZodType): { description: string; content: Content } {
  return { description, content: { "application/json": { schema } } };
}

/** An answer that is this JSON, or any other of these formats. */
export function inFormats(description: string, schema: z.ZodType, formats: Formats<never>): ReturnType<typeof json> {
  const others = Object.values(formats).map(({ mediaType }) => [
    mediaType,
    { schema: { type: mediaType.endsWith("json") ? "object" : "string" } },
  ]);
  const png = formats.svg && { [PNG_TYPE]: { schema: { type: "string", format: "binary" } } };
  return { description, content: { ...Object.fromEntries(others), ...png, ...json(description, schema).content } };
}

/** A body that is JSON, or a form with files and that JSON in its `request` part. */
export function jsonOrForm(schema: z.ZodType, example?: unknown): { required: true; content: Content } {
  const form = z.object({ file: z.array(binary).optional(), request: schema.optional() });
  const encoding = { request: { contentType: "application/json" } };
  return {
    required: true,
    content: { "application/json": { schema, example }, "multipart/form-data": { schema: form, encoding } },
  };
}

/** `coherence/spatial-signed-rank` is `CoherenceSpatialSignedRank`. */
export const typeName = ({ id }: Method): string => id.replace(/(?:^|[/-])(.)/g, (_, letter) => letter.toUpperCase());

export const answerSchema = (method: Method): z.ZodType => method.response.meta({ id: `${typeName(method)}Answer` });

export function describeRoute(app: App, route: RouteConfig & { operationId: string; summary: string }): void {
  const problem = { $ref: "#/components/responses/Problem" };
  app.openAPIRegistry.registerPath({ ...route, responses: { ...route.responses, "4XX": problem, "5XX": problem } });
}

const LICENCE = { name: "MIT", identifier: "MIT" };
const DESCRIPTION = `Is this oscillation, or this coupling between two signals, real, and did it change?

Send a request as JSON, or as a form with \`file\` parts and either a \`request\` part in JSON or plain fields with dotted names:

    curl localhost:8787/v1/coherence/spatial-signed-rank -F file=@grip.edf -F x=C3 -F y=FDI -F epochs.seconds=1`;

/**
 * `value` with zod's own JSON Schema for each body; named schemas are moved to `shared`. The generator's converter is
 * not used for bodies, since it keeps only the first value of a literal with several, and loses the length of a list.
 */
function withJsonSchemas<Value>(value: Value, shared: Record<string, unknown>, key = ""): Value {
  if (!isRecord(value)) return value;
  if (value instanceof z.ZodType) {
    if (key !== "schema") return value;
    const text = JSON.stringify(z.toJSONSchema(z.object({ value }), { io: "input", unrepresentable: "any" }));
    const { $defs, properties } = JSON.parse(text.replaceAll('"#/$defs/', '"#/components/schemas/'));
    Object.assign(shared, $defs);
    return properties.value;
  }
  const entries = Object.entries(value).map(([name, item]) => [name, withJsonSchemas(item, shared, name)]);
  return Object.fromEntries(entries);
}

export function openApiDocument(app: App): object {
  const [generator, schemas] = [new OpenAPIHono(), {}];
  for (const definition of app.openAPIRegistry.definitions) {
    if (definition.type === "route") generator.openAPIRegistry.registerPath(withJsonSchemas(definition.route, schemas));
  }
  const content = { [PROBLEM_TYPE]: { schema: problemSchema.meta({ id: "Problem" }) } };
  const Problem = withJsonSchemas({ description: "What went wrong, and how to fix it (RFC 9457).", content }, schemas);
  const key = { type: "http", scheme: "bearer", description: "A local server needs none." };
  const document = generator.getOpenAPI31Document({
    openapi: "3.1.0",
    info: { title: "specstat", version: VERSION, description: DESCRIPTION, license: LICENCE },
    servers: [{ url: "/" }],
    security: [{ key: [] }, {}],
  });
  return { ...document, components: { schemas, responses: { Problem }, securitySchemes: { key } } };
}
