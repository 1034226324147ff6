// How tightly spikes keep to one phase of a field, by measures that do not depend on how many spikes there are.
import { concatenated, dot, mapped, mean, type Points, sum } from "../numerics/vectors.ts";
import { whitened } from "./clouds.ts";
import { squaredNorm } from "./complex-regression.ts";
import { chiSquareTest, squaredSum } from "./score-tests.ts";
import { satterthwaite, studentTest } from "./t-tests.ts";
import { type Alternative, NO_RESULT, type TestResult } from "./test-result.ts";

/** For each epoch: the sum of exp(i·phase) over its spikes, and how many they are. */
export interface Resultants extends Points {
  spikes: Float64Array;
}

/** The mean cosine between the phases of two spikes in different epochs. */
function betweenEpochs({ re, im, spikes }: Resultants): number {
  return (sum(re) ** 2 + sum(im) ** 2 - squaredNorm({ re, im })) / (sum(spikes) ** 2 - dot(spikes, spikes));
}

/** Vinck et al. (2012): over all pairs of spikes, over pairs from different epochs, and with every epoch weighed alike. */
export function pairwiseConsistency(resultants: Resultants): { ppc0: number; ppc1: number; ppc2: number } {
  const { re, im, spikes } = resultants;
  const total = sum(spikes);
  const [meanRe, meanIm, ones] = [re, im, spikes].map((values) =>
    mapped(values, (value, i) => value / (spikes[i] || 1)),
  );
  return {
    ppc0: (sum(re) ** 2 + sum(im) ** 2 - total) / (total * (total - 1)),
    ppc1: betweenEpochs(resultants),
    ppc2: betweenEpochs({ re: meanRe, im: meanIm, spikes: ones }),
  };
}

/** Whether the epochs' sums are symmetric about 0. Spikes within an epoch may depend on one another in any way. */
export function lockingTest({ re, im }: Points): TestResult {
  return chiSquareTest(squaredSum(whitened({ re, im })), 2);
}

/** Of the mean of all the spikes' directions. */
interface MeanError {
  /** Each epoch's part in its length. */
  pulls: Float64Array;
  /** Its variance along itself and across, from the scatter between epochs. */
  along: number;
  across: number;
  df: number;
}

function errorOfMean({ re, im, spikes }: Resultants): MeanError {
  const total = sum(spikes);
  const angle = Math.atan2(sum(im), sum(re));
  const [cos, sin, length] = [Math.cos(angle), Math.sin(angle), Math.hypot(sum(re), sum(im)) / total];
  const pulls = mapped(re, (value, i) => cos * value + sin * im[i] - length * spikes[i]);
  const across = mapped(re, (value, i) => cos * im[i] - sin * value);
  const pairs = total ** 2 - dot(spikes, spikes);
  return {
    pulls,
    along: dot(pulls, pulls) / pairs,
    across: dot(across, across) / pairs,
    df: pairs / dot(spikes, spikes),
  };
}

/** Values whose mean is the root of PPC1, and which scatter as each epoch moves it. */
function lockingOfEpochs({ spikes }: Resultants, pulls: Float64Array, ppc: number): Float64Array {
  const [root, each] = [Math.sign(ppc) * Math.sqrt(Math.abs(ppc)), mean(spikes)];
  return mapped(pulls, (pull) => root + pull / each);
}

/** ±(μ + √variance·Z)², where `squaredMean` is μ². */
interface Square {
  sign: number;
  variance: number;
  squaredMean: number;
}

/** The normal deviate whose tail a sum of such squares has at this value, by the saddlepoint (Barndorff-Nielsen's r*). */
function deviateOf(value: number, squares: readonly Square[]): number {
  const total = (term: (own: Square, shrink: number) => number, t: number): number =>
    squares.reduce((all, own) => all + term(own, 1 / (1 - 2 * t * own.sign * own.variance)), 0);
  const slope = (t: number): number => total((own, s) => own.sign * s * (own.variance + own.squaredMean * s), t);
  const widest = (sign: number): number => Math.max(...squares.map((own) => own.sign * sign * own.variance));
  let [low, high] = [-0.5 / widest(-1), 0.5 / widest(1)];
  for (let step = 0; step < 100; step++) {
    const middle = (low + high) / 2;
    if (slope(middle) < value) low = middle;
    else high = middle;
  }
  const t = (low + high) / 2;
  const cumulant = total((own, s) => Math.log(s) / 2 + t * own.sign * own.squaredMean * s, t);
  const curvature = total((own, s) => 2 * own.variance * s * s * (own.variance + 2 * own.squaredMean * s), t);
  const [root, scaled] = [Math.sign(t) * Math.sqrt(Math.max(0, 2 * (t * value - cumulant))), t * Math.sqrt(curvature)];
  // At the mean both are 0, and their ratio's limit is set by the skewness.
  if (Math.abs(scaled) > 1e-3) return root + Math.log(scaled / root) / root;
  const third = total((own) => 8 * own.sign * own.variance ** 2 * (own.variance + 3 * own.squaredMean), 0);
  return scaled + third / (6 * curvature ** 1.5);
}

/**
 * Whether two groups' PPC1 differ. Each is the squared length of a nearly Gaussian mean, less its variance. With weak
 * locking that is far from normal, and a slower cell's is noisier, so the difference is referred to its own
 * distribution at the locking that the groups would share. Student's t then allows for the estimated variances.
 */
export function lockingDifference(groups: readonly Resultants[], alternative: Alternative): TestResult {
  const [ppc, errors] = [groups.map(betweenEpochs), groups.map(errorOfMean)];
  const [first, second] = errors.map(({ along, across }) => along + across);
  if (!(first > 1e-20 && second > 1e-20)) return NO_RESULT;
  const shared = Math.max(0, (ppc[0] * second + ppc[1] * first) / (first + second));
  const squares = errors.flatMap(({ along, across }, g) => [
    { sign: 1 - 2 * g, variance: along, squaredMean: shared },
    { sign: 1 - 2 * g, variance: across, squaredMean: 0 },
  ]);
  const [a, b] = errors.map(({ along, across }) => 2 * shared * along + along ** 2 + across ** 2);
  const deviate = deviateOf(ppc[0] - ppc[1] + first - second, squares);
  return {
    ...studentTest(deviate, satterthwaite(a, errors[0].df, b, errors[1].df), alternative),
    series: () => [concatenated(groups.map((group, g) => lockingOfEpochs(group, errors[g].pulls, ppc[g])))],
  };
}
