// A test that the mean of skewed values is 0. Student's t, and flipping signs, both take the values to be symmetric.
import { normalLogSf } from "../numerics/tails/normal.ts";
import { tInverseSf, tLogSf } from "../numerics/tails/t.ts";
import { dot, mean, sum } from "../numerics/vectors.ts";
import { flippedSums } from "./draws.ts";
import { oneSampleT, type Sample } from "./t-tests.ts";
import { type Alternative, drawnShare, logPFromTails, type TestResult } from "./test-result.ts";

/** Beyond 2.6 the corrected tail would no longer fall as t rises. */
const MOST_SKEWNESS = 2.5;

/** The unbiased second and third cumulants. Sums of these over like samples give a skewness that their means do not touch. */
export function cumulants(values: Float64Array): [second: number, third: number] {
  const [n, centre] = [values.length, mean(values)];
  let [squares, cubes] = [0, 0];
  for (const value of values) {
    squares += (value - centre) ** 2;
    cubes += (value - centre) ** 3;
  }
  return [squares / (n - 1), n > 2 ? (n * cubes) / ((n - 1) * (n - 2)) : 0];
}

const softPlus = (x: number): number => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));

/**
 * The log odds that t is exceeded. Edgeworth's first term, skewness × (2x² + 1)φ(x)/6√n, is applied to the log odds, in
 * the self-normalised sum x. Far out it then becomes the factor exp(−skewness × x³/3√n) of the large deviations.
 */
function logOddsAbove(t: number, count: number, skewness: number): number {
  const x = t * Math.sqrt(count / (count - 1 + t * t));
  const logDensity = -(x * x + Math.log(2 * Math.PI)) / 2;
  const term = ((2 * x * x + 1) / 6) * Math.exp(logDensity - normalLogSf(x) - normalLogSf(-x));
  const bounded = Math.max(-MOST_SKEWNESS, Math.min(MOST_SKEWNESS, skewness));
  // The term overstates: these two factors bring it to simulated logs of exponential values, from 8 to 40 of them.
  const share = Math.max(0, 1 - 1.5 / count) * (t * skewness < 0 ? 0.85 : 1);
  return tLogSf(t, count - 1) - tLogSf(-t, count - 1) - (share * bounded * term) / Math.sqrt(count);
}

/**
 * Student's t with a p that allows for the population's skewness. Flipped values are symmetric, so among the draws the
 * observed t is replaced by the one that symmetric values would reach as seldom.
 */
export function skewedMeanTest(
  sample: Sample,
  skewness: number,
  alternative: Alternative,
): TestResult & { effectSize: number } {
  const { values, count } = sample;
  const plain = oneSampleT(sample, alternative);
  const odds = skewness === 0 ? undefined : logOddsAbove(plain.statistic, count, skewness);
  const matchedT = (own: number): number =>
    -Math.sign(own) * tInverseSf(Math.exp(-Math.min(600, softPlus(Math.abs(own)))), count - 1);
  return {
    ...plain,
    logP: odds === undefined ? plain.logP : logPFromTails(-softPlus(odds), -softPlus(-odds), alternative),
    scores(draws) {
      const [n, total, squares] = [values.length, sum(values), dot(values, values)];
      const scores = flippedSums(values, draws);
      for (let draw = 0; draw < scores.length; draw++) {
        const own = scores[draw];
        const share = drawnShare((own * own) / (n * squares));
        const isObservedOrMirror =
          odds !== undefined && Math.abs(Math.abs(own) - Math.abs(total)) <= 1e-12 * Math.abs(total);
        scores[draw] = isObservedOrMirror
          ? Math.sign(own * total) * matchedT(odds)
          : Math.sign(own) * Math.sqrt(((count * (n - 1)) / n) * (share / (1 - share)));
      }
      return scores;
    },
    criticalScore: (probability) => tInverseSf(probability, count - 1),
  };
}
