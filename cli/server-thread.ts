// Where `specstat serve` computes: a whole request, or one try at a job's task.
import { workerData } from "node:worker_threads";
import { answerCalls } from "../simulations/node/thread-pool.ts";
import { createApp } from "../worker/app.ts";
import type { Task } from "../worker/jobs/lifecycle.ts";
import { tryTask } from "../worker/jobs/runner.ts";
import { createMemoryPool } from "../worker/memory.ts";
import { runOnCores } from "./cores/run-on-cores.ts";
import { folderStore } from "./folder-store.ts";
import { toPng } from "./png.ts";
import type { ThreadCall, ThreadReply, ThreadSettings } from "./server-work.ts";

const { storage, keys, capacity } = workerData as ThreadSettings;
const [logs, tasks] = [[] as object[], [] as Task[]];
const services = {
  store: await folderStore(storage),
  openShare: createMemoryPool(capacity),
  log: (entry: object) => void logs.push(entry),
};
// The main thread runs the jobs, so it is told which tasks a request has asked for.
const jobs = { ensure: async (asked: Task[]) => void tasks.push(...asked) };
const app = createApp({ access: { mode: "local", keys }, jobs, toPng, runMethod: runOnCores, ...services });

answerCalls<ThreadCall, ThreadReply>(async (call) => {
  const asides = (): Pick<ThreadReply, "logs" | "tasks"> => ({ logs: logs.splice(0), tasks: tasks.splice(0) });
  if ("task" in call) return { reply: { tried: await tryTask(services, call.task, call.isHopeless), ...asides() } };
  const answer = await app.fetch(new Request(call.url, { ...call, duplex: "half" } as RequestInit));
  // Whole, so that a client who reads slowly does not hold the thread.
  const body = await answer.arrayBuffer();
  return {
    reply: { response: { status: answer.status, headers: [...answer.headers], body }, ...asides() },
    transfer: [body],
  };
});
