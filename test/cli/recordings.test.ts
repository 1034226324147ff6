import { open } from "node:fs/promises";
import { expect, test, vi } from "vitest";
import { CHUNK_BYTES } from "../../core/signals/formats/binary/ranges.ts";
import { writeBrainVision } from "../signals/formats/writers/brainvision.ts";
import { writeEeglab } from "../signals/formats/writers/matlab.ts";
import { edfFile, POWER_OF_E1, relativeToTruth } from "../worker/sample-files.ts";
import { folderWith, GRIP, specstat } from "./command-line.ts";

const cosine = (amplitude) => ({
  Cz: Array.from({ length: 400 }, (_, t) => amplitude * [1, 0, -1, 0][t % 4] + (t % 3)),
});
const brainVision = (amplitude, stem = "run") =>
  writeBrainVision({ channels: cosine(amplitude), stem, sampleRate: 100 });
const within = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`${folder}/${name}`, bytes]));

const POWER =
  "run power/estimate --x Cz --epochs.seconds 1 --frequencies 25 --transform.taper rectangular --format json";
async function amplitudeIn(...args) {
  const { out, err } = await specstat(POWER, args);
  return out ? Math.round(Math.sqrt(2 * JSON.parse(out).power[0])) : err;
}

test("a header finds its files, among those of others and whichever are named", async () => {
  const set = writeEeglab({ channels: cosine(300), stem: "c", fdt: true });
  const path = folderWith({ ...brainVision(100, "a"), ...brainVision(200, "b"), ...set });
  expect(await amplitudeIn(path("a.vhdr"))).toBe(100);
  expect(await amplitudeIn(path("b.eeg"), path("b.vhdr"), path("b.vmrk"), path("b.vhdr"))).toBe(200);
  expect(await amplitudeIn(path("c.set"))).toBe(300);
});

test("a header finds files that were renamed with it, that kept their names, or that are named in another folder", async () => {
  const [header, data, markers] = Object.values(brainVision(100));
  const path = folderWith({
    ...within("together", { "new.vhdr": header, "new.eeg": data, "new.vmrk": markers }),
    ...within("alone", { "new.vhdr": header, "RUN.EEG": data }),
    ...{ "headers/run.vhdr": header, "data/run.eeg": data },
  });
  expect(await amplitudeIn(path("together/new.vhdr"))).toBe(100);
  expect(await amplitudeIn(path("alone/new.vhdr"))).toBe(100);
  expect(await amplitudeIn(path("headers/run.vhdr"), path("data/run.eeg"))).toBe(100);
});

test("another participant's data never stand in for a missing file", async () => {
  const lone = { "run.vhdr": brainVision(100)["run.vhdr"], "other.eeg": brainVision(300)["run.eeg"] };
  const path = folderWith({ ...within("one", lone), ...within("two", brainVision(200)) });
  const all = ["one/run.vhdr", "two/run.vhdr", "two/run.eeg"].map(path);
  expect(await amplitudeIn(all[0])).toContain('needs "run.eeg"');
  expect(await amplitudeIn(...all, "--recording", all[0])).toContain('needs "run.eeg"');
});

test("a request names a file by its path, or by its name if that tells which", async () => {
  const path = folderWith({ ...within("one", brainVision(100)), ...within("two", brainVision(200)) });
  const [one, two] = [path("one/run.vhdr"), path("two/run.vhdr")];
  expect(await amplitudeIn(one, two, "--recording", two)).toBe(200);
  expect(await amplitudeIn("--recording", two)).toBe(200);
  expect(await amplitudeIn(one, GRIP, "--recording", "run.vhdr")).toBe(100);
  expect(await amplitudeIn(one, two, "--recording", "run.vhdr")).toContain("Give its path");
  expect(await amplitudeIn(one, two)).toContain("Several files");
  expect((await specstat(POWER, [one, two, "--recording", two])).err).toMatch(/unused-file.*one/);
});

test("a large file is read a chunk at a time", async () => {
  const path = folderWith({ "long.edf": await edfFile(600, 32).bytes(), "r.json": JSON.stringify(POWER_OF_E1) });
  const handle = await open(GRIP);
  const read = vi.spyOn(Object.getPrototypeOf(handle), "read");
  await handle.close();
  const { out } = await specstat("run power/estimate --format json", [path("long.edf"), "--request", path("r.json")]);
  const lengths = read.mock.calls.map(([, , length]) => length);
  read.mockRestore();
  expect(relativeToTruth(JSON.parse(out))).toBeCloseTo(1, 3);
  expect(lengths.reduce((sum, length) => sum + length)).toBeGreaterThan(2 * CHUNK_BYTES);
  expect(Math.max(...lengths)).toBeLessThanOrEqual(CHUNK_BYTES);
});

test("inspect lists channels and events, and passes no control character to the terminal", async () => {
  const { out } = await specstat("inspect", [GRIP]);
  expect(out).toMatch(/FDI +signal +uV +250 +37500 +150 +continuous/);
  expect(out).toMatch(/grip +50 +1, 4, 7, …/);
  const path = folderWith(writeBrainVision({ channels: { "C\x1b[2Jz": [1, 2] } }));
  expect((await specstat("inspect", [path("run.vhdr")])).out).toContain("C [2Jz");
  const lines = (await specstat("inspect --format json", [GRIP, path("run.vhdr")])).out.trim().split("\n");
  expect(lines.map((line) => JSON.parse(line).format)).toEqual(["edf", "brainvision"]);
});

test("inspect shows durations, bad stretches, and the codes of a marker column", async () => {
  const markers = ["Comment,rest,1,200,0", "Bad Interval,Userdefined,301,50,0"];
  const Trigger = Array.from({ length: 400 }, (_, t) => (t % 200 === 100 ? 7 : 0));
  const path = folderWith(writeBrainVision({ channels: { ...cosine(1), Trigger }, sampleRate: 100, markers }));
  const { out } = await specstat("inspect", [path("run.vhdr")]);
  expect(out).toMatch(/Comment\/rest +1 +0 +2 s/);
  expect(out).toMatch(/7 +Trigger +2 +1, 3 /);
  expect(out).toMatch(/Bad stretch .*\n *Bad Interval\/Userdefined +1 +3 +0.5 s/);
});
