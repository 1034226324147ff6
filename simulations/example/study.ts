// A simulated study, as a BIDS folder. In a memory task theta rises over the frontal midline and alpha falls at the
// back of the head. Subjects differ in the size of each rhythm and of each change, and age has no effect.
import { createRandom } from "../generators/random.ts";
import { writeEdf } from "./edf.ts";
import { atElectrodes, type Source, TEN_TWENTY } from "./head.ts";
import { noisePair } from "./noise-pair.ts";

const SUBJECTS = Array.from({ length: 12 }, (_, i) => `sub-${String(i + 1).padStart(2, "0")}`);
const TASKS = ["rest", "memory"];
/** Short and slow, to keep the folder under a megabyte. */
const SIZE = { sampleRate: 64, seconds: 12 };
/** `size` is in µV at rest, and `changeDb` is the population's mean change in the task. */
const RHYTHMS = [
  { hertz: 6, under: ["Fz"], size: 8, changeDb: 4 },
  { hertz: 10, under: ["O1", "O2"], size: 14, changeDb: -5 },
];
/** The standard deviation between subjects, of a rhythm's size and of its change. */
const BETWEEN_SUBJECTS_DB = 2;

function recording(subject: string, task: string): Uint8Array {
  const background = TEN_TWENTY.map((under) => ({
    under,
    spread: 0.4,
    samples: noisePair(SIZE, ["study", subject, task, under], { sd: 8, exponent: 1 })[0],
  }));
  const rhythms = RHYTHMS.flatMap(({ hertz, under, size, changeDb }): Source[] => {
    const own = createRandom("study", subject, `${hertz} Hz`);
    const [restDb, ownChangeDb] = [0, changeDb].map((mean) => mean + BETWEEN_SUBJECTS_DB * own.normal());
    const gain = size * 10 ** ((restDb + (task === "memory" ? ownChangeDb : 0)) / 20);
    const rhythm = { hertz, widthHz: 0.8, height: 1e4 };
    const sides = noisePair(SIZE, ["study", subject, task, `${hertz} Hz`], { rhythm });
    return under.map((name, side) => ({ under: name, spread: 0.5, samples: sides[side].map((value) => gain * value) }));
  });
  return writeEdf({
    remark: "SIMULATED data, from no person",
    sampleRate: SIZE.sampleRate,
    channels: atElectrodes([...background, ...rhythms]),
    annotations: [],
  });
}

const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

/** By their paths in the folder. */
export function studyFiles(): Record<string, Uint8Array | string> {
  const participants = SUBJECTS.map((subject) => `${subject}\t${20 + createRandom("study", subject).integer(50)}\n`);
  const sidecar = (task: string): string =>
    json({
      TaskName: task,
      SamplingFrequency: SIZE.sampleRate,
      EEGReference: "none: simulated",
      PowerLineFrequency: "n/a",
      SoftwareFilters: "n/a",
    });
  return Object.fromEntries([
    [
      "README",
      "SIMULATED data, from no person. `npm run example` makes this folder from simulations/example/study.ts.\n",
    ],
    ["dataset_description.json", json({ Name: "A simulated memory study", BIDSVersion: "1.9.0", License: "MIT" })],
    ["participants.tsv", `participant_id\tage\n${participants.join("")}`],
    ...TASKS.flatMap((task) => [
      [`task-${task}_eeg.json`, sidecar(task)],
      ...SUBJECTS.map((subject) => [`${subject}/eeg/${subject}_task-${task}_eeg.edf`, recording(subject, task)]),
    ]),
  ]);
}
