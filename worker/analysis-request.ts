// From a body to what the core takes: a request, and the recordings that it may name.
import { z } from "zod";
import { SpecstatError } from "../core/errors.ts";
import { findMethod, type Method, type RecordingSource, sentRecordings } from "../core/index.ts";
import type { ByteSource } from "../core/signals/recording.ts";
import { quoted, suggestion } from "../core/suggestions.ts";
import { type Body, readBody, requestIn, requireContent } from "./body/body.ts";
import { isRecord } from "./body/json.ts";
import type { AppContext } from "./context.ts";
import { invalid } from "./problems.ts";
import { openStored } from "./recordings/library.ts";
import { isId } from "./storage/ids.ts";
import type { Vault } from "./storage/object-store.ts";

export interface AnalysisRequest {
  /** Not yet validated. */
  request: unknown;
  /** The files sent, then the caller's stored recordings. */
  recordings: RecordingSource;
  files: ByteSource[];
}

export function recordingsFor(vault: () => Vault, files: ByteSource[]): Promise<RecordingSource> {
  return sentRecordings(files, (name, read, budget) => {
    if (isId(name)) return openStored(vault(), name, read, budget);
    const sent = files.map((file) => file.name);
    const advice = sent.length > 0 ? suggestion(name, sent) : "Attach the file, or store it with POST /v1/recordings.";
    const detail = `${quoted(name)} is neither a file sent with this request nor a stored recording's id. ${advice}`;
    throw new SpecstatError("not-found", "recording", detail);
  });
}

export async function readAnalysis(c: AppContext, schema: z.ZodType): Promise<AnalysisRequest> {
  const body = requireContent(await readBody(c));
  return {
    request: requestIn(body, schema),
    recordings: await recordingsFor(c.var.caller.vault, body.files),
    files: body.files,
  };
}

/**
 * For a body of the form `{method, request, …}`, whose other fields `envelope` declares. In a form, `request.x=C3` is
 * typed by that method's schema, and a `request` part is the whole body if it names the method, or else the inner request.
 */
export function nestedRequestIn(body: Body, envelope: (method: Method) => z.ZodRawShape): unknown {
  const named = body.fields.find(([name]) => name === "method")?.[1];
  const inJson = isRecord(body.json) ? body.json.method : undefined;
  const id = inJson ?? named;
  if (typeof id !== "string") throw invalid("method", 'Set "method" to one of the ids that GET /v1/methods lists.');
  const method = findMethod(id);
  const schema = z.object({ ...envelope(method), method: z.string(), request: method.request });
  const json = inJson === undefined && body.json !== undefined ? { request: body.json } : body.json;
  return requestIn({ ...body, json }, schema);
}

export async function readNestedAnalysis(c: AppContext, envelope: z.ZodObject): Promise<AnalysisRequest> {
  const body = requireContent(await readBody(c));
  const request = nestedRequestIn(body, () => envelope.shape);
  return { request, recordings: await recordingsFor(c.var.caller.vault, body.files), files: body.files };
}
