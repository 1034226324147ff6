import { expect, test } from "vitest";
import { expectUnreadable, namesOf, open, ramp, samplesOf, warningCodes } from "./opening.ts";
import { block, buffer, epochs, numbers, text, writeFif } from "./writers/fif.ts";

const channels = [{ name: "Cz" }, { name: "STI 014", type: "stim", cal: 1 }];
const rows = (from, length = 10) => [ramp(length, from), ramp(length, -from, 0)];
const raw = (...tags) => block(102, ...tags);
const near = (values) => values.map((value) => expect.closeTo(value, 4));
const wave = (from) => ramp(100, from).map((i) => Math.sin(i * i));

test.each(["i2", "i4", "f4", "f8"])("buffers of %s are scaled by range and calibration, to µV", async (type) => {
  const data = raw(buffer(rows(0), type), buffer(rows(10), type), buffer(rows(20, 3), type));
  const recording = await open(writeFif({ channels: [{ name: "Cz", range: 0.5, cal: 4e-6 }, channels[1]], data }));
  expect(recording.channels).toEqual([
    { name: "Cz", kind: "signal", modality: "eeg", unit: "µV", sampleRate: 100, samples: 23 },
    { name: "STI 014", kind: "marker", unit: null, sampleRate: 100, samples: 23 },
  ]);
  expect(await samplesOf(recording, "Cz")).toEqual(near(ramp(23, 0, 2)));
  expect((await samplesOf(recording, "STI 014")).slice(19)).toEqual([-10, -20, -20, -20]);
});

test("times count from the first sample, and skips and joins are gaps", async () => {
  const data = raw(numbers(208, [290]), numbers(301, [1]), buffer(rows(0)), numbers(301, [2]), buffer(rows(10)));
  const annotations = [
    ["a:b", 3.02, 3.07],
    ["EDGE boundary", 3.34, 3.34],
  ];
  const { events, channels: found } = await open(writeFif({ channels, data, annotations }));
  expect(events[0]).toEqual({
    label: "a:b",
    seconds: expect.closeTo(0.02, 12),
    durationSeconds: expect.closeTo(0.05, 12),
  });
  expect(found[0].segments).toEqual([
    { startSeconds: 0, samples: 10 },
    { startSeconds: 0.3, samples: 4 },
    { startSeconds: 0.34, samples: 6 },
  ]);
});

test("channels have their long names, kinds, bad marks, and positions in the head's frame", async () => {
  const long = "First dorsal interosseous";
  const sensors = [
    { name: long, type: "emg" },
    { name: "MEG0111", type: "meg", position: [1, 2, 3] },
    { name: "C3", position: [-1, 0, 1] },
    { name: "Force", type: "misc" },
  ];
  const data = raw(buffer([...rows(0), ...rows(0)]));
  const toHead = [0, -1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 4];
  const recording = await open(writeFif({ channels: sensors, data, bads: [long], toHead }));
  expect(namesOf(recording)[0]).toBe(long);
  expect(recording.channels.map(({ modality, unit, bad, position }) => [modality, unit, bad, position])).toEqual([
    ["emg", "µV", true, undefined],
    ["meg", "T", undefined, [-2, 1, 7]],
    ["eeg", "µV", undefined, [-1, 0, 1]],
    ["other", "V", undefined, undefined],
  ]);
});

test("epochs are trials under their conditions' names, with the bad stretches that touch them", async () => {
  const events = [
    [100, 1],
    [200, 7],
  ];
  const data = epochs([rows(0), rows(10)], { first: -2, events, names: "a:left:1" });
  const annotations = [["BAD_blink", 2, 2.5]];
  const recording = await open(writeFif({ channels: [{ name: "Cz", range: 9 }, channels[1]], data, annotations }));
  expect(await samplesOf(recording, "Cz")).toEqual(near(ramp(20)));
  expect(recording.channels[0].trials).toBe(true);
  expect(recording.channels[0].segments[1]).toEqual({ startSeconds: -0.02, samples: 10, sourceSeconds: 1.98 });
  expect(recording.events).toEqual([
    { label: "a:left", seconds: 0, trial: 0 },
    { label: "7", seconds: 0, trial: 1 },
    { label: "BAD_blink", seconds: 0, durationSeconds: 0.5, trial: 1 },
  ]);
});

test.each([
  [40, 40, 0.4],
  [40, 500, undefined],
  [1, 1, undefined],
])("epochs said to lie %i samples apart that lie %i apart start at %s", async (said, truly, start) => {
  const events = [0, said].map((sample) => [sample, 1]);
  const data = epochs([[wave(0)], [wave(truly)]], { events });
  const recording = await open(writeFif({ channels: [channels[0]], data }));
  expect(recording.channels[0].segments[1].sourceSeconds).toBe(start);
});

test("what is left undone draws a warning: projectors, a next part, a missing end", async () => {
  const more = [block(314, numbers(3560, [0])), block(118, numbers(115, [2]), text(118, "/Patient_Name/b-1.fif"))];
  const whole = writeFif({ channels, data: raw(buffer(rows(0)), buffer(rows(10))), more });
  const recording = await open(whole.subarray(0, -50));
  expect(warningCodes(recording)).toEqual(["truncated-file", "unread-data", "unprocessed-data"]);
  expect(recording.channels[0].samples).toBe(10);
  expect(JSON.stringify(recording)).not.toContain("Patient_Name");
});

test("averages are refused", () => expectUnreadable(open(writeFif({ channels, data: block(104) })), /holds averages/));
