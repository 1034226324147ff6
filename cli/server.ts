// The Worker's app on Node: a folder for the bucket, threads for Workflows, and public/ for the static assets.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { getRequestListener } from "@hono/node-server";
import { serveStatic } from "@hono/node-server/serve-static";
import { Hono } from "hono";
import { createApp } from "../worker/app.ts";
import { RESUME_MINUTES, resumeJobs } from "../worker/jobs/runner.ts";
import { unlessStorageFails } from "../worker/storage/faults.ts";
import { unlessMissing } from "./files.ts";
import { folderStore } from "./folder-store.ts";
import { toPng } from "./png.ts";
import { serverWork } from "./server-work.ts";

const HOST = "127.0.0.1";
const ASSETS = new URL("../public/", import.meta.url);

export interface ServerSettings {
  port: number;
  storage: string;
  /** As the Worker's SPECSTAT_KEYS. */
  keys?: string;
  log(entry: object): void;
}

/** Cloudflare's _headers file has a line for each pattern of paths, and under it an indented line for each header. */
async function withAssets(api: (request: Request) => Response | Promise<Response>): Promise<Hono> {
  const site = new Hono().all("/v1/*", (c) => api(c.req.raw));
  const rules = (await readFile(new URL("_headers", ASSETS), "utf8").catch(unlessMissing)) ?? "";
  for (const [, pattern, lines] of rules.matchAll(/^(\/\S*)((?:\r?\n[ \t].*)+)/gm)) {
    site.get(pattern, (c, next) => {
      for (const [, name, value] of lines.matchAll(/^\s+([\w-]+): *(.*)/gm)) c.header(name, value);
      return next();
    });
  }
  site.get("*", serveStatic({ root: fileURLToPath(ASSETS) }));
  return site.all("*", (c) => api(c.req.raw));
}

export async function startServer({
  port,
  storage,
  keys,
  log,
}: ServerSettings): Promise<{ url: string; closed: Promise<unknown> }> {
  const store = await folderStore(storage);
  const { jobs, answer } = serverWork({ storage, keys }, log);
  const app = createApp({ access: { mode: "local", keys }, store, jobs, log, toPng });
  const site = await withAssets((request) => answer(request) ?? app.fetch(request));
  // Node's timeouts would count the time that a request waits for a thread against it.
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
