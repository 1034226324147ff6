// Accounts for many replicates in one request, and refuses them before the first if they cannot all be run.
import type { Budget } from "../../core/budget.ts";
import { eachReplicate } from "../harness/replicates.ts";

/** Without `replicates`, as many are run as about this much work allows: a few seconds. */
const DEFAULT_OPERATIONS = 5e9;
const [FEWEST_BY_DEFAULT, MOST_BY_DEFAULT] = [50, 1000];

export class Meter {
  /** For what is held throughout. */
  readonly budget: Budget;
  /** A budget for one more replicate. */
  readonly next: () => Budget;
  private credit = 0;
  private spent = 0;

  constructor(budget: Budget) {
    this.budget = budget;
    this.next = eachReplicate({
      spend: ({ bytes, operations = 0 }, advice) => {
        const covered = Math.min(operations, this.credit);
        this.credit -= covered;
        this.spent += operations;
        budget.spend({ bytes, operations: operations - covered }, advice);
      },
    });
  }

  /** The work of the replicates that `work` runs. */
  measure(work: () => void): number {
    const before = this.spent;
    work();
    return this.spent - before;
  }

  prepay(replicates: number, operationsEach: number): void {
    const advice = `That is for ${replicates} replicates. Lower replicates, ask for fewer frequencies or times, or send it to POST /v1/jobs.`;
    this.budget.spend({ operations: replicates * operationsEach }, advice);
    this.credit += replicates * operationsEach;
  }
}

/** It depends on the request alone, so a server's limits never change an answer. */
export function defaultReplicates(operationsEach: number): number {
  const affordable = 10 * Math.floor(DEFAULT_OPERATIONS / operationsEach / 10);
  return Math.min(MOST_BY_DEFAULT, Math.max(FEWEST_BY_DEFAULT, affordable));
}
