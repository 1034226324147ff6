// From a body to a stored job.
import { sha256 } from "hono/utils/crypto";
import { SpecstatError } from "../../core/errors.ts";
import { quoted, suggestion } from "../../core/suggestions.ts";
import { recordingsFor } from "../analysis-request.ts";
import type { Body } from "../body/body.ts";
import { isRecord } from "../body/json.ts";
import { formatBytes, LIMITS } from "../limits.ts";
import type { Share } from "../memory.ts";
import { invalid } from "../problems.ts";
import { saveFiles } from "../recordings/parts.ts";
import { isStorageFull, unlessStorageFails } from "../storage/faults.ts";
import { millisecondOf, newId } from "../storage/ids.ts";
import type { Vault } from "../storage/object-store.ts";
import { requireRoom, takePlace } from "./admission.ts";
import { type Stage, TASK_OPERATIONS } from "./kind.ts";
import { KIND_NAMES, kindOf } from "./kinds.ts";
import { deleteJob, tidy } from "./lifecycle.ts";
import { findJob, JOB_FORMAT, type Job, jsonBytes, keys, loadJob, readJob, saveData, saveJob } from "./stored.ts";

const MOST_LANES = 8;

export const IDEMPOTENCY_KEY = /^[ -~]{1,255}$/;

const hash = async (data: string | Uint8Array): Promise<string> => (await sha256(data)) as string;
const inOrder = (_: string, value: unknown): unknown =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** Of the content, since a form has a new boundary each time that it is sent. */
async function idempotencyOf(key: string, { json, fields, files }: Body): Promise<Job["idempotency"]> {
  if (!IDEMPOTENCY_KEY.test(key))
    throw invalid("Idempotency-Key", "Give Idempotency-Key 1 to 255 ASCII characters, such as a UUID.");
  const contents = [];
  for (const { name, size, read } of files) contents.push([name, await hash(await read(0, size))]);
  return { key: await hash(key), body: await hash(JSON.stringify([json, fields, contents], inOrder)) };
}

/** The job that this key was first sent with. */
async function claimedJob(vault: Vault, { key, body }: NonNullable<Job["idempotency"]>): Promise<Job | undefined> {
  const job = await readJob(vault, keys.claim(vault, key));
  if (!job) return undefined;
  const isRecorded = await findJob(vault, job.id);
  if (!isRecorded && !(await vault.store.get(keys.data(vault, job.id, "work.json")))) {
    // The job was abandoned half submitted, or was deleted when its record no longer told its key.
    await vault.store.delete([keys.claim(vault, key)]);
    return undefined;
  }
  if (job.idempotency?.body !== body) {
    const detail = `This Idempotency-Key started ${job.id}, with another body. Send that body again, or use a new key.`;
    throw new SpecstatError("conflict", "Idempotency-Key", detail);
  }
  // The server may have stopped between the claim and the record.
  if (!isRecorded) await saveJob(vault, keys.record(vault, job.id), job);
  return loadJob(vault, job.id);
}

function kindIn({ json, fields }: Body): string {
  const kind = (isRecord(json) ? json.kind : undefined) ?? fields.find(([name]) => name === "kind")?.[1];
  if (!kind || KIND_NAMES.some((name) => name === kind)) return (kind || KIND_NAMES[0]) as string;
  const name = typeof kind === "string" ? kind : JSON.stringify(kind);
  throw invalid("kind", `There is no kind of job ${quoted(name)}. ${suggestion(name, KIND_NAMES)}`);
}

function requireAffordable(operations: number): void {
  const billions = Math.ceil(operations / 1e9);
  if (billions <= LIMITS.jobBillionOperations) return;
  const detail = `This job needs about ${billions} billion operations, and the limit is ${LIMITS.jobBillionOperations} billion. Ask for fewer replicates, resamples or frequencies, or divide it into several.`;
  throw new SpecstatError("too-large", undefined, detail);
}

function workBytes(work: unknown): Uint8Array {
  const bytes = jsonBytes(work);
  if (bytes.length <= LIMITS.jobJsonBytes) return bytes;
  const detail = `A job's JSON is limited to ${formatBytes(LIMITS.jobJsonBytes)}, since every task reads it. Send the samples as a file, or store them with POST /v1/recordings.`;
  throw new SpecstatError("too-large", undefined, detail);
}

const lanesFor = ({ units, operations }: Stage): number =>
  Math.min(MOST_LANES, units, Math.max(1, Math.ceil(operations / TASK_OPERATIONS)));

async function acceptJob(vault: Vault, body: Body, share: Share): Promise<{ job: Job; work: Uint8Array }> {
  const kind = kindIn(body);
  const files = body.files.map(({ name, size }) => ({ name, bytes: size }));
  if (new Set(files.map(({ name }) => name)).size < files.length) throw invalid("file", "Give each file its own name.");
  await requireRoom(vault);
  const recordings = await recordingsFor(() => vault, body.files);
  // A fault of the server's here is met again by a task, which logs it.
  const { work, method, stages } = await kindOf(kind).accept(body, { recordings, share, report() {} });
  requireAffordable(stages.reduce((sum, { operations }) => sum + operations, 0));
  const id = newId("job");
  const job: Job = {
    version: JOB_FORMAT,
    id,
    createdAt: new Date(millisecondOf(id)).toISOString(),
    kind,
    method,
    total: stages.reduce((sum, { units }) => sum + units, 0),
    stages: stages.map((stage) => ({ units: stage.units, lanes: lanesFor(stage) })),
    files,
    partBytes: LIMITS.partBytes,
  };
  return { job, work: workBytes(work) };
}

/** Stores the job, and leaves starting it to the caller. A refused submission stores nothing, and uses up no key. */
export async function submitJob(
  vault: Vault,
  body: Body,
  share: Share,
  idempotencyKey?: string,
): Promise<{ job: Job; isNew: boolean }> {
  const idempotency = idempotencyKey === undefined ? undefined : await idempotencyOf(idempotencyKey, body);
  const earlier = idempotency && (await claimedJob(vault, idempotency));
  if (earlier) return { job: earlier, isNew: false };

  const accepted = await acceptJob(vault, body, share);
  const job = { ...accepted.job, idempotency };
  let mayExist = false;
  try {
    await takePlace(vault, job.id);
    await saveFiles(vault, job, body.files, share);
    await saveData(vault, job, "work.json", accepted.work);
    mayExist = true;
    if (!idempotency || (await saveJob(vault, keys.claim(vault, idempotency.key), job))) {
      await saveJob(vault, keys.record(vault, job.id), job);
      return { job, isNew: true };
    }
  } catch (error) {
    // In an outage, a claim or a record may have been stored though its write threw; then the job needs its data.
    if (!mayExist || isStorageFull(error)) await withdraw(vault, job).catch(unlessStorageFails);
    throw error;
  }
  await tidy(vault, job.id);
  return submitJob(vault, body, share, idempotencyKey);
}

/** Leaves alone a claim that another submission with the same key has made. */
async function withdraw(vault: Vault, job: Job): Promise<void> {
  const claimed = job.idempotency && (await readJob(vault, keys.claim(vault, job.idempotency.key)));
  await deleteJob(vault, job.id, claimed?.id === job.id ? job : undefined);
}
