// The memory of a whole-scalp time-frequency test, in the command and as a job, and whether the two answers agree.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { writeEdf } from "../../simulations/example/edf.ts";
import { createRandom } from "../../simulations/generators/random.ts";
import { MB } from "../../worker/limits.ts";
import { WORKER_MB } from "../memory/peak.ts";
import { type Report, table } from "../report.ts";

const METHOD = "power-difference/mann-whitney";
const COMMAND_MB = 500;
const [RATE, SECONDS, EPOCHS] = [250, 2, 100];
const CHANNELS = [
  ...["F", "FC", "C", "CP", "P"].flatMap((row) => [..."7531z2468"].map((place) => row + place)),
  ..."Fp1 Fpz Fp2 AF7 AF3 AFz AF4 AF8 PO7 PO3 POz PO4 PO8 O1 Oz O2 Iz T9 T10".split(" "),
];

/** 30 frequencies at 50 times. The conditions alternate. */
const requestWith = (correction: string): object => ({
  channels: "all",
  transform: { type: "morlet", stepSeconds: SECONDS / 50 },
  frequencies: { min: 8, max: 37 },
  groups: [0, 1].map((group) => ({
    epochs: { seconds: SECONDS, eventSeconds: Array.from({ length: EPOCHS / 2 }, (_, i) => SECONDS * (2 * i + group)) },
  })),
  pMethod: "asymptotic",
  correction,
});

const AT_EXIT =
  "data:text/javascript,process.on('exit',()=>console.log('\\n'+JSON.stringify(process.resourceUsage())))";

/** The last two lines that a program prints, the second being its use of the machine. */
function outputOf(flags: string[], program: string, ...rest: string[]): [string, NodeJS.ResourceUsage] {
  const path = fileURLToPath(new URL(program, import.meta.url));
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", AT_EXIT, ...flags, path, ...rest]);
  if (status !== 0) throw new Error(`${program} failed:\n${stderr}`);
  const lines = `${stdout}`.split("\n").filter(Boolean);
  return [lines[lines.length - 2], JSON.parse(lines[lines.length - 1])];
}

export function measureScalp(scratch: string): Report {
  const { normal } = createRandom("scalp benchmark");
  const samples = (): Float64Array => Float64Array.from({ length: RATE * SECONDS * EPOCHS }, normal);
  const channels = CHANNELS.map((label) => ({ label, range: 10, samples: samples() }));
  const [file, asked, direct, ofJob] = ["scalp.edf", "request.json", "direct.json", "job.json"].map((name) =>
    join(scratch, name),
  );
  writeFileSync(file, writeEdf({ remark: "benchmark", sampleRate: RATE, channels, annotations: [] }));
  const faults: string[] = [];
  const rows = (process.env.CORRECTIONS?.split(",") ?? ["max", "cluster", "tfce"]).map((correction) => {
    writeFileSync(asked, JSON.stringify(requestWith(correction)));
    const [, command] = outputOf([], "../../cli/main.ts", "run", METHOD, file, "--request", asked, "--out", direct);
    const flags = ["--expose-gc", "--single-threaded-gc", `--max-old-space-size=${WORKER_MB}`];
    const [peak, job] = outputOf(flags, "job.ts", METHOD, file, asked, ofJob);
    const [commandMb, jobMb] = [command.maxRSS / 1024, Number(peak) / MB];
    const [want, { results }] = [direct, ofJob].map((path) => JSON.parse(readFileSync(path, "utf8")));
    if (!isDeepStrictEqual(results, [want])) faults.push(`${correction}: the job's answer is not the command's.`);
    if (commandMb > COMMAND_MB) faults.push(`${correction}: the command took more than ${COMMAND_MB} MB.`);
    if (jobMb > WORKER_MB) faults.push(`${correction}: the job took more than a Worker has.`);
    const row = [
      `\`${correction}\``,
      ...[commandMb, command.userCPUTime / 1e6, jobMb, job.userCPUTime / 1e6].map((value) => value.toFixed(0)),
    ];
    console.error(row.join(" "));
    return row;
  });
  const columns = ["Correction", "Command: resident MB", "CPU s", "Job: live MB, with the app", "CPU s, with sampling"];
  return { text: table(columns, rows), faults };
}
