import type { z } from "zod";
import type { AnswerOf, MethodId, RequestOf } from "../../core/index.ts";
import type { submission } from "../../worker/jobs/analysis/entries.ts";
import type { EntryVerdict, Overall } from "../../worker/jobs/analysis/overall.ts";
import type { jobSchema } from "../../worker/jobs/lifecycle.ts";
import { pause } from "./pause.ts";
import {
  allPages,
  type CallOptions,
  errorOf,
  type Problem,
  resumable,
  type Send,
  type SendOptions,
} from "./transport.ts";

export type Job = z.infer<typeof jobSchema>;

/** One method on many channels or recordings. */
export type AnalysisJob<Id extends string> = Omit<z.input<typeof submission>, "method" | "request" | "each"> & {
  method: Id;
  request?: Partial<RequestOf<Id>>;
  each?: Partial<RequestOf<Id>>[];
};

export interface AnalysisJobResult<Id extends string> {
  method: Id;
  channels?: (string | number)[];
  failed: number;
  results: (AnswerOf<Id> | (Problem & { entry: Record<string, unknown> }))[];
  overall: (Overall & { results: (EntryVerdict | null)[] }) | null;
}

type OtherJob = { kind: Exclude<Job["kind"], "analysis"> } & Record<string, unknown>;
/** The same key and job give the job that was first started. Each submission makes its own by default. */
type SubmitOptions = SendOptions & { idempotencyKey?: string };
type WaitOptions = CallOptions & { onProgress?(job: Job): void };

export interface Jobs {
  /** Submits an analysis and waits for its result. */
  run<Id extends MethodId | (string & {})>(
    job: AnalysisJob<Id>,
    options?: SubmitOptions & WaitOptions,
  ): Promise<AnalysisJobResult<Id>>;
  submit<Id extends MethodId | (string & {})>(job: AnalysisJob<Id> | OtherJob, options?: SubmitOptions): Promise<Job>;
  get(id: string, options?: CallOptions): Promise<Job>;
  /** Waits until the job is done. Aborting stops the wait, and not the job. Any error has the `jobId`. */
  result<Result = unknown>(id: string, options?: WaitOptions): Promise<Result>;
  list(options?: CallOptions): Promise<Job[]>;
  /** Cancels an unfinished job, or deletes one that has ended. */
  delete(id: string, options?: CallOptions): Promise<void>;
}

const POLL_SECONDS = { first: 0.1, longest: 2 };

const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join("-");

export function jobCalls(send: Send): Jobs {
  const pathOf = (id: string): string => `/v1/jobs/${encodeURIComponent(id)}`;

  async function waitFor<Result>(id: string, { signal, onProgress }: WaitOptions = {}): Promise<Result> {
    const options = { signal, isUnderWay: true };
    for (let wait = POLL_SECONDS.first; ; wait = Math.min(2 * wait, POLL_SECONDS.longest)) {
      const job = await send("GET", pathOf(id), undefined, options).json<Job>();
      onProgress?.(job);
      if (job.error) throw errorOf(job.error);
      if (job.endedAt) return send("GET", `${pathOf(id)}/result`, undefined, options).json();
      await pause(wait, signal);
    }
  }

  const jobs: Jobs = {
    run: async (job, options) => jobs.result((await jobs.submit(job, options)).id, options),
    submit: (job, { idempotencyKey = newKey(), ...options } = {}) =>
      send("POST", "/v1/jobs", job, { ...options, idempotencyKey })
        .json<Job>()
        .catch((error) => Promise.reject(resumable(error, { idempotencyKey }))),
    get: (id, options) => send("GET", pathOf(id), undefined, options).json(),
    result: <Result>(id: string, options?: WaitOptions) =>
      waitFor<Result>(id, options).catch((error) => Promise.reject(resumable(error, { jobId: id }))),
    list: (options) => allPages(send, "jobs", options),
    delete: async (id, options) => void (await send("DELETE", pathOf(id), undefined, options).text()),
  };
  return jobs;
}
