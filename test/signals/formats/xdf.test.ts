import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { expectUnreadable, namesOf, open, ramp, samplesOf, warningCodes } from "./opening.ts";
import { writeXdf } from "./writers/xdf.ts";

const eeg = (stamps, more) => ({ name: "Amp", rate: 100, samples: stamps.map((_, i) => [i, -i]), stamps, ...more });
const markers = (stamps, more) => ({ name: "Cue", type: "string", samples: stamps.map(() => ["go"]), stamps, ...more });
const jittered = (stamps, size) => {
  const random = seedrandom("xdf");
  return stamps.map((stamp) => stamp + size * (random() - 0.5));
};
const startsOf = ({ channels }) => channels[0].segments.map(({ startSeconds, samples }) => [startSeconds, samples]);

test.each(["i2", "i4", "f4", "f8"])("samples of %s are read whether or not each has a stamp", async (type) => {
  const stamps = ramp(300, 50, 0.01).map((stamp, i) => (i % 7 === 0 ? stamp : undefined));
  const recording = await open(writeXdf([eeg(stamps, { type })]));
  expect(recording.channels[1]).toMatchObject({ name: "1", sampleRate: 100, samples: 300, modality: "eeg" });
  expect(await samplesOf(recording, "0")).toEqual(ramp(300));
  expect(recording.warnings).toEqual([]);
});

test("markers from another computer fall on the right samples, through drift, a late measurement and a reset", async () => {
  // The sender's clock is 900 s ahead and gains 1 ms a second; after 40 s it starts again from 0.
  const sent = (time) => (time < 40 ? 900 + 1.001 * time : 1.001 * (time - 40));
  const offsets = ramp(16, 1, 5).map((time, i) => [sent(time), time - sent(time) + (i === 3 ? 0.2 : 0)]);
  const recording = await open(writeXdf([eeg(ramp(8000, 0, 0.01)), markers([3, 37, 45, 70].map(sent), { offsets })]));
  expect(recording.events.map(({ seconds }) => seconds)).toEqual(
    [3, 37, 45, 70].map((time) => expect.closeTo(time, 3)),
  );
});

test("an amplifier that is a little fast keeps its round rate, and events keep to its samples", async () => {
  const stamps = ramp(20000, 10, 0.009999);
  const recording = await open(writeXdf([eeg(jittered(stamps, 0.02)), markers([stamps[19000]])]));
  expect([recording.channels[0].sampleRate, recording.warnings]).toEqual([100, []]);
  expect(recording.events[0].seconds).toBeCloseTo(190, 2.7);
});

test("a rate far from the one claimed is used, with a warning", async () => {
  const recording = await open(writeXdf([eeg(ramp(500, 0, 1 / 80))]));
  expect(recording.channels[0].sampleRate).toBeCloseTo(80, 9);
  expect(recording.warnings[0].message).toMatch(/claims 100 Hz, but its stamps show 80 Hz/);
});

test.each([
  ["a pause", 30],
  ["a few lost packets", 0.24],
])("%s is a gap, and does not change the rate", async (_, lost) => {
  const stamps = [...ramp(3000, 0, 0.01), ...ramp(2000, 30 + lost, 0.01)];
  const recording = await open(writeXdf([eeg(jittered(stamps, 0.004))]));
  expect(recording.channels[0].sampleRate).toBe(100);
  expect(startsOf(recording)).toEqual([
    [0, 3000],
    [expect.closeTo(30 + lost, 3), 2000],
  ]);
  expect(warningCodes(recording)).toEqual(["time-gaps"]);
});

test("several streams keep their own names, kinds, positions and starts", async () => {
  const described = [
    "<label>C3</label><unit>microvolts</unit><location><X>-6</X><Y>0</Y><Z>5</Z></location>",
    "<label>Aux</label><type>EOG</type>",
  ];
  const emg = { name: "Arm", content: "EMG", described: ["<label>FDI</label>", "<label>Aux</label>"] };
  const codes = { name: "Codes", content: "Markers", type: "i4", samples: [[17]], stamps: [5.5] };
  const recording = await open(writeXdf([eeg(ramp(50, 4.5, 0.01), emg), codes, eeg(ramp(90, 5, 0.01), { described })]));
  expect(namesOf(recording)).toEqual(["FDI", "Arm.Aux", "C3", "Amp.Aux"]);
  expect(recording.channels.map(({ modality }) => modality)).toEqual(["emg", "emg", "eeg", "eog"]);
  expect(recording.channels[2]).toMatchObject({ unit: "µV", position: [-6, 0, 5] });
  expect(startsOf(recording)).toEqual([[expect.closeTo(-0.5, 9), 50]]);
  expect(recording.events).toEqual([{ label: "17", seconds: expect.closeTo(0.5, 9) }]);
  expect(JSON.stringify(recording)).not.toContain("Patient_Name");
});

test("markers that claim a rate are still events, and a sensor that claims none is still a signal", async () => {
  const codes = { name: "Codes", content: "Markers", rate: 100, samples: [[4], [4]], stamps: [1.5, 1.8] };
  const force = { name: "Force", content: "", samples: ramp(2500).map((i) => [i]), stamps: ramp(2500, 0, 0.002) };
  const recording = await open(writeXdf([eeg(ramp(500, 0, 0.01)), codes, force]));
  expect(recording.events).toEqual(codes.stamps.map((time) => ({ label: "4", seconds: expect.closeTo(time, 9) })));
  expect(recording.channels[2]).toMatchObject({ name: "Force.0", sampleRate: expect.closeTo(500, 6) });
});

test("a file whose recorder stopped abruptly gives its whole chunks", async () => {
  const recording = await open(writeXdf([eeg(ramp(120, 0, 0.01))]).subarray(0, -9));
  expect([recording.channels[0].samples, warningCodes(recording)]).toEqual([100, ["truncated-file"]]);
});

test("markers alone are no recording", () => expectUnreadable(open(writeXdf([markers([1])])), /no stream of signals/));
