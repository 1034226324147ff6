import { describe, expect, test } from "vitest";
import { bytesSource, run, runOnRecordings, sentRecordings } from "../../core/index.ts";
import { codes, coupled, eachSample, noise } from "../methods/signals.ts";

const [long, other, third] = noise("long", 3, 400);
const cut = (values, starts, length) => starts.map((start) => values.slice(start, start + length));
const powerOf = (request) => run("power/estimate", { sampleRate: 20, ...request });

function expectPowerOf(answer, epochs) {
  const { power, n } = powerOf({ x: epochs });
  expect(answer.n).toEqual(n);
  for (const [cell, value] of power.entries()) expect(answer.power[cell] / value).toBeCloseTo(1, 10);
}

describe("arrays", () => {
  test("are cut between fromSeconds and toSeconds, with overlap", () => {
    const answer = powerOf({ x: long, epochs: { seconds: 1, overlap: 0.25, fromSeconds: 2, toSeconds: 5.4 } });
    expectPowerOf(answer, cut(long, [40, 55, 70, 85], 20));
  });

  test("give one epoch an event, and leave out those that run past the data", () => {
    const answer = powerOf({
      x: long,
      epochs: { eventSeconds: [0.2, 3.02, 10, 19.6], startSeconds: -0.5, seconds: 1 },
    });
    expectPowerOf(answer, cut(long, [50, 190], 20));
    expect([answer.leftOut, codes(answer)]).toEqual([[[0, 3]], ["epochs-dropped"]]);
  });

  test("count the times of a map from the event", () => {
    const epochs = { eventSeconds: [3, 8], startSeconds: -1, seconds: 2 };
    expect(powerOf({ x: long, epochs, transform: { windowSeconds: 1 } }).times).toEqual([-0.5, 0, 0.5]);
  });

  test("in trials are cut within each trial", () => {
    expectPowerOf(powerOf({ x: [long.slice(0, 50), other.slice(0, 25)], epochs: { seconds: 1 } }), [
      ...cut(long, [0, 20], 20),
      other.slice(0, 20),
    ]);
  });

  test("lose the epochs excluded by index or by range", () => {
    const x = long.map((value, t) => (t === 45 ? 99 : value)).slice(0, 100);
    const answer = powerOf({ x, epochs: { seconds: 1, exclude: 0, maxPeakToPeak: { x: 50 } } });
    expectPowerOf(answer, cut(long, [20, 60, 80], 20));
    expect(answer.leftOut).toEqual([[0, 2]]);
  });

  test("are rectified about the mean of the whole signal", () => {
    const mean = long.reduce((a, b) => a + b) / 400 + 7;
    const answer = powerOf({ x: long.map((value) => value + 7), rectify: "x", epochs: { seconds: 1, toSeconds: 2 } });
    expectPowerOf(
      answer,
      cut(
        long.map((value) => Math.abs(value + 7 - mean)),
        [0, 20],
        20,
      ),
    );
  });

  test("may be typed, and are left as they were", () => {
    const epochs = cut(long, [0, 20, 40], 20).map((epoch) => Float64Array.from(epoch));
    expectPowerOf(powerOf({ x: epochs, detrend: "mean" }), cut(long, [0, 20, 40], 20));
    expect([...epochs[0]]).toEqual(long.slice(0, 20));
  });

  test("lose an epoch from every signal, and from its partner when paired, if one sample is missing", () => {
    const { x, y } = coupled(1, 8, 20);
    const holed = eachSample(y, (value, t, e) => (e === 3 && t === 5 ? null : value));
    const without = (epochs) => epochs.filter((_, e) => e !== 3);
    const pOf = (id, request) => run(id, { sampleRate: 20, ...request }).p;
    expect(pOf("coherence/parametric", { x, y: holed })).toEqual(
      pOf("coherence/parametric", { x: without(x), y: without(y) }),
    );
    expect(pOf("power-difference/wilcoxon", { groups: [{ x }, { x: holed }] })).toEqual(
      pOf("power-difference/wilcoxon", { groups: [{ x: without(x) }, { x: without(y) }] }),
    );
  });
});

describe("signals at different rates", () => {
  const phases = noise("phases", 1, 10)[0];
  const tone = (sampleRate, lag) => ({
    sampleRate,
    samples: phases.flatMap((phase) =>
      Array.from({ length: sampleRate }, (_, t) => Math.cos((40 * Math.PI * t) / sampleRate + 3 * phase - lag)),
    ),
  });
  const request = { x: tone(1024, 0), y: tone(1000, 0.7), frequencies: [20] };

  test("keep the phase by which x leads y", () => {
    expect(run("coherence/estimate", { ...request, epochs: { seconds: 1 } }).phase[0]).toBeCloseTo(0.7, 9);
  });
});

describe("a table of channels", () => {
  const marker = (t) => (t === 30 || t === 31 || t === 200 ? 1 : t === 100 ? 2 : 0);
  const rows = long.map((value, t) => [t / 20, value, other[t], third[t], marker(t)].join(","));
  const file = bytesSource("eeg.csv", new TextEncoder().encode(["time (s),C3..,C4,Cz,marker", ...rows].join("\n")));
  const onFile = async (request) =>
    runOnRecordings("power/estimate", request, { recordings: await sentRecordings([file]) });
  const epochs = { seconds: 1, toSeconds: 2 };

  test("finds a channel without regard to case or padding", async () => {
    expectPowerOf(await onFile({ x: "c3", epochs }), cut(long, [0, 20], 20));
  });

  test("subtracts another channel, or the average of them all", async () => {
    expectPowerOf(
      await onFile({ x: { channel: "C3", reference: "C4" }, epochs }),
      cut(
        long.map((value, t) => value - other[t]),
        [0, 20],
        20,
      ),
    );
    const averaged = long.map((value, t) => value - (value + other[t] + third[t]) / 3);
    expectPowerOf(await onFile({ x: { channel: "C3", reference: "average" }, epochs }), cut(averaged, [0, 20], 20));
  });

  test("takes an event from where its code begins", async () => {
    expectPowerOf(await onFile({ x: "C3", epochs: { event: 1, seconds: 1 } }), cut(long, [30, 200], 20));
    expectPowerOf(
      await onFile({ x: "C3", epochs: { event: ["2", "1.0"], eventChannel: "marker", seconds: 1 } }),
      cut(long, [30, 100, 200], 20),
    );
  });

  test("lets sampleRate override the time column, events included", async () => {
    const answer = await onFile({ x: "C3", sampleRate: 40, epochs: { event: 1, seconds: 0.5 } });
    expect(answer.power).toEqual(run("power/estimate", { x: cut(long, [30, 200], 20), sampleRate: 40 }).power);
  });

  test("names the choices for an unknown channel or event", async () => {
    await expect(onFile({ x: "C5", epochs })).rejects.toMatchObject({
      code: "unknown-channel",
      field: "x",
      message: expect.stringContaining('"Cz"'),
    });
    await expect(onFile({ x: "C3", epochs: { event: 7, seconds: 1 } })).rejects.toMatchObject({
      code: "unknown-event",
      field: "epochs.event",
    });
  });
});

describe("spike times", () => {
  const trains = noise("spikes", 6, 100).map((epoch) => epoch.map((value) => +(value > 1)));
  const timesOf = (train) => [...train.keys()].filter((t) => train[t]).map((t) => t / 100);
  const y = noise("field", 6, 100);

  test("in one long train are cut into the same epochs as their 0/1 array", () => {
    const request = { y: y.flat(), sampleRate: 100, epochs: { seconds: 0.5, overlap: 0.5 } };
    const timed = run("coherence/estimate", { ...request, x: { spikeTimes: timesOf(trains.flat()), seconds: 6 } });
    for (const [cell, value] of run("coherence/estimate", { ...request, x: trains.flat() }).magnitude.entries())
      expect(timed.magnitude[cell]).toBeCloseTo(value, 9);
  });

  test("count for fewer observations when there are few of them", () => {
    const spikes = trains.flat().filter(Boolean).length;
    const request = {
      x: { spikeTimes: trains.map(timesOf), seconds: 1 },
      y,
      sampleRate: 100,
      frequencies: [20],
      transform: { type: "multitaper" },
    };
    expect(run("coherence/parametric", request).effectiveCount[0]).toBeCloseTo(1 / (1 / 30 + 1 / spikes), 9);
  });
});
