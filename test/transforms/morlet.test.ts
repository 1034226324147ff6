import { expect, test } from "vitest";
import { directSum, expectNear, gaussianEpochs, MORLET, plan, rowsOf, sampled, total } from "./coefficients.ts";

function definition(hz, cycles, sampleRate) {
  const sigma = (cycles * sampleRate) / (2 * Math.PI * hz);
  const reach = Math.ceil(8 * sigma);
  const energy = total(Array.from({ length: 2 * reach + 1 }, (_, i) => Math.exp(-(((i - reach) / sigma) ** 2))));
  const envelope = (offset) => Math.exp(-((offset / sigma) ** 2) / 2) * Math.sqrt(2 / sampleRate / energy);
  return (x, seconds) => directSum(x, hz / sampleRate, (i) => envelope(i - seconds * sampleRate), seconds * sampleRate);
}

test.each([
  ["every sample", 0.01, 7, [3, 20, 49, 50]],
  ["a prime step", 0.13, 7, [1, 8, 33.3]],
  ["a step of 2.5 samples", 0.025, 5, [4, 45]],
  ["a step of less than a sample", 0.004, 5, [30]],
  ["a step that no period fits", Math.PI / 50, 7, [2, 20, 50]],
  ["a step longer than the epoch", 1e9, 7, [10]],
  ["one cycle", 0.05, 1, [2, 25, 50]],
  ["a wavelet far longer than the epoch", 0.2, 7, [0.02, 0.2, 10]],
])("wavelet coefficients equal the direct sum: %s", (_, stepSeconds, cycles, frequencies) => {
  const x = gaussianEpochs(11, 151);
  const epochs = sampled(x, 100);
  const transform = plan(epochs, { ...MORLET, cycles, stepSeconds }, { frequencies, detrend: "none" });
  rowsOf(transform, epochs).forEach(({ re, im }, row) => {
    const coefficient = definition(frequencies[row], cycles, 100);
    const want = transform.grid.times.flatMap((time) => x.flatMap((epoch) => coefficient(epoch, time)));
    expectNear(
      re.flatMap((value, i) => [value, im[i]]),
      want,
      1e-10,
    );
  });
});

test("cells nearer an end than half the wavelet's cycles are marked", () => {
  const { grid, warnings } = plan(
    { length: 100, sampleRate: 100 },
    { ...MORLET, cycles: 6, stepSeconds: 0.1 },
    { frequencies: [6, 10] },
  );
  expect(grid.times).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]);
  expect(grid.edge.join("")).toBe("1111101111" + "1110000011");
  expect(warnings).toEqual([]);
});

test("a frequency with no clear cell is warned of, with an epoch length that mends it", () => {
  const warningsAt = (length) =>
    plan({ length, sampleRate: 100 }, { ...MORLET, stepSeconds: 0.1 }, { frequencies: [2, 20] }).warnings;
  expect(warningsAt(354)).toMatchObject([
    { code: "edge-effects", message: expect.stringContaining("epochs of 3.55 s") },
  ]);
  expect(warningsAt(355)).toEqual([]);
});

test("the default grid runs in 1 Hz steps from the first frequency with a clear cell to below Nyquist", () => {
  const { settings, grid, warnings } = plan({ length: 2000, sampleRate: 1000 }, MORLET);
  expect(settings).toEqual({ transform: { ...MORLET, stepSeconds: 0.01 }, frequencies: { min: 4, max: 499, step: 1 } });
  expect([grid.times.length, warnings.length]).toEqual([200, 0]);
});

test("passes that share the epochs' spectra read each epoch once, and give the bits of a single pass", () => {
  const plain = sampled(gaussianEpochs(11, 400), 200);
  let reads = 0;
  const read = (i, out) => {
    reads++;
    plain.read(i, out);
  };
  const frequencies = Array.from({ length: 20 }, (_, i) => 20 + i);
  const transform = plan(plain, { ...MORLET, stepSeconds: 0.02 }, { frequencies });
  // A row takes 17,600 bytes, so these hold only a few.
  expect(rowsOf(transform, { ...plain, read }, 100_000)).toEqual(rowsOf(transform, plain));
  expect(reads).toBe(11);
});
