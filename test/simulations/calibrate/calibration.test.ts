import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { bytesSource, createBudget, methods, sentRecordings } from "../../../core/index.ts";
import {
  calibrate,
  calibrateAnswer,
  prepareCalibration,
  summariseCalibration,
  tallyCalibration,
} from "../../../simulations/calibrate/index.ts";
import { rateInterval } from "../../../simulations/calibrate/uncertainty.ts";
import { hasShared, sharedFolder } from "../../shared-folder.ts";
import { pair, single } from "./signals.ts";

const SLOW = 60_000;
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const response = { tones: [{ hertz: 8, amplitude: 3 }] };

describe.skipIf(!hasShared)("on eyes-closed EEG, Oz against O1", () => {
  async function calibrated(method) {
    const name = "S001R02_first60s.edf";
    const recordings = await sentRecordings([bytesSource(name, readFileSync(new URL(`data/${name}`, sharedFolder)))]);
    const budget = createBudget({ bytes: 100 * 2 ** 20, operations: 20e9 });
    return calibrate({ method, request: { x: "Oz", y: "O1", epochs: { seconds: 2 } } }, { recordings, budget });
  }

  test("the cross-spectrum threshold is liberal near 10 Hz, and nowhere else", { timeout: SLOW }, async () => {
    const answer = await calibrated("coherence/cross-spectrum");
    const liberal = answer.frequencies.filter((_, row) => answer.byFrequency.verdict[row] === "liberal");
    expect(answer.verdict).toBe("liberal");
    expect(liberal).toContain(10);
    expect(liberal.every((hz) => hz >= 8 && hz <= 12)).toBe(true);
    expect(codes(answer)).toContain("liberal");
  });

  test("the permutation test is not liberal", { timeout: SLOW }, async () => {
    const answer = await calibrated("coherence/permutation");
    // The two are neighbours on the scalp, which re-pairing cannot vouch for.
    expect(answer.verdict).toBe("unknown");
    expect(codes(answer)).toContain("shared-reference");
    expect(answer.interval[1]).toBeLessThan(0.06);
    expect(answer.regions).toEqual([]);
    expect(answer.anySignificant.verdict).not.toBe("liberal");
  });
});

test.each(methods.map((method) => [method.id, method]))(
  "%s is calibrated, or says why it cannot be",
  async (id, method) => {
    const attempt = calibrate({ method: id, request: method.example, replicates: 20 });
    if (method.kind !== "test" || /^(phase|subjects)\//.test(id))
      return expect(attempt).rejects.toMatchObject({ code: "no-surrogate", status: 422, field: "method" });
    const answer = await attempt;
    expect(calibrateAnswer.parse(JSON.parse(JSON.stringify(answer)))).toEqual(answer);
    // The examples hold a 4 Hz rhythm that is locked to the epoch, which most tests of coherence take for a coupling.
    const isFooled = id.startsWith("coherence/") && !/permutation|cross-spectrum/.test(id);
    expect(answer.verdict === "liberal").toBe(isFooled);
    if (isFooled) expect(answer.regions.some(({ fromHz, toHz }) => fromHz <= 4 && toHz >= 4)).toBe(true);
  },
);

describe("a known failure is found", () => {
  const trials = { epochs: 40, logPowerSd: 0.7, seconds: 2 };
  const tapers = { transform: { type: "multitaper", timeBandwidth: 5 }, frequencies: { min: 4, max: 12 } };
  const cases = [
    [
      "a response locked to the stimulus in both signals",
      "coherence/parametric",
      "coherence/permutation",
      pair({ tones: [{ hertz: 8, amplitude: 1, gainY: 1 }] }),
      { resamples: 99 },
    ],
    [
      "power that varies between trials",
      "power-difference/jackknife",
      "power-difference/jackknife",
      { groups: [single(trials, 1), single(trials, 2)], ...tapers, leaveOut: "taper" },
      { leaveOut: "epoch" },
    ],
    [
      "unequal scatter in unequal groups",
      "steady-state/t2circ",
      undefined,
      { groups: [single({ epochs: 12, gain: 3 }), single({ epochs: 48 }, 1)] },
    ],
    [
      "a rhythm that is not locked",
      "steady-state/f-test",
      undefined,
      { ...single({ tones: [{ hertz: 8, amplitude: 1, phase: "random" }] }), frequencies: [8], neighbours: 4 },
    ],
  ];
  test.each(cases)("%s: %s", async (_, method, remedy, request, changes) => {
    expect((await calibrate({ method, request, replicates: 100 })).verdict).toBe("liberal");
    if (remedy)
      expect(
        (await calibrate({ method: remedy, request: { ...request, ...changes }, replicates: 100 })).verdict,
      ).not.toBe("liberal");
  });
});

describe("a valid test is not called liberal, however strong the effect and however few the epochs", () => {
  const cases = [
    ["coherence/parametric", (key) => pair({ epochs: 6 }, key)],
    ["coherence/parametric", (key) => pair({ epochs: 12, coupling: { coherency: 0.95 }, given: {} }, key)],
    [
      "power-difference/jackknife",
      (key) => ({ groups: [single({ epochs: 8, gain: 9 }, key), single({ epochs: 8 }, key, 1)], variance: "theory" }),
    ],
    [
      "steady-state/t2circ",
      (key) => ({ groups: [single({ epochs: 6, ...response }, key), single({ epochs: 6 }, key, 1)], paired: true }),
    ],
    ["steady-state/t2", (key) => ({ ...single({ epochs: 8, ...response }, key), frequencies: [8], mu: [3, 0] })],
    ["steady-state/f-test", (key) => ({ ...single({ epochs: 8, ...response }, key), frequencies: [8], neighbours: 4 })],
  ];
  test.each(cases)("%s", { timeout: SLOW }, async (method, dataSet) => {
    for (let key = 0; key < 8; key++) {
      const answer = await calibrate({ method, request: dataSet(key), replicates: 100 });
      expect([answer.verdict, answer.anySignificant.verdict]).not.toContain("liberal");
    }
  });
});

test("cells that repeat one another do not narrow the interval", async () => {
  const column = (key) => pair({ epochs: 30, seconds: 2 / 32 }, key).x.map(([first]) => first);
  const signal = (key, copies) =>
    Object.fromEntries(
      ["re", "im"].map((part) => [part, column(key + part).map((value) => Array(copies).fill(value))]),
    );
  const [one, many] = await Promise.all(
    [1, 40].map((copies) =>
      calibrate({
        method: "coherence/parametric",
        request: { x: signal("x", copies), y: signal("y", copies) },
        replicates: 200,
      }),
    ),
  );
  expect(many.interval).toEqual(one.interval);
  expect(many.cells.rejectionRateUpper[0]).toBeGreaterThan(one.cells.rejectionRateUpper[0]);
});

test("an interval for a fraction of trials is SciPy's beta quantile", () => {
  const [lower, upper] = rateInterval(0.4, 27.3, 11_680);
  expect(lower).toBeCloseTo(0.07413671083341458, 8);
  expect(upper).toBeCloseTo(0.8128323352914519, 8);
});

test("the answer is the same however the replicates are divided, and through JSON", async () => {
  const body = {
    method: "coherence/permutation",
    request: { ...pair({ epochs: 10 }), resamples: 99 },
    replicates: 30,
    seed: 4,
  };
  const tallies = [];
  for (const [from, to] of [
    [11, 30],
    [0, 11],
  ])
    tallies.push(JSON.parse(JSON.stringify(tallyCalibration(await prepareCalibration(body), from, to))));
  const whole = await calibrate(body);
  expect(summariseCalibration(await prepareCalibration(body), tallies)).toEqual(whole);
  expect((await calibrate({ ...body, seed: 5 })).cells).not.toEqual(whole.cells);
});

test("work adds up across replicates and is refused beforehand, but memory does not", async () => {
  const spent = async (replicates) => {
    const total = { bytes: 0, operations: 0 };
    const spend = ({ bytes = 0, operations = 0 }) =>
      Object.assign(total, { bytes: total.bytes + bytes, operations: total.operations + operations });
    await calibrate({ method: "coherence/parametric", request: pair({}), replicates }, { budget: { spend } });
    return total;
  };
  const [few, many] = [await spent(20), await spent(200)];
  expect(many.bytes).toBe(few.bytes);
  expect(many.operations / few.operations).toBeGreaterThan(8);
  const attempt = calibrate(
    { method: "coherence/parametric", request: pair({}), replicates: 1e6 },
    { budget: createBudget(many) },
  );
  await expect(attempt).rejects.toMatchObject({ code: "too-large", message: expect.stringContaining("/v1/jobs") });
});

test.each([
  ["too-few-epochs", "request.epochs", { method: "coherence/parametric", request: pair({ epochs: 5 }) }],
  [
    "too-few-epochs",
    "request.epochs",
    { method: "steady-state/f-test", request: { ...single({ epochs: 1 }), neighbours: 3 } },
  ],
  [
    "no-surrogate",
    "request.x",
    { method: "steady-state/t2", request: single({ spikes: { signals: ["x"], rate: 20 } }) },
  ],
  ["invalid-request", "request.alfa", { method: "coherence/parametric", request: { ...pair({}), alfa: 0.1 } }],
  ["invalid-request", "replicates", { method: "coherence/parametric", request: pair({}), replicates: 1 }],
  ["not-found", "method", { method: "coherence/parametrik", request: {} }],
])("a fault gives %s at %s", (code, field, body) => expect(calibrate(body)).rejects.toMatchObject({ code, field }));

test("a calibration says when re-pairing hides the artefacts that mislead the test", async () => {
  const bytes = readFileSync(new URL("../../../examples/grip.edf", import.meta.url));
  const recordings = await sentRecordings([bytesSource("grip.edf", bytes)]);
  const request = { x: "C3", y: "FDI", epochs: { event: "rest", seconds: 1 }, frequencies: { min: 5, max: 45 } };
  const of = (method) => calibrate({ method, request, replicates: 20 }, { recordings });
  const misled = await of("coherence/parametric");
  expect(codes(misled)).toContain("blind-surrogate");
  expect(misled.sentence).toContain("the real rate is higher");
  expect(codes(await of("coherence/spatial-signed-rank"))).not.toContain("blind-surrogate");
});
