import { expect, test } from "vitest";
import { AXIS_ORDERS } from "../../../core/signals/recording.ts";
import { namesOf, open, ramp, samplesOf, warningCodes } from "./opening.ts";
import { cell, writeMat } from "./writers/matlab.ts";
import { writeNpy, writeNpz } from "./writers/numpy.ts";

const SIZES = { channels: 2, trials: 3, time: 20 };
const WEIGHTS = { channels: 1000, trials: 20, time: 1 };
/** In any order of axes, channel 1 is 1000, 1001, … through its trials. */
const nested = ([axis, ...rest], sum = 0) =>
  axis ? ramp(SIZES[axis]).map((i) => nested(rest, sum + i * WEIGHTS[axis])) : sum;
const cube = (order) => nested(order.split("-"));
const t = ramp(20, -0.05, 0.01);

async function expectRead(recording, name, warnings = []) {
  expect(await samplesOf(recording, name)).toEqual(ramp(60, 1000));
  expect(recording.channels[namesOf(recording).indexOf(name)].segments).toHaveLength(3);
  expect(warningCodes(recording)).toEqual(warnings);
}

test.each(AXIS_ORDERS)("%s is found from the names and the time vector, or stated in read.axes", async (axes) => {
  const data = cube(axes);
  await expectRead(await open(writeMat({ data, chans: cell("C3", "C4") })), "C4");
  await expectRead(await open(writeNpz({ data, ch_names: ["C3", "C4"], t })), "C4");
  await expectRead(await open(writeMat({ data }), { axes }), "data[1]");
  await expectRead(await open(writeNpy(data), { axes }), "1");
});

test.each(["channels-time-trials", "trials-channels-time", "time-trials-channels"])(
  "with nothing to go by, MATLAB's %s is assumed, and said",
  async (order) => {
    const recording = await open(writeMat({ data: cube(order) }));
    await expectRead(recording, "data[1]", ["assumed-axes"]);
    expect(recording.warnings[0].message).toContain(`read.axes to "${order}"`);
  },
);

test("labels and times that belong to the trials do not move a NumPy array's axes", async () => {
  const data = cube("trials-channels-time");
  await expectRead(await open(writeNpz({ data, labels: ["a", "b", "c"], times: [0, 0.01, 0.02] })), "1");
});

test("a NumPy array is epochs × channels × samples, with a warning if it has more channels than samples", async () => {
  await expectRead(await open(writeNpy(cube("trials-channels-time"))), "1");
  const recording = await open(writeNpy(cube("trials-time-channels")));
  expect([recording.channels.length, warningCodes(recording)]).toEqual([20, ["assumed-axes"]]);
});
