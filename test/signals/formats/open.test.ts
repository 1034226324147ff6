import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { groupFiles } from "../../../core/signals/formats/open.ts";
import { expectUnreadable, open, ramp, samplesOf, sourcesOf } from "./opening.ts";
import { writeBrainVision } from "./writers/brainvision.ts";
import { writeEdf } from "./writers/edf.ts";
import { writeEeglab } from "./writers/matlab.ts";
import { pack } from "./writers/numbers.ts";

const channels = { Cz: ramp(20) };
const [header, data, markers] = Object.values(writeBrainVision({ channels }));
const table = "x\n1\n2\n";
const binary = (start) => Buffer.from(start.padEnd(600, "\0"), "latin1");
const grouped = async (files) =>
  (await groupFiles(sourcesOf(files))).map((group) => group.map(({ name }) => name).join(" "));

test("files are grouped by the names in their headers, in whatever order they come", async () => {
  const set = writeEeglab({ channels, stem: "a", fdt: true });
  const files = {
    "run.vmrk": markers,
    "a.fdt": set["a.fdt"],
    "run.csv": table,
    "RUN.EEG": data,
    "z.vhdr": header,
    "b.set": set["a.set"],
  };
  expect(await grouped(files)).toEqual(["run.csv", "z.vhdr RUN.EEG run.vmrk", "b.set a.fdt"]);
});

test("a renamed copy keeps its own files beside the original", async () => {
  const files = {
    "b.vhdr": header,
    "b.eeg": data,
    "b.vmrk": markers,
    "run.vhdr": header,
    "run.eeg": data,
    "run.vmrk": markers,
  };
  expect(await grouped(files)).toEqual(["b.vhdr b.eeg b.vmrk", "run.vhdr run.eeg run.vmrk"]);
});

test("files that have lost their names are grouped when there is only one way", async () => {
  expect(await grouped({ a: data, b: markers, c: header, d: table })).toEqual(["c a b", "d"]);
  expect(await grouped({ a: data, b: data, c: header })).toEqual(["a", "b", "c"]);
});

test("a missing companion is named, and a table is not taken for it", async () => {
  await expectUnreadable(open({ "run.vhdr": header, "run.csv": table }), /needs "run.eeg"/);
  await expectUnreadable(
    open(writeEeglab({ channels, stem: "C:\\Patient_Name\\a", fdt: true })["C:\\Patient_Name\\a.set"]),
    /^"upload" needs "a.fdt"/,
  );
  expect((await open({ "run.vhdr": header, "run.eeg": data })).warnings[0].message).toContain(
    '"run.vmrk" was not sent',
  );
});

test("content decides the format, not the extension", async () => {
  expect((await open({ "a.csv": writeEdf({ signals: [{ label: "x", values: [1], perRecord: 1 }] }) })).format).toBe(
    "edf",
  );
  expect(await samplesOf(await open({ "a.edf": "0       5.5\n1       6.5\n2       7.5\n" }), "1")).toEqual([
    5.5, 6.5, 7.5,
  ]);
});

test.each([
  [/is empty/, ""],
  [/gzip. Unpack/, gzipSync(table)],
  [/zip archive. Unpack/, zipSync({ "a.csv": Buffer.from(table) })],
  [/spreadsheet .* Save it as .xlsx or CSV/, zipSync({ "content.xml": Buffer.from(table) })],
  [/a GDF file. Read it with MNE/, binary("GDF 2.20")],
  [/a C3D file. Export/, binary(`\x02P${"\0".repeat(513)}T`)],
  [/an NWB file. Read/, binary("\x89HDF\r\n\x1a\n\0nwb_version")],
  [/an HDF5 file that MATLAB did not save/, binary("\x89HDF\r\n\x1a\n")],
  [/CNT file. Read it with MNE/, binary("Version 3.0")],
  [/CNT file. Read it with MNE/, binary("RIFF\0\0\0\0CNT ")],
  [/CNT file. Read it with MNE/, { "a.CNT": data }],
  [/AcqKnowledge .* save it as text/, binary("\0\0\0\0\0\x84\0\0\x48\x36\0\x03")],
  [/MATLAB v4 file. Load it/, Buffer.concat([pack([0, 1, 2, 0, 2], "i4"), Buffer.from("x\0"), pack([1, 2], "f8")])],
  [/is JSON/, '{"x": [1, 2]}'],
  [/with its .vhdr/, markers],
  [/not in a format that specstat reads/, data],
])("a file that is not read gets %s", (message, contents) => expectUnreadable(open(contents), message));
