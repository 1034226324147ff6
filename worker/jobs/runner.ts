// What the two runners share: when a task is tried again, and finding the jobs that nothing is running.
import { RetryLater, toProblem } from "../problems.ts";
import { StorageFault } from "../storage/faults.ts";
import { retrying } from "../storage/retrying.ts";
import { markedJobs, stateOf, type Task, unfinishedJob } from "./lifecycle.ts";
import type { Problem } from "./stored.ts";
import { giveUp, performTask, report, type TaskServices } from "./tasks.ts";

/** Calls `seeThrough` for each task, and for those that it gives in turn. */
export interface JobRunner {
  /** Sees that these tasks, of one job, are under way. Cheap to repeat, and does not wait for them. */
  ensure(tasks: Task[]): Promise<void>;
  /** The fault of storage that the job is waiting out, if the runner can tell. */
  heldUpBy?(id: string): Problem | undefined;
}

/** How one try at a task ended. Only a `bug` counts against the job. */
export type Try = { next: Task[] } | { setback: "memory" | "storage" | "bug"; problem?: Problem };

/** A runner's way to try a task and to wait. Each name is used once. */
export interface Steps {
  /** Calls `tryTask`. */
  run(name: string, isHopeless: boolean): Promise<Try>;
  sleep(name: string, seconds: number): Promise<void>;
}

/** How often `resumeJobs` should run. It is also the cron trigger in wrangler.toml. */
export const RESUME_MINUTES = 5;

const MOST_BUGS = 6;
const WAIT_SECONDS = { first: 2, longest: 300 };
/** More than a day of waiting, and well within the steps that a Workflows instance may take. */
const MOST_TRIES = 400;

export const taskName = ({ id, from }: Task): string => `${id}-${from}`;

/** Does the task, or fails its job if it `isHopeless`. Never throws. */
export async function tryTask(services: TaskServices, task: Task, isHopeless: boolean): Promise<Try> {
  try {
    return { next: await (isHopeless ? giveUp : performTask)(services, task) };
  } catch (error) {
    if (error instanceof RetryLater) return { setback: "memory" };
    report(services, task, error as Error);
    return error instanceof StorageFault
      ? { setback: "storage", problem: toProblem(error.refusal) }
      : { setback: "bug" };
  }
}

/** Does a task, however long storage is out, and gives the tasks that follow. `resumeJobs` takes over after a day. */
export async function seeThrough(steps: Steps): Promise<Task[]> {
  for (let [tries, bugs] = [1, 0]; tries <= MOST_TRIES; tries++) {
    const tried = await steps.run(`work ${tries}`, bugs >= MOST_BUGS);
    if ("next" in tried) return tried.next;
    // Tries that the platform ended may have been stuck on the same outage.
    bugs = tried.setback === "storage" ? 0 : bugs + +(tried.setback === "bug");
    await steps.sleep(`wait ${tries}`, Math.min(WAIT_SECONDS.longest, WAIT_SECONDS.first * 2 ** (tries - 1)));
  }
  return [];
}

/** Starts whatever should be running and is not. A fault in one job is logged, and holds up no other. */
export async function resumeJobs(services: Pick<TaskServices, "store" | "log">, runner: JobRunner): Promise<void> {
  for (const { vault, id } of await markedJobs(retrying(services.store))) {
    const log = (error: Error): void => report(services, { owner: vault.owner, id }, error);
    try {
      const job = await unfinishedJob({ ...vault, onDamage: log }, id);
      if (typeof job === "object") await runner.ensure((await stateOf(vault, job)).pending);
    } catch (error) {
      log(error as Error);
    }
  }
}
