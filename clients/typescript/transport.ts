// One call: the body's encoding, the key, problems as errors, and trying again. Every call that the client makes is safe
// to repeat.
import { type ErrorCode, SpecstatError } from "../../core/errors.ts";
import { pause } from "./pause.ts";

export interface ClientOptions {
  /** The server, as in `http://localhost:8787`. It may end in a path. */
  url: string | URL;
  /** A local server needs none. */
  key?: string;
  /** In place of the global `fetch`: a service binding's, say. */
  fetch?(request: Request): Response | Promise<Response>;
  /** How long in all a call waits to be tried again: 300 by default, and 0 for never. */
  retrySeconds?: number;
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

interface ExchangeOptions extends SendOptions {
  idempotencyKey?: string;
  /** The server has answered before, so silence is an outage, and not a wrong address. */
  isUnderWay?: boolean;
}

export type Send = (verb: string, path: string, body?: unknown, options?: ExchangeOptions) => Reply;

/** What an error carries when the work that it interrupted can go on. Give it back as the option of the same name. */
export interface Resumable {
  uploadId?: string;
  idempotencyKey?: string;
  /** For `jobs.result`. */
  jobId?: string;
}

export const resumable = (error: unknown, ids: Resumable): unknown =>
  Object.isExtensible(error) ? Object.assign(error as object, ids) : error;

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

function jsonIn(response: Response, text: string): unknown {
  try {
    return /json/.test(response.headers.get("Content-Type") ?? "") ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** `retry` is the seconds that the server asked for, or "unanswered" if specstat was not reached. */
type Outcome = { response: Response; text: string } | { error: unknown; retry?: number | "unanswered" };

const UNANSWERED = { firstSeconds: 0.25, longestSeconds: 15, fewTries: 3 };

function refusal(url: string, response: Response, text: string): Outcome {
  const problem = jsonIn(response, text) as Partial<Problem> | null | undefined;
  const isOurs = Boolean(problem?.code && problem.detail);
  const error = isOurs ? errorOf(problem as Problem) : notOurs(url, response);
  const header = response.headers.get("Retry-After") ?? "";
  const seconds = /^\d+$/.test(header) ? Number(header) : (Date.parse(header) - Date.now()) / 1000;
  if (!Number.isNaN(seconds)) return { error, retry: Math.max(1, seconds) };
  return { error, retry: !isOurs && (response.status >= 500 || response.status === 429) ? "unanswered" : undefined };
}

export function createTransport(settings: ClientOptions): Send {
  const { url, key, retrySeconds = 300, fetch: fetcher = (request) => fetch(request) } = settings;
  const base = String(url).replace(/\/+$/, "");
  if (!/^https?:\/\//i.test(base)) {
    throw new SpecstatError("invalid-request", "url", 'Give the whole address, as in "http://localhost:8787".');
  }

  async function once(request: Request, isRetry: boolean): Promise<Outcome> {
    try {
      const response = await fetcher(request);
      const text = await response.text();
      // The try whose answer was lost may have done it.
      const isDone = response.ok || (isRetry && request.method === "DELETE" && response.status === 404);
      return isDone ? { response, text } : refusal(request.url, response, text);
    } catch (error) {
      return { error, retry: "unanswered" };
    }
  }

  async function exchange(...[method, path, content, options = {}]: Parameters<Send>): Promise<[Response, string]> {
    const { signal, idempotencyKey, isUnderWay } = options;
    const { body, type } = encode(content, options.files ?? []);
    const headers = {
      ...(type && { "Content-Type": type }),
      ...(key && { Authorization: `Bearer ${key}` }),
      ...(idempotencyKey && { "Idempotency-Key": idempotencyKey }),
    };
    for (let [waited, unanswered] = [0, 0]; ; ) {
      signal?.throwIfAborted();
      const outcome = await once(new Request(base + path, { method, headers, body, signal }), waited > 0);
      if ("text" in outcome) return [outcome.response, outcome.text];
      const { error, retry } = outcome;
      const backoff = Math.min(UNANSWERED.longestSeconds, UNANSWERED.firstSeconds * 2 ** unanswered);
      if (retry === "unanswered" && ++unanswered >= UNANSWERED.fewTries && !isUnderWay) throw error;
      const seconds = retry === "unanswered" ? backoff : retry;
      if (seconds === undefined || waited + seconds > retrySeconds) throw error;
      await pause(seconds, signal);
      waited += seconds;
    }
  }

  return (...call) => ({
    async json<Answer>() {
      const [response, text] = await exchange(...call);
      const answer = jsonIn(response, text);
      if (answer === undefined) throw notOurs(base + call[1], response);
      return answer as Answer;
    },
    text: async () => (await exchange(...call))[1],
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
