// What `specstat/client` exports. It takes only types from the rest of the project, so it adds little to a page.
import type { AnswerOf, MethodId, RequestOf } from "../../core/index.ts";
import type { SiteAnswerOf, Sites } from "../../core/run.ts";
import type { CalibrateAnswer, CalibrateRequest } from "../../simulations/calibrate/schema.ts";
import type { PlanAnswer, PlanRequest } from "../../simulations/plan/schema.ts";
import type { MethodList } from "../../worker/routes/methods.ts";
import { type Jobs, jobCalls } from "./jobs.ts";
import { type Recordings, recordingCalls } from "./recordings.ts";
import { type CallOptions, type ClientOptions, createTransport, type SendOptions } from "./transport.ts";

export { type ErrorCode, SpecstatError, type Warning } from "../../core/errors.ts";
export type { AnswerOf, MethodId, RequestOf } from "../../core/index.ts";
export type { AnalysisJob, AnalysisJobResult, Job } from "./jobs.ts";
export type { ClientOptions, SentFile } from "./transport.ts";

type AnyId = MethodId | (string & {});

/** Every call rejects with a `SpecstatError` when the server refuses it, and as `fetch` does when there is no answer. */
export interface Client {
  /** The same request and answer as the core's `run`. `files` are the recordings that it names. */
  run<Id extends MethodId>(id: Id, request: RequestOf<Id> & Sites, options?: SendOptions): Promise<SiteAnswerOf<Id>>;
  run<Id extends AnyId>(id: Id, request: RequestOf<Id>, options?: SendOptions): Promise<AnswerOf<Id>>;
  /** The answer as a table or a figure. */
  render<Id extends AnyId>(
    id: Id,
    request: RequestOf<Id>,
    options: SendOptions & { format: "csv" | "svg" | "vega-lite" },
  ): Promise<string>;
  calibrate(body: CalibrateRequest, options?: SendOptions): Promise<CalibrateAnswer>;
  plan(body: PlanRequest, options?: SendOptions): Promise<PlanAnswer>;
  methods(options?: CallOptions): Promise<MethodList>;
  recordings: Recordings;
  jobs: Jobs;
}

export function createClient(settings: ClientOptions): Client {
  const send = createTransport(settings);
  return {
    run: (id: string, request: unknown, options?: SendOptions) =>
      send("POST", `/v1/${id}`, request, options).json<never>(),
    render: (id, request, options) => send("POST", `/v1/${id}?format=${options.format}`, request, options).text(),
    calibrate: (body, options) => send("POST", "/v1/calibrate", body, options).json(),
    plan: (body, options) => send("POST", "/v1/plan", body, options).json(),
    methods: (options) => send("GET", "/v1/methods", undefined, options).json(),
    recordings: recordingCalls(send),
    jobs: jobCalls(send),
  };
}
