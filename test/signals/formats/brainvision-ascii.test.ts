import { expect, test } from "vitest";
import { expectUnreadable, open, ramp, samplesOf, warningCodes } from "./opening.ts";
import { writeBrainVisionAscii } from "./writers/brainvision.ts";

const channels = { Cz: ramp(6, 1.125), "Left FDI": ramp(6, -20.5) };
const edited = (files, edit) => ({ ...files, "run.eeg": edit(String(files["run.eeg"])) });

test.each([
  { vectorized: false, mark: "." },
  { vectorized: false, mark: "," },
  { vectorized: true, mark: "." },
  { vectorized: true, mark: "," },
])("text is read past its names, and scaled: %o", async (layout) => {
  const recording = await open(writeBrainVisionAscii({ channels, resolution: 2, ...layout }));
  expect(await samplesOf(recording, "Cz")).toEqual(ramp(6, 2.25, 2));
  expect(await samplesOf(recording, "Left FDI")).toEqual(ramp(6, -41, 2));
  expect(recording.warnings).toEqual([]);
});

test("text that is cut short gives its whole samples, unless a channel would be lost", async () => {
  const cut = (text) => text.slice(0, -8);
  const recording = await open(edited(writeBrainVisionAscii({ channels }), cut));
  expect([recording.channels[0].samples, warningCodes(recording)]).toEqual([5, ["truncated-file"]]);
  await expectUnreadable(open(edited(writeBrainVisionAscii({ channels, vectorized: true }), cut)), /values on line 2/);
});

test("a lost value, an extra line and the wrong decimal mark are faults", async () => {
  const files = writeBrainVisionAscii({ channels });
  await expectUnreadable(open(edited(files, (text) => text.replace("2.125", ""))), /1 values on line 3/);
  await expectUnreadable(open(edited(files, (text) => `${text}1 2`)), /7 samples of each channel/);
  const commas = await open(edited(files, (text) => text.replaceAll(".", ",")));
  await expectUnreadable(samplesOf(commas, "Cz"), /"1,125" on line 2.*DecimalSymbol/);
});
