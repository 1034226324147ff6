import { expect, test } from "vitest";
import { namesOf, open, ramp, samplesOf, warningCodes } from "./opening.ts";
import { writeSpike2 } from "./writers/spike2.ts";

const near = (values) => values.map((value) => expect.closeTo(value, 5));
const emg = { title: "EMG", blocks: [[0, ramp(10)]] };

test.each([3, 6, 9])("version %i: blocks are joined and scaled, and a late one follows a pause", async (version) => {
  const blocks = [
    [5, ramp(300)],
    [30005, ramp(4, 300)],
    [100005, ramp(6, 304)],
  ];
  const channels = [
    { title: "EMG", unit: "mVolt", scale: 3276.8, offset: 1, blocks },
    { title: "Force", kind: "realWave", step: 1000, blocks: [[0, [0.25, 1.5]]] },
  ];
  const recording = await open(writeSpike2(channels, version));
  expect(recording.channels[0]).toMatchObject({ unit: "mV", sampleRate: 1000, samples: 310 });
  expect(recording.channels[0].segments).toEqual([
    { startSeconds: expect.closeTo(5e-5, 12), samples: 304 },
    { startSeconds: expect.closeTo(1.00005, 12), samples: 6 },
  ]);
  expect(await samplesOf(recording, "EMG")).toEqual(ramp(310, 1, 0.5).map((value) => expect.closeTo(value, 4)));
  expect(await samplesOf(recording, "Force")).toEqual([0.25, 1.5]);
  expect(JSON.stringify(recording)).not.toContain("Patient_Name");
});

test("each sorted unit is a spike train, an event channel is a train and events, and markers are events", async () => {
  const items = (ticks, codes, texts = []) => ticks.map((tick, i) => [tick, codes[i], texts[i]]);
  const recording = await open(
    writeSpike2([
      emg,
      { title: "MU", kind: "waveMark", items: items([100, 200, 300], [2, 1, 2]) },
      { title: "One", kind: "waveMark", items: items([150], [4]) },
      { title: "Trig", kind: "rising", items: items([400], [0]) },
      { title: "Keyboard", kind: "marker", items: items([500], [97]) },
      { title: "Memo", kind: "textMark", items: items([50], [0], ["grip"]) },
    ]),
  );
  expect(namesOf(recording)).toEqual(["EMG", "MU#1", "MU#2", "One", "Trig"]);
  expect(recording.channels[2]).toMatchObject({ kind: "spikes", samples: 2 });
  expect(await samplesOf(recording, "MU#2")).toEqual(near([0.001, 0.003]));
  expect(await samplesOf(recording, "Trig")).toEqual(near([0.004]));
  expect(recording.events.map(({ label }) => label)).toEqual(["Memo/grip", "Trig", "Keyboard/a"]);
  expect(recording.events.map(({ seconds }) => seconds)).toEqual(near([0.0005, 0.004, 0.005]));
});

test("a file that is cut short gives its whole blocks", async () => {
  const whole = writeSpike2([{ title: "EMG", blocks: [...emg.blocks, [1000, ramp(10)]] }]);
  const recording = await open(whole.subarray(0, -490));
  expect([recording.channels[0].samples, warningCodes(recording)]).toEqual([10, ["truncated-file"]]);
});
