// The built command on one thread and on every core, by the clock, and whether the answers are the same.
import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { writeEdf } from "../simulations/example/edf.ts";
import { outputOf, SCALP_CHANNELS } from "./command.ts";
import { figure, type Report, table } from "./report.ts";
import { noiseByChannel } from "./signals.ts";

const [BUILD, BUILT] = ["../scripts/build-package.ts", "../dist/cli.js"].map((path) => new URL(path, import.meta.url));
const [RATE, SECONDS] = [250, 200];
const WAVELETS = { channels: "all", transform: { type: "morlet", stepSeconds: 0.2 }, frequencies: { min: 8, max: 37 } };
const halves = (seconds: number): object[] => [
  { label: "early", epochs: { seconds, toSeconds: SECONDS / 2 } },
  { label: "late", epochs: { seconds, fromSeconds: SECONDS / 2 } },
];

/** Each subject leaves out other epochs of the one recording, which is still read anew. */
const casesOn = (recording: string): [work: string, method: string, request: object][] => [
  [
    "Spatial signed rank, all pairs of 64 channels, 200 epochs, 80 bins",
    "coherence/spatial-signed-rank",
    { recording, pairs: "all", epochs: { seconds: 1 }, frequencies: { max: 80 } },
  ],
  [
    "TFCE, 50 against 50 epochs, 64 × 30 × 10 cells, 9,999 draws that relabel them",
    "power-difference/t",
    { ...WAVELETS, recording, groups: halves(2), correction: "tfce", pMethod: "permutation", resamples: 9999 },
  ],
  [
    "The same in blocks of time, 4,999 draws",
    "power-difference/t",
    { ...WAVELETS, recording, groups: halves(2), correction: "tfce", resamples: 4999 },
  ],
  [
    "`subjects/t`, 150 subjects of 100 epochs, the same cells",
    "subjects/t",
    {
      ...WAVELETS,
      conditions: halves(2),
      subjects: Array.from({ length: 150 }, (_, s) => ({
        recording,
        epochs: { exclude: [s % 30, 30 + Math.floor(s / 30)] },
      })),
    },
  ],
];

/** Seconds by the clock for this many copies of the command at once, and the first one's memory. */
async function timed(copies: number, args: (copy: number) => string[]): Promise<{ seconds: number; mb: number }> {
  const started = performance.now();
  const outputs = await Promise.all(Array.from({ length: copies }, (_, copy) => outputOf([], BUILT, ...args(copy))));
  return { seconds: (performance.now() - started) / 1000, mb: outputs[0][1].maxRSS / 1024 };
}

export async function measureCores(scratch: string): Promise<Report> {
  await outputOf([], BUILD);
  const [file, asked] = ["scalp.edf", "request.json"].map((name) => join(scratch, name));
  const [samples] = noiseByChannel([1, SCALP_CHANNELS.length, RATE * SECONDS]);
  const channels = SCALP_CHANNELS.map((label, i) => ({ label, range: 10, samples: samples[i] }));
  writeFileSync(file, writeEdf({ remark: "benchmark", sampleRate: RATE, channels, annotations: [] }));
  const [cores, faults, rows] = [availableParallelism(), [] as string[], [] as string[][]];
  for (const [work, method, request] of casesOn(file)) {
    writeFileSync(asked, JSON.stringify(request));
    const out = (threads: number, copy = 0): string => join(scratch, `answer-${threads}-${copy}.json`);
    const on = (threads: number) => (copy: number) => [
      "run",
      method,
      "--request",
      asked,
      "--out",
      out(threads, copy),
      "--threads",
      `${threads}`,
    ];
    const [one, all] = [await timed(1, on(1)), await timed(1, on(cores))];
    if (!readFileSync(out(1)).equals(readFileSync(out(cores))))
      faults.push(`${work}: the answer depends on the number of threads.`);
    // Cores that share a processor's units slow each other, which no program can help.
    const apart = await timed(cores, on(1));
    rows.push([
      work,
      ...[one, all].map(({ seconds }) => figure(seconds)),
      `**${figure(one.seconds / all.seconds)}×**`,
      `${figure((cores * one.seconds) / apart.seconds)}×`,
      [one, all].map(({ mb }) => mb.toFixed(0)).join(", "),
    ]);
    console.error(rows[rows.length - 1].join(" "));
  }
  const header = [
    "Work",
    "1 thread, s",
    `${cores} threads, s`,
    "Gain",
    `Gain of ${cores} separate runs`,
    "Resident MB",
  ];
  return { text: table(header, rows), faults };
}
