import { MB } from "../../worker/limits.ts";
import { type Call, caller } from "../calls.ts";
import { figure, type Report, table } from "../report.ts";
import { LARGEST, REQUIRED } from "./cases.ts";
import { peakOf } from "./peak.ts";
import { warmWorkerBytes } from "./warm.ts";

const STEP = 1.05;
/** Of a Worker's 128, which leaves a margin for garbage and for peaks between samples. */
const MOST_MB = 120;

/** A size that is accepted while one 5% larger is refused. */
async function largest(start: number, make: (size: number) => Call | Promise<Call>): Promise<number> {
  const isAccepted = async (size: number): Promise<boolean> => size < 1 || (await caller(await make(size))()) !== 413;
  let size = start;
  if (await isAccepted(size)) {
    while (await isAccepted(Math.ceil(size * STEP))) size = Math.ceil(size * STEP);
    return size;
  }
  do size = Math.floor(size / STEP);
  while (!(await isAccepted(size)));
  return size;
}

export async function measureMemory(scratch: string): Promise<Report> {
  const faults: string[] = [];
  const idle = await warmWorkerBytes();
  let caches = 0;
  const row = (name: string, call: Call): string[] => {
    const { status, estimate, request, kept } = peakOf(call, scratch, "warm");
    const whole = idle + request;
    caches = kept;
    if (status !== 200) faults.push(`${name}: the answer was ${status}.`);
    if (!(whole < MOST_MB * MB)) faults.push(`${name}: ${figure(whole / MB)} MB is not under ${MOST_MB}.`);
    const cells = [call.body.length, estimate, request, whole].map((bytes) => (bytes / MB).toFixed(0));
    console.error(`${name}: ${cells.at(-1)} MB`);
    return [status === 200 ? name : `${name}: **${status}**`, ...cells];
  };
  const [required, limits]: string[][][] = [[], []];
  for (const [name, make] of REQUIRED) required.push(row(name, await make()));
  for (const [unit, start, make] of LARGEST) {
    const size = await largest(start, make);
    limits.push(row(`${figure(size)} ${unit}`, await make(size)));
  }
  const columns = ["Body, MB", "Estimated, MB", "Peak, MB", "With the warm Worker, MB"];
  const tables = [table(["Request", ...columns], required), table(["Largest accepted, to 5%", ...columns], limits)];
  const start = `The warm Worker takes ${(idle / MB).toFixed(0)} MB when idle. Each request found ${(caches / MB).toFixed(0)} MB in the caches.`;
  return { text: [start, ...tables].join("\n\n"), faults };
}
