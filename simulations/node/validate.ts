// The command behind `npm run validate`.
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { SpecstatError } from "../../core/index.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { quoted, suggestion } from "../../core/suggestions.ts";
import { stalenessOf } from "../harness/published.ts";
import { fingerprint } from "../harness/replicates.ts";
import { SEED } from "../harness/suite.ts";
import { sweepSchema } from "../harness/sweep.ts";
import { scenarios } from "../scenarios/all.ts";
import { idOf, pointOf, type Scenario } from "../scenarios/scenario.ts";
import { NO_CHECKPOINT, openCheckpoint } from "./checkpoint.ts";
import { mergeResults, RESULTS_FILE, readJson, readResults, writeText } from "./files.ts";
import { junitXml, problemsOf } from "./junit.ts";
import { createPool } from "./pool.ts";
import { type Runner, runSuite, runSweep } from "./runner.ts";

const USAGE = `npm run validate -- [options]

With no option: the quick suite. It exits with 1 if a scenario fails or a committed result is stale.

  --full             The full suite; it updates the committed results and docs/validation.md
  --stale            Only the scenarios whose committed result is missing or stale
  --method ID        Only this method, or this family; may be repeated
  --shard I/N        Only the Ith of N shares of the scenarios
  --sweep FILE       Run the sweep in this JSON file instead, and print its results
  --out FILE         With --full or --sweep: write the results here instead
  --merge [FILE...]  Add the results in these files to the committed ones, and remake the page
  --junit FILE       Where the JUnit XML goes (.validation/junit.xml)
  --checkpoint DIR   Where --full and --sweep keep finished work to resume from (.validation/checkpoint)
  --threads N        One for each core by default`;

const OPTIONS = {
  full: { type: "boolean", default: false },
  stale: { type: "boolean", default: false },
  method: { type: "string", multiple: true },
  shard: { type: "string", default: "1/1" },
  sweep: { type: "string" },
  out: { type: "string" },
  merge: { type: "boolean" },
  junit: { type: "string", default: ".validation/junit.xml" },
  checkpoint: { type: "string", default: ".validation/checkpoint" },
  threads: { type: "string", default: String(availableParallelism()) },
  help: { type: "boolean" },
} as const;

type Options = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>["values"];

function refuse(detail: string): never {
  throw new SpecstatError("invalid-request", undefined, detail);
}

function readArguments(): { values: Options; positionals: string[] } {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: process.argv.includes("--merge") });
  } catch (error) {
    refuse(`${(error as Error).message}\n\n${USAGE}`);
  }
}

function chosenScenarios({ method: wanted, shard, stale }: Options): Scenario[] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(shard)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count)) refuse("--shard takes I/N, such as 2/4, with I from 1 to N.");
  const ids = [...new Set(scenarios.map(({ experiment }) => experiment.method))];
  const matches = (id: string, name: string): boolean => id === name || id.startsWith(`${name}/`);
  for (const name of wanted ?? [])
    if (!ids.some((id) => matches(id, name))) refuse(`No scenario is for ${quoted(name)}. ${suggestion(name, ids)}`);
  return scenarios
    .filter(({ experiment }) => wanted?.some((name) => matches(experiment.method, name)) ?? true)
    .filter((_, i) => i % count === index - 1)
    .filter((scenario) => !stale || stalenessOf(scenario, fingerprint(pointOf(scenario, SEED))));
}

/** A terminal gets one line that is rewritten; a log gets a line for each tenth. */
function showProgress(done: number, total: number): void {
  const line = `${done} of ${total} done, ${Math.round(process.uptime())} s`;
  if (process.stderr.isTTY) process.stderr.write(`\r${line}${done === total ? "\n" : ""}`);
  else if (Math.floor((10 * done) / total) > Math.floor((10 * (done - 1)) / total)) console.error(line);
}

async function suite(runner: Runner, options: Options): Promise<void> {
  const all = await runSuite(runner, chosenScenarios(options), options.full);
  const results = all.flatMap(({ scenario, stored }) => (stored ? [[idOf(scenario), stored]] : []));
  if (options.full) await mergeResults(resolve(options.out ?? RESULTS_FILE), Object.fromEntries(results));
  writeText(options.junit, junitXml(all));
  const failed = all.filter((checked) => problemsOf(checked).length > 0);
  for (const checked of failed) console.log(`FAIL ${idOf(checked.scenario)}\n  ${problemsOf(checked).join("\n  ")}`);
  console.log(`${all.length - failed.length} of ${all.length} scenarios passed.`);
  process.exitCode = failed.length > 0 ? 1 : 0;
}

async function sweep(runner: Runner, file: string, out: string | undefined): Promise<void> {
  const text = `${JSON.stringify(await runSweep(runner, parseRequest(sweepSchema, readJson(file))))}\n`;
  if (out) writeText(out, text);
  else process.stdout.write(text);
}

async function main(): Promise<void> {
  const { values: options, positionals } = readArguments();
  if (options.help) return console.log(USAGE);
  if (options.merge) return mergeResults(RESULTS_FILE, Object.assign({}, ...positionals.map(readResults)));
  if (!/^[1-9]\d{0,2}$/.test(options.threads)) refuse("--threads takes a whole number from 1 to 999.");
  if (options.sweep && (options.full || options.method || options.shard !== "1/1"))
    refuse("A sweep states its own methods and size, so leave out --full, --method and --shard.");
  const isLong = options.full || options.sweep !== undefined;
  if (options.out && !isLong) refuse("The quick suite keeps no results, so --out needs --full or --sweep.");
  const checkpoint = isLong ? openCheckpoint(options.checkpoint) : NO_CHECKPOINT;
  const runner = { pool: createPool(Number(options.threads)), checkpoint, progress: showProgress };
  try {
    await (options.sweep === undefined ? suite(runner, options) : sweep(runner, options.sweep, options.out));
    checkpoint.clear();
  } finally {
    await runner.pool.close();
  }
}

try {
  await main();
} catch (error) {
  if (!(error instanceof SpecstatError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
