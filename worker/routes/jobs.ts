// Long work: submit it, follow it, fetch its result.
import { z } from "zod";
import { SpecstatError } from "../../core/errors.ts";
import { readBody, requireContent } from "../body/body.ts";
import type { App, AppContext } from "../context.ts";
import { formatQuery, negotiate } from "../formats.ts";
import { KIND_NAMES, kindOf } from "../jobs/kinds.ts";
import { lanesOf } from "../jobs/lanes.ts";
import {
  cancelJob,
  deleteJob,
  describeJob,
  hasRemains,
  type JobState,
  jobSchema,
  pendingTasks,
  stateOf,
} from "../jobs/lifecycle.ts";
import { resultFormats } from "../jobs/result.ts";
import type { JobRunner } from "../jobs/runner.ts";
import { findJob, findOutcome, JOB_FORMAT, type Job, keys, loadJob } from "../jobs/stored.ts";
import { IDEMPOTENCY_KEY, submitJob } from "../jobs/submission.ts";
import { describeRoute, inFormats, json, jsonOrForm } from "../openapi.ts";
import { Damage, orDamage } from "../storage/faults.ts";
import { listPage } from "../storage/ids.ts";
import type { Vault } from "../storage/object-store.ts";
import { idParameter, pageFields, pageIn, pageQuery } from "./recordings.ts";

const tags = ["jobs"];
const kinds = KIND_NAMES.map(kindOf);
const allFormats = Object.assign({}, ...kinds.map(({ formats }) => formats)) as (typeof kinds)[number]["formats"];

const EXAMPLE = {
  method: "coherence/spatial-signed-rank",
  request: { recording: "rec_…", epochs: { seconds: 1 }, frequencies: { min: 5, max: 45 } },
  pairs: "all",
};

function describeRoutes(app: App): void {
  const [path, params] = ["/v1/jobs/{id}", idParameter];
  const key = z.string().regex(IDEMPOTENCY_KEY).optional().describe("The same key and body give the same job.");
  describeRoute(app, {
    method: "post",
    path: "/v1/jobs",
    operationId: "createJob",
    summary: "Start a job",
    tags,
    request: {
      headers: z.object({ "Idempotency-Key": key }),
      body: jsonOrForm(z.union(kinds.map(({ submission }) => submission)), EXAMPLE),
    },
    responses: { 202: json("The job: new, or the one that this Idempotency-Key started.", jobSchema) },
  });
  describeRoute(app, {
    method: "get",
    path: "/v1/jobs",
    operationId: "listJobs",
    summary: "List your jobs, newest first",
    tags,
    request: { query: pageQuery("job") },
    responses: { 200: json("One page.", z.object({ jobs: z.array(jobSchema), ...pageFields })) },
  });
  describeRoute(app, {
    method: "get",
    path,
    operationId: "getJob",
    summary: "Follow a job",
    tags,
    request: { params },
    responses: { 200: json("Its status and progress.", jobSchema) },
  });
  describeRoute(app, {
    method: "delete",
    path,
    operationId: "deleteJob",
    summary: "Cancel a job, or delete one that has ended",
    tags,
    request: { params },
    responses: {
      200: json("It was unfinished, and is cancelled.", jobSchema),
      204: { description: "It had ended, and is gone with its result and files." },
    },
  });
  describeRoute(app, {
    method: "get",
    path: `${path}/result`,
    operationId: "getJobResult",
    summary: "Fetch a job's result",
    description: "Until the job is done, the answer is 409.",
    tags,
    request: { params, query: formatQuery(allFormats) },
    responses: { 200: inFormats("The result.", z.union(kinds.map(({ result }) => result)), allFormats) },
  });
}

function noResult({ id, status, completed, total, error }: JobState["description"]): SpecstatError {
  const waiting = `is ${status}, at ${completed} of ${total}. Ask again when GET /v1/jobs/${id} says that it is done.`;
  const ended = {
    failed: `failed. ${error?.detail}`,
    cancelled: "was cancelled, so it has no result. Submit it again.",
  };
  return new SpecstatError("conflict", "id", `The job ${ended[status as keyof typeof ended] ?? waiting}`);
}

export function jobRoutes(app: App, runner?: JobRunner): void {
  describeRoutes(app);

  function vaultOf(c: AppContext): Vault {
    const vault = c.var.caller.vault();
    if (runner) return vault;
    throw new SpecstatError("forbidden", undefined, "This server runs no jobs. Send each request by itself.");
  }

  async function named(c: AppContext): Promise<[Vault, Job]> {
    const vault = vaultOf(c);
    return [vault, await loadJob(vault, c.req.param("id") as string)];
  }

  function withObstacle({ description }: JobState): JobState["description"] {
    return { ...description, heldUpBy: description.endedAt ? undefined : runner?.heldUpBy?.(description.id) };
  }

  /** Looking at a job also restarts it, if it has stalled. */
  async function follow(vault: Vault, job: Job): Promise<JobState["description"]> {
    const state = await stateOf(vault, job);
    await runner?.ensure(state.pending);
    return withObstacle(state);
  }

  /** Reads nothing, so no fault of storage can come between storing a job and telling its id. */
  async function begin(vault: Vault, job: Job): Promise<JobState["description"]> {
    await runner?.ensure(pendingTasks(vault, job, lanesOf(job, [])));
    return describeJob(job, { status: "queued", completed: 0 });
  }

  app.post("/v1/jobs", async (c) => {
    const vault = vaultOf(c);
    const body = requireContent(await readBody(c));
    const { job, isNew } = await submitJob(vault, body, c.var.share, c.req.header("Idempotency-Key"));
    return c.json(await (isNew ? begin : follow)(vault, job), 202, { Location: `/v1/jobs/${job.id}` });
  });

  app.get("/v1/jobs", async (c) => {
    const vault = vaultOf(c);
    const { items, ...page } = await listPage(vault.store, keys.records(vault), "job", pageIn(c, "job"), async (id) => {
      const job = await findJob(vault, id);
      return job && job.version <= JOB_FORMAT ? withObstacle(await stateOf(vault, job)) : undefined;
    });
    return c.json({ jobs: items, ...page });
  });

  app.get("/v1/jobs/:id", async (c) => c.json(await follow(...(await named(c)))));

  app.delete("/v1/jobs/:id", async (c) => {
    const [vault, id] = [vaultOf(c), c.req.param("id")];
    const found = await findJob(vault, id).catch(orDamage);
    const isBroken = found ? found instanceof Damage : await hasRemains(vault, id);
    const job = isBroken ? undefined : await loadJob(vault, id);
    if (job && !(await findOutcome(vault, id).catch(orDamage))) return c.json(await cancelJob(vault, job));
    await deleteJob(vault, id, job);
    return c.body(null, 204);
  });

  app.get("/v1/jobs/:id/result", async (c) => {
    const [vault, job] = await named(c);
    const respond = negotiate(c, resultFormats(vault, job));
    const description = await follow(vault, job);
    if (description.status !== "done") throw noResult(description);
    return respond(async (budget) => budget);
  });
}
