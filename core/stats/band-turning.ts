// A delay turns the phase of the cross-spectrum from bin to bin, so that a band's sum can cancel a coupling that every bin has.
import { zeros } from "../numerics/pool.ts";
import { mean, type Points, scatter } from "../numerics/vectors.ts";
import { coherenceLogP } from "./coherence.ts";
import { squaredNorm } from "./complex-regression.ts";
import type { Coefficients } from "./spectral-moments.ts";

export interface Turning {
  /** Cycles from one bin to the next; positive when x leads. */
  turns: number;
  /** The band's |C| as it is, and with the turning undone. */
  magnitude: number;
  aligned: number;
  /** The chance of so large an `aligned` at any delay, with no coupling. */
  logP: number;
}

/** Neighbouring bins are summed until there are no more stretches than this. */
export const MOST_STRETCHES = 64;
/** The delays tried are a quarter of a cycle apart, over the whole band. */
const STEPS_A_CYCLE = 4;
/** From this many independent epochs their scatter judges the sum, which artefacts do not fool. */
const ENOUGH_EPOCHS = 8;

/** Σ X·conj(Y) over each run of `size` parts, as [epoch][stretch]. */
function stretchSpectra(x: Coefficients, y: Coefficients, size: number, stretches: number): Points {
  const n = x.re.length / x.parts;
  const [re, im] = [zeros(n * stretches), zeros(n * stretches)];
  for (let epoch = 0, i = 0; epoch < n; epoch++) {
    for (let to = epoch * stretches, last = i + x.parts; i < last; to++) {
      for (const end = Math.min(last, i + size); i < end; i++) {
        re[to] += x.re[i] * y.re[i] + x.im[i] * y.im[i];
        im[to] += x.im[i] * y.re[i] - x.re[i] * y.im[i];
      }
    }
  }
  return { re, im };
}

/** The sum of a run of points, each turned back by `angle` more than the one before. */
function turnedSum({ re, im }: Points, from: number, count: number, angle: number): [number, number] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  let totalRe = 0;
  let totalIm = 0;
  for (let i = from + count - 1; i >= from; i--) {
    const turned = totalRe * cos + totalIm * sin + re[i];
    totalIm = totalIm * cos - totalRe * sin + im[i];
    totalRe = turned;
  }
  return [totalRe, totalIm];
}

/** The delay that gives a band the most coherence. `count` gives its independent observations, if epochs are few. */
export function bandTurning(
  x: Coefficients,
  y: Coefficients,
  tapers: number,
  effectiveEpochs: number,
  count: () => number,
): Turning {
  const binsEach = Math.ceil(x.parts / tapers / MOST_STRETCHES);
  const stretches = Math.ceil(x.parts / tapers / binsEach);
  const each = stretchSpectra(x, y, binsEach * tapers, stretches);
  const total = { re: zeros(stretches), im: zeros(stretches) };
  for (let first = 0; first < each.re.length; first += stretches) {
    for (let i = 0; i < stretches; i++) {
      total.re[i] += each.re[first + i];
      total.im[i] += each.im[first + i];
    }
  }
  const scale = Math.sqrt(squaredNorm(x) * squaredNorm(y));
  const magnitudeAt = (angle: number): number => {
    const [re, im] = turnedSum(total, 0, stretches, angle);
    return Math.sqrt(re * re + im * im) / scale;
  };
  const [magnitude, steps] = [magnitudeAt(0), STEPS_A_CYCLE * stretches];
  let [best, aligned] = [0, magnitude];
  for (let step = 1 - steps / 2; step <= steps / 2; step++) {
    const value = magnitudeAt((2 * Math.PI * step) / steps);
    if (value > aligned) [best, aligned] = [(2 * Math.PI * step) / steps, value];
  }
  if (best !== 0) {
    // The top of the parabola through the best delay and its neighbours.
    const [before, after] = [-1, 1].map((step) => magnitudeAt(best + (2 * Math.PI * step) / steps));
    best += ((Math.PI / steps) * (after - before)) / (2 * aligned - before - after) || 0;
    aligned = magnitudeAt(best);
  }
  const logPAtBest = (): number => {
    if (effectiveEpochs < ENOUGH_EPOCHS) return coherenceLogP(aligned ** 2, count());
    const n = each.re.length / stretches;
    const [re, im] = [zeros(n), zeros(n)];
    for (let i = 0; i < n; i++) [re[i], im[i]] = turnedSum(each, i * stretches, stretches, best);
    const steady = n * (mean(re) ** 2 + mean(im) ** 2);
    return coherenceLogP(steady / (steady + scatter(re) + scatter(im)), effectiveEpochs);
  };
  return { turns: best / (2 * Math.PI * binsEach), magnitude, aligned, logP: logPAtBest() + Math.log(steps / 2) };
}
