import { describe, expect, test } from "vitest";
import { runOnRecordings, sentRecordings } from "../../../core/index.ts";
import { findChannel } from "../../../core/signals/channels.ts";
import { expectUnreadable, namesOf, open, ramp, samplesOf, sourcesOf } from "./opening.ts";
import { cell, storedAs, writeMat } from "./writers/matlab.ts";

describe("LabChart", () => {
  const blocks = {
    data: ramp(18),
    datastart: [
      [1, 13],
      [9, 17],
    ],
    dataend: [
      [8, 16],
      [12, 18],
    ],
    samplerate: [
      [4, 4],
      [2, 2],
    ],
    titles: cell("Flex", "Force"),
    unittext: cell("V", "N"),
    unittextmap: [
      [1, 1],
      [2, 2],
    ],
    tickrate: [4, 4],
    com: [
      [-1, 1, 2, 1, 2],
      [-1, 2, 1, 1, 1],
    ],
    comtext: cell("stop", "go"),
  };

  test("channels are cut out of data, block by block", async () => {
    const recording = await open(writeMat(blocks));
    expect(await samplesOf(recording, "Flex")).toEqual([...ramp(8), ...ramp(4, 12)]);
    expect(await samplesOf(recording, "Force")).toEqual([8, 9, 10, 11, 16, 17]);
    expect(recording.channels[1]).toMatchObject({
      unit: "N",
      sampleRate: 2,
      segments: [
        { startSeconds: 0, samples: 4 },
        { startSeconds: 2, samples: 2 },
      ],
    });
    expect(recording.events).toEqual([
      { label: "go", seconds: 0.5 },
      { label: "stop", seconds: 2.25 },
    ]);
  });

  test("whole numbers are shifted, then scaled", async () => {
    const one = { data: storedAs("i2", [1, 2]), datastart: 1, dataend: 2, samplerate: 10 };
    expect(await samplesOf(await open(writeMat({ ...one, scaleunits: 0.5, scaleoffset: 3 })), 0)).toEqual([2, 2.5]);
  });

  test("a rate that changes between blocks spoils only its own channel", async () => {
    const recording = await open(writeMat({ ...blocks, samplerate: blocks.samplerate.with(1, [2, 8]) }));
    await expectUnreadable(samplesOf(recording, "Force"), /"Force" in block 2/);
    expect(await samplesOf(recording, "Flex")).toHaveLength(12);
  });
});

test("Spike2's whole numbers are scaled, its doubles are not, and its markers are events", async () => {
  const wave = { interval: 0.001, scale: 0.5, offset: 1, units: "mV", start: 10 };
  const recording = await open(
    writeMat({
      run_Ch1: { title: "EEG", ...wave, values: storedAs("i2", [2, 4, 6]) },
      run_Ch2: { title: "EMG", ...wave, start: 10.5, values: [2, 4, 6] },
      run_Ch3: { title: "Stim", resolution: 1e-6, times: [10.25, 11] },
      run_Ch31: { title: "Keyboard", resolution: 1e-6, times: [10.5], codes: storedAs("u1", [97, 0, 0, 0]) },
      mine: [7, 8],
    }),
  );
  expect(namesOf(recording)).toEqual(["EEG", "EMG", "mine"]);
  expect(await Promise.all([0, 1, 2].map((index) => samplesOf(recording, index)))).toEqual([
    [2, 3, 4],
    [2, 4, 6],
    [7, 8],
  ]);
  expect(recording.channels[1]).toMatchObject({ unit: "mV", sampleRate: 1000, segments: [{ startSeconds: 0.5 }] });
  expect(findChannel(recording, "run_Ch2.values", "x")).toBe(1);
  expect(recording.events.map(Object.values)).toEqual([
    ["Stim", 0.25],
    ["Keyboard/a", 0.5],
    ["Stim", 1],
  ]);
});

test("Spike2's channels that start at different times are paired on one clock", async () => {
  const wave = (title, start) => {
    const values = ramp(400).map((i) => Math.cos(2 * Math.PI * 7 * (start + i / 100)));
    return { title, interval: 0.01, start, values };
  };
  const recordings = await sentRecordings(sourcesOf(writeMat({ a: wave("EEG", 0), b: wave("EMG", 0.25) })));
  const request = { x: "EEG", y: "EMG", epochs: { seconds: 1 }, frequencies: [7] };
  expect((await runOnRecordings("coherence/estimate", request, { recordings })).phase).toEqual([expect.closeTo(0, 6)]);
});
