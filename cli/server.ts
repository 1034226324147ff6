// The Worker's app on Node: a folder for the bucket, this process for Workflows, and public/ for the static assets.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { getHeapStatistics } from "node:v8";
import { getRequestListener } from "@hono/node-server";
import { serveStatic } from "@hono/node-server/serve-static";
import { Hono } from "hono";
import { createApp } from "../worker/app.ts";
import { inProcessRunner } from "../worker/jobs/in-process.ts";
import { RESUME_MINUTES, resumeJobs } from "../worker/jobs/runner.ts";
import { parseKeys } from "../worker/keys.ts";
import { createMemoryPool } from "../worker/memory.ts";
import { unlessStorageFails } from "../worker/storage/faults.ts";
import { machineBytes } from "./budget.ts";
import { unlessMissing } from "./files.ts";
import { folderStore } from "./folder-store.ts";

const HOST = "127.0.0.1";
const ASSETS = new URL("../public/", import.meta.url);
/** About 10 minutes. A request holds the server until it ends, and any web page can send one. */
const OPERATIONS = 600e9;

export interface ServerSettings {
  port: number;
  storage: string;
  /** As the Worker's SPECSTAT_KEYS. */
  keys?: string;
  log(entry: object): void;
}

/** Cloudflare's _headers file has a line for each pattern of paths, and under it an indented line for each header. */
async function withAssets(api: Pick<Hono, "fetch">): Promise<Hono> {
  const site = new Hono().all("/v1/*", (c) => api.fetch(c.req.raw));
  const rules = (await readFile(new URL("_headers", ASSETS), "utf8").catch(unlessMissing)) ?? "";
  for (const [, pattern, lines] of rules.matchAll(/^(\/\S*)((?:\r?\n[ \t].*)+)/gm)) {
    site.get(pattern, (c, next) => {
      for (const [, name, value] of lines.matchAll(/^\s+([\w-]+): *(.*)/gm)) c.header(name, value);
      return next();
    });
  }
  site.get("*", serveStatic({ root: fileURLToPath(ASSETS) }));
  return site.all("*", (c) => api.fetch(c.req.raw));
}

export async function startServer({
  port,
  storage,
  keys,
  log,
}: ServerSettings): Promise<{ url: string; closed: Promise<unknown> }> {
  parseKeys(keys ?? "");
  const store = await folderStore(storage);
  const bytes = Math.min(machineBytes() / 2, getHeapStatistics().heap_size_limit);
  const openShare = createMemoryPool({ bytes, operations: OPERATIONS });
  const jobs = inProcessRunner({ store, openShare, log });
  const site = await withAssets(createApp({ access: { mode: "local", keys }, store, jobs, openShare, log }));
  // Node's timeouts would count the time spent on one request against the connections that wait behind it.
  const timeouts = { keepAliveTimeout: 0, requestTimeout: 0, headersTimeout: 0 };
  const server = createServer(timeouts, getRequestListener(site.fetch, { overrideGlobalObjects: false }));
  await once(server.listen(port, HOST), "listening");
  const resume = (): Promise<void> => resumeJobs({ store, log }, jobs);
  setInterval(() => resume().catch(unlessStorageFails), 60_000 * RESUME_MINUTES).unref();
  await resume().catch((error) => {
    server.close();
    throw error;
  });
  return { url: `http://${HOST}:${(server.address() as AddressInfo).port}`, closed: once(server, "close") };
}
