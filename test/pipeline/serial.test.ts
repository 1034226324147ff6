import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { bytesSource, methods, run, runOnRecordings, sentRecordings } from "../../core/index.ts";
import { signalModel } from "../../simulations/generators/model.ts";
import { createRandom } from "../../simulations/generators/random.ts";
import { oneRecording } from "../../simulations/harness/one-recording.ts";
import { hasShared, sharedFolder } from "../shared-folder.ts";

const MW = "power-difference/mann-whitney";
const codes = ({ warnings }) => warnings.map(({ code }) => code);

const widensSome = (signs) => signs.includes(1) && !signs.includes(-1);

/** Conditions that take turns in a recording of a shared 4 Hz tone in noise. `changes` has one entry a group. */
function recording(order, { changes = [{}, {}], seed = 1, ...model } = {}) {
  const shared = { sampleRate: 16, epochs: 30, tones: [{ hertz: 4, amplitude: 1, gainY: 1 }], ...model };
  const models = changes.map((own) => signalModel.parse({ ...shared, ...own }));
  const { signals, groups } = oneRecording(models, order, createRandom("serial", seed));
  return { sampleRate: 16, x: signals.x, y: signals.y, groups, frequencies: { min: 2, max: 6 } };
}

function ask(id, { y, ...request }, options = {}) {
  const { signals } = methods.find((method) => method.id === id).stages.input;
  return run(id, { ...request, ...(signals.includes("y") && { y }), ...options });
}

/** The same epochs as plain rows, with no clock. */
function asRows({ x, y, groups, ...rest }) {
  const cut = (samples, { epochs }) =>
    epochs.eventSeconds.map((start) => samples.subarray(16 * start, 16 * start + 16));
  return { ...rest, groups: groups.map((group) => ({ x: cut(x, group), y: cut(y, group) })) };
}

function askRows(id, request, options) {
  const { signals } = methods.find((method) => method.id === id).stages.input;
  const rows = asRows(request);
  return run(id, {
    ...rows,
    groups: rows.groups.map(({ x, y }) => (signals.includes("y") ? { x, y } : { x })),
    ...options,
  });
}

const comparisons = methods
  .filter(({ kind, stages }) => kind === "test" && stages?.input.groups[1] > 1)
  .map(({ id }) => id)
  .filter((id) => !["coherence/pooled", "steady-state/condition-index"].includes(id) && !id.includes("spike"));

describe.each(comparisons)("%s", (id) => {
  const slow = { slowPower: { logSd: 1, seconds: 10 } };

  test("in blocks keeps its statistic, says that it allows for serial dependence, and never lowers a p", () => {
    const request = recording(10, slow);
    const [serial, independent] = [ask(id, request), askRows(id, request)];
    expect(serial.settings.pMethod).toBe("serial");
    expect(serial.sentence).toContain("serial dependence");
    expect(independent.settings.pMethod).not.toBe("serial");
    expect(serial.statistic).toEqual(independent.statistic);
    expect(serial.p.every((p, row) => p >= independent.p[row])).toBe(true);
    expect(serial.p).not.toEqual(independent.p);
    const [wide, narrow] = [serial, independent].map(
      ({ groups }) => groups?.[0].powerUpper ?? groups?.[0].magnitudeUpper,
    );
    if (narrow) expect(wide.map((end, row) => Math.sign(end - narrow[row]))).toSatisfy(widensSome);
    expect(ask(id, request, { pMethod: "serial" }).p).toEqual(serial.p);
  });

  test("in random order, or with an explicit pMethod, gives the p of independent epochs", () => {
    const random = recording("random", slow);
    expect(ask(id, random).p).toEqual(askRows(id, random).p);
    const blocks = recording(10, slow);
    const independent = askRows(id, blocks);
    const explicit = ask(id, blocks, { pMethod: independent.settings.pMethod });
    expect(explicit.p).toEqual(independent.p);
    expect(codes(explicit)).toContain("serial-dependence");
  });

  test("finds a plain effect in blocks", () => {
    const tones = (amplitude, gainY, lag) => ({ tones: [{ hertz: 4, amplitude, gainY, lag }] });
    const changes = [tones(4, 1, 1.5), tones(0.8, id.startsWith("coherence") ? 0 : 5, 0)];
    const request = { ...recording(10, { changes }), frequencies: [4] };
    expect(ask(id, request).p[0]).toBeLessThan(0.002);
    if (/auto|z-difference/.test(id)) return;
    for (const correction of ["max", "cluster", "tfce"])
      expect(ask(id, request, { correction, frequencies: { min: 2, max: 6 }, resamples: 199 }).significant[2]).toBe(
        true,
      );
  });
});

test("among few frequencies a cell's p does not depend on the others, nor on which group comes first", () => {
  const request = recording(10, { slowPower: { logSd: 1 } });
  const { p } = ask(MW, request);
  expect(ask(MW, request, { frequencies: [5] }).p[0]).toBe(p[3]);
  const swapped = ask(MW, request, { groups: request.groups.toReversed() }).p;
  for (const [row, value] of p.entries()) expect(swapped[row]).toBeCloseTo(value, 10);
});

test("many calm frequencies make each one's effect surer than it is alone", () => {
  const request = { ...recording(20, { changes: [{ gain: 1.5 }, {}], sampleRate: 64, epochs: 60 }), sampleRate: 64 };
  const { frequencies, p } = ask(MW, request, { frequencies: { min: 1, max: 30 } });
  const surest = p.indexOf(Math.min(...p));
  expect(p[surest]).toBeLessThan(ask(MW, request, { frequencies: [frequencies[surest]] }).p[0]);
});

test("intervals cover the truth when power wanders, which those of independent epochs do not", () => {
  const epochs = [...Array(80).keys()];
  const groups = [0, 1].map((g) => ({ epochs: { eventSeconds: epochs.filter((i) => Math.floor(i / 10) % 2 === g) } }));
  const request = { sampleRate: 16, epochs: { seconds: 1 }, groups, frequencies: { bands: { all: [2, 6] } } };
  const covered = { auto: [0, 0], asymptotic: [0, 0] };
  for (let seed = 0; seed < 150; seed++) {
    const random = createRandom("coverage", seed);
    let slow = random.normal();
    const variances = epochs.map(() => {
      slow = 0.9 * slow + 0.436 * random.normal();
      return Math.exp(0.7 * slow);
    });
    const x = variances.flatMap((own) => Array.from({ length: 16 }, () => Math.sqrt(own) * random.normal()));
    const density = variances.reduce((a, b) => a + b) / 80 / 8;
    for (const [pMethod, counts] of Object.entries(covered)) {
      const answer = run(MW, { ...request, x, pMethod });
      const [, lower, upper] = answer.sentence.replaceAll("−", "-").match(/CI (\S+) to (\S+);/);
      counts[0] += lower * upper <= 0;
      counts[1] += answer.groups[0].powerLower[0] <= density && density <= answer.groups[0].powerUpper[0];
      if (pMethod === "auto" && answer.p[0] > 0.05) expect(lower * upper).toBeLessThanOrEqual(0);
    }
  }
  expect(Math.min(...covered.auto) / 150).toBeGreaterThan(0.91);
  expect(covered.asymptotic[0] / 150).toBeLessThan(0.89);
});

test("slow-change is raised where a slow change would pass for the effect, and only there", () => {
  expect([30, 10, "random"].map((order) => codes(ask(MW, recording(order))).includes("slow-change"))).toEqual([
    true,
    false,
    false,
  ]);
  const { x, y } = recording(30);
  const separate = run(MW, { sampleRate: 16, epochs: { seconds: 1 }, groups: [{ x }, { x: y }] });
  expect([separate.settings.pMethod, codes(separate)]).toEqual(["serial", ["slow-change"]]);
});

test("one recording that is sent with each group is still one recording", () => {
  const { x, y: _, groups, ...rest } = recording("random");
  expect(run(MW, { ...rest, groups: groups.map((group) => ({ ...group, x })) }).p).toEqual(
    run(MW, { ...rest, x, groups }).p,
  );
});

test("plain rows are taken in the order sent when pMethod is serial", () => {
  const request = recording(30, { slowPower: { logSd: 1 } });
  const halves = [0, 480].map((first) => ({ x: request.x.subarray(first, first + 480) }));
  const separate = run(MW, {
    sampleRate: 16,
    frequencies: request.frequencies,
    epochs: { seconds: 1 },
    groups: halves,
  });
  expect(askRows(MW, request, { pMethod: "serial" }).p).toEqual(separate.p);
});

test("a published form keeps its number, and warns", () => {
  const [id, request] = ["power-difference/jackknife", recording(10)];
  const published = ask(id, request, { variance: "theory" });
  expect(published.p).toEqual(askRows(id, request, { variance: "theory" }).p);
  expect(codes(published)).toContain("serial-dependence");
});

test("the pairs after steady-state/auto allow for serial dependence too", () => {
  const changes = [6, 1.5, 1].map((amplitude) => ({ tones: [{ hertz: 4, amplitude }] }));
  const request = { ...recording(10, { changes, slowPower: { logSd: 0.3 } }), frequencies: [4] };
  const [serial, independent] = [ask, askRows].map((how) => how("steady-state/auto", request).pairwise[0]);
  expect(serial.every(({ p }, i) => p > independent[i].p)).toBe(true);
});

test("serial is refused where there are no groups to compare, or too few epochs", () => {
  const { x, groups } = recording(10);
  const base = { sampleRate: 16, x, pMethod: "serial" };
  expect(() => run("power/rank", { ...base, epochs: { seconds: 1 } })).toThrow(/comparison of groups/);
  const few = groups.map(({ epochs }) => ({ epochs: { ...epochs, eventSeconds: epochs.eventSeconds.slice(0, 2) } }));
  expect(() => run(MW, { ...base, groups: few })).toThrow(/So few epochs/);
});

describe.skipIf(!hasShared)("eyes closed against open, in two recordings", () => {
  const names = ["S001R02_first60s.edf", "S001R01.edf"];
  const answer = async (request) => {
    const files = names.map((name) => bytesSource(name, readFileSync(new URL(`data/${name}`, sharedFolder))));
    const groups = names.map((name) => ({ recording: name }));
    return runOnRecordings(
      MW,
      { epochs: { seconds: 2, toSeconds: 60 }, groups, ...request },
      { recordings: await sentRecordings(files) },
    );
  };

  test.each(["bh", "cluster", "tfce"])("alpha at Oz is found with %s", async (correction) => {
    const { frequencies, significant, settings } = await answer({
      x: "Oz",
      frequencies: { min: 4, max: 30 },
      correction,
    });
    expect([settings.pMethod, significant[frequencies.indexOf(10)]]).toEqual(["serial", true]);
  });

  test.each(["bh", "max", "cluster", "tfce"])(
    "the alpha band is found at the back of the head with %s",
    async (correction) => {
      const { channels, significant } = await answer({
        channels: "all",
        frequencies: { bands: { alpha: [8, 13] } },
        correction,
      });
      expect(channels.filter((_, c) => significant[c][0])).toEqual(expect.arrayContaining(["O1..", "Oz..", "O2.."]));
    },
  );
});
