// The memory of a whole-scalp time-frequency test, in the command and as a job, and whether the two answers agree.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { writeEdf } from "../../simulations/example/edf.ts";
import { createRandom } from "../../simulations/generators/random.ts";
import { MB } from "../../worker/limits.ts";
import { COMMAND, COMMAND_MB, outputOf, SCALP_CHANNELS, TWO_THREADS } from "../command.ts";
import { WORKER_MB } from "../memory/peak.ts";
import { type Report, table } from "../report.ts";

const METHOD = "power-difference/mann-whitney";
const [RATE, SECONDS, EPOCHS] = [250, 2, 100];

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

export async function measureScalp(scratch: string): Promise<Report> {
  const { normal } = createRandom("scalp benchmark");
  const samples = (): Float64Array => Float64Array.from({ length: RATE * SECONDS * EPOCHS }, normal);
  const channels = SCALP_CHANNELS.map((label) => ({ label, range: 10, samples: samples() }));
  const [file, asked, direct, ofJob] = ["scalp.edf", "request.json", "direct.json", "job.json"].map((name) =>
    join(scratch, name),
  );
  writeFileSync(file, writeEdf({ remark: "benchmark", sampleRate: RATE, channels, annotations: [] }));
  const faults: string[] = [];
  const rows: string[][] = [];
  for (const correction of process.env.BENCH_CORRECTIONS?.split(",") ?? ["max", "cluster", "tfce"]) {
    writeFileSync(asked, JSON.stringify(requestWith(correction)));
    const [, command] = await outputOf(
      [],
      COMMAND,
      "run",
      METHOD,
      file,
      "--request",
      asked,
      "--out",
      direct,
      ...TWO_THREADS,
    );
    const flags = ["--expose-gc", "--single-threaded-gc", `--max-old-space-size=${WORKER_MB}`];
    const [peak, job] = await outputOf(flags, new URL("job.ts", import.meta.url), METHOD, file, asked, ofJob);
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
    rows.push(row);
  }
  const columns = ["Correction", "Command: resident MB", "CPU s", "Job: live MB, with the app", "CPU s, with sampling"];
  return { text: table(columns, rows), faults };
}
