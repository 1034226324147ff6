import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { specstat as program } from "../../cli/program.ts";
import { client } from "../worker/test-app.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const GRIP = join(ROOT, "examples", "grip.edf");
export const FROM_SOURCE = [process.execPath, join(ROOT, "cli", "main.ts")];

/** Runs the command in this process. A list stands for several arguments, and a string for those between its spaces. */
export async function specstat(...args) {
  const result = { out: "", err: "" };
  const terminal = { out: (text) => (result.out += text), err: (text) => (result.err += text), showsProgress: false };
  const code = await program(
    args.flatMap((arg) => (Array.isArray(arg) ? arg : arg.split(" "))),
    terminal,
  );
  return { ...result, code };
}

/** A folder with these files, for this test. Gives a function from names in it to their paths. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "specstat-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (name = "") => join(folder, name);
}

/** `specstat serve` as a process of its own, on a free port. Call `kill` when done. */
export async function startServe(storage, { command = FROM_SOURCE, ...options } = {}) {
  const [program, ...args] = [...command, "serve", "--port", "0", "--storage", storage];
  const child = spawn(program, args, { ...options, stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(child, "exit");
  const [banner] = await Promise.race([once(child.stdout, "data"), exited]);
  const url = /http:\S+/.exec(String(banner))?.[0];
  if (!url) throw new Error(`The server ended with ${banner}.`);
  return {
    url,
    banner: String(banner),
    send: client((path, init) => fetch(url + path, init)),
    async kill() {
      child.kill("SIGKILL");
      await exited;
    },
  };
}
