// Runs the program behind `npm run validate`, with nothing written to the installed package.
import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { z } from "zod";
import { asList, fields, oneOrMany } from "../../core/pipeline/schema/fields.ts";
import { invalid } from "../../worker/problems.ts";
import { readArguments } from "../arguments.ts";
import { type Command, EXIT, type Terminal } from "../command.ts";
import { validateOnRecordings } from "../resting.ts";

const PROGRAM = new URL("../../simulations/node/validate.ts", import.meta.url);
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const text = (title: string, description: string): z.ZodOptional<z.ZodString> =>
  z.string().meta({ title }).optional().describe(description);

const options = fields({
  method: oneOrMany(z.string().meta({ title: "ID" }), 100)
    .optional()
    .describe("Only these methods or families."),
  full: z.boolean().default(false).describe("The full suite, at the size of the published results."),
  shard: text("I/N", "Only the Ith of N shares of the scenarios."),
  junit: text("FILE", "Write the verdicts as JUnit XML."),
  sweep: text("FILE", "Run the sweep in this JSON file instead, and print its results."),
  recordings: text(
    "FOLDER",
    "Measure the rates on the resting recordings in this folder instead, with made-up designs.",
  ),
  out: text("FILE", "With --full, --sweep or --recordings: write the results as JSON."),
  checkpoint: text("FOLDER", "With --full or --sweep: keep finished work here, so that a run can be resumed."),
  threads: z.int().positive().optional().describe("One for each core by default."),
});

async function runProgram(args: string[], terminal: Terminal): Promise<number> {
  const child = fork(PROGRAM, args, { stdio: ["ignore", "pipe", terminal.showsProgress ? "inherit" : "pipe", "ipc"] });
  child.stdout?.setEncoding("utf8").on("data", terminal.out);
  child.stderr?.setEncoding("utf8").on("data", terminal.err);
  const stop = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, stop);
  const [code] = await once(child, "close");
  for (const signal of SIGNALS) process.off(signal, stop);
  return code ?? EXIT.systemFault;
}

export const validate: Command = {
  summary: "Measure the methods' error rates by simulation, and check them against the published ones.",
  usage: "[OPTIONS]",
  options,
  examples: [
    "validate --method coherence",
    "validate --junit junit.xml",
    "validate --full --out results.json",
    "validate --recordings study",
  ],
  async run(args, terminal) {
    const { full, recordings, ...asked } = readArguments(args, options, 0).options;
    if (recordings !== undefined) {
      const { method, out, ...others } = asked;
      const [stray] = Object.keys({ ...others, ...(full && { full }) });
      if (stray) throw invalid(stray, `--${stray} is for simulations. With --recordings, leave it out.`);
      return validateOnRecordings(recordings, asList(method), out, terminal);
    }
    const scratch = await mkdtemp(join(tmpdir(), "specstat-"));
    const unwanted = { junit: "junit.xml", checkpoint: "checkpoint", ...(full && { out: "results.json" }) };
    const all = {
      ...Object.fromEntries(Object.entries(unwanted).map(([name, file]) => [name, join(scratch, file)])),
      ...asked,
    };
    const flags = Object.entries(all).flatMap(([name, value]) => asList(value).map((item) => `--${name}=${item}`));
    try {
      return await runProgram([...flags, ...(full ? ["--full"] : [])], terminal);
    } finally {
      await rm(scratch, { recursive: true, force: true });
    }
  },
};
