import { describe, expect, test } from "vitest";
import { bytesSource, run, runOnRecordings, sentRecordings } from "../../core/index.ts";
import { codes, noise } from "../methods/signals.ts";
import { cell, writeMat } from "../signals/formats/writers/matlab.ts";

const [long, other] = noise("clocks", 2, 400);
const onFile = async (bytes, request) =>
  runOnRecordings("power/estimate", request, { recordings: await sentRecordings([bytesSource("file", bytes)]) });

describe("trials", () => {
  /** Three seconds each at 20 Hz. */
  const fieldTrip = (starts) =>
    writeMat({
      data: {
        label: cell("Cz"),
        fsample: 20,
        trial: cell(...starts.map((_, i) => long.slice(60 * i, 60 * i + 60))),
        time: cell(...starts.map((start) => Array.from({ length: 60 }, (_, t) => start + t / 20))),
      },
    });
  const map = { x: "Cz", transform: { windowSeconds: 1, stepSeconds: 1 } };

  test("with clocks of their own give a map on that clock when they are cut alike", async () => {
    const answer = await onFile(fieldTrip([-1, -0.5]), {
      ...map,
      epochs: { fromSeconds: 0.5, seconds: 1, toSeconds: 1.5 },
    });
    expect([answer.times, codes(answer)]).toEqual([[1], []]);
  });

  test("that start at different times do not take the first one's clock", async () => {
    expect((await onFile(fieldTrip([-1, -1]), map)).times).toEqual([-0.5, 0.5, 1.5]);
    expect((await onFile(fieldTrip([-1, -0.5]), map)).times).toEqual([0.5, 1.5, 2.5]);
  });

  test("too short for an epoch are left out with their partners, and shift no pair", () => {
    const [a, b] = [noise("a", 8, 20), noise("b", 8, 20)];
    const shortened = (trials, index) => trials.with(index, trials[index].slice(0, 15));
    const whole = (trials) => trials.filter((_, i) => i !== 1 && i !== 6);
    const compare = (first, second) =>
      run("power-difference/wilcoxon", {
        sampleRate: 20,
        epochs: { seconds: 1 },
        groups: [{ x: first }, { x: second }],
      });
    const answer = compare(shortened(a, 1), shortened(b, 6));
    expect(answer.statistic).toEqual(compare(whole(a), whole(b)).statistic);
    expect(answer.leftOut[0]).toEqual([1, 6]);
  });

  test("of one FieldTrip trial count from its first sample, and say so", async () => {
    expect(codes(await onFile(fieldTrip([-1]), { x: "Cz", epochs: { fromSeconds: 0 } }))).toEqual(["time-origin"]);
  });
});

test("groups at different rates count a map's times from their event", () => {
  const { times } = run("power-difference/t", {
    epochs: { eventSeconds: [2, 4, 6], startSeconds: -0.52, seconds: 1 },
    transform: { windowSeconds: 0.5, stepSeconds: 0.5 },
    groups: [
      { x: long, sampleRate: 40 },
      { x: other, sampleRate: 32 },
    ],
  });
  expect(times).toEqual([-0.275, 0.225]);
});

test.each([
  [{ fromSeconds: -0.5 }, ["range-clipped"]],
  [{ toSeconds: 500 }, ["range-clipped"]],
  [{ fromSeconds: 0, toSeconds: 20 }, []],
])("the range %j of 20 seconds of data warns %j", (epochs, expected) => {
  for (const x of [long, [long, other]])
    expect(codes(run("power/estimate", { x, sampleRate: 20, epochs }))).toEqual(expected);
});

test.each([
  [-1, { fromSeconds: 0 }, ["time-origin"]],
  [5, { eventSeconds: [6, 8], seconds: 1 }, ["time-origin"]],
  [5, { seconds: 1 }, []],
  [0.05, { fromSeconds: 1 }, []],
  [1000, { fromSeconds: 1 }, []],
])("a time column that starts at %d s, cut by %j, warns %j", async (start, epochs, expected) => {
  const rows = long.map((value, t) => `${(start + t / 20).toFixed(2)},${value}`);
  const table = new TextEncoder().encode(`time_s,Cz\n${rows.join("\n")}\n`);
  expect(codes(await onFile(table, { x: "Cz", epochs }))).toEqual(expected);
});

test("groups cut from one array are warned of when they share moments", () => {
  const warned = (fromSeconds) =>
    codes(
      run("power-difference/t", {
        x: long,
        sampleRate: 20,
        epochs: { seconds: 1 },
        groups: [{ epochs: { toSeconds: 10 } }, { epochs: { fromSeconds } }],
      }),
    );
  expect([warned(8), warned(10)]).toEqual([["overlapping-epochs", "slow-change"], ["slow-change"]]);
});

test.each(["steady-state/estimate", "steady-state/f-test"])("%s warns when a response cancels across epochs", (id) => {
  const x = long.map((value, t) => 0.01 * value + Math.cos((2 * Math.PI * 7.5 * t) / 40));
  const cut = (seconds) =>
    run(id, {
      x,
      sampleRate: 40,
      frequencies: [7.5],
      epochs: { seconds },
      ...(id.endsWith("test") && { neighbours: 3 }),
    });
  expect([codes(cut(1)), codes(cut(2))]).toEqual([
    ["partial-cycles", ...(id.endsWith("test") ? ["not-phase-locked"] : [])],
    [],
  ]);
  expect(cut(1).amplitude[0]).toBeLessThan(0.01);
  expect(cut(2).amplitude[0]).toBeCloseTo(1, 2);
});
