// Stored recordings, and a look inside a file without storing it.
import { z } from "zod";
import { fields } from "../../core/pipeline/schema/fields.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { preparation } from "../../core/pipeline/schema/request.ts";
import { baseName } from "../../core/signals/formats/faults.ts";
import { type ByteSource, bytesSource, type ReadOptions } from "../../core/signals/recording.ts";
import { type Body, isMultipart, readBody, requestIn } from "../body/body.ts";
import { readBytes } from "../body/bytes.ts";
import type { Field } from "../body/dotted-fields.ts";
import type { App, AppContext } from "../context.ts";
import { LIMITS } from "../limits.ts";
import { binary, describeRoute, json } from "../openapi.ts";
import { invalid } from "../problems.ts";
import {
  type Contents,
  contentsOf,
  contentsSchema,
  recordingSchema,
  summaryOf,
  summarySchema,
} from "../recordings/description.ts";
import { deleteRecording, listRecordings, loadManifest, openManifest, openOne } from "../recordings/library.ts";
import type { Manifest } from "../recordings/manifest.ts";
import { storeFiles } from "../recordings/uploads.ts";
import { type IdKind, isId, type PageRequest } from "../storage/ids.ts";

export const readSettings = fields({ read: preparation.read });
export const idParameter = z.object({ id: z.string() });

const name = z.string().optional().describe("The file's name, when the body is the file itself.");
const rawSettings = fields({ name, ...readSettings.shape });

export function pageQuery(
  kind: IdKind,
): z.ZodObject<{ limit: z.ZodDefault<z.ZodInt>; cursor: z.ZodOptional<z.ZodString> }> {
  return fields({
    limit: z.int().min(1).max(LIMITS.pageSize).default(LIMITS.pageSize),
    cursor: z
      .string()
      .refine((id) => isId(id, kind), "Use the nextCursor of the page before.")
      .optional(),
  });
}

/** What a page has beside its items. */
export const pageFields = {
  damaged: z
    .array(z.object({ id: z.string(), detail: z.string() }))
    .optional()
    .describe("Those of this page that cannot be read, if there are any."),
  nextCursor: z.string().nullable(),
};

const fileRequest = {
  query: z.object({ name }),
  body: {
    required: true,
    content: {
      "multipart/form-data": {
        schema: z.object({ file: z.array(binary), request: readSettings.optional() }),
        encoding: { request: { contentType: "application/json" } },
      },
      "application/octet-stream": { schema: binary },
    },
  },
};

const queryFields = (c: AppContext): Field[] => [...new URL(c.req.url).searchParams];

export function settingsIn<Settings>(body: Body, schema: z.ZodType<Settings>): Settings {
  return parseRequest(schema, requestIn(body, schema));
}

export function pageIn(c: AppContext, kind: IdKind): PageRequest {
  return settingsIn({ fields: queryFields(c), files: [] }, pageQuery(kind));
}

/** The files of a form, or the body as one file. Settings may also be in the URL. */
async function readFiles(c: AppContext): Promise<{ files: ByteSource[]; read: ReadOptions }> {
  const missing = invalid("file", "No file was sent. Use curl -F file=@NAME, or send the file itself as the body.");
  if (isMultipart(c)) {
    const body = await readBody(c);
    if (body.files.length === 0) throw missing;
    const { read = {} } = settingsIn({ ...body, fields: [...body.fields, ...queryFields(c)] }, readSettings);
    return { files: body.files, read };
  }
  const { name = "", read = {} } = settingsIn({ fields: queryFields(c), files: [] }, rawSettings);
  const bytes = await readBytes(c.req.raw, c.var.share);
  if (bytes.length === 0) throw missing;
  return { files: [bytesSource(baseName(name) || "recording", bytes)], read };
}

function inspect(c: AppContext, files: readonly ByteSource[], read: ReadOptions): Promise<Contents> {
  return c.var.share.attempt(async (budget) => contentsOf(await openOne(files, read, budget), budget));
}

export async function describeStored(c: AppContext, manifest: Manifest): Promise<z.infer<typeof recordingSchema>> {
  const vault = c.var.caller.vault();
  const contents = await c.var.share.attempt(async (budget) =>
    contentsOf(await openManifest(vault, manifest, budget), budget),
  );
  return { ...summaryOf(manifest), ...contents };
}

export function recordingRoutes(app: App): void {
  const tags = ["recordings"];

  describeRoute(app, {
    method: "post",
    path: "/v1/inspect",
    operationId: "inspect",
    summary: "List a file's channels and events without storing it",
    tags,
    request: fileRequest,
    responses: { 200: json("What the file holds.", contentsSchema) },
  });
  app.post("/v1/inspect", async (c) => {
    const { files, read } = await readFiles(c);
    return c.json(await inspect(c, files, read));
  });

  describeRoute(app, {
    method: "post",
    path: "/v1/recordings",
    operationId: "createRecording",
    summary: "Store a recording",
    tags,
    request: fileRequest,
    responses: { 201: json("The stored recording.", recordingSchema) },
  });
  app.post("/v1/recordings", async (c) => {
    const vault = c.var.caller.vault();
    const { files, read } = await readFiles(c);
    const contents = await inspect(c, files, read);
    const manifest = await storeFiles(vault, files, read, c.var.share);
    return c.json({ ...summaryOf(manifest), ...contents }, 201, { Location: `/v1/recordings/${manifest.id}` });
  });

  describeRoute(app, {
    method: "get",
    path: "/v1/recordings",
    operationId: "listRecordings",
    summary: "List your recordings, newest first",
    tags,
    request: { query: pageQuery("rec") },
    responses: {
      200: json("One page.", z.object({ recordings: z.array(summarySchema), ...pageFields })),
    },
  });
  app.get("/v1/recordings", async (c) => {
    const vault = c.var.caller.vault();
    const { items, ...page } = await listRecordings(vault, pageIn(c, "rec"));
    return c.json({ recordings: items.map(summaryOf), ...page });
  });

  describeRoute(app, {
    method: "get",
    path: "/v1/recordings/{id}",
    operationId: "getRecording",
    summary: "Describe a recording",
    tags,
    request: { params: idParameter },
    responses: { 200: json("Its channels and events.", recordingSchema) },
  });
  app.get("/v1/recordings/:id", async (c) => {
    return c.json(await describeStored(c, await loadManifest(c.var.caller.vault(), c.req.param("id"))));
  });

  describeRoute(app, {
    method: "delete",
    path: "/v1/recordings/{id}",
    operationId: "deleteRecording",
    summary: "Delete a recording",
    tags,
    request: { params: idParameter },
    responses: { 204: { description: "It is gone." } },
  });
  app.delete("/v1/recordings/:id", async (c) => {
    await deleteRecording(c.var.caller.vault(), c.req.param("id"));
    return c.body(null, 204);
  });
}
