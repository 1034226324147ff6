// Runs tasks on Cloudflare Workflows. Each task is an instance, named after it: a task that is asked for twice runs
// once, and no instance comes near the limits on steps, state or subrequests, however long the job.
import type { CloudflareWorkersModule, Workflow } from "@cloudflare/workers-types/index.ts";
import { SizedMap } from "../../core/numerics/sized-cache.ts";
import type { Task } from "../jobs/lifecycle.ts";
import { type JobRunner, RETRIES, taskName } from "../jobs/runner.ts";
import { giveUp, performTask, report, type TaskServices } from "../jobs/tasks.ts";

const STEP = {
  retries: { limit: RETRIES.limit, delay: 1000 * RETRIES.firstSeconds, backoff: "exponential" },
  timeout: "30 minutes",
} as const;

/** How often a job's instances are looked at, however often its status is asked for. */
const CHECK_MS = 30_000;

/** Those that exist already are passed over. */
async function create(workflow: Workflow<Task>, tasks: Task[]): Promise<Set<string>> {
  const made = await workflow.createBatch(tasks.map((task) => ({ id: taskName(task), params: task })));
  return new Set(made.map(({ id }) => id));
}

async function wake(workflow: Workflow<Task>, task: Task): Promise<void> {
  const instance = await workflow.get(taskName(task));
  const { status } = await instance.status();
  if (status === "errored" || status === "terminated") await instance.restart();
  // After `wrangler dev` restarts, an instance stands still until it gets an event, though it waits for none.
  else if (status !== "complete") await instance.sendEvent({ type: "wake", payload: null });
}

export function workflowRunner(workflow: Workflow<Task>, services: Pick<TaskServices, "log">): JobRunner {
  const checked = new SizedMap<{ at: number }>(2 ** 18);
  return {
    async ensure(tasks) {
      if (tasks.length === 0) return;
      const last = checked.get(tasks[0].id) ?? checked.add(tasks[0].id, { at: 0 }, 0);
      if (Date.now() - last.at < CHECK_MS) return;
      try {
        const made = await create(workflow, tasks);
        for (const task of tasks) if (!made.has(taskName(task))) await wake(workflow, task);
        last.at = Date.now();
      } catch (error) {
        // The job is stored, so the request has not failed; the next look at the job tries again.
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
  let next = [task];
  for (let turn = 1; next[0]?.from === task.from; turn++) {
    next = await step
      .do(`work ${turn}`, STEP, () => performTask(services, task))
      .catch(() => step.do("give up", STEP, () => giveUp(services, task)).then(() => []));
  }
  if (next.length > 0) await step.do("start the next", STEP, async () => void (await create(workflow, next)));
}
