// Efron's (2007) empirical null: a normal distribution fitted by maximum likelihood to the central z-values alone.
import { quantile } from "../numerics/selection.ts";
import { normalLogSf } from "../numerics/tails/normal.ts";

export interface NullFit {
  mean: number;
  sd: number;
  /** Of all the tests. */
  share: number;
  /** Those of an ordinary SD that is as uncertain as this one. */
  df: number;
}

const INTERVALS = 64;

/** E x to E x⁴ for a density on −1 to 1 that is proportional to exp(a·x + b·x²), by Simpson's rule. */
function moments(a: number, b: number): number[] {
  const sums = [0, 0, 0, 0, 0];
  for (let i = 0; i <= INTERVALS; i++) {
    const x = (2 * i) / INTERVALS - 1;
    const weight = (i % INTERVALS === 0 ? 1 : 2 + 2 * (i % 2)) * Math.exp(a * x + b * x * x);
    for (let power = 0; power < 5; power++) sums[power] += weight * x ** power;
  }
  return sums.slice(1).map((sum) => sum / sums[0]);
}

/** A truncated normal is an exponential family, so Newton's method need only match the first two moments. */
function fitWithin(z: Float64Array, centre: number, reach: number, isCentred: boolean): NullFit | undefined {
  let [count, first, second] = [0, 0, 0];
  for (const value of z) {
    const x = (value - centre) / reach;
    if (Math.abs(x) <= 1) [count, first, second] = [count + 1, first + (isCentred ? 0 : x), second + x * x];
  }
  let [a, b, information] = [0, -1, 0];
  for (let step = 0; step < 20; step++) {
    const [m1, m2, m3, m4] = moments(a, b);
    const [aa, ab, bb] = [m2 - m1 * m1, m3 - m1 * m2, m4 - m2 * m2];
    const [missA, missB, determinant] = [first / count - m1, second / count - m2, aa * bb - ab * ab];
    a += (bb * missA - ab * missB) / determinant;
    b += (aa * missB - ab * missA) / determinant;
    information = (count * determinant) / aa;
  }
  const [mean, sd] = [centre - (reach * a) / (2 * b), reach / Math.sqrt(-2 * b)];
  if (!(Math.abs(mean - centre) < reach && sd < 2 * reach)) return undefined;
  const above = (end: number): number => Math.exp(normalLogSf((end - mean) / sd));
  const share = count / z.length / (above(centre - reach) - above(centre + reach));
  return { mean, sd, share: Math.min(1, share), df: 2 * b * b * information };
}

/** Whether the very middle holds as many values as the fit says, within chance and a fifth. */
function fitsPeak(z: Float64Array, { mean, sd, share }: NullFit): boolean {
  const expected = share * z.length * (1 - 2 * Math.exp(normalLogSf(0.5)));
  const found = z.reduce((count, value) => count + +(Math.abs(value - mean) < sd / 2), 0);
  return Math.abs(found - expected) < Math.max(0.2 * expected, 5 * Math.sqrt(expected));
}

/** Nothing if the middle of the values is not shaped like a bell. With `isCentred` their signs are unknown, and the mean is 0. */
export function empiricalNull(values: Float64Array, isCentred: boolean): NullFit | undefined {
  const z = values.filter((value) => !Number.isNaN(value));
  const at = (probability: number): number => quantile(z.slice(), probability);
  // Efron's rule: more tests afford a narrower middle, which holds fewer real effects.
  const width = Math.max(1, 4.3 * Math.exp(-0.26 * Math.log10(z.length)));
  const [centre, spread] = isCentred ? [0, 2 * at(0.5)] : [at(0.5), at(0.75) - at(0.25)];
  const rough = fitWithin(z, centre, (width * spread) / 1.349, isCentred);
  const fit = rough && fitWithin(z, rough.mean, width * rough.sd, isCentred);
  return fit && fitsPeak(z, fit) ? fit : undefined;
}
