import { expect, test } from "vitest";
import { open, ramp } from "./opening.ts";
import { writeBrainVision } from "./writers/brainvision.ts";
import { writeEdf } from "./writers/edf.ts";
import { cell, structArray, writeMat } from "./writers/matlab.ts";

const rows = [ramp(8), ramp(8)];
const near = (points) => points.map((point) => point?.map((value) => expect.closeTo(value, 9)));
const positionsOf = async (files) => (await open(files)).channels.map(({ position }) => position);
const eeglab = (chanlocs, more) =>
  writeMat({ EEG: { nbchan: 2, pnts: 8, srate: 100, data: rows, chanlocs: structArray(chanlocs), ...more } });
const fieldTrip = (more) =>
  writeMat({ data: { label: cell("T7", "Fpz"), trial: cell(rows), time: cell(ramp(8, 0, 0.01)), ...more } });
const cartesian = (...points) => points.map(([X, Y, Z], i) => ({ labels: `E${i}`, X, Y, Z }));
const flat = (...angles) => angles.map((theta, i) => ({ labels: `E${i}`, X: [], theta, radius: 0.5 }));
const elec = (coordsys, ...chanpos) => ({ elec: { label: cell("Fpz", "T7"), chanpos, unit: "cm", coordsys } });

test.each([
  ["EEGLAB", eeglab(cartesian([0, 1, 0], [1, 0, 0]))],
  ["EEGLAB with the nose at +Y", eeglab(cartesian([-1, 0, 0], [0, 1, 0]), { chaninfo: { nosedir: "+Y" } })],
  ["EEGLAB's flat map", eeglab(flat(-90, 0))],
  ["FieldTrip in CTF's axes", fieldTrip(elec("ctf", [100, 0, 0], [0, 100, 0]))],
  ["FieldTrip in Neuromag's", fieldTrip(elec("neuromag", [0, 100, 0], [-100, 0, 0]))],
])("%s: the left ear is at -x and the nose at +y", async (_, file) => {
  expect(await positionsOf(file)).toEqual(
    near([
      [-1, 0, 0],
      [0, 1, 0],
    ]),
  );
});

test("BrainVision's angles give positions, and a radius of 0 none", async () => {
  const files = writeBrainVision({ channels: { T7: rows[0], Fpz: rows[0], Cz: rows[0], EMG: rows[0] } });
  files["run.vhdr"] += "\n[Coordinates]\nCh1=80,-90,0\nCh2=90,90,90\nCh3=1,0,0\nCh4=0,0,0";
  expect(await positionsOf(files)).toEqual(near([[-80, 0, 0], [0, 90, 0], [0, 0, 85], undefined]));
});

test("kinds come from EEGLAB's types, FieldTrip's header and EDF+ labels", async () => {
  const kindsOf = async (file) => (await open(file)).channels.map(({ kind, modality }) => modality ?? kind);
  const chanlocs = ["EMG", "TRIG"].map((type, i) => ({ labels: `E${i}`, type }));
  expect(await kindsOf(eeglab(chanlocs))).toEqual(["emg", "marker"]);
  const hdr = { label: cell("Fpz", "gone", "T7"), chantype: cell("eog", "ecg", "megplanar") };
  expect(await kindsOf(fieldTrip({ hdr }))).toEqual(["meg", "eog"]);
  const labels = ["EEG Fpz-Cz", "EEG EKG1-REF", "EMG submental", "Resp oro-nasal", "SaO2", "C3"];
  const signals = labels.map((label) => ({ label, values: rows[0], perRecord: 4 }));
  expect(await kindsOf(writeEdf({ signals }))).toEqual(["eeg", "ecg", "emg", "other", "other", "signal"]);
});
