// The real app, runner and client over an R2 and a Workflows that behave as Cloudflare documents, and fail on demand.
import { createClient } from "../../../clients/typescript/index.ts";
import { r2Store } from "../../../worker/cloudflare/r2.ts";
import { runInstance, workflowRunner } from "../../../worker/cloudflare/workflows.ts";
import { resumeJobs } from "../../../worker/jobs/runner.ts";
import { createMemoryPool } from "../../../worker/memory.ts";
import { pause } from "../../../worker/pause.ts";
import { memoryStore, testApp } from "../test-app.ts";

function fakeBucket(objects, call) {
  const [inMemory, writtenAt] = [memoryStore(objects), new Map()];
  return {
    put: (key, bytes, { onlyIf } = {}) =>
      call("r2", `put ${key}`, () => {
        if (Date.now() - writtenAt.get(key) < 1000) throw new Error("put: Too many requests. (10058)");
        if (onlyIf && objects.has(key)) return null;
        writtenAt.set(key, Date.now());
        objects.set(key, bytes.slice());
        return {};
      }),
    get: (key, { range }) =>
      call("r2", `get ${key}`, async () => {
        if (range?.offset >= objects.get(key)?.length) throw new Error("get: The range is not satisfiable. (10039)");
        const bytes = await inMemory.get(key, range);
        return bytes ? { arrayBuffer: async () => bytes.buffer } : null;
      }),
    list: ({ prefix, limit, startAfter: after }) =>
      call("r2", `list ${prefix}`, async () => ({
        objects: (await inMemory.list(prefix, { limit, after })).map((key) => ({ key })),
      })),
    delete: (keys) => call("r2", `delete ${keys}`, () => inMemory.delete(keys)),
  };
}

function fakeWorkflow(instances, call, services) {
  const step = {
    async do(name, { retries }, work) {
      for (let retry = 0; ; retry++) {
        try {
          return structuredClone(await call("steps", name, work));
        } catch (error) {
          if (retry === retries.limit) throw error;
          await pause((retries.delay / 1000) * 2 ** retry);
        }
      }
    },
    sleep: (_, ms) => pause(ms / 1000),
  };
  function launch(id, params) {
    const instance = { params, status: "running" };
    instances.set(id, instance);
    instance.ended = pause(0)
      .then(() => runInstance(params, step, workflow, services))
      .then(
        () => (instance.status = "complete"),
        () => (instance.status = "errored"),
      );
  }
  const workflow = {
    createBatch: ({ instances: asked }) =>
      call(
        "workflows",
        `create ${asked.map(({ id }) => id)}`,
        () => {
          const errors = asked.flatMap(({ id }, index) => (instances.has(id) ? [{ index, code: 10405 }] : []));
          for (const { id, params } of asked) if (!instances.has(id)) launch(id, params);
          return { errors };
        },
        // A batch can also be refused item by item, with no error thrown.
        { errors: asked.map((_, index) => ({ index, code: 429 })) },
      ),
    get: (id) =>
      call("workflows", `get ${id}`, () => ({
        status: () => call("workflows", `status ${id}`, () => ({ status: instances.get(id).status })),
        restart: () => call("workflows", `restart ${id}`, () => launch(id, instances.get(id).params)),
        sendEvent: () => call("workflows", `event ${id}`, () => {}),
      })),
  };
  return workflow;
}

const MESSAGES = {
  before: "Service unavailable. (10043)",
  after: "We encountered an internal error. (10001)",
  "rate-limited": "Too many requests. (10058)",
};
export const WAYS_TO_FAIL = Object.keys(MESSAGES);

export function fakeCloudflare() {
  const [objects, instances, calls, logs] = [new Map(), new Map(), [], []];
  let fault = {};

  async function call(service, name, effect, refusal) {
    const isFirst = calls.push(name) - 1 === fault.index;
    // The platform may end one step, but an outage of Workflows ends none: it only holds them back.
    if (isFirst)
      Object.assign(fault, { name, service, end: service === "steps" ? 0 : Date.now() + 1000 * fault.seconds });
    if (!isFirst && !(service === fault.service && Date.now() < fault.end)) return effect();
    if (fault.way === "rate-limited" && refusal) return refusal;
    if (fault.way === "after" && isFirst) await effect();
    throw new Error(MESSAGES[fault.way]);
  }

  const log = (entry) => logs.push(entry);
  const services = { store: r2Store(fakeBucket(objects, call)), openShare: createMemoryPool(), log };
  const workflow = fakeWorkflow(instances, call, services);
  const { app, send } = testApp({ ...services, jobs: workflowRunner(workflow, services) });
  const running = () => [...instances.values()].find(({ status }) => status === "running");

  return {
    objects,
    calls,
    logs,
    send,
    client: createClient({ url: "http://localhost", fetch: app.fetch }),
    /** Forgets everything. Call number `index` will fail, and so will all of its service's for `seconds` after. */
    reset(next = {}) {
      for (const map of [objects, instances]) map.clear();
      for (const list of [calls, logs]) list.length = 0;
      fault = next;
      return fault;
    },
    /** Lets any outage end and every instance run, then does what the cron trigger does. Nobody asks after a job. */
    async settle() {
      do {
        while (running()) await running().ended;
        await pause(Math.max(0, (fault.end ?? 0) - Date.now()) / 1000);
        await resumeJobs(services, workflowRunner(workflow, services)).catch(log);
      } while (running() || Date.now() < fault.end);
    },
  };
}
