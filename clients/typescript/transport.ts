// One HTTP exchange: the body's encoding, the key, and problems as errors.
import { type ErrorCode, SpecstatError } from "../../core/errors.ts";

export interface ClientOptions {
  /** The server, as in `http://localhost:8787`. It may end in a path. */
  url: string | URL;
  /** A local server needs none. */
  key?: string;
  /** In place of the global `fetch`: a service binding's, say. */
  fetch?(request: Request): Response | Promise<Response>;
}

/** A `File`, or a file's name and bytes. */
export type SentFile = File | { name: string; bytes: Uint8Array | ArrayBuffer | Blob };

export interface CallOptions {
  signal?: AbortSignal;
}

export interface SendOptions extends CallOptions {
  files?: readonly SentFile[];
}

interface Reply {
  json<Answer>(): Promise<Answer>;
  text(): Promise<string>;
}

export type Send = (verb: string, path: string, body?: unknown, options?: SendOptions) => Reply;

export interface Problem {
  code: string;
  field: string | null;
  detail: string;
}

export const errorOf = ({ code, field, detail }: Problem): SpecstatError =>
  new SpecstatError(code as ErrorCode, field ?? undefined, detail);

export const asFile = (file: SentFile): File =>
  file instanceof Blob ? file : new File([file.bytes as BlobPart], file.name);

/** JSON.stringify writes a typed array as an object of indices. */
function toJson(value: unknown): string {
  return JSON.stringify(value, (_, item) => (ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item));
}

function encode(body: unknown, files: readonly SentFile[]): { body?: BodyInit; type?: string } {
  if (body === undefined || body instanceof Blob) return { body };
  if (files.length === 0) return { body: toJson(body), type: "application/json" };
  const form = new FormData();
  form.append("request", toJson(body));
  for (const file of files) form.append("file", asFile(file));
  return { body: form };
}

/** A proxy, or another program at that address, answers in a form of its own. */
function notOurs(url: string, { status }: Response): SpecstatError {
  const detail = `${url} answered ${status}, and not as specstat does. Check the address, and any proxy on the way.`;
  return new SpecstatError("internal-error", undefined, detail);
}

async function jsonIn<Value>(response: Response, url: string): Promise<Value> {
  if (!/json/.test(response.headers.get("Content-Type") ?? "")) throw notOurs(url, response);
  return (await response.json()) as Value;
}

export function createTransport({ url, key, fetch: fetcher = (request) => fetch(request) }: ClientOptions): Send {
  const base = String(url).replace(/\/+$/, "");
  if (!/^https?:\/\//i.test(base)) {
    throw new SpecstatError("invalid-request", "url", 'Give the whole address, as in "http://localhost:8787".');
  }
  const exchange = async (...[method, path, content, options = {}]: Parameters<Send>): Promise<Response> => {
    options.signal?.throwIfAborted();
    const { body, type } = encode(content, options.files ?? []);
    const headers = { ...(type && { "Content-Type": type }), ...(key && { Authorization: `Bearer ${key}` }) };
    const response = await fetcher(new Request(base + path, { method, headers, body, signal: options.signal }));
    if (response.ok) return response;
    const problem = await jsonIn<Partial<Problem> | null>(response, base + path);
    throw problem?.code && problem.detail ? errorOf(problem as Problem) : notOurs(base + path, response);
  };
  return (...call) => ({
    json: async () => jsonIn(await exchange(...call), base + call[1]),
    text: async () => (await exchange(...call)).text(),
  });
}

/** Every item of a list that comes in pages. */
export async function allPages<Item>(send: Send, name: "recordings" | "jobs", options?: CallOptions): Promise<Item[]> {
  type Page = Record<typeof name, Item[]> & { nextCursor: string | null };
  const items: Item[] = [];
  for (let query = ""; ; ) {
    const page = await send("GET", `/v1/${name}${query}`, undefined, options).json<Page>();
    items.push(...page[name]);
    if (page.nextCursor === null) return items;
    query = `?cursor=${page.nextCursor}`;
  }
}
