import seedrandom from "seedrandom";
import { inProcessRunner } from "../../../worker/jobs/in-process.ts";
import { performTask } from "../../../worker/jobs/tasks.ts";
import { createMemoryPool } from "../../../worker/memory.ts";
import { form, memoryStore, testApp } from "../test-app.ts";

/** An app whose jobs run in this process; or, with `manual`, one task for each call of `step`. */
export function jobApp({ manual = false, store = memoryStore(), capacity, ...options } = {}) {
  const [faults, asked] = [[], new Map()];
  const services = { store, openShare: createMemoryPool(capacity), log: (entry) => faults.push(entry) };
  const note = async (tasks) => tasks.map((task) => asked.set(`${task.id} ${task.from}`, task));
  const jobs = manual ? { ensure: note } : inProcessRunner(services);
  const { send, app } = testApp({ store, jobs, openShare: services.openShare, ...options });
  const submit = (job, ...files) => send("POST", "/v1/jobs", files.length > 0 ? withFiles(job, ...files) : job);
  const status = async (id) => (await send("GET", `/v1/jobs/${id}`)).body;
  const result = (id, query = "") => send("GET", `/v1/jobs/${id}/result${query}`);

  async function step() {
    const [[name, task]] = asked;
    asked.delete(name);
    await note(await performTask(services, task));
    return task;
  }

  async function finish(job, ...files) {
    const { body } = await submit(job, ...files);
    if (!body.id) throw new Error(body.detail);
    await jobs.idle();
    return { id: body.id, ...(await result(body.id)).body };
  }
  return { app, send, store, services, jobs, faults, asked, submit, status, result, step, finish };
}

export const withFiles = (json, ...files) =>
  form(...files.map((file) => ["file", file]), ["request", JSON.stringify(json)]);

/** Twenty seconds at 64 Hz. `a` and `b` share a rhythm, `c` and `d` are noise, and `flat` is constant. */
export function tableFile(name = "study.csv", seed = 1, columns = ["a", "b", "c", "d"]) {
  const draws = Array.from({ length: 1280 * (columns.length + 1) }, seedrandom(String(seed)));
  const noise = (i, column) => 2 * draws[column * 1280 + i] - 1;
  const rhythm = (i) => Math.cos((2 * Math.PI * 10 * i) / 64 + 7 * noise(i >> 6, columns.length));
  const value = (i, name, column) => (name === "flat" ? 1 : noise(i, column) + (/^[ab]$/.test(name) ? rhythm(i) : 0));
  const rows = Array.from({ length: 1280 }, (_, i) => columns.map((name, column) => value(i, name, column).toFixed(4)));
  return new File([`${columns}\n${rows.join("\n")}\n`], name);
}

export const method = "coherence/parametric";
export const request = { sampleRate: 64, epochs: { seconds: 1 }, frequencies: { min: 8, max: 12 } };

/** Its answers fill several tasks. */
export const longJob = {
  method,
  request: {
    ...request,
    x: "a",
    y: "b",
    frequencies: undefined,
    transform: { windowSeconds: 0.5, stepSeconds: 1 / 64 },
  },
  each: Array.from({ length: 70 }, (_, i) => ({ alpha: (i + 1) / 1000 })),
};
