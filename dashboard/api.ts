// The dashboard's only way to the server: the public API, with the key if there is one.

import type { z } from "zod";
import { SpecstatError } from "../core/errors.ts";
import type { problemSchema } from "../worker/problems.ts";

export type Fields = Record<string, unknown>;

/** A request's JSON and the files that go with it. */
export interface Payload {
  json: Fields;
  files: File[];
}

export interface Call {
  path: string;
  payload?: Payload;
  /** In place of a payload. */
  bytes?: Blob;
  /** By default POST with a payload, and GET without. */
  verb?: "POST" | "PUT" | "DELETE";
}

export class Problem extends Error {
  readonly code: string;
  readonly field: string | null;

  constructor({ code, field, detail }: Pick<z.infer<typeof problemSchema>, "code" | "field" | "detail">) {
    super(detail);
    this.code = code;
    this.field = field;
  }
}

export function asProblem(error: unknown): Problem {
  if (error instanceof SpecstatError)
    return new Problem({ code: error.code, field: error.field ?? null, detail: error.message });
  return error instanceof Problem ? error : new Problem({ code: "dashboard", field: null, detail: String(error) });
}

const KEY = "specstat-key";
export const KEY_REFUSED = "specstat-key-refused";

/** Kept for this tab only. */
export const storedKey = (): string | null => sessionStorage.getItem(KEY);

export function storeKey(key: string): void {
  if (key) sessionStorage.setItem(KEY, key);
  else sessionStorage.removeItem(KEY);
}

function formOf({ json, files }: Payload): FormData {
  const form = new FormData();
  form.append("request", JSON.stringify(json));
  for (const file of files) form.append("file", file);
  return form;
}

async function problemIn(response: Response): Promise<Problem> {
  if (response.headers.get("Content-Type")?.includes("problem+json")) return new Problem(await response.json());
  return new Problem({ code: "no-answer", field: null, detail: `The server answered ${response.status}. Try again.` });
}

export async function send({ path, payload, bytes, verb }: Call, signal?: AbortSignal): Promise<Response> {
  const key = storedKey();
  const response = await fetch(path, {
    method: verb ?? (payload ? "POST" : "GET"),
    headers: key ? { Authorization: `Bearer ${key}` } : {},
    body: payload ? formOf(payload) : bytes,
    signal,
  }).catch(() => {
    const advice = payload?.files.length ? " If a file has changed since you chose it, choose it again." : "";
    throw new Problem({ code: "no-answer", field: null, detail: `The server could not be reached.${advice}` });
  });
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event(KEY_REFUSED));
  throw await problemIn(response);
}

export async function fetchJson<Answer>(call: Call, signal?: AbortSignal): Promise<Answer> {
  return (await send(call, signal)).json();
}

export async function fetchAs(format: string, call: Call, signal?: AbortSignal): Promise<Blob> {
  return (await send({ ...call, path: `${call.path}?format=${format}` }, signal)).blob();
}
