import type { Budget, Cost } from "../../core/budget.ts";

/** A step takes half of it at the most. */
const SPARE_BYTES_A_THREAD = 96 * 2 ** 20;

/** A budget for work that is weighed first, paid for at once, and then done in pieces that each free their memory. */
export interface Prepaid extends Budget {
  /** All that has been asked for, apart from what was only weighed. */
  asked: Required<Cost>;
  /** What `work` asks for. None of it is charged. */
  weigh(work: () => void): Required<Cost>;
  /** From now on, only what passes this is charged. */
  allow(cost: Required<Cost>): void;
  /** Lowers the memory that steps take to save time, since each of this many threads takes it. */
  shareRoom(threads: number): void;
  /** Runs a piece, and tells the operations that it asked for. */
  piece<Result>(work: () => Result): { result: Result; operations: number };
}

export function prepaid(budget: Budget): Prepaid {
  const asked = { bytes: 0, operations: 0 };
  let credit = { bytes: 0, operations: 0 };
  let mostSpare = Number.POSITIVE_INFINITY;
  let weighed: Required<Cost> | undefined;
  return {
    ...budget,
    asked,
    spareBytes: () => Math.min(mostSpare, budget.spareBytes?.() ?? 0),
    shareRoom(threads) {
      mostSpare = threads > 1 ? SPARE_BYTES_A_THREAD : Number.POSITIVE_INFINITY;
    },
    spend({ bytes = 0, operations = 0 }, advice) {
      const total = weighed ?? asked;
      total.bytes += bytes;
      total.operations += operations;
      if (weighed) return;
      const owed = { bytes: bytes - credit.bytes, operations: operations - credit.operations };
      credit = { bytes: Math.max(0, -owed.bytes), operations: Math.max(0, -owed.operations) };
      budget.spend({ bytes: Math.max(0, owed.bytes), operations: Math.max(0, owed.operations) }, advice);
    },
    weigh(work) {
      const cost = { bytes: 0, operations: 0 };
      weighed = cost;
      try {
        work();
      } finally {
        weighed = undefined;
      }
      return cost;
    },
    allow(cost) {
      credit = { ...cost };
    },
    piece(work) {
      const before = { ...asked };
      const result = work();
      credit.bytes += asked.bytes - before.bytes;
      return { result, operations: asked.operations - before.operations };
    },
  };
}
