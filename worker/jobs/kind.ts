// What a kind of job supplies. It knows nothing of where things are stored, nor of what runs its tasks, nor of
// retries and checksums. A `SpecstatError` that it throws fails the job; after any other error the task is tried again.
import type { z } from "zod";
import type { Budget } from "../../core/budget.ts";
import type { RecordingSource } from "../../core/index.ts";
import type { Body } from "../body/body.ts";
import type { Formats } from "../formats.ts";
import type { Share } from "../memory.ts";

/** The work at which a task stops and stores what it has. One unit may take a request's whole limit beyond it. */
export const TASK_OPERATIONS = 5e9;

export interface Bench {
  /** The job's files, then its owner's stored recordings. */
  recordings: RecordingSource;
  share: Share;
  /** Logs a fault of the server's. */
  report(error: Error): void;
}

/** A range of a job's units, which is divided among the lanes. It starts when the stage before has ended. */
export interface Stage {
  units: number;
  /** Of the whole stage; it sets the number of lanes. */
  operations: number;
}

export interface Accepted<Work> {
  /** Plain data, stored for the tasks. */
  work: Work;
  method: string;
  /** Units are numbered from 0, through the stages. */
  stages: Stage[];
}

export interface Computed<Digest> {
  /** The first unit left undone. */
  to: number;
  /** Plain data. */
  digest: Digest;
  answers?: string;
  /** Stored as they are. Saving them takes their memory, and that of the largest again. */
  arrays?: Record<string, Float64Array>;
  /** The piece's share of `adjusted`, which counts against the limit on a job's cells. */
  cells?: number;
}

/** Each call reads the store and checks what it gets. Nothing is kept, and the caller accounts for the memory. */
export interface StoredPiece<Digest> {
  stage: number;
  from: number;
  to: number;
  cells: number;
  answers(): Promise<string>;
  digest(): Promise<Digest>;
  /** One of its arrays, or the values from `start` up to `end`. Reading takes twice their memory. */
  array(name: string, start?: number, end?: number): Promise<Float64Array>;
  /** This piece's stretch of what `conclude` gave. */
  adjusted(): Promise<Float64Array>;
}

export interface CurrentStage<Digest> {
  index: number;
  /** The number of its first unit. */
  first: number;
  /** Every piece of the stages before it, in order. */
  earlier: StoredPiece<Digest>[];
}

export interface Finished<Digest, Summary> {
  summary: Summary;
  pieces: StoredPiece<Digest>[];
  budget: Budget;
}

export interface JobKind<Work = unknown, Digest = unknown, Summary = unknown> {
  /** For the OpenAPI document. */
  submission: z.ZodType;
  result: z.ZodType;
  /** Validates a submission. */
  accept(body: Body, bench: Bench): Promise<Accepted<Work>>;
  /** Does one or more of the units from `from` up to `end`. The same arguments give the same piece. */
  compute(work: Work, from: number, end: number, bench: Bench, stage: CurrentStage<Digest>): Promise<Computed<Digest>>;
  /** Given the pieces of every stage, in order. */
  conclude(
    work: Work,
    pieces: StoredPiece<Digest>[],
    bench: Bench,
  ): Promise<{ summary: Summary; adjusted?: Float64Array }>;
  formats: Formats<Finished<Digest, Summary>>;
}

/** The budget, with a count of what is spent through it. */
export function metered(budget: Budget): Budget & { bytes: number; operations: number } {
  const meter = {
    bytes: 0,
    operations: 0,
    spend: ((cost, advice) => {
      budget.spend(cost, advice);
      meter.bytes += cost.bytes ?? 0;
      meter.operations += cost.operations ?? 0;
    }) as Budget["spend"],
    spareBytes: budget.spareBytes,
  };
  return meter;
}
