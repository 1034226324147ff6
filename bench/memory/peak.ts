import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { serialize } from "node:v8";
import type { Call } from "../calls.ts";

export const WORKER_MB = 128;

export interface Peak {
  status: number | "out of memory";
  /** The most bytes that the server had set aside. */
  estimate: number;
  /** The most bytes alive, beyond those of the idle app with empty caches. */
  request: number;
  /** What the caches held when the request came. */
  kept: number;
}

const FLAGS = ["--expose-gc", "--single-threaded-gc", `--max-old-space-size=${WORKER_MB}`];

export function peakOf(
  { path, type, body, objects = new Map() }: Call,
  scratch: string,
  state: "cold" | "warm" = "cold",
): Peak {
  writeFileSync(join(scratch, "body"), body);
  writeFileSync(join(scratch, "objects"), serialize(objects));
  const probe = fileURLToPath(new URL("probe.ts", import.meta.url));
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, [...FLAGS, probe, scratch, path, type, state]);
  if (status === 0) return JSON.parse(`${stdout}`);
  if (!stderr.includes("out of memory")) throw new Error(`The probe ended with ${signal ?? status}:\n${stderr}`);
  return { status: "out of memory", estimate: Number.NaN, request: Number.NaN, kept: Number.NaN };
}
