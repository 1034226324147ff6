import { expect, test } from "vitest";
import { brainChannels } from "../../core/signals/brain-channels.ts";
import { areStandardNames, standardPosition } from "../../core/signals/electrodes.ts";
import { distance, neighbouringSensors } from "../../core/signals/neighbours.ts";

const apart = (a, b) => distance(standardPosition(a), standardPosition(b));
const degrees = (a, b) => (2 * Math.asin(apart(a, b) / 2) * 180) / Math.PI;

test("the 10-20 system's steps are 10% and 20% of the way from nasion to inion, and from ear to ear", () => {
  for (const line of ["Nz Fpz Fz Cz Pz Oz Iz", "T9 T7 C3 Cz C4 T8 T10"].map((names) => names.split(" ")))
    expect(line.slice(1).map((name, i) => Math.round(degrees(line[i], name)))).toEqual([18, 36, 36, 36, 36, 18]);
});

test.each([
  "Fpz Fp1 AF7 F7 FT7 T7 TP7 P7 PO7 O1 Oz",
  "F7 F5 F3 F1 Fz F2 F4 F6 F8",
  "TPP7 TPP7h CPP5 CPP5h CPP3 CPP3h CPP1 CPP1h CPPz",
])("%s are evenly spaced on the sphere", (text) => {
  const names = text.split(" ");
  for (const [i, name] of names.slice(1).entries()) {
    expect(apart(names[i], name)).toBeCloseTo(apart(names[0], names[1]), 12);
    expect(Math.hypot(...standardPosition(name))).toBeCloseTo(1, 12);
  }
});

test("odd numbers are on the left, and a file's dress on a name does not matter", () => {
  expect(standardPosition("F3").map(Math.sign)).toEqual([-1, 1, 1]);
  for (const name of ["EEG T3", "T7..", "eeg t7-REF", "T3-A1", "EEG_T7"])
    expect(standardPosition(name)).toEqual(standardPosition("T7"));
  for (const name of ["FDI", "T1", "E12", "C0", "Czh", "C14", "Fp1 muscle"])
    expect(standardPosition(name)).toBeUndefined();
  expect(areStandardNames([..."ABCD"].flatMap((bank) => Array.from({ length: 32 }, (_, i) => bank + (i + 1))))).toBe(
    false,
  );
});

test("on a square grid each sensor has the eight around it", () => {
  const grid = Array.from({ length: 25 }, (_, i) => [i % 5, Math.floor(i / 5), 0]);
  const around = neighbouringSensors(grid).flatMap((pair) => (pair.includes(12) ? pair.filter((i) => i !== 12) : []));
  expect(around).toEqual([6, 7, 8, 11, 13, 16, 17, 18]);
});

test.each([
  ["EEG Fpz-Cz,EEG Pz-Oz,EOG horizontal,Resp oro-nasal,EMG submental,Temp rectal,Event marker", 2],
  ["TP9,AF7,AF8,TP10,Right AUX", 4],
  ["LFP_RIGHT_0,ECOG_RIGHT_0,MOV_RIGHT", 2],
  ["Fp1,Cz,M1,EXG1,HL", 3],
  ["EXG Channel 0,EXG Channel 1,Accel Channel 0", 2],
])("of %s, the first %i record the brain", (text, count) => {
  const channels = text.split(",").map((name) => ({ name, kind: "signal", unit: null }));
  expect(brainChannels(channels).brain).toEqual(channels.slice(0, count));
});
