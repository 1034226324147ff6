// Run as a process of its own: does one job within a Worker's limits, and prints the most memory that was alive meanwhile.
import { createWriteStream, mkdtempSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { watchMemory } from "../memory/watch.ts";

const [method, file, asked, out] = process.argv.slice(2);
const memory = await watchMemory(400);
const { folderStore } = await import("../../cli/folder-store.ts");
const { inProcessRunner } = await import("../../worker/jobs/in-process.ts");
const { createMemoryPool } = await import("../../worker/memory.ts");
const { testApp } = await import("../fixtures.ts");

// The store is on disk, so that what it holds is not counted.
const services = {
  store: await folderStore(mkdtempSync(join(dirname(file), "store-"))),
  openShare: createMemoryPool(),
};
const jobs = inProcessRunner(services);
const { app, send } = testApp({ ...services, jobs });

function submission(): FormData {
  const form = new FormData();
  form.append("file", new File([readFileSync(file)], basename(file)));
  form.append("request", JSON.stringify({ method, request: JSON.parse(readFileSync(asked, "utf8")) }));
  return form;
}

const { status, body } = await send("POST", "/v1/jobs", submission());
if (status !== 202) throw new Error(JSON.stringify(body));
memory.start();
await jobs.idle();
const response = await app.request(`/v1/jobs/${body.id}/result`);
await pipeline(response.body as unknown as AsyncIterable<Uint8Array>, createWriteStream(out));
console.log((await memory.stop()) - memory.bare);
