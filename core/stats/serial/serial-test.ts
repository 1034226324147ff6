// Do the groups' means differ, when each epoch's value is white noise plus a slow process of unknown size and shape?
// Each size and shape gives a generalised least-squares test. Their p-values are averaged by posterior weight, from the
// restricted likelihood (Patterson and Thompson 1971), so the doubt about the slow process is part of the p.
import { fLogSf } from "../../numerics/tails/f.ts";
import { tLogSf } from "../../numerics/tails/t.ts";
import { dot, mapped, sum } from "../../numerics/vectors.ts";
import type { Components } from "../score-tests.ts";
import type { Alternative } from "../test-result.ts";
import { excessOfSteps, exposureTo } from "./inflation.ts";
import { chancesOfTempers, type Measure, priorsFor, type SerialCell, SIZES, shapesOver } from "./priors.ts";
import { atSteps, groupMeans, type Step } from "./steps.ts";
import { type Fit, slowProcess, Whitening } from "./whitening.ts";

/** Neighbouring frequencies share their noise, so each tells of the signal's temper about half as much as if it stood alone. */
const WORTH_OF_A_CELL = 0.5;

/** The memory and the work of making a test, and the work of one p from two components. */
export function serialCost(steps: number, groups: number): { bytes: number; operations: number; eachP: number } {
  const values = 3 * SIZES.length * steps;
  return {
    bytes: 8 * values * (groups + 4),
    operations: values * (200 + 3 * groups * groups),
    eachP: values * (25 + 3 * groups) + 15_000,
  };
}

/** The values whose logs these are, over the largest of them. */
function relative(logs: Float64Array): Float64Array {
  const largest = Math.max(...logs);
  return mapped(logs, (log) => Math.exp(log - largest));
}

export interface SerialP {
  /** −∞ when nothing varies within the groups. */
  logP: number;
  /** For a test with a direction: 1 if the p is of the first group's being higher, and else −1. */
  sign: number;
  /** The variance of a plain difference between the groups' means, over what independent epochs would give it. */
  inflation(): number;
}

export class SerialTest {
  private readonly steps: readonly Step[];
  private readonly groups: number;
  private readonly measure: Measure;
  private readonly chances: ReturnType<typeof chancesOfTempers>;
  private readonly models: Whitening[];
  /** In each model, the variance of a plain difference over the white noise's part of it. */
  private readonly inflations: Float64Array;
  private readonly epochsInAStep: number;
  private readonly room: Float64Array;

  constructor(steps: readonly Step[], groups: number, measure: Measure, alternates: boolean) {
    this.steps = steps;
    this.groups = groups;
    this.measure = measure;
    this.chances = chancesOfTempers(alternates);
    this.epochsInAStep = steps.reduce((total, { epochs }) => total + epochs.length, 0) / steps.length;
    this.room = new Float64Array(steps.length);
    const processes = shapesOver(steps.length).map((times) => slowProcess(steps, times));
    this.models = processes.flatMap((process) =>
      SIZES.map((size) => new Whitening(steps, groups, process, 10 ** size)),
    );
    const exposures = processes.map((process) => exposureTo(process, steps, groups));
    this.inflations = Float64Array.from(
      exposures.flatMap((exposure) => SIZES.map((size) => 1 + exposure * 10 ** size)),
    );
  }

  private fitted(components: Components): { fits: Fit[]; likelihoods: Float64Array } {
    const fits = this.models.map((model) => model.fit(components, this.room));
    const residualDf = this.steps.length - this.groups;
    const logs = Float64Array.from(
      fits,
      ({ residual }, i) => components.length * (this.models[i].logNormaliser - (residualDf / 2) * Math.log(residual)),
    );
    return { fits, likelihoods: relative(logs) };
  }

  /** Learns a signal's temper from its cells, one at a time. `chances` gives what `p` takes. */
  learner(): { add(cell: SerialCell): void; chances(): Float64Array } {
    const logs = Float64Array.from(this.chances.inSpectrum, Math.log);
    return {
      add: (cell) => {
        const components = atSteps(cell.series, this.steps);
        if (components.length === 0) return;
        const { likelihoods } = this.fitted(components);
        const each = priorsFor(this.measure, cell, this.epochsInAStep).map((own) => dot(own, likelihoods));
        if (each.every((own) => own > 0))
          for (const [i, own] of each.entries()) logs[i] += WORTH_OF_A_CELL * Math.log(own);
      },
      chances: () => relative(logs),
    };
  }

  /**
   * `alternative` is for one component in two groups; without it the test has no direction. Without `learned`, the cell
   * alone tells of its temper.
   */
  p(cell: SerialCell, alternative: Alternative | undefined, learned?: Float64Array): SerialP {
    const components = atSteps(cell.series, this.steps);
    const [first, second] = groupMeans(components[0] ?? this.room.fill(0), this.steps);
    const sign = alternative === "less" || (alternative === "two-sided" && first < second) ? -1 : 1;
    if (components.length === 0) return { logP: Number.NEGATIVE_INFINITY, sign, inflation: () => 1 };

    const { fits, likelihoods } = this.fitted(components);
    const weights = mapped(likelihoods, () => 0);
    for (const [temper, priors] of priorsFor(this.measure, cell, this.epochsInAStep).entries()) {
      const chance = learned ? learned[temper] / dot(priors, likelihoods) : this.chances.alone[temper];
      for (let i = 0; i < weights.length; i++) weights[i] += chance * priors[i] * likelihoods[i];
    }

    // The F approximation to the Lawley-Hotelling trace, which is exact for one component or two groups.
    const [dimensions, betweenDf, residualDf] = [components.length, this.groups - 1, this.steps.length - this.groups];
    const roots = Math.min(dimensions, betweenDf);
    const df = Math.max(1, roots * (residualDf - dimensions - 1) + 2);
    const logTails = Float64Array.from(fits, ({ between, residual, contrast }) =>
      alternative
        ? tLogSf(sign * contrast * Math.sqrt(df / residual), df)
        : fLogSf((df * between) / (residual * roots * betweenDf), dimensions * betweenDf, df),
    );
    const terms = mapped(logTails, (logTail, i) => logTail + Math.log(weights[i]));
    const logP = Math.max(...terms) + Math.log(sum(relative(terms)) / sum(weights));
    // The components are standardised, so a model's residual is its white variance over the variance of the steps.
    const inflation = (): number =>
      (dot(
        weights,
        mapped(this.inflations, (own, i) => own * fits[i].residual),
      ) /
        (dimensions * sum(weights))) *
      excessOfSteps(cell.series, this.steps, this.groups);
    return { logP: Math.min(0, logP + (alternative === "two-sided" ? Math.LN2 : 0)), sign, inflation };
  }
}
