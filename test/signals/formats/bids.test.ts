import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { diskRecordings } from "../../../cli/recordings.ts";
import { UNLIMITED } from "../../../core/budget.ts";
import { runOnRecordings, sentRecordings } from "../../../core/index.ts";
import { groupFiles } from "../../../core/signals/formats/open.ts";
import { expectUnreadable, open, ramp, sourcesOf, warningCodes } from "./opening.ts";
import { writeEdf } from "./writers/edf.ts";

const tsv = (...rows) => rows.map((row) => row.replaceAll(" ", "\t")).join("\n");
const signals = ["C3", "C4", "FDI", "Lamp"].map((label) => ({ label, values: ramp(40), perRecord: 10 }));
const annotations = [
  { label: "raw", seconds: 1 },
  { label: "BAD_blink", seconds: 2, duration: 0.5 },
];
const edf = writeEdf({ signals, annotations });
const STEM = "sub-01_task-rest";
const beside = (sidecars) =>
  open({
    [`${STEM}_eeg.edf`]: edf,
    ...Object.fromEntries(Object.entries(sidecars).map(([suffix, text]) => [`${STEM}_${suffix}`, text])),
  });
const labelsOf = ({ events }) => events.map(({ label }) => label);

test("channels.tsv gives kinds and bad marks, by name and in any order", async () => {
  const table = tsv("\ufeffname type status", "FDI EMG good", "Lamp TRIG n/a", "C4 EEG bad", "C3 EEG good");
  const { channels, warnings } = await beside({ "channels.tsv": table });
  expect(channels.map(({ kind, modality, bad }) => [kind, modality, bad])).toEqual([
    ["signal", "eeg", undefined],
    ["signal", "eeg", true],
    ["signal", "emg", undefined],
    ["marker", undefined, undefined],
  ]);
  expect(warnings).toEqual([]);
});

test("events.tsv takes the place of the file's events, but not of its bad stretches", async () => {
  const table = tsv("onset duration trial_type value", "3 n/a cue 2", "0.5 1.5 grip 7", "1 0 cue 1", "3.5 0 n/a 9");
  expect((await beside({ "events.tsv": table })).events).toEqual([
    { label: "grip", seconds: 0.5, durationSeconds: 1.5 },
    { label: "cue", seconds: 1, durationSeconds: 0 },
    { label: "cue/1", seconds: 1, durationSeconds: 0 },
    { label: "BAD_blink", seconds: 2, durationSeconds: 0.5 },
    { label: "cue", seconds: 3 },
    { label: "cue/2", seconds: 3 },
    { label: "9", seconds: 3.5, durationSeconds: 0 },
  ]);
});

test("an event that only the file has can still be named", async () => {
  const sent = async (files) => ({ recordings: await sentRecordings(sourcesOf(files)) });
  const request = { x: "C3", epochs: { event: "raw", seconds: 0.8 } };
  const alone = await runOnRecordings("power/estimate", request, await sent({ "a.edf": edf }));
  const files = { "a.edf": edf, "events.tsv": tsv("onset trial_type", "3 cue") };
  expect((await runOnRecordings("power/estimate", request, await sent(files))).power).toEqual(alone.power);
});

test.each([
  ["CapTrak", ["C3 -6 1 5", "C4 6 1 5"]],
  ["CTF", ["C3 1 6 5", "C4 1 -6 5"]],
  ["Other", ["C3 1 6 5", "C4 1 -6 5"]],
  ["Other", ["C3 -6 1 5", "C4 6 1 5"]],
])("positions in the system %s come out towards the right ear, the nose and the top", async (system, rows) => {
  const { channels } = await beside({
    "electrodes.tsv": tsv("name x y z", ...rows, "FDI n/a n/a n/a"),
    "coordsystem.json": JSON.stringify({ EEGCoordinateSystem: system }),
  });
  expect(channels.map(({ position }) => position)).toEqual([[-6, 1, 5], [6, 1, 5], undefined, undefined]);
});

test("the JSON gives a rate where the file has none, and a sidecar that disagrees draws a warning", async () => {
  const json = '{"SamplingFrequency": 250}';
  expect((await open({ "a.csv": "x\n1\n2\n", "a_eeg.json": json })).channels[0].sampleRate).toBe(250);
  const recording = await beside({ "eeg.json": json, "channels.tsv": tsv("name status", "Oz bad") });
  expect(recording.channels[0].sampleRate).toBe(10);
  expect(warningCodes(recording)).toEqual(["sidecar-mismatch", "sidecar-mismatch"]);
});

test.each([
  [/no column "onset"/, { "events.tsv": "onset,duration\n1,2" }],
  [/"1,5" on line 2/, { "events.tsv": tsv("onset duration", "1,5 0") }],
  [/3 cells on line 2/, { "channels.tsv": tsv("name status", "C3 EEG bad") }],
  [/not valid JSON/, { "eeg.json": "{" }],
])("a faulty sidecar gets %s", (message, sidecars) => expectUnreadable(beside(sidecars), message));

test("each recording takes the sidecars whose entities it has", async () => {
  const events = tsv("onset", "1");
  const grouped = async (files) =>
    (await groupFiles(sourcesOf(files))).map((group) => group.map(({ name }) => name).join(" "));
  expect(
    await grouped({
      "sub-1_task-a_eeg.edf": edf,
      "sub-10_task-a_eeg.edf": edf,
      "sub-1_task-a_events.tsv": events,
      "task-a_eeg.json": "{}",
      "sub-2_task-a_events.tsv": events,
    }),
  ).toEqual([
    "sub-1_task-a_eeg.edf sub-1_task-a_events.tsv task-a_eeg.json",
    "sub-10_task-a_eeg.edf task-a_eeg.json",
    "sub-2_task-a_events.tsv",
  ]);
  expect(await grouped({ "a.edf": edf, "events.tsv": events })).toEqual(["a.edf events.tsv"]);
  expect(await grouped({ "a.edf": edf, "events.tsv": tsv("t marker", "0 1") })).toEqual(["a.edf", "events.tsv"]);
});

test("the command finds sidecars beside the file and above it, and prefers one that it is given", async () => {
  const root = mkdtempSync(join(tmpdir(), "bids-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const main = `sub-01/eeg/${STEM}_eeg.edf`;
  const files = {
    [main]: edf,
    [`sub-01/eeg/${STEM}_events.tsv`]: tsv("onset trial_type", "1 near"),
    "sub-01/eeg/sub-01_task-grip_channels.tsv": tsv("name status", "C3 bad"),
    "task-rest_events.tsv": tsv("onset trial_type", "1 far"),
    "task-rest_channels.tsv": tsv("name status", "C4 bad"),
    "mine/events.tsv": tsv("onset trial_type", "1 mine"),
  };
  for (const [path, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), contents);
  }
  const opened = async (...paths) =>
    (await diskRecordings(paths.map((path) => join(root, path)))).open(join(root, main), {}, UNLIMITED);
  for (const recording of [await opened(main), await opened(), await opened(main, "task-rest_channels.tsv")]) {
    expect(labelsOf(recording)).toEqual(["near", "BAD_blink"]);
    expect(recording.channels.filter(({ bad }) => bad).map(({ name }) => name)).toEqual(["C4"]);
  }
  expect(labelsOf(await opened(main, "mine/events.tsv"))).toEqual(["mine", "BAD_blink"]);
});
