import { expect, test } from "vitest";
import { expectUnreadable, namesOf, open, ramp, samplesOf, warningCodes } from "./opening.ts";
import { writeBrainVision } from "./writers/brainvision.ts";

const channels = { Fz: ramp(12, 300), "A\\1B": ramp(12, 1000, 2) };

test.each(["i2", "u2", "i4", "f4"])("%s reads alike in both orientations and byte orders", async (type) => {
  for (const layout of [{}, { vectorized: true }, { bigEndian: true }]) {
    const recording = await open(writeBrainVision({ channels, type, resolution: 0.5, ...layout }));
    expect(await samplesOf(recording, "A,B")).toEqual(ramp(12, 500));
    expect(recording.channels[0]).toEqual({ name: "Fz", unit: "µV", kind: "signal", sampleRate: 250, samples: 12 });
  }
});

test("a New Segment marker is a break, and its date is dropped", async () => {
  const markers = [
    "New Segment,,1,1,0,20190314094127000000",
    "Stimulus,S  1,3,1,0",
    "New Segment,,6,1,0,20190314104127000000",
  ];
  const recording = await open(writeBrainVision({ channels, markers }));
  expect(recording.channels[0].segments).toEqual([
    { startSeconds: 0, samples: 5 },
    { startSeconds: 0.02, samples: 7 },
  ]);
  expect(recording.events[1]).toEqual({ label: "Stimulus/S  1", seconds: 0.008, durationSeconds: 0.004 });
  expect(JSON.stringify(recording)).not.toContain("2019");
});

test.each([[["SegmentDataPoints=6"]], [[]]])("a segmented file holds trials timed from Time 0 (%j)", async (length) => {
  const markers = [
    "New Segment,,1,1,0",
    "Time 0,,3,1,0",
    "New Segment,,7,1,0",
    "Time 0,,9,1,0",
    "Response,R  1,10,1,0",
  ];
  const recording = await open(
    writeBrainVision({ channels, markers, settings: ["SegmentationType=MARKERBASED", ...length] }),
  );
  expect(recording.channels[0]).toMatchObject({
    trials: true,
    segments: Array(2).fill({ startSeconds: -0.008, samples: 6 }),
  });
  expect(recording.events.at(-1)).toMatchObject({ label: "Response/R  1", seconds: 0.004, trial: 1 });
});

function withHeader(edit, encoding = "utf8") {
  const files = writeBrainVision({ channels });
  return open({ ...files, "run.vhdr": Buffer.from(edit(files["run.vhdr"].toString()), encoding) });
}

test.each([
  ["latin1", ""],
  ["utf8", "\ufeff"],
  ["utf16le", "\ufeff"],
])("a header saved as %s keeps its units", async (encoding, mark) => {
  const recording = await withHeader((text) => mark + text, encoding);
  expect([namesOf(recording), recording.channels[0].unit]).toEqual([["Fz", "A,B"], "µV"]);
});

test.each([
  ["3333.33", 300],
  ["976,5625", 1024],
  ["3333", 1e6 / 3333],
])("an interval of %s µs is %d Hz", async (interval, rate) => {
  expect((await withHeader((text) => text.replace("=4000", `=${interval}`))).channels[0].sampleRate).toBe(rate);
});

test.each([
  ["=BINARY", "=XML", /DataFormat "XML" on line 6/],
  ["Fz,,1", "Fz,,0,5", /on line 14/],
  ["Channels=2", "Channels=1", /on line 8/],
  ["Channels=2", "Channels=999999999", /no Ch3 line/],
])("%s changed to %s is refused", (from, to, message) =>
  expectUnreadable(
    withHeader((text) => text.replace(from, to)),
    message,
  ),
);

test("a cut file is read up to the cut, unless its channels lie one after another", async () => {
  const cut = (vectorized) => {
    const files = writeBrainVision({ channels, vectorized });
    return open({ ...files, "run.eeg": files["run.eeg"].subarray(0, -3) });
  };
  expect(await samplesOf(await cut(false), "Fz")).toEqual(ramp(11, 300));
  expect(warningCodes(await cut(false))).toEqual(["truncated-file"]);
  await expectUnreadable(cut(true), /"run.eeg" does not have the length/);
});

test("vectorised data that lack whole frames are refused where a marker shows it, and doubted otherwise", async () => {
  const cut = (options) => {
    const files = writeBrainVision({ channels, vectorized: true, ...options });
    return open({ ...files, "run.eeg": files["run.eeg"].subarray(0, files["run.eeg"].length / 2) });
  };
  await expectUnreadable(cut({ markers: ["Stimulus,S  1,11,1,0"] }), /does not have the length/);
  await expectUnreadable(cut({ settings: ["DataPoints=12"] }), /does not have the length/);
  expect(warningCodes(await cut({}))).toEqual(["unchecked-length"]);
});

test("V-Amp stores a value in each frame that is no channel", async () => {
  const files = writeBrainVision({ channels: { Oz: ramp(6), O1: ramp(6, 50), extra: ramp(6, 0, 0) } });
  const header = String(files["run.vhdr"])
    .replace("Channels=3", "Channels=2")
    .replace(/Ch3=.*/, "");
  const recording = await open({ ...files, "run.vhdr": `${header}[Signature]\nSignatureLength=1792` });
  expect(await samplesOf(recording, "O1")).toEqual(ramp(6, 50));
});
