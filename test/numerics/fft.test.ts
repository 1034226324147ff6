import FFT from "fft.js";
import { describe, expect, test } from "vitest";
import { smoothLength } from "../../core/numerics/fft.ts";
import { plainWorkspace } from "../../core/numerics/fft-plain.ts";
import {
  loadRealPower,
  loadRealSpectrum,
  probesAt,
  realPowerDoubles,
  realSpectrumCost,
} from "../../core/numerics/fft-real.ts";
import { openWorkspace } from "../../core/numerics/simd/fft.ts";
import { FIRST_FREE } from "../../core/numerics/simd/machine.ts";
import { directSum, expectNear, gaussianEpochs } from "../transforms/coefficients.ts";

/** For each of the two signals, the real and imaginary part at each bin. */
function spectra(open, signals, bins) {
  const { length } = signals[0];
  const probes = probesAt(length, bins, () => 1);
  const workspace = open(3 * length + 4 * bins.length + realSpectrumCost(length, bins.length, probes.onBins).doubles);
  workspace.heap.fill(Number.NaN, workspace.take(0));
  const from = workspace.put(Float64Array.from(signals[0].flatMap((value, i) => [value, signals[1][i]])));
  const to = workspace.take(4 * bins.length);
  loadRealSpectrum(workspace, probes)(to, from, workspace.put(new Float64Array(length).fill(1)));
  return [0, 1].map((lane) => bins.flatMap((_, i) => [0, 2].map((part) => workspace.heap[to + 4 * i + part + lane])));
}

const binsOf = (length) => Array.from({ length: (length >> 1) + 1 }, (_, bin) => bin);

describe.each([
  ["SIMD", openWorkspace],
  ["plain", plainWorkspace],
])("the %s FFT", (_, open) => {
  test("equals the direct sum at every small length, and at smooth, rough and prime ones", () => {
    for (const length of [...Array.from({ length: 110 }, (_, i) => i + 1), 202, 303, 343, 582, 1000, 1009]) {
      const signals = gaussianEpochs(2, length);
      const bins = binsOf(length);
      const want = signals.flatMap((x) => bins.flatMap((bin) => directSum(x, bin / length)));
      expectNear(spectra(open, signals, bins).flat(), want, 1e-12);
    }
  });

  test.each([5, 64, 1001])("equals the direct sum between the bins of %i samples", (length) => {
    const [signals, bins] = [gaussianEpochs(2, length), [0, 0.01, 1.3, 2, length / 2 - 0.1, length / 2]];
    const want = signals.flatMap((x) => bins.flatMap((bin) => directSum(x, bin / length)));
    expectNear(spectra(open, signals, bins).flat(), want, 1e-12);
  });

  test("sums each bin's power over the tapers as the direct sums do, for all bins and for a few", () => {
    for (const length of [2, 4, 6, 8, 10, 30, 64, 202, 250]) {
      const [first, second, ...tapers] = gaussianEpochs(5, length);
      for (const bins of [binsOf(length), [length / 2], binsOf(length).slice(1, 3)]) {
        const doubles = realSpectrumCost(length, bins.length, true).doubles + realPowerDoubles(length);
        const workspace = open(7 * length + doubles);
        const from = workspace.put(Float64Array.from(first.flatMap((value, i) => [value, second[i]])));
        const to = workspace.take(2 * bins.length);
        const probes = probesAt(length, bins, (bin) => 1 + bin);
        loadRealPower(workspace, probes, 3)(to, from, workspace.put(Float64Array.from(tapers.flat())));
        const power = (x, bin) =>
          tapers
            .flatMap((taper) =>
              directSum(
                x.map((value, i) => value * taper[i]),
                bin / length,
              ),
            )
            .reduce((total, part) => total + ((1 + bin) * part) ** 2, 0);
        const want = bins.flatMap((bin) => [power(first, bin), power(second, bin)]);
        expectNear([...workspace.heap.subarray(to, to + 2 * bins.length)], want, 1e-12);
      }
    }
  });

  test("keeps a huge signal's rounding error out of the other lane", () => {
    const [loud] = gaussianEpochs(1, 202).map((x) => x.map((value) => 1e12 * value));
    expect(spectra(open, [loud, loud.map(() => 0)], binsOf(202))[1].every((value) => value === 0)).toBe(true);
  });
});

test("agrees with fft.js at a length that needs memory of its own", () => {
  const length = 2 ** 16;
  const signals = gaussianEpochs(2, length);
  const want = [];
  new FFT(length).realTransform(want, signals[1]);
  expectNear(spectra(openWorkspace, signals, binsOf(length))[1], want.slice(0, length + 2), 1e-12);
});

test.each([
  ["detrend", [200, 300, 37, 0]],
  ["detrend", [200, 300, 37, 1]],
  ["detrend", [200, 300, 37, 2]],
  ["taper", [200, 300, 37, 2]],
  ["multiply", [200, 400, 37, -1]],
  ["addPower", [200, 37]],
  ["fold", [7, 200, 20, 400, -13, 50]],
])("the SIMD %s equals its plain twin", (name, args) => {
  const [simd, plain] = [openWorkspace, plainWorkspace].map((open) => {
    const { kernel, heap } = open(500 + FIRST_FREE);
    heap.set(gaussianEpochs(1, 500)[0], FIRST_FREE);
    kernel[name](FIRST_FREE, ...args);
    return [...heap.subarray(FIRST_FREE, 500)];
  });
  expectNear(simd, plain, 1e-14);
});

test("a smooth length is the next with no prime factor above 5", () => {
  expect([1, 7, 11, 97, 1001, 2017].map(smoothLength)).toEqual([1, 8, 12, 100, 1024, 2025]);
});
