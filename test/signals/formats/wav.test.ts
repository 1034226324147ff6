import { expect, test } from "vitest";
import { expectUnreadable, open, samplesOf, warningCodes } from "./opening.ts";
import { writeWav } from "./writers/wav.ts";

const wave = [-1, -0.25, 0, 0.5];

test.each([
  ["u1", 128, 128],
  ["i2", 2 ** 15, 0],
  ["i3", 2 ** 23, 0],
  ["i4", 2 ** 31, 0],
  ["f4", 1, 0],
  ["f8", 1, 0],
])("%s has a full scale of 1", async (type, scale, middle) => {
  for (const extensible of [false, true]) {
    const channels = [wave.toReversed(), wave].map((row) => row.map((value) => value * scale + middle));
    const recording = await open(writeWav({ channels, type, extensible, sampleRate: 44100 }));
    expect(await samplesOf(recording, "1")).toEqual(wave);
    expect(recording.channels[1].sampleRate).toBe(44100);
  }
});

test("a cut file is read up to the cut, with a warning", async () => {
  const recording = await open(writeWav({ channels: [wave, wave], type: "f4" }).subarray(0, -3));
  expect(await samplesOf(recording, "0")).toEqual(wave.slice(0, 3));
  expect(warningCodes(recording)).toEqual(["truncated-file"]);
});

test("µ-law is refused", () =>
  expectUnreadable(open(writeWav({ channels: [[1, 2]], type: "u1", coding: 7 })), /Save it as PCM/));

test("RF64 ends where its ds64 chunk says, before a trailing chunk", async () => {
  const plain = writeWav({ channels: [wave], type: "f4" });
  plain.writeUInt32LE(0xffffffff, plain.indexOf("data") + 4);
  const sizes = Buffer.from(`ds64\x1c${"\0".repeat(31)}`, "latin1");
  sizes.writeBigUInt64LE(16n, 16);
  const parts = ["RF64\xff\xff\xff\xffWAVE", sizes, plain.subarray(12), "LIST\x04\0\0\0INFO"];
  expect(await samplesOf(await open(Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")))), 0)).toEqual(wave);
});
