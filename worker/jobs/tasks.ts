// The steps of a job, as plain functions. Any of them may be cut short, run twice, or run twice at once.
import { SpecstatError } from "../../core/errors.ts";
import { recordingsFor } from "../analysis-request.ts";
import { prepareJson } from "../body/json.ts";
import { stackOf } from "../logging.ts";
import type { Share } from "../memory.ts";
import { RetryLater, toProblem } from "../problems.ts";
import { storedFiles } from "../recordings/parts.ts";
import { Damage } from "../storage/faults.ts";
import type { ObjectStore, Vault } from "../storage/object-store.ts";
import { retrying } from "../storage/retrying.ts";
import { requireRoomForCells } from "./analysis/size.ts";
import type { Bench } from "./kind.ts";
import { kindOf } from "./kinds.ts";
import { cellsIn, type Lane, readLanes } from "./lanes.ts";
import { endJob, liveJob, pendingTasks, type Task } from "./lifecycle.ts";
import { checkPieces, discardPiece, savePiece, storedPieces } from "./pieces.ts";
import { saveConclusion } from "./result.ts";
import { type Job, keys, readText } from "./stored.ts";

/** A fault of the server's in a task. Like a request's entry, it holds nothing that the caller wrote. */
export interface TaskLogEntry {
  job: string;
  owner: string;
  stack: string[];
  /** The key of a damaged object. */
  damaged?: string;
}

export interface TaskServices {
  /** As the platform gives it; retries are added here. */
  store: ObjectStore;
  /** Of the pool that requests use, where they share their memory with tasks. */
  openShare(): Share;
  log?(entry: TaskLogEntry): void;
}

export function report({ log }: Pick<TaskServices, "log">, { owner, id }: Omit<Task, "from">, error: Error): void {
  log?.({ job: id, owner, stack: stackOf(error), ...(error instanceof Damage && { damaged: error.key }) });
}

/**
 * A kind may keep a failure for good, as the result of one entry. So whatever it catches, `rethrow` still throws a
 * fault of the store, or damage to the job's own objects.
 */
function watched({ store, owner }: Vault, id: string): { vault: Vault; rethrow(): void } {
  const faults: unknown[] = [];
  const get: ObjectStore["get"] = (key, range) =>
    store.get(key, range).catch((fault) => {
      faults.push(fault);
      throw fault;
    });
  return {
    vault: { store: { ...store, get }, owner, onDamage: (damage) => damage.key.includes(id) && faults.push(damage) },
    rethrow() {
      if (faults.length > 0) throw faults[0];
    },
  };
}

function loadWork(vault: Vault, job: Job, share: Share): Promise<unknown> {
  return readText(vault, job, "work.json", async (text) => {
    const json = prepareJson(text, undefined);
    await share.hold(json.bytes, "Send the samples as a file.");
    return JSON.parse(text);
  });
}

/** Adds a piece to the lane, or with no lane concludes the job. */
async function advance(
  { vault, rethrow }: ReturnType<typeof watched>,
  job: Job,
  lanes: Lane[],
  lane: Lane | undefined,
  { share, report }: Omit<Bench, "recordings">,
): Promise<void> {
  const kind = kindOf(job.kind);
  const work = await loadWork(vault, job, share);
  const bench: Bench = { recordings: await recordingsFor(() => vault, storedFiles(vault, job)), share, report };
  const pieces = storedPieces(vault, job, lanes);
  if (lane) {
    if (lanes.every(({ pieces }) => pieces.length === 0))
      await vault.store.putNew(keys.data(vault, job.id, "started"), new Uint8Array(0));
    const { first } = lanes.find(({ stage }) => stage === lane.stage) as Lane;
    const stage = { index: lane.stage, first, earlier: pieces.filter((piece) => piece.stage < lane.stage) };
    const computed = await kind.compute(work, lane.next, lane.end, bench, stage).finally(rethrow);
    if (!(computed.to > lane.next && computed.to <= lane.end)) throw new RangeError("A piece must lie in its lane.");
    return savePiece(vault, job, lane.next, computed, share);
  }
  // Now a damaged piece can still be computed again.
  await checkPieces(vault, job, pieces);
  const { summary, adjusted } = await kind.conclude(work, pieces, bench).finally(rethrow);
  await saveConclusion(vault, job, summary, adjusted);
  await endJob(vault, job, { status: "done" });
}

async function perform(services: TaskServices, task: Task, share: Share): Promise<Task[]> {
  const vault = { store: retrying(services.store), owner: task.owner };
  const job = await liveJob(vault, task.id);
  if (!job) return [];
  const log = (error: Error): void => report(services, task, error);
  try {
    const before = await readLanes(vault, job);
    requireRoomForCells(cellsIn(before));
    const lane = before.find(({ first, end }) => first <= task.from && task.from < end);
    const isPending = pendingTasks(vault, job, before).some(({ from }) => from === task.from);
    if (isPending) await advance(watched(vault, job.id), job, before, lane, { share, report: log });
    if (!(await liveJob(vault, job.id))) return [];
    // The stage's other lanes have tasks of their own. Of lanes that end together, the last to store its piece sees them all.
    const others = before.filter((other) => other.stage === lane?.stage && other !== lane);
    const pending = pendingTasks(vault, job, await readLanes(vault, job));
    return pending.filter(({ from }) => !others.some(({ first, end }) => first <= from && from < end));
  } catch (error) {
    if (!(error instanceof SpecstatError) || error instanceof RetryLater) throw error;
    // Its data are gone because it was cancelled or deleted.
    if (!(await liveJob(vault, job.id))) return [];
    if (error instanceof Damage) {
      log(error);
      if (await discardPiece(vault, job, error.key)) return pendingTasks(vault, job, await readLanes(vault, job));
    }
    await endJob(vault, job, { status: "failed", error: toProblem(error) });
    return [];
  }
}

/** Does the task unless it has been done, and gives the tasks that follow it. Throws for a fault that may pass. */
export async function performTask(services: TaskServices, task: Task): Promise<Task[]> {
  const share = services.openShare();
  try {
    await share.queueAsTask();
    return await perform(services, task, share);
  } finally {
    share.close();
  }
}

export async function giveUp({ store }: TaskServices, { owner, id }: Task): Promise<Task[]> {
  const vault = { store: retrying(store), owner };
  const job = await liveJob(vault, id);
  const detail = `The fault is the server's. Submit the job again; if it persists, report ${id}.`;
  const error = toProblem(new SpecstatError("internal-error", undefined, detail));
  if (job) await endJob(vault, job, { status: "failed", error });
  return [];
}
