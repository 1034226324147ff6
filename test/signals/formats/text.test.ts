import { describe, expect, test } from "vitest";
import { createBudget, UNLIMITED } from "../../../core/budget.ts";
import { expectUnreadable, namesOf, open, ramp, samplesOf, warningCodes } from "./opening.ts";

const x = ramp(40).map((i) => ((i * 37) % 23) * 111.25 - 1200.5);
const rows = x.map((value, i) => `${(i * 0.004).toFixed(3)},${value},${i % 7}`);
const clean = ["time,Fp1 é,y", ...rows].join("\n");
const german = clean.replaceAll(",", ";").replaceAll(".", ",");
const body = rows.join("\n");
const column = async (text, name, options) => samplesOf(await open(text, options), name);

test.each(
  Object.entries({
    clean,
    tabs: clean.replaceAll(",", "\t"),
    "semicolons and decimal commas": german,
    "tabs and decimal commas": german.replaceAll(";", "\t"),
    "quoted decimal commas": german.replace(/[^;\n]+/g, '"$&"').replaceAll(";", ","),
    "grouped thousands": german.replace(/(\d)(\d{3}(?:,\d+)?;)/g, "$1.$2"),
    "aligned columns": `time "Fp1 é" y\n${body.replace(/^|,/gm, "   ")}`,
    "padded commas": clean.replaceAll(",", ",\t"),
    "a delimiter after each row": `${clean}\n`.replaceAll("\n", ",\n"),
    CRLF: clean.replaceAll("\n", "\r\n"),
    CR: clean.replaceAll("\n", "\r"),
    "a byte-order mark": `\ufeff${clean}`,
    "UTF-16": Buffer.from(`\ufeff${clean}`, "utf16le"),
    "UTF-16, big-endian and unmarked": Buffer.from(clean, "utf16le").swap16(),
    "Windows-1252": Buffer.from(clean, "latin1"),
    "decomposed accents": clean.normalize("NFD"),
    "true minus signs": clean.replaceAll("-", "−"),
    titles: `sep=,\nGrip study,,\nSubject,12\n\n${clean}`,
    comments: `# exported\n${clean.replace("\n0.020", "\n# pause\n0.020")}\n# end`,
    "a header in a comment": `# exported\n# ${clean}`,
    "a units row": `time,Fp1 é,y\ns,µV,-\n${body}`,
    "a units row of dashes": `time,Fp1 é,y\n-,-,-\n${body}`,
    "milliseconds by the units row": `time,Fp1 é,y\n(ms),,\n${body.replace(/^0\./gm, "")}`,
    "times of day": clean.replace(/^0\./gm, "2019-03-14 09:41:27."),
    "pandas' durations": clean.replace(/^0\./gm, "0 days 00:00:00."),
    "durations from before 0": clean.replace(/^0\./gm, "-1 days +23:59:59."),
    "MATLAB's durations": clean.replace(/^0\.(\d+)/gm, "$1 ms"),
    "MATLAB's dates": clean.replace(/^0\./gm, "14-Mar-2019 09:41:27."),
    "minutes and seconds": clean.replace(/^0\./gm, "59:07."),
    "brackets for a minus": clean.replace(/-([\d.]+)/g, "($1)"),
    "empty rows": `\n${clean.replace("\n0.020", "\n\n,,\n0.020")}\n\n,,\n`,
    "a row of totals": `${clean}\nTotal,5,6`,
    "a last row cut short": `${clean}\n0.160,1`,
  }),
)("a table saved with %s gives the same samples and rate", async (_, text) => {
  const recording = await open(text);
  expect(namesOf(recording)).toEqual(["time", "Fp1 é", "y"]);
  expect(recording.channels[1]).toMatchObject({ kind: "signal", sampleRate: 250, samples: 40 });
  expect(recording.channels[1].segments).toBeUndefined();
  expect(await samplesOf(recording, "Fp1 é")).toEqual(x);
});

describe("headers", () => {
  test.each([
    ["none", body, "1"],
    ["none, under a title", `My recording\n${body}`, "1"],
    ["pandas' numbers", `0,1,2\n${body}`, "1"],
    ["numbers from 1", `1,2,3\n${body}`, "2"],
    ["pandas' numbers and index", `,0\n${x.map((value, i) => `${i},${value}`).join("\n")}`, "0"],
    ["R's, with row names", `"a" "b"\n${x.map((value, i) => `"${i + 1}" ${value} 0`).join("\n")}`, "a"],
    ["a line break in a name", `t,"left\nhand",y\n${body}`, "left hand"],
    ["one column", `EMG\n${x.join("\n")}`, "EMG"],
    ["one column of decimal commas", `EMG\n${x.join("\n").replaceAll(".", ",")}`, "EMG"],
    ["none, with time along the rows", `${x.toReversed()}\n${x}`, "1"],
    ["a name before each row", `Cz,${x}\nOz,${x.toReversed()}`, "Cz"],
  ])("%s", async (_, text, name) => expect(await column(text, name)).toEqual(x));
});

describe("doubt is settled by an option", () => {
  test.each([
    ["a;b\n987;1\n1.234;2\n", "a", /"1.234" on line 3/, "decimal", ",", [987, 1234]],
    ["a\tb\n987\t1\n1,234\t2\n", "a", /"1,234" on line 3/, "decimal", ",", [987, 1.234]],
    ["1,5\n2,25\n3,5\n", "0", /either two columns or one/, "decimal", ",", [1.5, 2.25, 3.5]],
    ["0,1\n0.5,0.25\n1.5,2.5\n", "0", /line 1 that may be either names or samples/, "header", true, [0.5, 1.5]],
  ])("%j", async (text, name, message, option, value, samples) => {
    await expectUnreadable(column(text, name), message, `read.${option}`);
    expect(await column(text, name, { [option]: value })).toEqual(samples);
  });

  test("a code page is assumed aloud", async () => {
    const bytes = Buffer.from("\xd1\xe8\xeb\xe0\n1\n2", "latin1");
    expect(warningCodes(await open(bytes))).toEqual(["assumed-encoding"]);
    expect(namesOf(await open(bytes, { encoding: "windows-1251" }))).toEqual(["Сила"]);
    await expectUnreadable(open(bytes, { encoding: "morse" }), /"morse"/, "read.encoding");
  });
});

describe("faulty cells and rows", () => {
  const withLine = (line, text) =>
    clean
      .split("\n")
      .with(line - 1, text)
      .join("\n");

  test("empty, NaN and NA are missing", async () => {
    expect(await column("a,b\n1,1\n,2\nNaN,3\nNA,4\n5,5\n6,6", "a")).toEqual([
      1,
      Number.NaN,
      Number.NaN,
      Number.NaN,
      5,
      6,
    ]);
  });

  test.each([2, 30, 41])("a word on line %i spoils only its own column", async (line) => {
    const text = withLine(line, rows[line - 2].replace(/,.*,/, ",0x10,"));
    await expectUnreadable(column(text, "Fp1 é"), new RegExp(`"0x10" on line ${line},`));
    expect(await column(text, "y")).toHaveLength(40);
  });

  test.each([
    [withLine(2, "0.000,1"), /2 cells on line 2/, "file"],
    [withLine(9, "0.028,1"), /2 cells on line 9/, "file"],
    [withLine(9, "0.028,1,5,0"), /4 cells on line 9/, "file"],
    [withLine(9, '0.028,"1,0'), /quotation mark on line 9/, "file"],
    [withLine(9, '0.028,"1,234",0'), /"1,234" on line 9/, "read.decimal"],
    ["a,b\n1,5,2,5\n3,5,4,5", /2 names on line 1 and 4 cells on line 2/, "read.header"],
    [`0.5,#DIV/0!,1\n${body}`, /line 1 that may be either/, "read.header"],
    ["a,b\n", /no rows of numbers/, "file"],
  ])("case %# names its line", (text, message, field) => expectUnreadable(column(text, "Fp1 é"), message, field));

  test("a sparse last column may be left off", async () => {
    const recording = await open("x,Trigger\n1.5\n2.5,7\n3.5\n4.5\n5.5");
    expect(recording.channels[1].kind).toBe("marker");
    expect(await samplesOf(recording, "Trigger")).toEqual([Number.NaN, 7, Number.NaN, Number.NaN, Number.NaN]);
  });

  test.each([
    ["a\n1\n\n3\n4\n\n", [1, Number.NaN, 3, 4], ["empty-rows"]],
    ["a\n\n1\n\n3\n\n4\n", [1, 3, 4], []],
    ["a,b\n1.5,1\n,\n3,1\n", [1.5, Number.NaN, 3], ["empty-rows"]],
    ["a,b\n1.5,1\n\n3,1\n", [1.5, 3], ["empty-rows"]],
  ])("with no clock, an empty row never shifts time in silence: %j", async (text, samples, warnings) => {
    expect(await column(text, "a")).toEqual(samples);
    expect(warningCodes(await open(text))).toEqual(warnings);
  });
});

test("a table with no time opens, and any column gives labels", async () => {
  const recording = await open(
    '"id","time","note","re"\n1,1,"a, ""b""",0.5\n1,2,"two\nlines",0.25\n2,1,c,1\n2,2,c,2\n',
  );
  expect([recording.rateFrom, recording.channels[2].kind]).toEqual(["nowhere", "text"]);
  expect(await recording.readLabels(2, UNLIMITED)).toEqual(['a, "b"', "two lines", "c", "c"]);
  expect(await recording.readLabels(0, UNLIMITED)).toEqual(["1", "1", "2", "2"]);
});

test("a space that does not break, or a mark that does not show, makes no new label", async () => {
  const recording = await open("id,re\nlow gain,1\nlow\u00a0gain,2\nlow gain\u200b,3");
  expect(new Set(await recording.readLabels(0, UNLIMITED))).toEqual(new Set(["low gain"]));
});

test("an index of durations needs no name", async () => {
  const { channels } = await open(clean.replace("time", "").replace(/^0\./gm, "0 days 00:00:00."));
  expect(channels[1].sampleRate).toBe(250);
});

test("OpenBCI's rate comes from its header, and its losses from its counter", async () => {
  const lines = ramp(600)
    .filter((i) => i < 254 || i > 258)
    .map((i) => `${i % 256}, ${i}.25, ${1557936053329 + 40 * Math.floor(i / 10)}`);
  const recording = await open(
    ["%OpenBCI Raw EXG Data", "%Sample Rate = 250 Hz", "Sample Index, EXG Channel 0, Timestamp", ...lines].join("\r\n"),
  );
  expect(recording.rateFrom).toBe("header");
  expect(recording.channels[1]).toMatchObject({
    sampleRate: 250,
    segments: [
      { startSeconds: 0, samples: 254 },
      { startSeconds: 259 / 250, samples: 341 },
    ],
  });
});

test("a long table is read wherever its line ends fall, in the memory of one column", async () => {
  const text = ["a,b,c,d", ...ramp(70_000).map((i) => `1.5,${100_000 + i},2,3`)].join("\r\n");
  const budget = createBudget({ bytes: 800_000, operations: 1e10 });
  const recording = await open(text, {}, budget);
  const [{ values }] = await recording.read([1], budget);
  expect([values.length, values.every((value, i) => value === 100_000 + i), recording.warnings]).toEqual([
    70_000,
    true,
    [],
  ]);
  await expect(recording.read([0], budget)).rejects.toMatchObject({ code: "too-large" });
});
