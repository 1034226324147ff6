// Runs tasks in this process. It keeps nothing that `resumeJobs` cannot find in the store.
import { pause } from "../pause.ts";
import type { Task } from "./lifecycle.ts";
import { type JobRunner, type Steps, seeThrough, type Try, taskName, tryTask } from "./runner.ts";
import type { Problem } from "./stored.ts";
import type { TaskServices } from "./tasks.ts";
import { giveTurn } from "./turns.ts";

export interface InProcessRunner extends JobRunner {
  /** Resolves when no task is left. */
  idle(): Promise<void>;
}

/** Waiting costs nothing here, and someone who has just freed the disk is watching. */
const LONGEST_WAIT_SECONDS = 30;

/** In place of the services, it takes a function that calls `tryTask` elsewhere, as on another thread. */
export function inProcessRunner(
  using: TaskServices | ((task: Task, isHopeless: boolean) => Promise<Try>),
): InProcessRunner {
  const attempt = typeof using === "function" ? using : tryTask.bind(undefined, using);
  const running = new Map<string, { id: string; ended?: Promise<void>; problem?: Problem }>();

  function start(task: Task): void {
    const name = taskName(task);
    if (running.has(name)) return;
    const state: NonNullable<ReturnType<typeof running.get>> = { id: task.id };
    const steps: Steps = {
      async run(_, isHopeless) {
        await giveTurn();
        const tried = await attempt(task, isHopeless);
        state.problem = "setback" in tried ? tried.problem : undefined;
        return tried;
      },
      sleep: (_, seconds) => pause(Math.min(seconds, LONGEST_WAIT_SECONDS)),
    };
    running.set(name, state);
    state.ended = seeThrough(steps).then((next) => {
      running.delete(name);
      next.forEach(start);
    });
  }

  return {
    ensure: async (tasks) => tasks.forEach(start),
    heldUpBy: (id) => [...running.values()].find((task) => task.id === id && task.problem)?.problem,
    async idle() {
      for (const { ended } of running.values()) await ended;
    },
  };
}
