// Do the groups' means differ, when each epoch's value is white noise plus a slow process of unknown size and speed?
// Each size and speed gives a generalised least-squares test. Their p-values are averaged by posterior weight, from the
// restricted likelihood (Patterson and Thompson 1971), so the doubt about the slow process is part of the p.
import { fLogSf } from "../../numerics/tails/f.ts";
import { tLogSf } from "../../numerics/tails/t.ts";
import type { Components } from "../score-tests.ts";
import type { Alternative } from "../test-result.ts";
import { atSteps, groupMeans, type Step } from "./steps.ts";
import { type Fit, slowProcess, Whitening } from "./whitening.ts";

/** log₁₀ of the slow process's variance over the white noise's. */
const SIZES = Array.from({ length: 10 }, (_, i) => i / 2 - 2.5);

/**
 * The prior of that log, for a step that holds one Fourier coefficient. It was set on resting EEG, where power changes
 * slowly far more than the complex cross-spectrum does.
 */
export const USUAL_SIZE = { power: -1.15, coupling: -2 };
const SIZE_SD = 0.55;
/** More observations in a step leave less white noise, so the log grows with theirs: at this rate, and by this much at most. */
const [GROWTH, MOST_GROWTH] = [0.8, 1.5];

/** A quick process; one with parts at every speed, as 1/f noise has; and a slow one with a steady trend. */
function speedsOver(steps: number): { prior: number; times: number[] }[] {
  const times = [0, 1, 2, 3].map((third) => 2 * (Math.max(4, steps) / 2) ** (third / 3));
  return [
    { prior: 0.45, times: [times[1]] },
    { prior: 0.3, times },
    { prior: 0.25, times: [times[3], Number.POSITIVE_INFINITY] },
  ];
}

/** The memory and the work of making a test, and the work of one p from two components. */
export function serialCost(steps: number, groups: number): { bytes: number; operations: number; eachP: number } {
  const values = 3 * SIZES.length * steps;
  return {
    bytes: 8 * values * (groups + 4),
    operations: values * (200 + 3 * groups * groups),
    eachP: values * (20 + 3 * groups) + 15_000,
  };
}

function logSumExp(logs: readonly number[]): number {
  const largest = Math.max(...logs);
  return largest + Math.log(logs.reduce((total, log) => total + Math.exp(log - largest), 0));
}

export interface SerialP {
  /** −∞ when nothing varies within the groups. */
  logP: number;
  /** For a test with a direction: 1 if the p is of the first group's being higher, and else −1. */
  sign: number;
}

export class SerialTest {
  private readonly steps: readonly Step[];
  private readonly groups: number;
  private readonly models: { whitening: Whitening; size: number; logPrior: number }[];
  private readonly epochsInAStep: number;
  private readonly room: Float64Array;

  constructor(steps: readonly Step[], groups: number) {
    this.steps = steps;
    this.groups = groups;
    this.epochsInAStep = steps.reduce((total, { epochs }) => total + epochs.length, 0) / steps.length;
    this.room = new Float64Array(steps.length);
    this.models = speedsOver(steps.length).flatMap(({ prior, times }) => {
      const process = slowProcess(steps, times);
      const logPrior = Math.log(prior);
      return SIZES.map((size) => ({ size, logPrior, whitening: new Whitening(steps, groups, process, 10 ** size) }));
    });
  }

  /**
   * `alternative` is for one component in two groups; without it the test has no direction. `count` is the independent
   * complex observations in one epoch.
   */
  p(series: Components, alternative: Alternative | undefined, usualSize: number, count: number): SerialP {
    const components = atSteps(series, this.steps);
    const [first, second] = groupMeans(components[0] ?? this.room.fill(0), this.steps);
    const sign = alternative === "less" || (alternative === "two-sided" && first < second) ? -1 : 1;
    if (components.length === 0) return { logP: Number.NEGATIVE_INFINITY, sign };

    // The F approximation to the Lawley-Hotelling trace, which is exact for one component or two groups.
    const [dimensions, betweenDf, residualDf] = [components.length, this.groups - 1, this.steps.length - this.groups];
    const roots = Math.min(dimensions, betweenDf);
    const df = Math.max(1, roots * (residualDf - dimensions - 1) + 2);
    const logTail = ({ between, residual, contrast }: Fit): number =>
      alternative
        ? tLogSf(sign * contrast * Math.sqrt(df / residual), df)
        : fLogSf((df * between) / (residual * roots * betweenDf), dimensions * betweenDf, df);

    const centre = usualSize + Math.min(MOST_GROWTH, GROWTH * Math.log10(Math.max(1, count * this.epochsInAStep)));
    const [weights, terms] = [[] as number[], [] as number[]];
    for (const { whitening, size, logPrior } of this.models) {
      const fit = whitening.fit(components, this.room);
      const logLikelihood = dimensions * (whitening.logNormaliser - (residualDf / 2) * Math.log(fit.residual));
      const weight = logPrior - ((size - centre) / SIZE_SD) ** 2 / 2 + logLikelihood;
      weights.push(weight);
      terms.push(weight + logTail(fit));
    }
    const sides = alternative === "two-sided" ? Math.LN2 : 0;
    return { logP: Math.min(0, sides + logSumExp(terms) - logSumExp(weights)), sign };
  }
}
