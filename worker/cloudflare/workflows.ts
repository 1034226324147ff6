// Runs tasks on Cloudflare Workflows. Each task is an instance, named after it: a task that is asked for twice runs
// once, and no instance comes near the limits on steps, state or subrequests, however long the job.
import type { CloudflareWorkersModule, Workflow } from "@cloudflare/workers-types/index.ts";
import { SizedMap } from "../../core/numerics/sized-cache.ts";
import type { Task } from "../jobs/lifecycle.ts";
import { type JobRunner, type Steps, seeThrough, type Try, taskName, tryTask } from "../jobs/runner.ts";
import { report, type TaskServices } from "../jobs/tasks.ts";
import { pause } from "../pause.ts";
import { withRetries } from "../retries.ts";

/** A try answers with its fault, so this step fails only if the platform ends it. */
const WORK = { retries: { limit: 1, delay: 1000 }, timeout: "30 minutes" } as const;
/** After some minutes of failing, it is left to `resumeJobs`. */
const START = { retries: { limit: 6, delay: 2000, backoff: "exponential" }, timeout: "5 minutes" } as const;

/** How often a job's instances are looked at, however often its status is asked for. */
const CHECK_MS = 30_000;
/** Half of what Cloudflare allows a Workflow, which leaves the rest to running jobs. */
const CREATIONS_A_SECOND = 50;
const ALREADY_EXISTS = 10405;

async function wake(workflow: Workflow<Task>, task: Task): Promise<void> {
  const instance = await workflow.get(taskName(task));
  const { status } = await instance.status();
  // A complete instance is wanted again when its piece has been lost. If it has only just ended, it finds nothing to do.
  if (status === "errored" || status === "terminated" || status === "complete") await instance.restart();
  // After `wrangler dev` restarts, an instance stands still until it gets an event, though it waits for none.
  else await instance.sendEvent({ type: "wake", payload: null });
}

/** Throws unless each task then has an instance that is under way. */
async function start(workflow: Workflow<Task>, tasks: Task[]): Promise<void> {
  const instances = tasks.map((task) => ({ id: taskName(task), params: task }));
  const { errors } = await workflow.createBatch({ instances });
  const refused = errors.find(({ code }) => code !== ALREADY_EXISTS);
  if (refused) throw Object.assign(new Error(refused.message), { name: `InstanceRefused ${refused.code}` });
  for (const { index } of errors) await wake(workflow, tasks[index]);
}

export function workflowRunner(workflow: Workflow<Task>, services: Pick<TaskServices, "log">): JobRunner {
  const checked = new SizedMap<{ at: number }>(2 ** 18);
  let busyUntil = 0;
  return {
    async ensure(tasks) {
      if (tasks.length === 0) return;
      const last = checked.get(tasks[0].id) ?? checked.add(tasks[0].id, { at: 0 }, 0);
      if (Date.now() - last.at < CHECK_MS) return;
      const waitMs = Math.max(0, busyUntil - Date.now());
      busyUntil = Date.now() + waitMs + (1000 * tasks.length) / CREATIONS_A_SECOND;
      if (waitMs > 0) await pause(waitMs / 1000);
      try {
        await withRetries(() => start(workflow, tasks));
        last.at = Date.now();
      } catch (error) {
        // The job is stored, so the request has not failed; `resumeJobs` or the next look at the job starts it.
        report(services, tasks[0], error as Error);
      }
    },
  };
}

/** The body of an instance. Its parameters and results are a few ids; all else is in the store. */
export async function runInstance(
  task: Task,
  step: CloudflareWorkersModule.WorkflowStep,
  workflow: Workflow<Task>,
  services: TaskServices,
): Promise<void> {
  const steps: Steps = {
    run: (name, isHopeless) =>
      step.do(name, WORK, () => tryTask(services, task, isHopeless)).catch((): Try => ({ setback: "bug" })),
    sleep: (name, seconds) => step.sleep(name, 1000 * seconds),
  };
  const next = await seeThrough(steps);
  if (next.length > 0) await step.do("start the next", START, () => start(workflow, next));
}
