// A job's state, and the ways it ends.
import { z } from "zod";
import { problemSchema } from "../problems.ts";
import { deleteParts, receivedParts } from "../recordings/parts.ts";
import { Damage, isStorageFull, orDamage } from "../storage/faults.ts";
import { isId, millisecondOf } from "../storage/ids.ts";
import { deleteAll, listAll, type ObjectStore, type Vault } from "../storage/object-store.ts";
import { KIND_NAMES } from "./kinds.ts";
import { completedIn, type Lane, openLanes, readLanes } from "./lanes.ts";
import { findJob, findOutcome, JOB_FORMAT, type Job, keys, type Outcome, saveOutcome, UNFINISHED } from "./stored.ts";

/** A submission that has left no record after this long never will. */
const ABANDONED_MS = 3_600_000;

/** Work on a job's units from `from` on. The last task, which concludes the job, has the `total` of units there. */
export interface Task {
  owner: string;
  id: string;
  from: number;
}

export const jobSchema = z
  .object({
    id: z.string(),
    kind: z.enum(KIND_NAMES),
    method: z.string(),
    status: z.enum(["queued", "running", "done", "failed", "cancelled"]),
    progress: z.number().describe("From 0 to 1: completed / total."),
    completed: z.int(),
    total: z.int().describe("Entries, or replicates."),
    createdAt: z.iso.datetime(),
    endedAt: z.iso.datetime().nullable(),
    error: problemSchema.nullable().describe("Why the job as a whole failed."),
    heldUpBy: problemSchema.optional().describe("Under `specstat serve`: the fault of storage that it is waiting out."),
  })
  .meta({ id: "Job" });

export interface JobState {
  description: z.infer<typeof jobSchema>;
  /** The tasks that should be under way. */
  pending: Task[];
}

export function pendingTasks({ owner }: Vault, { id, total }: Job, lanes: Lane[]): Task[] {
  const starts = openLanes(lanes).map(({ next }) => next);
  return (starts.length > 0 ? starts : [total]).map((from) => ({ owner, id, from }));
}

export function describeJob(
  { id, kind, method, total, createdAt }: Job,
  state: Pick<JobState["description"], "status" | "completed"> & Partial<Pick<Outcome, "endedAt" | "error">>,
): JobState["description"] {
  const { status, completed, endedAt = null, error = null } = state;
  const named = { id, kind: kind as (typeof KIND_NAMES)[number], method };
  return { ...named, status, progress: completed / total, completed, total, createdAt, endedAt, error };
}

export async function stateOf(vault: Vault, job: Job): Promise<JobState> {
  const outcome = await findOutcome(vault, job.id);
  if (outcome) return { description: describeJob(job, outcome), pending: [] };
  const lanes = await readLanes(vault, job);
  const completed = completedIn(lanes);
  const hasStarted = completed > 0 || (await vault.store.get(keys.data(vault, job.id, "started")));
  const description = describeJob(job, { status: hasStarted ? "running" : "queued", completed });
  return { description, pending: pendingTasks(vault, job, lanes) };
}

async function deleteContents(vault: Vault, id: string): Promise<void> {
  await deleteParts(vault, id);
  await deleteAll(vault.store, keys.data(vault, id, ""));
}

/** Removes what an ended job no longer needs: everything but its record and outcome, unless it has a result. */
export async function tidy(vault: Vault, id: string, outcome?: Outcome): Promise<void> {
  if (outcome?.status !== "done") await deleteContents(vault, id);
  await vault.store.delete([keys.unfinished(vault, id)]);
}

/**
 * The job, if it is still to be worked on. Otherwise tidies up after it, since a task may have outlived it.
 * One whose record or outcome is damaged is left as it is, so that restoring that object restores the job.
 */
export async function liveJob(vault: Vault, id: string): Promise<Job | undefined> {
  const outcome = await findOutcome(vault, id).catch(orDamage);
  const job = await findJob(vault, id).catch(orDamage);
  if (outcome instanceof Damage || job instanceof Damage || (job && job.version > JOB_FORMAT)) return undefined;
  if (job && !outcome) return job;
  await tidy(vault, id, job && outcome);
  if (!job) await vault.store.delete([keys.outcome(vault, id)]);
  return undefined;
}

async function outcomeNow(vault: Vault, job: Job, ending: Pick<Outcome, "status" | "error">): Promise<Outcome> {
  return { ...ending, endedAt: new Date().toISOString(), completed: completedIn(await readLanes(vault, job)) };
}

/** Does nothing to a job that has ended already. */
export async function endJob(vault: Vault, job: Job, ending: Pick<Outcome, "status" | "error">): Promise<void> {
  await saveOutcome(vault, job, await outcomeNow(vault, job, ending));
  await liveJob(vault, job.id);
}

/** On a full disk the job's data make room for its outcome; if there is still none, the job is deleted. */
export async function cancelJob(vault: Vault, job: Job): Promise<JobState["description"]> {
  const outcome = await outcomeNow(vault, job, { status: "cancelled" });
  const ifFull = (makeRoom: () => Promise<void>) => (error: unknown) =>
    isStorageFull(error) ? makeRoom() : Promise.reject(error);
  await saveOutcome(vault, job, outcome)
    .catch(ifFull(() => deleteContents(vault, job.id).then(() => saveOutcome(vault, job, outcome))))
    .catch(ifFull(() => deleteJob(vault, job.id, job)));
  await liveJob(vault, job.id);
  return describeJob(job, (await findOutcome(vault, job.id)) ?? outcome);
}

/** The record goes after the data, so that an interrupted delete can be repeated. It need not be readable. */
export async function deleteJob(vault: Vault, id: string, job?: Job): Promise<void> {
  await tidy(vault, id);
  if (job?.idempotency) await vault.store.delete([keys.claim(vault, job.idempotency.key)]);
  await vault.store.delete([keys.record(vault, id)]);
  await vault.store.delete([keys.outcome(vault, id)]);
}

/** Whether anything is left of a job that has no record. */
export async function hasRemains(vault: Vault, id: string): Promise<boolean> {
  if (!isId(id, "job")) return false;
  const data = await vault.store.list(keys.data(vault, id, ""), { limit: 1 });
  return (
    data.length > 0 || (await receivedParts(vault, id)).size > 0 || !!(await vault.store.get(keys.outcome(vault, id)))
  );
}

/** Of one owner, or of everyone: the jobs that are marked as unfinished, newest first. */
export async function markedJobs(store: ObjectStore, owner?: string): Promise<{ vault: Vault; id: string }[]> {
  return (await listAll(store, owner ? `${UNFINISHED}${owner}/` : UNFINISHED)).flatMap((key) => {
    const [, owner, id = ""] = key.split("/");
    return isId(id, "job") ? [{ vault: { store, owner }, id }] : [];
  });
}

/** For a job that is marked as unfinished. Also removes what a stopped server left half submitted or half tidied. */
export async function unfinishedJob(vault: Vault, id: string): Promise<Job | "arriving" | undefined> {
  const isArriving = Date.now() - millisecondOf(id) < ABANDONED_MS && !(await vault.store.get(keys.record(vault, id)));
  return isArriving ? "arriving" : liveJob(vault, id);
}
