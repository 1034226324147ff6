// Runs one entry, and boils its answer down to what the correction and the table need.
import type { Budget } from "../../../core/budget.ts";
import { SpecstatError } from "../../../core/errors.ts";
import { type CoefficientCache, type Method, type RecordingSource, runOnRecordings } from "../../../core/index.ts";
import type { Column } from "../../../core/pipeline/schema/answer.ts";
import { settingsOf } from "../../../core/pipeline/settings.ts";
import { type TableRow, tableRows } from "../../../core/report/table.ts";
import { RetryLater, toProblem } from "../../problems.ts";
import { StorageFault } from "../../storage/faults.ts";
import { type Bench, metered } from "../kind.ts";
import type { Problem } from "../stored.ts";
import type { Fields } from "./entries.ts";

/** Parsing a request and writing its answer, which no method counts. */
const ENTRY_OPERATIONS = 1e6;

export interface Attempt {
  answer?: Fields;
  problem?: Problem;
  operations: number;
}

export interface EntryDigest {
  /** What the entry changes in the request, without samples. */
  changes: Fields;
  /** 0 for an entry that failed. */
  cells: number;
  p?: Column<number>;
  /** For sampled p-values: the smallest that the draws allow. */
  floor?: number;
}

export interface Digest {
  entries: EntryDigest[];
  /** Every column of the entries' tables; null for one that is empty throughout. */
  columns: TableRow;
}

/** `limit` is a tighter limit on its work; the step that passes it is still counted. */
export async function attemptEntry(
  method: Method,
  request: Fields,
  { share, report }: Bench,
  using: { recordings: RecordingSource; cache?: CoefficientCache; limit?: Budget },
): Promise<Attempt> {
  let meter = { operations: 0 };
  const outcome = await share
    .attempt(async (own): Promise<Omit<Attempt, "operations">> => {
      const counted = metered(own);
      const budget: Budget = {
        spend(cost, advice) {
          counted.spend(cost, advice);
          using.limit?.spend({ operations: cost.operations }, advice);
        },
        spareBytes: own.spareBytes,
      };
      meter = counted;
      return { answer: await runOnRecordings(method.id, request, { ...using, budget }) };
    })
    .catch((error) => {
      if (error instanceof RetryLater || error instanceof StorageFault) throw error;
      if (error instanceof SpecstatError) return { problem: toProblem(error) };
      report(error);
      const detail = "The fault is the server's. Send this entry's request by itself; if it fails too, report it.";
      return { problem: toProblem(new SpecstatError("internal-error", undefined, detail)) };
    });
  return { ...outcome, operations: meter.operations + ENTRY_OPERATIONS };
}

export const cellsOf = (p: Column<number>): (number | null)[] => (p as (number | null)[][]).flat(2);

/** Also notes the answer's columns in `columns`. */
export function digestOf(method: Method, changes: Fields, answer: Fields | undefined, columns: TableRow): EntryDigest {
  const { version: _, ...named } = settingsOf(
    Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== null)),
    {},
  );
  if (!answer) return { changes: named, cells: 0 };
  let rows = 0;
  for (const row of tableRows(method, answer)) {
    rows++;
    for (const name in row) columns[name] ??= row[name] === null ? null : true;
  }
  const p = answer.p as Column<number> | undefined;
  const { pMethod, resamples } = answer.settings as Fields;
  const floor = pMethod === "permutation" ? 1 / (Number(resamples) + 1) : undefined;
  return { changes: named, cells: p ? cellsOf(p).length : rows, p, floor };
}
