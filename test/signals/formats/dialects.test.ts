import { describe, expect, test } from "vitest";
import { findChannel } from "../../../core/signals/channels.ts";
import { expectUnreadable, namesOf, open, samplesOf, warningCodes } from "./opening.ts";
import { EXPORTS, emg } from "./writers/exports.ts";

const german = (text) => text.replaceAll(",", ";").replace(/(\d)\.(\d)/g, "$1,$2");

describe.each([
  ["biopac", "Flex", 1000, "mV", []],
  ["biopacUntimed", "CH1", 1000, "mV", []],
  ["labChart", "Flex", 1000, null, []],
  ["vicon", "VL", 1000, "V", ["unread-data"]],
  ["emgWorks", "Biceps: EMG 1", 1000, null, []],
  ["discover1", "Biceps (11): EMG 1", 1259.2593, null, []],
  ["discover2", "Biceps (11): EMG 1", 1000, "mV", []],
  ["delsysApi", "EMG 1", 1925.926, null, []],
  ["openSignals", "A1", 1000, "counts", ["time-gaps"]],
  ["bioSppy", "Flex", 1000, "mV", []],
  ["brainFlow", "1", 250, "uV", []],
])("%s", (dialect, name, sampleRate, unit, warnings) => {
  const text = EXPORTS[dialect];
  const forms = dialect === "openSignals" ? [text] : [text, german(text), Buffer.from(`\ufeff${text}`, "utf16le")];

  test.each([...forms.entries()])("gives its samples, rate and unit in form %i", async (_, contents) => {
    const recording = await open(contents);
    const index = findChannel(recording, name, "x");
    expect(await samplesOf(recording, index)).toEqual(emg);
    expect(recording.channels[index]).toMatchObject({ sampleRate, unit });
    expect(warningCodes(recording)).toEqual(warnings);
    expect(JSON.stringify(recording)).not.toMatch(/Patient_Name|2025|2026/);
  });
});

test.each(["emgWorks", "discover1", "discover2", "delsysApi"])(
  "in %s, a slower channel ends early",
  async (dialect) => {
    const recording = await open(EXPORTS[dialect]);
    expect(await samplesOf(recording, 1)).toEqual([0.5, 1.5, 2.5, 3.5, 4.5]);
    expect(Math.round(recording.channels[1].sampleRate)).toBe(/Works|2/.test(dialect) ? 125 : 148);
  },
);

test("LabChart's blocks are stretches, and its comments events", async () => {
  const { channels, events } = await open(EXPORTS.labChart);
  expect(channels[1].segments).toEqual([
    { startSeconds: 0, samples: 25 },
    { startSeconds: 0.025, samples: 15 },
  ]);
  expect(events).toEqual([
    { label: "go", seconds: 0.003 },
    { label: "squeeze, hard", seconds: 0.003 },
    { label: "stop", seconds: 0.028 },
  ]);
});

test("a LabChart block that was recorded another way is not joined to the rest", async () => {
  const changed = (from, to) => {
    const at = EXPORTS.labChart.lastIndexOf(from);
    return open(EXPORTS.labChart.slice(0, at) + to + EXPORTS.labChart.slice(at + from.length));
  };
  await expectUnreadable(changed("1 ms", "2 ms"), /block on line 32/);
  await expectUnreadable(samplesOf(await changed("10.00 mV", "1 V"), "Flex"), /unit of "Flex" on line 32/);
});

test("Vicon's devices keep their own rates, and its events count from the first frame exported", async () => {
  const recording = await open(EXPORTS.vicon);
  expect(await samplesOf(recording, "Fz")).toEqual([1.5, 2.5]);
  expect(recording.channels.at(-1).sampleRate).toBe(100);
  expect(recording.events).toEqual([{ label: "Left/Foot Strike", seconds: expect.closeTo(0.02, 9) }]);
  const markers = await open(EXPORTS.vicon.slice(EXPORTS.vicon.indexOf("Trajectories")));
  expect(namesOf(markers).slice(2)).toEqual(["LASI: X", "LASI: Y", "LASI: Z"]);
});

test("Discover's list of events is read, and is no channel", async () => {
  const { channels, events } = await open(EXPORTS.discover2);
  expect([channels.length, events]).toEqual([2, [{ label: "go", seconds: 0.02 }]]);
});

test("rows that were deleted from an export leave a gap", async () => {
  const { channels, warnings } = await open(EXPORTS.biopac.split("\r\n").toSpliced(30, 4).join("\n"));
  expect(channels[0].segments.map(({ samples }) => samples)).toEqual([20, 16]);
  expect(warningCodes({ warnings })).toEqual(["time-gaps", "truncated-file"]);
});

test("a column of a file with no names still answers to its number", async () => {
  expect(findChannel(await open(EXPORTS.openSignals), "2", "x")).toBe(2);
  expect(findChannel(await open(EXPORTS.bioSppy), "1", "x")).toBe(1);
});

test("a point in a column of counts groups thousands", async () => {
  expect(await samplesOf(await open("# Sampling Rate (Hz):= 100\n# Resolution:= 16\n32.855\n987\n"), 0)).toEqual([
    32855, 987,
  ]);
});
