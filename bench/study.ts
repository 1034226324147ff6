// The memory of the command on a BIDS folder, which must not grow with the subjects' recordings.
import { linkSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeEdf } from "../simulations/example/edf.ts";
import { createRandom } from "../simulations/generators/random.ts";
import { COMMAND, COMMAND_MB, outputOf, SCALP_CHANNELS, TWO_THREADS } from "./command.ts";
import { type Report, table } from "./report.ts";

const [RATE, SECONDS] = [500, 300];
/** The other subjects' files are links to these, which spares the disk. Each is still read anew. */
const DISTINCT = 5;

const REQUEST = {
  channels: "all",
  epochs: { seconds: 1 },
  frequencies: { max: 40 },
  conditions: [
    { label: "early", epochs: { toSeconds: SECONDS / 2 } },
    { label: "late", epochs: { fromSeconds: SECONDS / 2 } },
  ],
  correction: "cluster",
};

export async function measureStudy(scratch: string): Promise<Report> {
  const { normal, integer } = createRandom("study benchmark");
  const noise = Float64Array.from({ length: 20 * RATE * SECONDS }, normal);
  const stretch = (): Float64Array => noise.subarray(integer(19 * RATE * SECONDS)).subarray(0, RATE * SECONDS);
  const files = Array.from({ length: DISTINCT }, (_, i) => {
    const [channels, file] = [
      SCALP_CHANNELS.map((label) => ({ label, range: 10, samples: stretch() })),
      join(scratch, `${i}.edf`),
    ];
    writeFileSync(file, writeEdf({ remark: "benchmark", sampleRate: RATE, channels, annotations: [] }));
    return file;
  });
  const [asked, out, faults] = [join(scratch, "request.json"), join(scratch, "answer.json"), [] as string[]];
  writeFileSync(asked, JSON.stringify(REQUEST));
  const rows: string[][] = [];
  for (const subjects of [10, 100]) {
    const study = join(scratch, `study-${subjects}`);
    for (let s = 0; s < subjects; s++) {
      const folder = join(study, `sub-${s}`, "eeg");
      mkdirSync(folder, { recursive: true });
      linkSync(files[s % DISTINCT], join(folder, `sub-${s}_task-rest_eeg.edf`));
    }
    const [, { maxRSS, userCPUTime }] = await outputOf(
      [],
      COMMAND,
      "run",
      "subjects/t",
      study,
      "--request",
      asked,
      "--out",
      out,
      ...TWO_THREADS,
    );
    const { n, channels } = JSON.parse(readFileSync(out, "utf8"));
    if (n[0] !== subjects || channels.length !== SCALP_CHANNELS.length)
      faults.push("The answer is not of the whole study.");
    if (maxRSS / 1024 > COMMAND_MB) faults.push(`${subjects} subjects took more than ${COMMAND_MB} MB.`);
    rows.push([subjects, maxRSS / 1024, userCPUTime / 1e6].map((value) => value.toFixed(0)));
  }
  return { text: table(["Subjects", "Resident MB", "CPU s"], rows), faults };
}
