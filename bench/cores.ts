// The command on one thread and on every core, by the clock, and whether the answers are the same.
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { writeEdf } from "../simulations/example/edf.ts";
import { COMMAND, outputOf, SCALP_CHANNELS } from "./command.ts";
import { figure, type Report, table } from "./report.ts";
import { noiseByChannel } from "./signals.ts";

const [RATE, SECONDS] = [250, 200];
const WAVELETS = { channels: "all", transform: { type: "morlet", stepSeconds: 0.2 }, frequencies: { min: 8, max: 37 } };
const halves = (seconds: number): object[] => [
  { label: "early", epochs: { seconds, toSeconds: SECONDS / 2 } },
  { label: "late", epochs: { seconds, fromSeconds: SECONDS / 2 } },
];

/** Each subject leaves out another epoch of the one recording, which is still read anew. */
const casesOn = (recording: string): [work: string, method: string, request: object][] => [
  [
    "Spatial signed rank, all pairs of 64 channels, 100 epochs, 80 bins",
    "coherence/spatial-signed-rank",
    { recording, pairs: "all", epochs: { seconds: 2 }, frequencies: { max: 40 } },
  ],
  [
    "TFCE, 50 against 50 epochs, 64 × 30 × 10 cells, 4,999 draws",
    "power-difference/t",
    { ...WAVELETS, recording, groups: halves(2), correction: "tfce", resamples: 4999 },
  ],
  [
    "`subjects/t`, 30 subjects of 100 epochs, the same cells",
    "subjects/t",
    {
      ...WAVELETS,
      conditions: halves(2),
      subjects: Array.from({ length: 30 }, (_, s) => ({ recording, epochs: { exclude: [s] } })),
    },
  ],
];

export function measureCores(scratch: string): Report {
  const [file, asked, out] = ["scalp.edf", "request.json", "answer.json"].map((name) => join(scratch, name));
  const [samples] = noiseByChannel([1, SCALP_CHANNELS.length, RATE * SECONDS]);
  const channels = SCALP_CHANNELS.map((label, i) => ({ label, range: 10, samples: samples[i] }));
  writeFileSync(file, writeEdf({ remark: "benchmark", sampleRate: RATE, channels, annotations: [] }));
  const [cores, faults] = [availableParallelism(), [] as string[]];
  const rows = casesOn(file).map(([work, method, request]) => {
    writeFileSync(asked, JSON.stringify(request));
    const [one, all] = [1, cores].map((threads) => {
      const started = performance.now();
      const flags = ["--request", asked, "--out", out, "--threads", `${threads}`];
      const [, { maxRSS }] = outputOf([], COMMAND, "run", method, ...flags);
      return { seconds: (performance.now() - started) / 1000, mb: maxRSS / 1024, answer: readFileSync(out) };
    });
    if (!one.answer.equals(all.answer)) faults.push(`${work}: the answer depends on the number of threads.`);
    const row = [
      work,
      ...[one, all].map(({ seconds }) => figure(seconds)),
      `**${figure(one.seconds / all.seconds)}×**`,
      [one, all].map(({ mb }) => mb.toFixed(0)).join(", "),
    ];
    console.error(row.join(" "));
    return row;
  });
  return { text: table(["Work", "1 thread, s", `${cores} threads, s`, "Gain", "Resident MB"], rows), faults };
}
