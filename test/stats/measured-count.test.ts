import { expect, test } from "vitest";
import { measureCount } from "../../core/stats/measured-count.ts";
import { createRandom } from "../../simulations/generators/random.ts";

/** Independent circular parts with these powers. With `shared`, each epoch repeats half the draws of the one before. */
function coefficients(seed, n, powers, shared = false) {
  const { normal } = createRandom("count", seed);
  const parts = powers.length;
  const draw = () => {
    const white = Float64Array.from({ length: (n + 1) * parts }, normal);
    const mixed = (i) => (shared ? (white[i] + white[i + parts]) / Math.SQRT2 : white[i]);
    return Float64Array.from({ length: n * parts }, (_, i) => Math.sqrt(powers[i % parts]) * mixed(i));
  };
  return { re: draw(), im: draw(), parts };
}

const total = (values) => values.reduce((a, b) => a + b);
const falling = (parts, exponent) => Array.from({ length: parts }, (_, i) => (i + 2) ** -exponent);
const worth = (a, b) => (total(a) * total(b)) / total(a.map((value, i) => value * b[i]));

/** The count of the mean variance over 30 data sets. */
const typical = (measure) => 30 / total(Array.from({ length: 30 }, (_, seed) => 1 / measure(seed).count));

test.each([
  ["fewer parts than epochs", 60, 7],
  ["fewer epochs than parts", 20, 40],
  ["many of both", 100, 60],
  ["two epochs", 2, 400],
])("with %s the count is n·tr Σx·tr Σy / tr ΣxΣy", (_, n, parts) => {
  const [a, b] = n === 2 ? [0.4, 0.5].map((slope) => falling(parts, slope)) : [falling(parts, 1), falling(parts, 1.5)];
  const flat = { count: n * parts, independence: 1, lags: 0 };
  const coupling = typical((seed) =>
    measureCount(coefficients(`x${seed}`, n, a), coefficients(`y${seed}`, n, b), flat),
  );
  const power = typical((seed) => {
    const x = coefficients(`x${seed}`, n, b);
    return measureCount(x, x, flat);
  });
  expect(Math.abs(coupling / (n * worth(a, b)) - 1)).toBeLessThan(0.08);
  expect(Math.abs(power / (n * worth(b, b)) - 1)).toBeLessThan(0.08);
});

test("neighbours that correlate by a half in both signals leave two thirds of the count", () => {
  const powers = falling(6, 1);
  const count = typical((seed) =>
    measureCount(coefficients(`x${seed}`, 200, powers, true), coefficients(`y${seed}`, 200, powers, true), {
      count: 1200,
      independence: 1,
      lags: 1,
    }),
  );
  expect(Math.abs(count / ((200 * worth(powers, powers)) / 1.5) - 1)).toBeLessThan(0.05);
});

test("parts that hold nothing change nothing, though the sum then takes another route", () => {
  const [x, y] = ["x", "y"].map((seed) => coefficients(seed, 12, falling(5, 1)));
  const spread = (values) => Float64Array.from({ length: 180 }, (_, i) => (i % 3 === 0 ? values[i / 3] : 0));
  const padded = ({ re, im }) => ({ re: spread(re), im: spread(im), parts: 15 });
  const flat = { count: 60, independence: 1, lags: 0 };
  expect(measureCount(padded(x), padded(y), flat).count).toBeCloseTo(measureCount(x, y, flat).count, 9);
});
