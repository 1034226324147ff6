import { expect, test } from "vitest";
import { expectUnreadable, namesOf, open, ramp, samplesOf, warningCodes } from "./opening.ts";
import { days, raw, writeXlsx } from "./writers/xlsx.ts";

const table = (time = (i) => i / 250, value = (i) => i + 0.125) => [
  ["Time (s)", 'A & "B"'],
  ...ramp(40).map((i) => [time(i), value(i)]),
];
const NAME = 'A & "B"';

test("a sheet is read as the same table in text would be, under a title and beside a margin", async () => {
  const recording = await open(
    writeXlsx({ Data: [["Grip, trial 1"], [], ...table()].map((row) => [null, null, ...row]) }),
  );
  expect([recording.format, namesOf(recording)]).toEqual(["xlsx", ["Time (s)", NAME]]);
  expect([recording.channels[1].sampleRate, recording.warnings]).toEqual([250, []]);
  expect(await samplesOf(recording, NAME)).toEqual(ramp(40, 0.125));
});

test("a number is the same whatever read.decimal says of the text around it", async () => {
  const recording = await open(writeXlsx({ Data: table() }), { decimal: "," });
  expect(await samplesOf(recording, NAME)).toEqual(ramp(40, 0.125));
});

test.each([
  ["times of day", (i) => days(0.5 + i / 250 / 86400)],
  ["dates that pass midnight", (i) => days(45000 + (i - 20) / 250 / 86400)],
  ["seconds with a unit in their format", (i) => raw(` s="2"><v>${i / 250}</v>`)],
])("%s give the rate", async (_, time) => {
  expect((await open(writeXlsx({ Data: table(time) }))).channels[1].sampleRate).toBe(250);
});

test("cells that are left out or #N/A are missing, and formulas give their values", async () => {
  const cells = [
    null,
    raw(' t="e"><v>#N/A</v>'),
    raw("><f>1+1</f><v>2</v>"),
    raw(' t="inlineStr"><is><t>3.5</t></is>'),
  ];
  const recording = await open(writeXlsx({ Data: table(undefined, (i) => (i >= 5 && i < 9 ? cells[i - 5] : 1)) }));
  expect((await samplesOf(recording, NAME)).slice(4, 10)).toEqual([1, Number.NaN, Number.NaN, 2, 3.5, 1]);
});

test.each([
  [/"#DIV\/0!" on line 9/, raw(' t="e"><v>#DIV/0!</v>')],
  [/"#FORMULA!" on line 9/, raw("><f>1+1</f><v></v>")],
])("a cell with no value gets %s", async (message, cell) => {
  const recording = await open(writeXlsx({ Data: table(undefined, (i) => (i === 7 ? cell : 1)) }));
  await expectUnreadable(samplesOf(recording, NAME), message);
});

test("the first visible sheet of samples is read, and the others are named", async () => {
  const filled = (value) => table(undefined, () => value);
  const book = writeXlsx({ Notes: [["Age", 30]], "(Old)": filled(1), Left: filled(2), Right: filled(3) });
  const recording = await open(book);
  expect((await samplesOf(recording, NAME))[0]).toBe(2);
  expect(recording.warnings[0].message).toMatch(/Only the sheet "Left".*another: "Right"/);
  const chosen = await open(book, { sheet: "right" });
  expect([(await samplesOf(chosen, NAME))[0], warningCodes(chosen)]).toEqual([3, []]);
  await expectUnreadable(open(book, { sheet: "Rigt" }), /Did you mean "Right"/, "read.sheet");
});
