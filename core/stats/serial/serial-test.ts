// Do the groups' means differ, when each epoch's value is white noise plus a slow process of unknown size and shape?
// Each size and shape gives a generalised least-squares test. Their p-values are averaged by posterior weight, from the
// restricted likelihood (Patterson and Thompson 1971), so the doubt about the slow process is part of the p.
import { fLogSf } from "../../numerics/tails/f.ts";
import { tLogSf } from "../../numerics/tails/t.ts";
import { mean, variance } from "../../numerics/vectors.ts";
import type { Components } from "../score-tests.ts";
import type { Alternative } from "../test-result.ts";
import { atSteps, groupMeans, type Step } from "./steps.ts";
import { type Fit, slowProcess, Whitening } from "./whitening.ts";

/** log₁₀ of the slow process's variance over the white noise's. */
const SIZES = Array.from({ length: 10 }, (_, i) => i / 2 - 2.5);

/** What a series measures. `response` is complex coefficients whose mean is a steady-state response. */
export type Measure = "power" | "coupling" | "response";

/** In resting EEG the complex cross-spectrum changes slowly far less than power does. */
const COUPLING_SIZE = -0.8;

/** What to add to the usual size. A response waxes and wanes in proportion to itself, and the noise around it hardly does. */
function sizeOf(measure: Measure, series: Components): number {
  if (measure !== "response") return measure === "power" ? 0 : COUPLING_SIZE;
  const [signal, noise] = [(values: Float64Array) => mean(values) ** 2, variance].map((of) =>
    series.reduce((total, values) => total + of(values), 0),
  );
  return Math.min(-COUPLING_SIZE, Math.max(COUPLING_SIZE, Math.log10(signal / noise / 2)));
}

const SIZE_SD = 0.55;
/** More observations in a step leave less white noise, so the size grows with their number, up to this many. */
const MOST_COUNTED = 30;

/**
 * Bursts; changes over some steps; and a slow one with a steady trend. `usual` is the mean of the size's prior for the
 * power of one Fourier coefficient. The priors were set on resting EEG. Where the conditions do not alternate, the data
 * say least of the changes that matter most, so more of them are expected.
 */
function shapesOver(steps: number, alternates: boolean): { prior: number; usual: number; times: number[] }[] {
  return [
    { prior: alternates ? 0.4 : 0.2, usual: -1, times: [1] },
    { prior: alternates ? 0.25 : 0.45, usual: alternates ? -1.4 : -0.9, times: [Math.cbrt(4 * steps)] },
    { prior: 0.35, usual: -1.1, times: [steps, Number.POSITIVE_INFINITY] },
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
  private readonly models: { whitening: Whitening; excess: number; logPrior: number }[];
  private readonly epochsInAStep: number;
  private readonly room: Float64Array;

  constructor(steps: readonly Step[], groups: number, alternates = true) {
    this.steps = steps;
    this.groups = groups;
    this.epochsInAStep = steps.reduce((total, { epochs }) => total + epochs.length, 0) / steps.length;
    this.room = new Float64Array(steps.length);
    this.models = shapesOver(steps.length, alternates).flatMap(({ prior, usual, times }) => {
      const process = slowProcess(steps, times);
      const logPrior = Math.log(prior);
      return SIZES.map((size) => ({
        excess: size - usual,
        logPrior,
        whitening: new Whitening(steps, groups, process, 10 ** size),
      }));
    });
  }

  /**
   * `alternative` is for one component in two groups; without it the test has no direction. `count` is the independent
   * complex observations in one epoch.
   */
  p(series: Components, alternative: Alternative | undefined, measure: Measure, count: number): SerialP {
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

    const centre =
      sizeOf(measure, series) + Math.log10(Math.min(MOST_COUNTED, Math.max(1, count * this.epochsInAStep)));
    const [weights, terms] = [[] as number[], [] as number[]];
    for (const { whitening, excess, logPrior } of this.models) {
      const fit = whitening.fit(components, this.room);
      const logLikelihood = dimensions * (whitening.logNormaliser - (residualDf / 2) * Math.log(fit.residual));
      const weight = logPrior - ((excess - centre) / SIZE_SD) ** 2 / 2 + logLikelihood;
      weights.push(weight);
      terms.push(weight + logTail(fit));
    }
    const sides = alternative === "two-sided" ? Math.LN2 : 0;
    return { logP: Math.min(0, sides + logSumExp(terms) - logSumExp(weights)), sign };
  }
}
