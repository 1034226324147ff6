import { describe, expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { signalModel } from "../../simulations/generators/model.ts";
import { createRandom } from "../../simulations/generators/random.ts";
import { simulateSamples } from "../../simulations/generators/simulate.ts";
import { parseExperiment } from "../../simulations/harness/experiment.ts";
import { runReplicates } from "../../simulations/harness/replicates.ts";
import { binomialInterval } from "../../simulations/harness/verdict.ts";

function rejections(experiment, replicates) {
  const point = { experiment: parseExperiment({ hypothesis: "null", ...experiment }), seed: 1, key: "claims" };
  return runReplicates(point, 0, replicates).rejections;
}

test("when power varies between trials the default jackknife rejects 3 to 7%, and the published one far more", () => {
  const experiment = (options) => ({
    method: "power-difference/jackknife",
    signals: { sampleRate: 32, epochs: 20, logPowerSd: 0.5 },
    groups: [{}, {}],
    request: { transform: { type: "multitaper", timeBandwidth: 5 }, frequencies: [8], ...options },
  });
  // The rate is about 5.6%, and with this many replicates 7% is four standard errors away.
  const rate = rejections(experiment({}), 5000) / 5000;
  expect(rate).toBeGreaterThanOrEqual(0.03);
  expect(rate).toBeLessThanOrEqual(0.07);
  expect(rejections(experiment({ leaveOut: "taper" }), 200) / 200).toBeGreaterThan(0.12);
});

describe.each(["max", "cluster"])("the %s correction", (correction) => {
  test.each([
    ["coherence/permutation", { statistic: "cross-spectrum" }],
    ["coherence/spatial-signed-rank", {}],
  ])("keeps the family-wise rate of %s on independent 1/f signals with an alpha rhythm", (method, options) => {
    const signals = { sampleRate: 32, epochs: 10, noise: { exponent: 1, rhythm: { hertz: 10 } } };
    const request = { ...options, correction, resamples: 39 };
    const [lower, upper] = binomialInterval(
      rejections({ method, signals, request, measure: "family-wise" }, 600),
      600,
      0.999,
    );
    expect([lower < 0.05, 0.05 < upper]).toEqual([true, true]);
  });

  test("finds the two bursts of Bigot's Example 1, and nothing after them", () => {
    // Equation 3.1 at −5 dB.
    const model = signalModel.parse({
      sampleRate: 1000,
      noise: { sd: 10 ** (5 / 20), sdY: 1.5 * 10 ** (5 / 20) },
      bursts: {
        waves: [
          { hertz: 10, fromSeconds: 0, toSeconds: 0.3, gainY: 1.2 },
          { hertz: 30, fromSeconds: 0.3, toSeconds: 0.7, gainY: 1.5 },
        ],
      },
    });
    const { x, y } = simulateSamples(model, createRandom("example 1"));
    const { significant, frequencies, times } = run("coherence/permutation", {
      x,
      y,
      sampleRate: 1000,
      transform: { type: "morlet", stepSeconds: 0.05 },
      frequencies: { min: 6, max: 50, step: 2 },
      statistic: "cross-spectrum",
      correction,
      resamples: 199,
    });
    const at = (hertz, seconds) => significant[frequencies.indexOf(hertz)][times.indexOf(seconds)];
    expect([at(10, 0.15), at(30, 0.5)]).toEqual([true, true]);
    expect([at(30, 0.1), at(10, 0.7), ...frequencies.map((hertz) => at(hertz, 0.9))]).not.toContain(true);
  });
});
