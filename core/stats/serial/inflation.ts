// How much more the plain difference between the groups' means varies than it would if the epochs were independent.
import { tInverseSf, tLogSf } from "../../numerics/tails/t.ts";
import { dot } from "../../numerics/vectors.ts";
import type { Components } from "../score-tests.ts";
import { groupMeans, type Step, stepMeans, withinGroups } from "./steps.ts";
import type { SlowProcess } from "./whitening.ts";

const epochsIn = (steps: readonly Step[]): number => steps.reduce((total, { epochs }) => total + epochs.length, 0);

/** The variance of Σ weight × process. Going backward, `later` is what the steps from here on inherit of a part. */
function varianceOfSum({ parts, kept, loadings }: SlowProcess, weights: readonly number[]): number {
  let total = 0;
  for (let part = 0; part < parts; part++) {
    let later = 0;
    for (let t = weights.length - 1; t >= 0; t--) {
      const at = t * parts + part;
      later += weights[t] * loadings[at];
      total += later ** 2 * (1 - kept[at] ** 2);
      later *= kept[at];
    }
  }
  return total / parts;
}

/**
 * The variance that a slow process gives to one group's mean less the others', over that from white noise of the same
 * size. It is averaged across the groups.
 */
export function exposureTo(process: SlowProcess, steps: readonly Step[], groups: number): number {
  const n = epochsIn(steps);
  let total = 0;
  for (let g = 0; g < groups; g++) {
    const own = epochsIn(steps.filter(({ group }) => group === g));
    const weights = steps.map(({ group, epochs }) => epochs.length / (group === g ? own : own - n));
    total += varianceOfSum(process, weights) / ((n / steps.length) * (1 / own + 1 / (n - own)));
  }
  return total / groups;
}

/** The variance of the steps within their groups, over what averaging independent epochs would leave. */
export function excessOfSteps(series: Components, steps: readonly Step[], groups: number): number {
  const n = epochsIn(steps);
  let [ofSteps, ofEpochs] = [0, 0];
  for (const values of series) {
    const means = stepMeans(values, steps);
    const [residuals, centres] = [withinGroups(means, steps), groupMeans(means, steps)];
    ofSteps += dot(residuals, residuals) / (steps.length - groups);
    for (const { group, epochs } of steps)
      for (const epoch of epochs) ofEpochs += (values[epoch] - centres[group]) ** 2 / (n - groups);
  }
  return (ofSteps / ofEpochs) * (n / steps.length);
}

/** Below this an alpha has no quantile that can be trusted. */
const LEAST_ALPHA = 1e-250;

/**
 * The alpha at which Student's interval is as wide as this many times the variance would make it. Any interval can be
 * asked for at that alpha, and so widens on its own scale. None is narrowed.
 */
export function inflatedAlpha(alpha: number, inflation: number, df: number): number {
  if (!(inflation > 1)) return alpha;
  return Math.max(LEAST_ALPHA, 2 * Math.exp(tLogSf(Math.sqrt(inflation) * tInverseSf(alpha / 2, df), df)));
}
