// Faults of real recordings: each is either shown by its surrogate, or stops the verdict from being `calibrated`.
import { describe, expect, test } from "vitest";
import { run } from "../../../core/index.ts";
import { toSvg } from "../../../core/report/figures/index.ts";
import {
  calibrate,
  calibrateAnswer,
  calibrationCsv,
  figureOfCalibration,
  prepareCalibration,
} from "../../../simulations/calibrate/index.ts";
import { peaklessSpectrum } from "../../../simulations/calibrate/peakless-spectrum.ts";
import { signalModel } from "../../../simulations/generators/model.ts";
import { createRandom } from "../../../simulations/generators/random.ts";
import { oneRecording } from "../../../simulations/harness/one-recording.ts";
import { plan } from "../../../simulations/plan/index.ts";
import { pair, single } from "./signals.ts";

const SLOW = { timeout: 60_000 };
const MW = "power-difference/mann-whitney";
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const calibrated = (method, request, replicates = 40) => calibrate({ method, request, replicates });

function inTurns(order, slowPower = { logSd: 1, seconds: 20 }) {
  const model = signalModel.parse({ sampleRate: 32, epochs: 90, slowPower });
  const { signals, groups } = oneRecording([model, model], order, createRandom("turns"));
  return { sampleRate: 32, x: signals.x, groups };
}

describe("conditions in blocks", () => {
  test("the surrogate keeps its epochs in time order, in blocks", async () => {
    const { surrogate } = await prepareCalibration({ method: MW, request: inTurns(30) });
    for (let seed = 0; seed < 10; seed++) {
      const labelled = surrogate
        .draw(createRandom(seed))
        .groups.flatMap(({ timing }, g) => timing.starts.map((start) => [start, g]));
      const order = labelled.sort(([a], [b]) => a - b).map(([, g]) => g);
      expect(order).toHaveLength(90);
      expect(order.filter((g, i) => g !== order.at(i - 1))).toHaveLength(4);
    }
  });

  test("taking the epochs to be independent gives more false positives, and is never calibrated", async () => {
    const [serial, independent] = await Promise.all(
      [{}, { pMethod: "asymptotic" }].map((own) => calibrated(MW, { ...inTurns(30), ...own })),
    );
    expect(independent.rejectionRate).toBeGreaterThan(serial.rejectionRate);
    expect(["liberal", "unknown"]).toContain(independent.verdict);
    expect(["calibrated", "conservative"]).toContain(serial.verdict);
  });

  test("one condition after the other leaves every verdict unknown", async () => {
    const answer = await calibrated(MW, inTurns(90));
    expect(new Set([answer.verdict, answer.anySignificant.verdict, ...answer.cells.verdict])).toEqual(
      new Set(["unknown"]),
    );
    expect(codes(answer)).toEqual(expect.arrayContaining(["blind-surrogate", "slow-change"]));
  });

  test("plain rows whose power persists leave it unknown, and independent ones do not", async () => {
    const rows = (slowPower) => ({ groups: [1, 2].map((key) => single({ epochs: 40, slowPower }, key)) });
    expect((await calibrated(MW, rows({ logSd: 0.5 }))).verdict).toBe("unknown");
    expect((await calibrated(MW, rows(undefined))).verdict).toBe("calibrated");
  });

  test("a plan says that its power is of a random order", async () => {
    const request = { ...inTurns(30), frequencies: [8] };
    expect(codes(await plan({ method: MW, request, epochs: [10], replicates: 20 }))).toContain("pilot-in-blocks");
  });
});

describe("a spectrum without its peaks", () => {
  const BACKGROUNDS = {
    "a power law": (hz) => hz ** -1.5,
    "a knee": (hz) => 1 / (1 + (hz / 15) ** 3),
    "a floor": (hz) => hz ** -2 + 20 ** -2,
    "a roll-off": (hz) => 1 / hz / (1 + (hz / 35) ** 16),
  };
  test.each(Object.keys(BACKGROUNDS))("%s stays, and a peak on it goes", (name) => {
    const random = createRandom(name);
    const withPeak = (hz) => BACKGROUNDS[name](hz) * (1 + 8 * Math.exp(-((hz - 10) ** 2) / 2));
    const logs = Float64Array.from({ length: 62 }, (_, hz) => Math.log(withPeak(hz)) + 0.1 * random.normal());
    const logPower = peaklessSpectrum(logs, 0.01);
    for (let hz = 1; hz < 62; hz++) expect(Math.abs(logPower(hz) - Math.log(BACKGROUNDS[name](hz)))).toBeLessThan(0.3);
  });

  const rhythm = { hertz: 10, widthHz: 1, height: 8 };
  const spectrum = (noise, key) => ({ ...single({ sampleRate: 64, epochs: 100, noise }, key), sampleRate: 64 });

  test("power/rank is not liberal where its background is right, whatever the peak", SLOW, async () => {
    for (let key = 0; key < 4; key++) {
      const request = { ...spectrum({ rhythm }, key), alternative: "greater" };
      expect(run("power/rank", request).significant[9]).toBe(true);
      expect((await calibrated("power/rank", request)).verdict).not.toBe("liberal");
    }
  });

  test("power/rank is liberal where a straight background meets a knee", async () => {
    const request = {
      ...spectrum({ exponent: 3, kneeHz: 15 }, 0),
      background: { exponent: 1.5 },
      alternative: "greater",
    };
    expect((await calibrated("power/rank", request)).verdict).toBe("liberal");
  });
});

test("drift stays in a steady-state surrogate, and the response does not", async () => {
  const request = { ...single({ drift: { slope: 8 }, tones: [{ hertz: 8, amplitude: 3 }] }), frequencies: [3, 8] };
  const [left, removed] = await Promise.all(
    ["mean", "auto"].map((detrend) => calibrated("steady-state/t2", { ...request, detrend }, 100)),
  );
  expect(left.cells.verdict[0]).toBe("liberal");
  expect(removed.verdict).toBe("calibrated");
});

test.each([
  [
    "mains",
    "coherence/permutation",
    () => ({ ...pair({ sampleRate: 128, mains: { hertz: 50, amplitude: 2 } }), sampleRate: 128, resamples: 19 }),
  ],
  [
    "a common reference",
    "coherence/spatial-signed-rank",
    () => {
      const [{ x, y }, reference] = [pair({}), pair({}, "reference").x];
      const rows = x.map((row, i) => [row, y[i], reference[i]]);
      return { sampleRate: 32, x: rows, channels: ["C3", "C4", "M1"], pairs: [["C3", "C4"]], reference: "M1" };
    },
  ],
  [
    "unequal firing rates",
    "coherence-difference/spatial-rank",
    () => ({ groups: [60, 10].map((rate) => pair({ spikes: { rate, modulation: 0.4 } }, rate)) }),
  ],
  ["an overlap that the request does not state", "coherence/parametric", () => pair({ overlap: 0.6 })],
  [
    "unequal artefacts",
    MW,
    () => ({ groups: [single({ epochs: 60, artefacts: { share: 0.3 } }), single({ epochs: 60 }, 1)] }),
  ],
  [
    "a rhythm of random phase",
    "steady-state/f-test",
    () => ({ ...single({ tones: [{ hertz: 8, amplitude: 1, phase: "random" }] }), frequencies: [8], neighbours: 4 }),
  ],
])("%s is never calibrated", async (_, method, request) => {
  expect(["liberal", "unknown"]).toContain((await calibrated(method, request(), 20)).verdict);
});

test("a change from the baseline is destroyed", async () => {
  const bursts = { waves: [{ hertz: 8, fromSeconds: 1, toSeconds: 2, gainX: 5 }] };
  const request = {
    ...single({ seconds: 2, bursts }),
    transform: { windowSeconds: 0.5 },
    frequencies: [8],
    baseline: { fromSeconds: 0, toSeconds: 0.6 },
  };
  expect(run("power-difference/baseline", request).significant.flat()).toContain(true);
  expect((await calibrated("power-difference/baseline", request, 200)).verdict).not.toBe("liberal");
});

describe("many channels", () => {
  const locked = pair({ tones: [{ hertz: 8, amplitude: 1, gainY: 1 }] });
  const noise = pair({}, "noise").x;
  const request = {
    sampleRate: 32,
    x: noise.map((row, i) => [locked.x[i], row, locked.y[i]]),
    channels: ["C3", "Cz", "C4"],
    frequencies: [4, 8],
  };

  test("a calibration has the leading axis, and names the pair that is liberal", async () => {
    const answer = await calibrated("coherence/parametric", { ...request, pairs: "all" }, 100);
    expect(calibrateAnswer.parse(JSON.parse(JSON.stringify(answer)))).toEqual(answer);
    expect(answer.pairs).toHaveLength(3);
    expect(answer.cells.verdict.map((own) => own.indexOf("liberal"))).toEqual([-1, 1, -1]);
    expect(answer.regions).toMatchObject([{ pairs: [["C3", "C4"]], fromHz: 8, toHz: 8 }]);
    expect(calibrationCsv(answer)).toMatch(/^C3,C4,8,1,/m);
    expect(await toSvg(figureOfCalibration(answer))).toContain("3 pairs");
  });

  test.each([
    ["power/rank", { frequencies: { min: 2, max: 12 }, reference: "average" }],
    ["steady-state/t2", {}],
    [
      "coherence/spatial-signed-rank",
      {
        x: noise.map((row, i) => [noise.at(i - 1), row, noise.at(i - 2)]),
        y: pair({}, "y").y,
        transform: { windowSeconds: 0.5 },
        correction: "cluster",
        resamples: 19,
      },
    ],
  ])("%s is calibrated and planned on each", async (method, own) => {
    const answer = await calibrated(method, { ...request, ...own }, 20);
    expect(calibrateAnswer.parse(JSON.parse(JSON.stringify(answer)))).toEqual(answer);
    expect(answer.cells.rejectionRate).toHaveLength(3);
    expect(answer.cells.rejectionRate.flat(2)).not.toContain(null);
    expect(answer.verdict).not.toBe("liberal");
    const planned = await plan({ method, request: { ...request, ...own }, epochs: [30], replicates: 20 });
    if (method !== "coherence/spatial-signed-rank") expect(planned.power[0]).toBe(1);
  });
});
