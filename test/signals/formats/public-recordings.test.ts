import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { hasShared, sharedFolder } from "../../shared-folder.ts";
import { namesOf, open, samplesOf } from "./opening.ts";
import { transpose } from "./writers/numbers.ts";

const data = new URL("data/", sharedFolder);
const described = hasShared
  ? readdirSync(new URL("expected/", data)).map((name) =>
      JSON.parse(readFileSync(new URL(`expected/${name}`, data), "utf8")),
    )
  : [];

function openShared(file) {
  const stem = file.slice(0, file.lastIndexOf(".") + 1);
  const names = [file, ...readdirSync(data).filter((name) => name !== file && name.startsWith(stem))];
  return open(Object.fromEntries(names.map((name) => [name, readFileSync(new URL(name, data))])));
}

function expectSummary(values, { first5 = [], mean, sd }) {
  const average = (of) => values.reduce((sum, value) => sum + of(value), 0) / values.length;
  const centre = average((value) => value);
  const found = [centre, Math.sqrt(average((value) => (value - centre) ** 2)), ...values.slice(0, first5.length)];
  for (const [i, wanted] of [mean, sd, ...first5].entries()) {
    expect(Math.abs(found[i] - wanted)).toBeLessThanOrEqual(1e-10 * (Math.abs(mean) + sd));
  }
}

function expectMatrix(rows, expected) {
  expect([rows.length, rows[0].length]).toEqual(expected.shape);
  expectSummary(rows.flat(), expected);
  for (const [i, row] of expected.first3_rows.entries()) expectSummary(rows[i], row);
  for (const [i, column] of expected.first3_columns.entries())
    expectSummary(
      rows.map((row) => row[i]),
      column,
    );
}

async function expectChannels(recording, { channels, stats, columns }) {
  const labels = namesOf(recording).map((name) => name.replace(/#\d$/, ""));
  expect(labels).toEqual(columns ?? channels.map(({ label }) => label));
  const indexOf = (index) => (columns ? labels.indexOf(channels[index].label) : index);
  for (const [index, { sample_rate, samples, unit }] of channels.entries()) {
    const channel = recording.channels[indexOf(index)];
    expect([channel.sampleRate, channel.samples]).toEqual([sample_rate, samples]);
    // A table's units are the device's convention, and are not in the file.
    if (!columns && channel.kind === "signal") expect(channel.unit).toBe(unit || null);
  }
  for (const summary of stats) expectSummary(await samplesOf(recording, indexOf(summary.index)), summary);
}

async function expectVariables(recording, { variables, sample_rate }) {
  for (const [name, variable] of Object.entries(variables)) {
    if (variable.values) expect(namesOf(recording)).toEqual(expect.arrayContaining(variable.values));
    else if (variable.vector && name !== "fs") expectSummary(await samplesOf(recording, name), variable.vector);
    else if (!variable.vector) {
      const { segments, trials, sampleRate } = recording.channels[namesOf(recording).indexOf(name)];
      const values = await samplesOf(recording, name);
      const epochs = segments.map(({ samples }, k) => values.slice(k * samples, (k + 1) * samples));
      expectMatrix(variable.shape[0] > variable.shape[1] ? transpose(epochs) : epochs, variable);
      expect(trials).toBe(true);
      expect(sampleRate).toBe(sample_rate);
    }
  }
  expect(recording.channels[0].sampleRate).toBe(sample_rate);
}

async function expectEvents(recording, expected) {
  const { count = 0, first5 = [] } =
    expected.status_events ?? expected.annotations_as_written ?? expected.annotations ?? {};
  const marks = expected.columns?.includes("Marker0") && (await samplesOf(recording, "Marker0"));
  const events = marks
    ? marks.flatMap((code, i) => (code ? [{ label: String(code), seconds: i / 256 }] : []))
    : recording.events;
  expect(events).toHaveLength(count);
  for (const [i, { label, onset_s, duration_s }] of first5.entries()) {
    expect(events[i].label).toBe(label);
    expect(events[i].seconds).toBeCloseTo(onset_s - (expected.first_record_onset_s ?? 0), 5);
    expect(events[i].durationSeconds ?? 0).toBeCloseTo(duration_s ?? 0, 9);
  }
}

describe.skipIf(!hasShared)("public recordings read as MNE, SciPy and NumPy read them", () => {
  test.each(described.filter(({ file }) => !file.includes("v73")))("$file", async (expected) => {
    const recording = await openShared(expected.file);
    if (expected.channels) await expectChannels(recording, expected);
    else if (expected.variables) await expectVariables(recording, expected);
    else expectMatrix(await Promise.all(namesOf(recording).map((name) => samplesOf(recording, name))), expected);
    await expectEvents(recording, expected);
    const starts = recording.channels[0].segments?.flatMap(({ startSeconds, samples }) =>
      Array.from({ length: samples / 200 }, (_, i) => startSeconds + i),
    );
    if (expected.record_onsets_s) expect(starts).toEqual(expected.record_onsets_s);
    if (expected.columns) expect(starts).toBeUndefined();
  });
});
