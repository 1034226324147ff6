// The Cloudflare Worker: the app, with R2 for storage, Workflows for jobs and the rate-limit binding.
import { WorkflowEntrypoint } from "cloudflare:workers";
import type {
  CloudflareWorkersModule,
  ExecutionContext,
  R2Bucket,
  RateLimit,
  Workflow,
} from "@cloudflare/workers-types/index.ts";
import type { RateLimiter } from "../access.ts";
import { createApp } from "../app.ts";
import type { App } from "../context.ts";
import type { Task } from "../jobs/lifecycle.ts";
import { resumeJobs } from "../jobs/runner.ts";
import { createMemoryPool } from "../memory.ts";
import { r2Store } from "./r2.ts";
import { runInstance, workflowRunner } from "./workflows.ts";

interface Env {
  BUCKET?: R2Bucket;
  JOBS?: Workflow<Task>;
  RATE_LIMITER: RateLimit;
  SPECSTAT_KEYS?: string;
  SPECSTAT_ACCESS?: string;
}

/** The longest period that the binding offers. It does not tell how much of one is left. */
const RATE_PERIOD_SECONDS = 60;

function bindingLimiter(binding: RateLimit): RateLimiter {
  return {
    async secondsToWait({ owner, request }) {
      const { success } = await binding.limit({ key: owner ?? `address-${request.headers.get("CF-Connecting-IP")}` });
      return success ? 0 : RATE_PERIOD_SECONDS;
    },
  };
}

/** Requests and tasks can meet in one isolate. */
const openShare = createMemoryPool();
const log = (entry: object): void => console.log(JSON.stringify(entry));

let current: { settings: string; app: App } | undefined;

/** An isolate can outlive a change of secret, and a revoked key must stop working at once. */
function appFor(env: Env, context: ExecutionContext): App {
  const access = { keys: env.SPECSTAT_KEYS, mode: env.SPECSTAT_ACCESS };
  const settings = JSON.stringify(access);
  if (current?.settings !== settings) {
    const store = env.BUCKET && r2Store(env.BUCKET);
    const jobs = env.JOBS && workflowRunner(env.JOBS, { log });
    const app = createApp({ access, store, jobs, openShare, limiter: bindingLimiter(env.RATE_LIMITER), log });
    // `wrangler dev` neither resumes Workflows nor fires the cron trigger.
    if (store && jobs && access.mode === "local") context.waitUntil(resumeJobs({ store, log }, jobs));
    current = { settings, app };
  }
  return current.app;
}

export class JobTask extends WorkflowEntrypoint<Required<Env>, Task> {
  override run({ payload }: { payload: Task }, step: CloudflareWorkersModule.WorkflowStep): Promise<void> {
    return runInstance(payload, step, this.env.JOBS, { store: r2Store(this.env.BUCKET), openShare, log });
  }
}

export default {
  fetch(request: Request, env: Env, context: ExecutionContext): Promise<Response> {
    const response = Promise.resolve(appFor(env, context).fetch(request));
    // Without this, a request whose client has gone is dropped where it stands, with its share of the memory.
    context.waitUntil(response);
    return response;
  },
  /** Starts any job that Workflows refused or lost, with nobody asking after it. */
  async scheduled(_: unknown, { BUCKET, JOBS }: Env): Promise<void> {
    if (BUCKET && JOBS) await resumeJobs({ store: r2Store(BUCKET), log }, workflowRunner(JOBS, { log }));
  },
};
