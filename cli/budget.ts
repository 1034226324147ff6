import { totalmem } from "node:os";
import { type Budget, createBudget } from "../core/index.ts";

/** This machine's memory, or its container's. */
export const machineBytes = (): number => Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);

/** Refuses only what cannot fit in memory. `onWork` is told the operations asked for so far. */
export function machineBudget(onWork?: (operations: number) => void): Budget {
  const budget = createBudget({ bytes: machineBytes(), operations: Number.POSITIVE_INFINITY });
  let operations = 0;
  return {
    spend(cost, advice) {
      budget.spend(cost, advice);
      operations += cost.operations ?? 0;
      if (cost.operations) onWork?.(operations);
    },
    spareBytes: budget.spareBytes,
  };
}
