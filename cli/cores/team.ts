// What the steps of one request share on the thread that leads them.
import type { Budget } from "../../core/index.ts";
import type { Report } from "../progress.ts";
import type { Crew } from "./crew.ts";
import type { Step } from "./steps.ts";

export interface Team {
  crew: Crew<Step>;
  /** The most that may work at once, counting this one. */
  threads: number;
  /** Work of fewer milliseconds than this is not worth the start of a thread. */
  leastMs: number;
  report?: Report;
}

/** What a thread holds before it has any data. */
const THREAD_BYTES = 100 * 2 ** 20;

/** How many threads fit in half of the free memory, if each needs this much. It may be 0. */
export function threadsThatFit({ threads }: Team, budget: Budget, bytesEach: number): number {
  return Math.min(threads, Math.floor((budget.spareBytes?.() ?? 0) / 2 / (THREAD_BYTES + bytesEach)));
}

/** Gives a function that reports the share of the work that is done, with the time that the rest will take at that pace. */
export function pace(report: Report | undefined): (text: string, share: number) => void {
  const started = Date.now();
  return (text, share) =>
    report?.(text, share > 0 ? { started, ends: started + (Date.now() - started) / share } : undefined);
}
