import { expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { interpolate, REACH } from "../../core/numerics/interpolation.ts";
import { unitFactor } from "../../core/signals/units.ts";
import { codes, noise } from "../methods/signals.ts";

const sampled = (wave, sampleRate, seconds = 6) => ({
  samples: Array.from({ length: Math.floor(seconds * sampleRate) }, (_, i) => wave(i / sampleRate)),
  sampleRate,
});
const tones = (delay) => (t) => Math.cos(2 * Math.PI * 20 * (t - delay)) + Math.cos(2 * Math.PI * 301 * (t - delay));

test.each([0.01, 0.5, 0.85])("a wave at %d of Nyquist's frequency is interpolated to within 1e-4", (share) => {
  const wave = (at) => 1e4 + Math.sin(Math.PI * share * at + 1);
  const out = new Float64Array(300);
  interpolate(
    Float64Array.from({ length: 200 }, (_, i) => wave(i)),
    REACH + 0.3,
    0.4817,
    out,
  );
  for (const [i, value] of out.entries()) expect(Math.abs(value - wave(REACH + 0.3 + 0.4817 * i))).toBeLessThan(1e-4);
});

test.each([
  ["Fourier", undefined],
  ["sliding windows", { windowSeconds: 0.25 }],
  ["Morlet", { type: "morlet", stepSeconds: 0.5 }],
])("1000 and 1925.926 Hz give what 1000 and 2000 Hz give, whichever is x: %s", (_, transform) => {
  const rest = { epochs: { seconds: 1 }, frequencies: [20, 301], transform };
  for (const rates of [
    [1000, 1925.926],
    [1925.926, 1000],
  ]) {
    const of = ([first, second]) =>
      run("coherence/estimate", { x: sampled(tones(0), first), y: sampled(tones(0.001), second), ...rest });
    const [mixed, plain] = [of(rates), of(rates.map((rate) => (rate > 1000 ? 2000 : rate)))];
    expect(mixed.n).toEqual([6]);
    // Half of a wavelet at time 0 lies outside the epoch, so that cell turns on the first few samples.
    const inside = ({ phase }) => phase.flatMap((row) => (transform?.type === "morlet" ? row.slice(1) : row));
    expect(inside(mixed)).toEqual(inside(plain).map((phase) => expect.closeTo(phase, 3)));
  }
});

test("units convert by their prefixes only", () => {
  const pairs = [
    ["mV", "µV"],
    ["uv", "μV"],
    ["microvolts", "V"],
    ["fT/cm", "T/m"],
    ["mV", "mT"],
    ["mm", "m"],
    [null, "V"],
  ];
  expect(pairs.map(([from, to]) => unitFactor(from, to))).toEqual([1000, 1, 1e-6, 1e-13, undefined, 1e-3, undefined]);
});

test("arrays that are transposed, or hold spectra, draw a warning; many short epochs do not", () => {
  const warned = (x) => codes(run("power/estimate", { x, sampleRate: 250 }));
  const transposed = (rows) => Array.from(rows[0], (_, i) => rows.map((row) => row[i]));
  const smoothed = (rows) =>
    rows.map((row) => Array.from(row, (_, i) => row[i] + (row[i - 1] ?? 0) + (row[i - 2] ?? 0)));
  expect(warned(transposed(noise("white", 20, 500)))).toContain("transposed-samples");
  expect(warned(transposed(smoothed(noise("smooth", 200, 250))))).toContain("transposed-samples");
  expect(warned(smoothed(noise("short", 500, 50)))).toEqual([]);
  const spectra = noise("spectra", 10, 100).map((row) => Array.from(row, (value, i) => (value * value) / (1 + i) ** 2));
  expect(warned(spectra)).toContain("spectra-as-samples");
  expect(warned(noise("rectified", 10, 250).map((row) => row.map(Math.abs)))).toEqual([]);
});
