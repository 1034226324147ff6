import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { diskRecordings } from "../../../cli/recordings.ts";
import { UNLIMITED } from "../../../core/budget.ts";
import { segmentOffsets } from "../../../core/signals/series.ts";
import { hasShared, sharedFolder } from "../../shared-folder.ts";
import { expectUnreadable, namesOf, open, samplesOf, warningCodes } from "./opening.ts";

const folder = new URL("data/formats/", sharedFolder);
const expectedOf = (name) => JSON.parse(readFileSync(new URL(`expected/${name}.json`, folder), "utf8"));
const channelOf = (recording, name) => recording.channels[namesOf(recording).indexOf(name)];

/** As the command opens it, with whatever lies beside it. */
async function openShared(name) {
  const path = fileURLToPath(new URL(name, folder));
  return (await diskRecordings([path])).open(path, {}, UNLIMITED);
}

async function expectSamples(recording, { channel, unit, first5, sum, sumOfSquares }, tolerance = 1e-9) {
  const values = await samplesOf(recording, channel);
  const size = Math.sqrt(sumOfSquares / values.length);
  const total = (of) => values.reduce((partial, value) => partial + of(value), 0);
  for (const [i, wanted] of first5.entries()) expect(Math.abs(values[i] - wanted)).toBeLessThan(tolerance * size);
  expect(Math.abs(total((value) => value) - sum) / values.length).toBeLessThan(tolerance * size);
  expect(Math.abs(total((value) => value ** 2) / sumOfSquares - 1)).toBeLessThan(tolerance);
  if (unit !== undefined) expect(channelOf(recording, channel).unit?.replace("µ", "u") ?? null).toBe(unit);
}

/** With the trials end to end, as the other readers list them. */
function expectEvents({ events, channels: [{ segments, sampleRate }] }, expected) {
  const offsets = segmentOffsets(segments ?? []);
  const timeOf = ({ seconds, trial }) =>
    trial === undefined ? seconds : offsets[trial] / sampleRate + seconds - segments[trial].startSeconds;
  const listed = (all, time) => all.map((event) => `${time(event).toFixed(4)} ${event.label}`).sort();
  expect(listed(events, timeOf)).toEqual(listed(expected, ({ seconds }) => seconds));
}

describe.skipIf(!hasShared)("public files read as MNE, h5py, Neo, pyxdf and openpyxl read them", () => {
  test.each([
    "bv_export_bv_txt_txt_multi.vhdr",
    "bv_segexport_ascii.vhdr",
    "eeg_emg_finger_raw.fif",
    "eeglab_v73_onefile.set",
    "fif_double_conditions-epo.fif",
    "fif_eeg-epo.fif",
    "fif_elekta_raw.fif",
    "mat73_emg_struct.mat",
    "mat73_fieldtrip_epoched.mat",
    "xlsx_vicon_emg.xlsx",
  ])("%s", async (name) => {
    const [recording, expected] = [await openShared(name), expectedOf(name)];
    const { sampleRate, samples, segments } = channelOf(recording, expected.check.channel);
    expect(namesOf(recording)).toEqual(expected.channels);
    expect(sampleRate).toBe(expected.sampleRate);
    expect(samples).toBe(expected.samples ?? expected.epochs * expected.samplesPerEpoch);
    await expectSamples(recording, expected.check);
    if (expected.epochs) expect(segments).toHaveLength(expected.epochs);
    if (expected.tmin) expect(segments[0].startSeconds).toBe(expected.tmin);
    if (expected.events) expectEvents(recording, expected.events);
    const codes = recording.events.map(({ label }) => expected.eventNames?.[label] ?? Number(label));
    if (expected.epochs) expect(codes).toEqual(expected.eventCodes ?? expected.trialinfo);
    if (expected.types) expect(recording.channels.map(({ modality }) => modality)).toEqual(expected.types);
    expect(recording.channels.filter(({ bad }) => bad).map((channel) => channel.name)).toEqual(expected.bads ?? []);
  });

  test("a FIF trigger channel holds the codes that MNE finds", async () => {
    const [recording, { stimEvents, firstSample }] = [
      await openShared("fif_elekta_raw.fif"),
      expectedOf("fif_elekta_raw.fif"),
    ];
    const codes = await samplesOf(recording, "STI101");
    expect(channelOf(recording, "STI101").kind).toBe("marker");
    expect(stimEvents.map(([sample]) => codes.slice(sample - firstSample - 1, sample - firstSample + 1))).toEqual(
      stimEvents.map((event) => event.slice(1)),
    );
  });

  test.each(["eeg_emg_finger.csv", "bids_tiny"])("%s", async (name) => {
    const path = name === "bids_tiny" ? "bids_tiny/sub-01/ses-eeg/eeg/sub-01_ses-eeg_task-rest_eeg.vhdr" : name;
    const [recording, expected] = [await openShared(path), expectedOf(name)];
    const signals = recording.channels.filter(({ kind }) => kind === "signal");
    expect(signals.map((channel) => channel.name)).toEqual(expected.channels);
    expect([signals[0].sampleRate, signals[0].samples]).toEqual([expected.sampleRate, expected.samples]);
    // The table does not state its unit.
    await expectSamples(recording, { ...expected.check, unit: undefined });
    expectEvents(
      recording,
      expected.events.map((row) => ({ label: row.trial_type, seconds: row.onset })),
    );
    expect(signals.filter(({ bad }) => bad).map((channel) => channel.name)).toEqual(expected.bads ?? []);
    for (const type of expected.types ? ["EEG", "EOG", "ECG"] : [])
      expect(signals.filter(({ modality }) => modality === type.toLowerCase())).toHaveLength(expected.types[type]);
  });

  test.each([
    "bids_tiny/sub-01/ses-eeg/eeg/sub-01_ses-eeg_task-rest_eeg.vhdr",
    "bv_segexport_ascii.vhdr",
    "fif_eeg-epo.fif",
    "../eeglab_data.set",
  ])("in %s, C4 is right of C3, Fz ahead of Pz, and Cz above them all", async (name) => {
    const recording = await openShared(name);
    const [c3, c4, fz, pz, cz] = ["C3", "C4", "Fz", "Pz", "Cz"].map((label) => channelOf(recording, label).position);
    const cosine = (from, to, axis) => (to[axis] - from[axis]) / Math.hypot(...to.map((x, i) => x - from[i]));
    expect(cosine(c3, c4, 0)).toBeGreaterThan(0.95);
    expect(cosine(pz, fz, 1)).toBeGreaterThan(0.95);
    expect(cz[2]).toBeGreaterThan(Math.max(c3[2], c4[2], fz[2], pz[2]));
  });

  test("Spike2", async () => {
    const name = "spike2_tremor_postural.smr";
    const [recording, { channels, series }] = [await openShared(name), expectedOf(name)];
    expect([namesOf(recording), recording.events]).toEqual([channels, []]);
    for (const [i, { sampleRate, samples, startSeconds, unit, ...check }] of series.entries()) {
      expect(recording.channels[i]).toMatchObject({ sampleRate, samples });
      expect(recording.channels[i].segments?.[0].startSeconds ?? 0).toBeCloseTo(startSeconds, 12);
      expect(recording.channels[i].unit).toBe(unit === "dimensionless" ? null : unit);
      // These were scaled in single precision.
      await expectSamples(recording, check, 2 ** -20);
    }
  });

  test.each([
    ["xdf_minimal.xdf", []],
    ["xdf_openbci.xdf", []],
    ["xdf_clock_resets.xdf", ["time-gaps", "uneven-time", "uneven-time"]],
  ])("%s", async (name, warnings) => {
    const [recording, { streams }] = [await openShared(name), expectedOf(name)];
    const signals = streams.find(({ check }) => check);
    expect(recording.channels).toHaveLength(signals.channelCount);
    expect(recording.channels[0].samples).toBe(signals.samples);
    expect(recording.channels[0].sampleRate).toBeCloseTo(signals.effectiveRate, 5);
    expect(recording.firstSeconds).toBeCloseTo(signals.firstTime, 5);
    await expectSamples(recording, signals.check);
    const events = streams.flatMap((stream) => stream.events ?? []);
    expect(recording.events.map(({ label }) => label.slice(0, 80))).toEqual(events.map(({ label }) => label));
    for (const [i, { time }] of events.entries())
      expect(recording.events[i].seconds).toBeCloseTo(time - signals.firstTime, 5);
    expect(warningCodes(recording)).toEqual(warnings);
  });

  test("FieldTrip in v7.3 is the same as in v7", async () => {
    const [newer, older] = [await openShared("../fieldtrip_raw_v73.mat"), await openShared("../fieldtrip_raw_v7.mat")];
    expect(newer.channels).toEqual(older.channels);
    for (const index of newer.channels.keys())
      expect(await samplesOf(newer, index)).toEqual(await samplesOf(older, index));
  });

  test.each([
    ["gdf2_ecg.gdf", /is a GDF file. Read it with/],
    ["c3d_gait_emg_dec.c3d", /is a C3D file. Export/],
    ["nwb_datatypes.nwb", /is an NWB file. Read/],
    ["biopac_r42_emg.acq", /is a BIOPAC AcqKnowledge/],
  ])("%s is known by its content alone", (name, message) =>
    expectUnreadable(open(readFileSync(new URL(name, folder))), message),
  );
});
