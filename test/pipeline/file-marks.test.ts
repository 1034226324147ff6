// What a file says about its own data: blocks, bad stretches, triggers, trials and units.
import { describe, expect, test } from "vitest";
import { run, runOnRecordings, sentRecordings } from "../../core/index.ts";
import { codes, noise } from "../methods/signals.ts";
import { sourcesOf } from "../signals/formats/opening.ts";
import { writeBrainVision } from "../signals/formats/writers/brainvision.ts";
import { writeEdf } from "../signals/formats/writers/edf.ts";
import { cell, structArray, writeEeglab, writeMat } from "../signals/formats/writers/matlab.ts";

const RATE = 20;
const [a, b, c] = noise("marks", 3, 400).map((row) => Array.from(row, (value) => Math.round(100 * value)));
const signal = (label, values, unit = "uV") => ({ label, values, unit, perRecord: RATE });
const edf = (annotations, signals = [signal("C3", a), signal("C4", b)]) => writeEdf({ signals, annotations });
const on = async (files, request, method = "power/estimate") =>
  runOnRecordings(method, request, { recordings: await sentRecordings(sourcesOf(files)) });
const cut = (values, seconds, length = RATE) => seconds.map((at) => values.slice(RATE * at, RATE * at + length));

function expectPowerOf(power, epochs) {
  const wanted = run("power/estimate", { x: epochs, sampleRate: RATE }).power;
  expect(power).toEqual(wanted.map((value) => expect.closeTo(value, 6)));
}

describe("epochs.during", () => {
  const block = (seconds, duration, label = "rest") => ({ label, seconds, duration });
  const blocks = edf([
    block(1.5, 3.2),
    block(1.5, 3.2),
    block(10, 2),
    block(5, 4, "task"),
    block(6, 0, "go"),
    block(11, 0, "go"),
  ]);

  test("fills each block from its start, once", async () =>
    expectPowerOf(
      (await on(blocks, { x: "C3", epochs: { during: "rest", seconds: 1 } })).power,
      cut(a, [1.5, 2.5, 3.5, 10, 11]),
    ));

  test("narrows the events to those inside it", async () =>
    expectPowerOf(
      (await on(blocks, { x: "C3", epochs: { during: "task", event: "go", seconds: 1 } })).power,
      cut(a, [6]),
    ));

  test("pools runs with many channels, passing over a run with no such block", async () => {
    const files = {
      one: blocks,
      two: edf([block(0, 2)], [signal("C4", c), signal("C3", b)]),
      three: edf([block(0, 2, "task")]),
    };
    const answer = await on(files, {
      recording: Object.keys(files),
      channels: "all",
      epochs: { during: "rest", seconds: 1 },
    });
    expectPowerOf(answer.power[1], [...cut(b, [1.5, 2.5, 3.5, 10, 11]), ...cut(c, [0, 1])]);
    expect(codes(answer)).toContain("run-unused");
  });

  test("follows a column of conditions", async () => {
    const text = ["x,state", ...a.map((value, i) => `${value},${i >= 50 && i < 95 ? "rest" : "task"}`)].join("\n");
    const epochs = { during: "rest", eventChannel: "state", seconds: 1 };
    expectPowerOf((await on(text, { x: "x", sampleRate: RATE, epochs })).power, cut(a, [2.5, 3.5]));
  });

  test("is suggested for long annotations, and refuses instants", async () => {
    expect(codes(await on(blocks, { x: "C3", epochs: { event: "task", seconds: 1 } }))).toContain("long-events");
    await expect(on(blocks, { x: "C3", epochs: { during: "go", seconds: 1 } })).rejects.toThrow(/Use epochs.event/);
  });
});

describe("bad stretches", () => {
  const epochs = { seconds: 1, toSeconds: 6 };

  test("cost the epochs that they touch, and no neighbour", async () => {
    const marks = [
      { label: "BAD_blink", seconds: 1, duration: 1 },
      { label: "bad boundary", seconds: 3.5 },
      { label: "bad boundary", seconds: 5 },
    ];
    expect((await on(edf(marks), { x: "C3", epochs })).leftOut).toEqual([[1, 3]]);
  });

  test("of one channel spare the others, unless it is their reference", async () => {
    const files = writeBrainVision({ channels: { C3: a, C4: b }, sampleRate: RATE, markers: ["Bad Interval,,21,5,2"] });
    const counts = ["C3", "C4", { channel: "C3", reference: "C4" }].map(
      async (x) => (await on(files, { x, epochs })).n[0],
    );
    expect(await Promise.all(counts)).toEqual([6, 5, 5]);
  });

  test("of one channel throughout leave the others their epochs", async () => {
    const files = writeBrainVision({
      channels: { C3: a, C4: b },
      sampleRate: RATE,
      markers: ["Bad Interval,,1,400,2"],
    });
    const { power } = await on(files, { channels: "all", epochs });
    expectPowerOf(power[0], cut(a, [0, 1, 2, 3, 4, 5]));
    expect(new Set(power[1])).toEqual(new Set([null]));
  });

  test("do not move the mean that rectifying removes", async () => {
    const spoilt = (level) =>
      edf(
        [{ label: "BAD", seconds: 10, duration: 5 }],
        [
          signal(
            "C3",
            a.map((value, i) => (i >= 200 && i < 300 ? level : value)),
          ),
        ],
      );
    const [low, high] = await Promise.all(
      [0, 9000].map((level) => on(spoilt(level), { x: "C3", rectify: ["x"], epochs })),
    );
    expect(high.power).toEqual(low.power);
  });

  test("are not the events that the request names", async () => {
    const file = edf([{ label: "bad", seconds: 2, duration: 0.5 }]);
    expectPowerOf((await on(file, { x: "C3", epochs: { event: "bad", seconds: 1 } })).power, cut(a, [2]));
  });
});

describe("trials", () => {
  const event = (type, epoch, seconds, urevent) => ({
    type,
    epoch,
    urevent,
    latency: 1 + 80 * (epoch - 1) + RATE * (seconds + 1),
  });
  const set = (events) => writeEeglab({ channels: { C3: a }, srate: RATE, trials: 5, xmin: -1, events });
  const events = [
    [event("A", 1, 0, 1), event("press", 1, 0.5, 2), event("B", 1, 1.25, 3), event("press", 1, 1.75, 4)],
    [event("press", 2, -0.75, 2), event("B", 2, 0, 3), event("press", 2, 0.5, 4)],
  ].flat();

  test("a response counts in its own trial only", async () =>
    expectPowerOf(
      (await on(set(events), { x: "C3", epochs: { event: "press", seconds: 1 } })).power,
      cut(a, [1.5, 5.5]),
    ));

  test("during picks whole trials by the event that they were cut around", async () =>
    expectPowerOf((await on(set(events), { x: "C3", epochs: { during: "B" } })).power, cut(a, [4], 80)));

  test("those marked for rejection in EEGLAB are left out", async () => {
    const EEG = { nbchan: 1, pnts: 80, trials: 5, srate: RATE, data: [a], chanlocs: structArray([{ labels: "C3" }]) };
    const file = writeMat({ EEG: { ...EEG, reject: { rejmanual: [0, 1, 0, 0, 1] } } });
    expect((await on(file, { x: "C3" })).leftOut).toEqual([[1, 4]]);
  });

  test.each([
    ["apart", [1, 101, 201, 301], false],
    ["from two recordings", [1, 101, 1, 101], false],
    ["that overlap", [1, 16, 31, 46], true],
  ])("FieldTrip's, %s", async (_, starts, overlap) => {
    const time = cell(...starts.map(() => Array.from({ length: RATE }, (_, i) => i / RATE)));
    const trial = cell(...cut(a, [0, 1, 2, 3]).map((row) => [row]));
    const data = { label: cell("C3"), trial, time, sampleinfo: starts.map((start) => [start, start + RATE - 1]) };
    const answer = await on(
      writeMat({ data }),
      { groups: [{ x: "C3" }, { x: cut(b, [0, 1, 2, 3]), sampleRate: RATE }] },
      "power-difference/mann-whitney",
    );
    expect(codes(answer).includes("overlapping-epochs")).toBe(overlap);
  });
});

describe("trigger channels", () => {
  const triggers = (code) => a.map((_, i) => (i % 100 >= 40 && i % 100 < 45 ? code(i) : 0));
  const file = (code) =>
    edf([{ label: "start", seconds: 0 }], [signal("C3", a), signal("Trigger", triggers(code), "")]);

  test("are searched when the annotations lack the code", async () =>
    expectPowerOf(
      (
        await on(
          file(() => 7),
          { x: "C3", epochs: { event: 7, seconds: 1 } },
        )
      ).power,
      cut(a, [2, 7, 12, 17]),
    ));

  test("with upper bits set, always or at times, point to the mask", async () => {
    const request = { x: "C3", epochs: { event: 7, seconds: 1 } };
    await expect(
      on(
        file(() => 263),
        request,
      ),
    ).rejects.toThrow(/eventMask to 255/);
    const sometimes = file((i) => (i < 200 ? 7 : 263));
    expect(codes(await on(sometimes, request))).toContain("upper-trigger-bits");
    expect((await on(sometimes, { ...request, epochs: { ...request.epochs, eventMask: 255 } })).n).toEqual([4]);
  });
});

test("prefixes of one unit are converted, in references, channels and runs", async () => {
  const milli = (label, values) => signal(label, values, "mV");
  const thousandfold = (values) => values.map((value) => 1000 * value);
  const files = {
    one: edf([], [signal("C3", a, "µV"), milli("C4", b)]),
    two: edf([], [milli("C3", c), milli("C4", b)]),
  };
  const epochs = { seconds: 1, toSeconds: 2 };
  const near = (power, rows) =>
    expect(power.map((value, i) => value / run("power/estimate", { x: rows, sampleRate: RATE }).power[i])).toEqual(
      power.map(() => expect.closeTo(1, 9)),
    );
  const referred = await on(files, { recording: "one", x: { channel: "C3", reference: "C4" }, epochs });
  near(
    referred.power,
    cut(
      a.map((value, i) => value - 1000 * b[i]),
      [0, 1],
    ),
  );
  const pooled = await on(files, { recording: ["one", "two"], channels: "all", epochs });
  near(pooled.power[0], [...cut(a, [0, 1]), ...cut(thousandfold(c), [0, 1])]);
  near(pooled.power[1], cut(thousandfold(b), [0, 1, 0, 1]));
  expect(codes(pooled)).not.toContain("different-units");
});

test("a channel that is marked bad is left out of the average, and used only with a warning", async () => {
  const sent = await sentRecordings(sourcesOf(edf([], [signal("C3", a), signal("C4", b), signal("Cz", c)])));
  const open = async (...args) => {
    const recording = await sent.open(...args);
    recording.channels[2].bad = true;
    return recording;
  };
  const powerOf = (x) =>
    runOnRecordings("power/estimate", { x, epochs: { seconds: 20 } }, { recordings: { ...sent, open } });
  expectPowerOf((await powerOf({ channel: "C3", reference: "average" })).power, [
    a.map((value, i) => (value - b[i]) / 2),
  ]);
  expect(codes(await powerOf("Cz"))).toContain("bad-channel");
});
