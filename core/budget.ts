import { SpecstatError } from "./errors.ts";

/** What a step will need, worked out from sizes alone: the clock stands still in a deployed Worker. */
export interface Cost {
  /** Memory held until the request ends. */
  bytes?: number;
  /** Work, in units of about one nanosecond on one core. */
  operations?: number;
}

/** The memory and work that one request may use. Each step asks before it starts. */
export interface Budget {
  /** Throws `too-large`, ending with `advice`, when the total so far passes a limit. */
  spend(cost: Cost, advice: string): void;
  /** The memory that is still free, where that is known. */
  spareBytes?(): number;
  /** Told the size of the answer before its cells are computed, by which a later step can pay ahead. */
  expectAnswer?(cells: number, groups: number): void;
}

export const UNLIMITED: Budget = { spend: () => {}, spareBytes: () => Number.POSITIVE_INFINITY };

/** Taken to be free where the budget does not say. */
const USUAL_SPARE_BYTES = 32 * 2 ** 20;

/** How much memory a step may take to save time, when it could do with less. It leaves as much for the later steps. */
export function roomFor(budget: Budget, most: number): number {
  return Math.min(most, (budget.spareBytes?.() ?? USUAL_SPARE_BYTES) / 2);
}

/** Gives a budget for each of several pieces of work in turn. Their work adds up, but each frees its memory, so only the peak is charged. */
export function inTurn(budget: Budget): () => Budget {
  let peak = 0;
  return () => {
    let held = 0;
    return {
      spend({ bytes = 0, operations }, advice) {
        held += bytes;
        budget.spend({ bytes: Math.max(0, held - peak), operations }, advice);
        peak = Math.max(peak, held);
      },
      spareBytes: () => (budget.spareBytes?.() ?? USUAL_SPARE_BYTES) + peak - held,
    };
  };
}

const megabytes = (bytes: number): string => `${Math.ceil(bytes / 2 ** 20)} MB`;
const billions = (operations: number): string => `${Math.ceil(operations / 1e9)} billion operations`;

export function createBudget(limit: Required<Cost>): Budget {
  let [bytes, operations] = [0, 0];
  const refuse = (need: string, most: string, advice: string): never => {
    throw new SpecstatError("too-large", undefined, `This request needs ${need}, and the limit is ${most}. ${advice}`);
  };
  return {
    spend(cost, advice) {
      bytes += cost.bytes ?? 0;
      operations += cost.operations ?? 0;
      if (!(bytes <= limit.bytes)) refuse(`${megabytes(bytes)} of memory`, megabytes(limit.bytes), advice);
      if (!(operations <= limit.operations)) refuse(billions(operations), billions(limit.operations), advice);
    },
    spareBytes: () => limit.bytes - bytes,
  };
}
