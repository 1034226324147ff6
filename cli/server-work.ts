// Hands what `specstat serve` computes to other threads, so that the main one always answers.
import { availableParallelism } from "node:os";
import { getHeapStatistics } from "node:v8";
import type { Transferable } from "node:worker_threads";
import type { Cost } from "../core/budget.ts";
import { SpecstatError } from "../core/errors.ts";
import { threadPool } from "../simulations/node/thread-pool.ts";
import { inProcessRunner } from "../worker/jobs/in-process.ts";
import type { Task } from "../worker/jobs/lifecycle.ts";
import type { JobRunner, Try } from "../worker/jobs/runner.ts";
import { report } from "../worker/jobs/tasks.ts";
import { stackOf } from "../worker/logging.ts";
import { PROBLEM_TYPE, toProblem } from "../worker/problems.ts";
import { machineBytes } from "./budget.ts";

/** About 10 minutes. A request holds a thread until it ends, and any web page can send one. */
const OPERATIONS = 600e9;

/** Beside every POST, these open a file or lay out a result. */
const HEAVY_READS = /^\/v1\/(recordings\/[^/]+|jobs\/[^/]+\/result|validation.*)\/?$/;
/** A POST to these stores something, and is let finish. */
const STORING = /^\/v1\/(recordings|uploads|jobs)\b/;

type Headers = [string, string][];

export interface ThreadSettings {
  storage: string;
  keys?: string;
  capacity: Required<Cost>;
}

export type ThreadCall =
  { url: string; method: string; headers: Headers; body: ReadableStream | null } | { task: Task; isHopeless: boolean };

export interface ThreadReply {
  response?: { status: number; headers: Headers; body: ArrayBuffer };
  tried?: Try;
  logs: object[];
  tasks: Task[];
}

export interface ServerWork {
  jobs: JobRunner;
  /** Undefined for a request that computes nothing. */
  answer(request: Request): Promise<Response> | undefined;
}

function threadFailed(): Response {
  const detail =
    "The work on this request stopped, perhaps for want of memory. Ask for less; if it persists, report it.";
  const problem = toProblem(new SpecstatError("internal-error", undefined, detail));
  const headers = { "Content-Type": PROBLEM_TYPE, "Access-Control-Allow-Origin": "*" };
  return new Response(JSON.stringify(problem), { status: problem.status, headers });
}

export function serverWork(settings: Omit<ThreadSettings, "capacity">, log: (entry: object) => void): ServerWork {
  const capacity = { bytes: Math.min(machineBytes() / 2, getHeapStatistics().heap_size_limit), operations: OPERATIONS };
  const pool = (size: number) =>
    threadPool<ThreadCall, ThreadReply>(new URL("./server-thread.ts", import.meta.url), size, {
      ...settings,
      capacity,
    });
  // Each thread may fill its capacity. At least one is for jobs, whose lanes share the rest that memory allows.
  const [cores, fit] = [availableParallelism(), Math.floor(machineBytes() / capacity.bytes)];
  const forRequests = pool(Math.min(cores, fit - 1));
  const forTasks = pool(Math.min(cores, Math.max(1, fit - cores)));

  async function heard(reply: ThreadReply): Promise<ThreadReply> {
    for (const entry of reply.logs) log(entry);
    await jobs.ensure(reply.tasks);
    return reply;
  }

  const jobs: JobRunner = inProcessRunner(async (task, isHopeless) => {
    try {
      return (await heard(await forTasks.call({ task, isHopeless }))).tried as Try;
    } catch (error) {
      report({ log }, task, error as Error);
      return { setback: "bug" };
    }
  });

  async function onThread({ url, method, headers, body, signal }: Request, mayStop: boolean): Promise<Response> {
    try {
      const options = { signal: mayStop ? signal : undefined, transfer: body ? [body as unknown as Transferable] : [] };
      const { response } = await heard(await forRequests.call({ url, method, headers: [...headers], body }, options));
      return new Response(response?.body, response);
    } catch (error) {
      if (!signal.aborted) log({ method, status: 500, stack: stackOf(error as Error) });
      forRequests.warm();
      return threadFailed();
    }
  }

  forRequests.warm();
  return {
    jobs,
    answer(request) {
      const { pathname } = new URL(request.url);
      if (request.method === "POST") return onThread(request, !STORING.test(pathname));
      return request.method === "GET" && HEAVY_READS.test(pathname) ? onThread(request, true) : undefined;
    },
  };
}
