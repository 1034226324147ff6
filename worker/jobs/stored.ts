// What is stored for a job. Every later release must open versions 1 and 2:
//   unfinished-jobs/{owner}/{id}                  empty; from the first write until the job has ended and been tidied
//   parts/{owner}/{id}/{n}                        the files sent with it, laid out as a recording's are
//   job-data/{owner}/{id}/work.json               what to do
//   job-keys/{owner}/{hash}.json                  the record again, for an Idempotency-Key
//   jobs/{owner}/{id}.json                        the record: only this makes a job visible
//   job-data/{owner}/{id}/started                 empty
//   job-data/{owner}/{id}/answers/{piece}         the answers of a run of entries, one line of JSON each
//   job-data/{owner}/{id}/arrays/{piece}/{n}      little-endian doubles
//   job-data/{owner}/{id}/digests/{piece}         what later tasks need of the piece; only this makes it count
//   job-data/{owner}/{id}/discarded/{piece}       empty; the piece was found damaged, and is computed once more
//   job-data/{owner}/{id}/summary.json, adjusted  from the last task; `adjusted` is a little-endian double a cell
//   job-outcomes/{owner}/{id}.json                how it ended; the first to write it decides
// Version 2 adds stages, arrays, and the checksums of storage/checksums.ts. A job ends in the version that it began in.
// Each object is written once, so a task may run twice.
import { z } from "zod";
import { SpecstatError } from "../../core/errors.ts";
import { quoted } from "../../core/suggestions.ts";
import { problemSchema, type toProblem } from "../problems.ts";
import { type StoredFile, versionOneLayout } from "../recordings/manifest.ts";
import {
  type DataObject,
  dataBytes,
  type RecordFormat,
  readData,
  readRecord,
  recordBytes,
} from "../storage/checksums.ts";
import { Damage } from "../storage/faults.ts";
import { isId } from "../storage/ids.ts";
import type { Vault } from "../storage/object-store.ts";

export const JOB_FORMAT = 2;
export const UNFINISHED = "unfinished-jobs/";

export type Problem = ReturnType<typeof toProblem>;

export interface Job {
  version: number;
  id: string;
  createdAt: string;
  kind: string;
  method: string;
  /** The units of work in all: entries, or replicates. */
  total: number;
  /** Consecutive ranges of the units. `lanes` is how many stretches of one are worked on at once. */
  stages: { units: number; lanes: number }[];
  files: StoredFile[];
  partBytes: number;
  /** Hashes of the Idempotency-Key, and of the body that came with it. */
  idempotency?: { key: string; body: string };
}

export interface Outcome {
  status: "done" | "failed" | "cancelled";
  endedAt: string;
  completed: number;
  error?: Problem;
}

const RECORD: RecordFormat = {
  latest: JOB_FORMAT,
  versionOne: z.strictObject({
    ...versionOneLayout,
    kind: z.enum(["analysis", "calibrate", "plan", "sweep"]),
    method: z.string(),
    total: z.int().positive(),
    lanes: z.int().positive(),
    idempotency: z.object({ key: z.string(), body: z.string() }).optional(),
  }),
};

const OUTCOME: RecordFormat = {
  latest: JOB_FORMAT,
  versionOne: z.strictObject({
    status: z.enum(["done", "failed", "cancelled"]),
    endedAt: z.string(),
    completed: z.int(),
    error: problemSchema.optional(),
  }),
};

export const keys = {
  unfinished: ({ owner }: Vault, id: string): string => `${UNFINISHED}${owner}/${id}`,
  records: ({ owner }: Vault): string => `jobs/${owner}/`,
  record: (vault: Vault, id: string): string => `${keys.records(vault)}${id}.json`,
  claim: ({ owner }: Vault, hash: string): string => `job-keys/${owner}/${hash}.json`,
  outcome: ({ owner }: Vault, id: string): string => `job-outcomes/${owner}/${id}.json`,
  data: ({ owner }: Vault, id: string, name: string): string => `job-data/${owner}/${id}/${name}`,
};

export const jsonBytes = (value: unknown): Uint8Array => new TextEncoder().encode(JSON.stringify(value));

export function dataObject(vault: Vault, { id, version }: Job, name: string): DataObject {
  return { key: keys.data(vault, id, name), version };
}

export async function saveData(vault: Vault, job: Job, name: string, bytes: Uint8Array): Promise<void> {
  const object = dataObject(vault, job, name);
  await vault.store.putNew(object.key, dataBytes(object, bytes));
}

/** `parse` throws a SyntaxError for text of the wrong form, which in version 1 is the only sign of damage. */
export async function readText<Value>(
  vault: Vault,
  job: Job,
  name: string,
  parse: (text: string) => Value | Promise<Value>,
): Promise<Value> {
  const object = dataObject(vault, job, name);
  const text = new TextDecoder().decode(await readData(vault, object));
  try {
    return await parse(text);
  } catch (error) {
    throw error instanceof SyntaxError ? new Damage(object.key) : error;
  }
}

/** A job's record or its claim. Of any version, so only `version` and `id` are certain. */
export async function readJob(vault: Vault, key: string): Promise<Job | undefined> {
  const job = await readRecord<Job & { lanes: number }>(vault, key, RECORD);
  return job?.version === 1 ? { ...job, stages: [{ units: job.total, lanes: job.lanes }] } : job;
}

/** Answers whether it wrote. */
export const saveJob = ({ store }: Vault, key: string, job: Job): Promise<boolean> =>
  store.putNew(key, recordBytes(key, job));

export async function findJob(vault: Vault, id: string): Promise<Job | undefined> {
  return isId(id, "job") ? readJob(vault, keys.record(vault, id)) : undefined;
}

export const noJob = (id: string): SpecstatError =>
  new SpecstatError("not-found", "id", `There is no job ${quoted(id)}. GET /v1/jobs lists yours.`);

export async function loadJob(vault: Vault, id: string): Promise<Job> {
  const job = await findJob(vault, id);
  if (!job) throw noJob(id);
  if (job.version <= JOB_FORMAT) return job;
  const detail = `A newer release of specstat stored ${id}, in format ${job.version}; this one reads up to format ${JOB_FORMAT}. Upgrade the server, or submit the job again.`;
  throw new SpecstatError("conflict", "id", detail);
}

export const findOutcome = (vault: Vault, id: string): Promise<Outcome | undefined> =>
  readRecord(vault, keys.outcome(vault, id), OUTCOME);

/** Does nothing if there is one already. */
export async function saveOutcome(vault: Vault, { id, version }: Job, outcome: Outcome): Promise<void> {
  const key = keys.outcome(vault, id);
  await vault.store.putNew(key, recordBytes(key, { version, ...outcome }));
}
