// Generalised least squares for white noise plus a slow process, by the Kalman filter. The slow process is a sum of
// Ornstein-Uhlenbeck ones, so the steps may fall at any times, and the work grows only with their number.
import { centred, dot, scatter } from "../../numerics/vectors.ts";
import { streaks } from "./blocks.ts";
import type { Step } from "./steps.ts";

/** A slow process at these steps, as [step][part]: the share of each part that lasts from the step before, and its weight. */
export interface SlowProcess {
  parts: number;
  kept: Float64Array;
  loadings: Float64Array;
}

/** Each step's time from the middle of its run, in SDs of those times. */
function trendOf(steps: readonly Step[]): number[] {
  return streaks(steps, (_, { gap }) => Number.isFinite(gap)).flatMap((run) => {
    const times = new Float64Array(run.length);
    for (let t = 1; t < run.length; t++) times[t] = times[t - 1] + run[t].gap;
    const sd = Math.sqrt(scatter(times) / run.length) || 1;
    return Array.from(centred(times), (time) => time / sd);
  });
}

/** `times` are the parts' time constants, in usual steps. A part with an infinite one is a steady trend through each run. */
export function slowProcess(steps: readonly Step[], times: readonly number[]): SlowProcess {
  const kept = steps.flatMap(({ gap }) => times.map((time) => (Number.isFinite(gap) ? Math.exp(-gap / time) : 0)));
  const loadings = trendOf(steps).flatMap((trend) => times.map((time) => (Number.isFinite(time) ? 1 : trend)));
  return { parts: times.length, kept: Float64Array.from(kept), loadings: Float64Array.from(loadings) };
}

/** What a series shows of the groups' means, once it is whitened. */
export interface Fit {
  /** Sums of squares. */
  between: number;
  residual: number;
  /** Of two groups: the signed root of `between`, positive when the first is higher. */
  contrast: number;
}

export class Whitening {
  /** The part of the restricted log likelihood that does not depend on the data. */
  readonly logNormaliser: number;
  private readonly process: SlowProcess;
  private readonly gains: Float64Array;
  private readonly scales: Float64Array;
  /** The whitened constant, and then every group but the last, made orthonormal. */
  private readonly design: Float64Array[] = [];
  private readonly state: Float64Array;

  /** `slowVariance` is in units of the white variance of a step of average size. */
  constructor(steps: readonly Step[], groups: number, process: SlowProcess, slowVariance: number) {
    this.process = process;
    this.gains = new Float64Array(process.kept.length);
    this.scales = new Float64Array(steps.length);
    this.state = new Float64Array(process.parts);
    this.findGains(steps, slowVariance / process.parts);
    let logNormaliser = this.scales.reduce((total, scale) => total + Math.log(scale), 0);
    for (let column = 0; column < groups; column++) {
      const values = Float64Array.from(steps, ({ group }) => +(column === 0 || group === column - 1));
      this.whiten(values, values);
      for (const unit of this.design) {
        const along = dot(values, unit);
        for (let t = 0; t < values.length; t++) values[t] -= along * unit[t];
      }
      const norm = Math.sqrt(dot(values, values));
      this.design.push(values.map((value) => value / norm));
      logNormaliser -= Math.log(norm);
    }
    this.logNormaliser = logNormaliser;
  }

  private findGains(steps: readonly Step[], partVariance: number): void {
    const { parts, kept, loadings } = this.process;
    const meanSize = steps.reduce((total, { epochs }) => total + epochs.length, 0) / steps.length;
    const [covariance, withSum] = [new Float64Array(parts * parts), new Float64Array(parts)];
    for (let t = 0, at = 0; t < steps.length; t++, at += parts) {
      let variance = meanSize / steps[t].epochs.length;
      for (let i = 0; i < parts; i++) {
        withSum[i] = 0;
        for (let j = 0; j < parts; j++) {
          covariance[i * parts + j] *= kept[at + i] * kept[at + j];
          if (i === j) covariance[i * parts + j] += partVariance * (1 - kept[at + i] ** 2);
          withSum[i] += covariance[i * parts + j] * loadings[at + j];
        }
        variance += withSum[i] * loadings[at + i];
      }
      for (let i = 0; i < parts; i++) {
        this.gains[at + i] = withSum[i] / variance;
        for (let j = 0; j < parts; j++) covariance[i * parts + j] -= (withSum[i] * withSum[j]) / variance;
      }
      this.scales[t] = 1 / Math.sqrt(variance);
    }
  }

  /** Each value less what the earlier ones foretell, over the SD of that. */
  private whiten(values: Float64Array, out: Float64Array): void {
    const { gains, scales, state } = this;
    const { parts, kept, loadings } = this.process;
    state.fill(0);
    for (let t = 0, at = 0; t < values.length; t++, at += parts) {
      let surprise = values[t];
      for (let i = 0; i < parts; i++) {
        state[i] *= kept[at + i];
        surprise -= state[i] * loadings[at + i];
      }
      for (let i = 0; i < parts; i++) state[i] += gains[at + i] * surprise;
      out[t] = surprise * scales[t];
    }
  }

  /** The sums over a series' components. `room` is as long as one of them. */
  fit(components: readonly Float64Array[], room: Float64Array): Fit {
    const fit = { between: 0, residual: 0, contrast: 0 };
    for (const values of components) {
      this.whiten(values, room);
      fit.residual += dot(room, room) - dot(room, this.design[0]) ** 2;
      for (let column = 1; column < this.design.length; column++) {
        fit.contrast = dot(room, this.design[column]);
        fit.between += fit.contrast ** 2;
      }
    }
    fit.residual -= fit.between;
    return fit;
  }
}
