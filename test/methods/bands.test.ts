// Bands and tapers on a spectrum that is not flat, and bands across which the phase turns.
import { describe, expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { signalModel } from "../../simulations/generators/model.ts";
import { createRandom } from "../../simulations/generators/random.ts";
import { simulate } from "../../simulations/generators/simulate.ts";
import { codes } from "./signals.ts";

function signals(model, seed = 0) {
  const { x, y } = simulate(signalModel.parse({ sampleRate: 128, ...model }), createRandom("bands", seed));
  return { sampleRate: 128, x, y };
}
const band = (from, to) => ({ frequencies: { bands: { band: [from, to] } } });
const share = (runs, holds) => Array.from({ length: runs }, (_, seed) => holds(seed)).filter(Boolean).length / runs;

describe("the count", () => {
  const lines = [0, 1].map((seed) =>
    signals({ noise: { sd: 0.01 }, tones: [{ hertz: 10, amplitude: 1, phase: "random" }] }, seed),
  );
  const tones = { sampleRate: 128, x: lines[0].x, y: lines[1].x };
  const count = (options) => run("coherence/parametric", { ...tones, ...options }).effectiveCount[0];

  test.each([
    ["a band", band(5, 30)],
    ["seven tapers", { frequencies: [10], transform: { type: "multitaper", timeBandwidth: 4 } }],
  ])("of %s that one tone fills is one an epoch", (_, options) => {
    expect(Math.abs(count(options) / 30 - 1)).toBeLessThan(0.1);
    expect(count({ ...options, counting: "flat" })).toBeGreaterThanOrEqual(7 * 30);
  });

  test("is the flat one with an explicit pMethod, which warns, and the settings repeat either answer", () => {
    const request = { ...tones, ...band(5, 30) };
    const [measured, explicit] = [{}, { pMethod: "asymptotic" }].map((own) =>
      run("coherence/parametric", { ...request, ...own }),
    );
    expect(explicit.effectiveCount[0]).toBe(count({ ...band(5, 30), counting: "flat" }));
    expect(codes(explicit)).toContain("uneven-spectrum");
    expect(codes(measured)).not.toContain("uneven-spectrum");
    const { pMethod, counting } = measured.settings;
    expect(run("coherence/parametric", { ...request, pMethod, counting }).p).toEqual(measured.p);
  });

  test("of white noise stays the flat one, however strong the coupling", () => {
    const request = {
      ...signals({ epochs: 100, coupling: { coherency: 0.8 } }),
      frequencies: { min: 10, max: 50 },
      transform: { type: "multitaper", timeBandwidth: 2 },
    };
    expect(run("coherence/parametric", request).effectiveCount).toEqual(Array(41).fill(300));
  });

  test("corrects the median power of a band that one peak fills, and artefacts do not move it", () => {
    const model = { epochs: 400, noise: { rhythm: { hertz: 20, widthHz: 0.3, height: 2000 } } };
    const { y: _, ...request } = { ...signals(model), ...band(2, 60) };
    const power = (options) => run("power/estimate", { ...request, ...options }).power[0];
    expect(Math.abs(power({ average: "median" }) / power({}) - 1)).toBeLessThan(0.1);
    expect(power({ average: "median", counting: "flat" }) / power({})).toBeLessThan(0.88);
    const spoilt = request.x.map((epoch, i) => (i % 50 ? epoch : epoch.map((value, t) => value + 1e3 * (t === 64))));
    expect(Math.abs(power({ average: "median", x: spoilt }) / power({ average: "median" }) - 1)).toBeLessThan(0.05);
  });
});

describe("band-cancels", () => {
  const DELAYED = { noise: { exponent: 1 }, coupling: { coherency: 0.4, delaySeconds: 0.031 } };
  const warns = (model, options, seed) =>
    codes(run("coherence/parametric", { ...signals(model, seed), ...options })).includes("band-cancels");

  test.each([
    ["one taper", DELAYED, {}],
    ["several tapers", DELAYED, { transform: { type: "multitaper", timeBandwidth: 2 } }],
    ["one long epoch", { ...DELAYED, epochs: 1, seconds: 20 }, {}],
  ])("is raised by a delay, with %s", (_, model, options) => {
    expect(share(30, (seed) => warns(model, { ...band(30, 60), ...options }, seed))).toBeGreaterThanOrEqual(0.9);
  });

  test.each([
    ["no coupling", { noise: { exponent: 1, rhythm: {} } }],
    ["weak coupling at one phase", { coupling: { coherency: 0.1, phase: 1 } }],
    ["a delay too short to matter", { coupling: { coherency: 0.5, delaySeconds: 0.005 } }],
    ["artefacts", { artefacts: { share: 0.1 } }],
  ])("is not raised by %s", (_, model) => {
    expect(share(100, (seed) => warns(model, band(8, 40), seed))).toBeLessThanOrEqual(0.05);
  });

  test("names the delay, and either piece of its advice recovers the coupling", () => {
    const request = signals({ ...DELAYED, epochs: 120 });
    const answer = (options) => run("coherence/spatial-signed-rank", { ...request, ...options });
    const whole = answer(band(28, 60));
    const { message } = whole.warnings.find(({ code }) => code === "band-cancels");
    expect(whole.magnitude[0]).toBeLessThan(0.15);
    expect(Math.abs(Number(message.match(/([\d.]+) ms/)[1]) - 31)).toBeLessThan(4);
    const width = Number(message.match(/no wider than ([\d.]+) Hz/)[1]);
    const narrower = answer({ frequencies: { bands: { a: [28, 28 + width], b: [60 - width, 60] } } });
    expect([narrower.significant, codes(narrower)]).toEqual([[true, true], []]);
    expect(Math.min(...narrower.magnitude)).toBeGreaterThan(0.3);
    expect(answer({ frequencies: { min: 28, max: 60 } }).significant).not.toContain(false);
  });
});
