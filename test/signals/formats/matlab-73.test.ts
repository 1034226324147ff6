import fc from "fast-check";
import { expect, test } from "vitest";
import { createBudget } from "../../../core/budget.ts";
import { expectUnreadable, namesOf, open, ramp, samplesOf } from "./opening.ts";
import { cell, storedAs, structArray, writeMat } from "./writers/matlab.ts";
import { writeMat73 } from "./writers/matlab-73.ts";

const cube = ([a, b, c]) => ramp(a).map((i) => ramp(b).map((j) => ramp(c, 10000 * i + 100 * j)));
const rows = [ramp(12), ramp(12, 50)];
const eeglab = (data, [nbchan, pnts, trials]) => ({
  EEG: {
    nbchan,
    pnts,
    trials,
    srate: 100,
    xmin: -0.1,
    data,
    chanlocs: structArray(ramp(nbchan).map((i) => ({ labels: `E${i}`, X: i, Y: 1, Z: 2, type: "" }))),
    event: structArray([1, 2].map((epoch) => ({ type: "µ", latency: epoch * pnts, epoch }))),
  },
});

/** The older reader is the independent one: the two share no parsing. */
async function expectSame(variables, layout, options) {
  const [newer, older] = [await open(writeMat73(variables, layout), options), await open(writeMat(variables), options)];
  expect(namesOf(newer).toSorted()).toEqual(namesOf(older).toSorted());
  expect([newer.format, newer.events]).toEqual([older.format, older.events]);
  for (const channel of older.channels) {
    expect(newer.channels).toContainEqual(channel);
    expect(await samplesOf(newer, channel.name)).toEqual(await samplesOf(older, channel.name));
  }
}

const FILES = {
  variables: { x: rows, n: storedAs("i2", rows[0]), none: [], labels: cell("a", "b"), s: { fs: 100, v: rows[0] } },
  "many fields": { s: Object.fromEntries(ramp(120).map((i) => [`field${i}`, ramp(3, i)])) },
  EEGLAB: eeglab(storedAs("f4", cube([3, 7, 2])), [3, 7, 2]),
  FieldTrip: {
    data: { label: cell("a", "b"), trial: cell(rows, rows), time: cell(...[0, 1].map(() => ramp(12, 0, 0.01))) },
  },
};

test.each(Object.keys(FILES).flatMap((name) => ["earliest", "v108"].map((libver) => [name, libver])))(
  "%s, written for HDF5 %s, read as in v7",
  (name, libver) => expectSame(FILES[name], { libver, tile: [1, 5] }),
);

test("compressed boxes of any shape give the same samples, along any axes", async () => {
  const triple = (min) => fc.array(fc.integer({ min, max: 6 }), { minLength: 3, maxLength: 3 });
  const order = fc.constantFrom("channels-time-trials", "time-trials-channels", "trials-channels-time");
  const same = async (shape, tile, axes) => {
    await expectSame({ x: cube(shape) }, { tile }, { axes });
    await expectSame(eeglab(cube(shape), shape), { tile });
  };
  await fc.assert(fc.asyncProperty(triple(2), triple(1), order, same), { seed: 73, numRuns: 40 });
});

test("a vector that holds several channels end to end is read in parts", () =>
  expectSame(
    { data: ramp(40), datastart: [[1], [18]], dataend: [[17], [40]], samplerate: [[100], [200]] },
    { tile: [1, 7] },
  ));

test("one channel of a large array costs its own memory and work, not the array's", async () => {
  const x = ramp(32).map((row) => ramp(20000, row));
  const budget = createBudget({ bytes: 2 ** 21, operations: 2e7 });
  const recording = await open(writeMat73({ x }, { tile: [1, 4096] }), {}, budget);
  const [{ values }] = await recording.read([namesOf(recording).indexOf("x[5]")], budget);
  expect(Array.from(values)).toEqual(x[5]);
  await expect(recording.read([0], budget)).rejects.toMatchObject({ code: "too-large" });
});

test("an object is named with the way round, and does not spoil the rest", async () => {
  const recording = await open(writeMat73({ x: rows[0], f: { $class: "function_handle" } }));
  expect(await samplesOf(recording, "x")).toEqual(rows[0]);
  await expectUnreadable(samplesOf(recording, "f"), /"f" that is an object/);
});
