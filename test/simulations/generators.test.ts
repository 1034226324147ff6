// Checked with a plain Fourier sum, so that nothing here rests on the methods.
import { expect, test } from "vitest";
import { signalModel } from "../../simulations/generators/model.ts";
import { createRandom, sampler } from "../../simulations/generators/random.ts";
import { simulate } from "../../simulations/generators/simulate.ts";

const make = (model, traits) => simulate(signalModel.parse(model), createRandom("test", JSON.stringify(model)), traits);
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const meanSquare = (values) => mean(values.map((value) => value * value));
const hann = (t, length) => 1 - Math.cos((2 * Math.PI * t) / length);

/** A·cos(2πkt/N + φ) gives A·exp(iφ). */
function coefficient(epoch, bin) {
  const part = (wave) =>
    2 * mean(epoch.map((v, t) => v * hann(t, epoch.length) * wave((2 * Math.PI * bin * t) / epoch.length)));
  return [part(Math.cos), -part(Math.sin)];
}
const power = (epochs, bin) => mean(epochs.map((epoch) => Math.hypot(...coefficient(epoch, bin)) ** 2));

function coherency({ x, y }, bin) {
  const pairs = x.map((epoch, i) => [...coefficient(epoch, bin), ...coefficient(y[i], bin)]);
  const [re, im] = [mean(pairs.map(([a, b, c, d]) => a * c + b * d)), mean(pairs.map(([a, b, c, d]) => b * c - a * d))];
  return { magnitude: Math.hypot(re, im) / Math.sqrt(power(x, bin) * power(y, bin)), phase: Math.atan2(im, re) };
}

const expectNear = (value, wanted, reach) => expect(Math.abs(value - wanted)).toBeLessThan(reach);

test.each([
  ["gaussian", 0.6745, 1.96],
  ["laplace", Math.LN2 / Math.SQRT2, Math.log(20) / Math.SQRT2],
  ["heavy-tailed", 0.7649 / Math.sqrt(3), 3.1824 / Math.sqrt(3)],
])("%s draws have that distribution's quantiles at unit variance", (distribution, quartile, tail) => {
  const draws = new Float64Array(100_000).map(sampler(distribution, createRandom(distribution)));
  const below = (limit) => mean(draws.map((value) => +(value < limit)));
  expectNear(below(quartile), 0.75, 0.005);
  expectNear(below(-tail), 0.025, 0.002);
});

test("coloured noise has its SD, its slope and its rhythm", () => {
  const { x } = make({ epochs: 2000, noise: { sd: 3, exponent: 1 } });
  expectNear(mean(x.map(meanSquare)), 9, 0.3);
  expectNear(power(x, 6) / power(x, 24), 4, 0.4);
  const rhythmic = make({ epochs: 2000, noise: { rhythm: { hertz: 10, widthHz: 4, height: 5 } } }).y;
  expectNear(power(rhythmic, 10) / power(rhythmic, 28), 6, 0.7);
});

test.each([
  ["a round knee", { exponent: 2, kneeHz: 8, knee: "round" }, 8, 24, 5],
  ["a white floor", { exponent: 2, floorHz: 12 }, 12, 24, 1.6],
  ["a low-pass filter", { lowPass: { hertz: 20, order: 2 } }, 4, 20, 2],
  ["a high-pass filter", { highPass: { hertz: 10, order: 2 } }, 28, 10, 1.97],
  ["a floor under a filter", { lowPass: { hertz: 10, order: 8 }, filteredFloor: 0.1 }, 4, 25, 10],
])("%s bends the spectrum as its formula says", (_, noise, first, second, ratio) => {
  const { x } = make({ epochs: 2000, noise });
  expectNear(power(x, first) / power(x, second) / ratio, 1, 0.1);
});

test("a delay turns the phase in proportion to frequency", () => {
  const signals = make({ epochs: 1000, coupling: { coherency: 0.8, delaySeconds: 0.02 } });
  for (const hz of [5, 20]) expectNear(coherency(signals, hz).phase, 2 * Math.PI * hz * 0.02, 0.06);
});

test("coupling has its coherency and phase inside its band, and none outside", () => {
  const signals = make({
    epochs: 2000,
    noise: { exponent: 1 },
    coupling: { coherency: 0.6, phase: 1, band: [10, 20] },
  });
  expectNear(coherency(signals, 15).magnitude, 0.6, 0.04);
  expectNear(coherency(signals, 15).phase, 1, 0.08);
  expectNear(coherency(signals, 26).magnitude, 0, 0.06);
  expectNear(coherency(make({ epochs: 2000, coupling: { coherency: 0.3 } }), 9).magnitude, 0.3, 0.05);
});

test("a locked tone is A·cos(2πft + φ), and y lags it", () => {
  const { x, y } = make({ noise: { sd: 0 }, tones: [{ hertz: 5, amplitude: 2, phase: 0.3, gainY: 3, lag: 1 }] });
  expect(x[7][9]).toBeCloseTo(2 * Math.cos((2 * Math.PI * 45) / 64 + 0.3), 12);
  expect(y[7][9]).toBeCloseTo(6 * Math.cos((2 * Math.PI * 45) / 64 - 0.7), 12);
});

test("bursts keep to their times, with one amplitude in x and y", () => {
  const waves = [{ hertz: 5, fromSeconds: 0.25, toSeconds: 0.5, gainY: 1.5 }];
  const { x, y } = make({ noise: { sd: 0 }, bursts: { waves } });
  expect([...x[0].keys()].filter((t) => x[0][t] !== 0)).toEqual(Array.from({ length: 16 }, (_, i) => 16 + i));
  expect(y[3][20]).toBeCloseTo(1.5 * x[3][20], 12);
});

test("log power varies between epochs by its SD, alike in paired conditions", () => {
  const model = { epochs: 1000, sampleRate: 512, logPowerSd: 0.5 };
  const [a, b] = [1, 2].map((gain) =>
    make({ ...model, gain }, createRandom("pairs")).x.map((e) => Math.log(meanSquare(e))),
  );
  expectNear(Math.sqrt(meanSquare(a)), 0.5, 0.04);
  expect(Math.max(...a.map((value, i) => Math.abs(b[i] - value - Math.log(4))))).toBeLessThan(0.5);
});

test("artefacts spoil the stated share, in the same epochs of x and y unless independent", () => {
  const spoilt = (epochs) => [...epochs.keys()].filter((i) => meanSquare(epochs[i]) > 10);
  const linked = make({ epochs: 50, artefacts: { share: 0.2, fixedCount: true } });
  expect(spoilt(linked.x)).toHaveLength(10);
  expect(spoilt(linked.y)).toEqual(spoilt(linked.x));
  const apart = make({ epochs: 2000, artefacts: { share: 0.2, link: "independent" } });
  expectNear(spoilt(apart.x).length, 400, 60);
  expectNear(spoilt(apart.x).filter((i) => spoilt([apart.y[i]]).length).length, 80, 30);
});

test("spike counts are Poisson, and spikes follow the signal that modulates them", () => {
  const counts = make({ epochs: 4000, spikes: { rate: 20 } }).y.spikeTimes.map((train) => train.length);
  expectNear(mean(counts), 20, 0.25);
  expectNear(meanSquare(counts.map((count) => count - 20)), 20, 1.5);
  const { x, y } = make({ epochs: 500, coupling: { coherency: 1 }, spikes: { rate: 20, modulation: 0.3 } });
  expectNear(mean(y.spikeTimes.flatMap((train, i) => train.map((time) => x[i][Math.floor(64 * time)]))), 0.3, 0.04);
});

test("overlapping epochs share their samples, and a continuous signal is one array", () => {
  const { x } = make({ epochs: 5, overlap: 0.75 });
  expect([x.length, x[4].slice(0, 48)]).toEqual([5, x[3].slice(16)]);
  expect(make({ epochs: 5, continuous: true }).x).toHaveLength(320);
});

test("drift runs on across epochs at its slope, settles, and wanders apart in x and y", () => {
  const silent = { noise: { sd: 0 } };
  const { x, y } = make({ ...silent, drift: { slope: 3, slopeY: -1 } });
  expect([x[7][16], y[7][16]]).toEqual([3 * 7.25, -7.25]);
  expectNear(make({ ...silent, drift: { slope: 3, settlingSeconds: 5 } }).x[10][0], 15 * (1 - Math.exp(-2)), 0.03);
  const wandering = make({ ...silent, epochs: 4000, drift: { slopeSd: 2, wanderSeconds: 1 } });
  const [ofX, ofY] = [wandering.x, wandering.y].map((epochs) => epochs.map((epoch) => 64 * (epoch[1] - epoch[0])));
  expectNear(meanSquare(ofX), 4, 0.35);
  expectNear(mean(ofX.slice(1).map((slope, i) => slope * ofX[i])), 4 / Math.E, 0.3);
  expectNear(mean(ofX.map((slope, i) => slope * ofY[i])), 0, 0.3);
});

test("mains keeps its phase across epochs, and its lag only on one supply", () => {
  const hum = (mains, epochs) => make({ epochs, noise: { sd: 0 }, mains: { hertz: 10, amplitude: 2, ...mains } });
  const { x } = hum({ hertz: 10.25, wanderHz: 0 }, 3);
  expect(x[2][5]).toBeCloseTo(-x[0][5], 9);
  expect(Math.hypot(x[0][5], x[1][5])).toBeCloseTo(2, 9);
  const shared = coherency(hum({ wanderHz: 0.1, lag: 1 }, 200), 10);
  expectNear(shared.magnitude, 1, 1e-3);
  expectNear(shared.phase, 1, 1e-3);
  expectNear(coherency(hum({ wanderHz: 0.1, wanderSeconds: 2, link: "independent" }, 2000), 10).magnitude, 0, 0.15);
});

test.each([
  [{ volumeConduction: 0.5 }, 0.8],
  [{ commonReference: 1, noise: { exponent: 1 } }, 0.5],
])("%o couples x and y at zero lag, with a coherency of %f", (model, magnitude) => {
  const found = coherency(make({ ...model, epochs: 2000 }), 12);
  expectNear(found.magnitude, magnitude, 0.04);
  expectNear(found.phase, 0, 0.08);
});

test("slow power has its spread, its memory and its trend, and can spare the tones", () => {
  const logPower = (slowPower, epochs) =>
    make({ epochs, seconds: 0.25, noise: { sd: 0 }, tones: [{ hertz: 8, amplitude: Math.SQRT2 }], slowPower }).x.map(
      (epoch) => Math.log(meanSquare(epoch)),
    );
  const wandering = logPower({ logSd: 0.5, seconds: 5 }, 40_000);
  expectNear(meanSquare(wandering), 0.25, 0.03);
  expectNear(
    mean(wandering.slice(20).map((value, i) => value * wandering[i])) / meanSquare(wandering),
    1 / Math.E,
    0.06,
  );
  const rising = logPower({ logTrend: 1 }, 100);
  expectNear(rising[75] - rising[25], 0.5, 1e-9);
  expectNear(meanSquare(logPower({ logSd: 1, of: "noise" }, 10)), 0, 1e-12);
});
