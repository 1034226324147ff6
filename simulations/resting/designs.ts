// Made-up conditions for a recording in which nothing was done, so that every difference between them is false.
import FFT from "fft.js";
import { filterLength } from "../generators/noise.ts";
import { type Random, shuffled } from "../generators/random.ts";

/** One person at rest: whole seconds of unbroken samples. */
export interface Rest {
  name: string;
  /** A whole number. */
  sampleRate: number;
  seconds: number;
  channels: string[];
  samples: Float64Array[];
}

export interface Design {
  name: string;
  /** The shortest recording that it suits. */
  leastSeconds: number;
  /** The condition of each second: 0, 1, or −1 for neither. `start` counts up to `starts`. */
  conditions(seconds: number, random: Random, start: number): number[];
  /** How many requests each channel gets, with the conditions shifted in time. One by default. */
  starts?: number;
  /** Whether each condition is sent as a recording of its own. */
  isSeparate?: boolean;
  /** Whether the first condition has twice the alpha power. */
  doublesAlpha?: boolean;
}

const each = (seconds: number, condition: (second: number) => number): number[] =>
  Array.from({ length: seconds }, (_, second) => condition(second));

export const RANDOM: Design = {
  name: "random order",
  leastSeconds: 40,
  conditions: (seconds, random) =>
    shuffled(
      each(seconds, (second) => second % 2),
      random,
    ),
};

/** They start at a random point, and then at others spread evenly over a cycle, so that no chance event decides the rate. */
export function blocksOf(length: number, starts = 1): Design {
  return {
    name: `blocks of ${length} s`,
    leastSeconds: 4 * length,
    starts,
    conditions(seconds, random, start) {
      const shift = random.integer(2 * length) + Math.round((2 * length * start) / starts);
      const used = seconds - (seconds % (2 * length));
      return each(seconds, (second) => (second < used ? Math.floor((second + shift) / length) % 2 : -1));
    },
  };
}

export const HALVES: Design = {
  name: "halves",
  leastSeconds: 40,
  conditions: (seconds) => each(seconds, (second) => [0, 1, -1][Math.floor(second / Math.floor(seconds / 2))]),
};

export const SEPARATE: Design = {
  name: "first and last thirds, as two recordings",
  leastSeconds: 60,
  conditions: (seconds) => each(seconds, (second) => [0, -1, 1, -1][Math.floor(second / Math.floor(seconds / 3))]),
  isSeparate: true,
};

export const ALPHA_BAND = [8, 13];

export const withDoubledAlpha = (design: Design): Design => ({ ...design, doublesAlpha: true });

/** The part of a signal that the alpha band's bins see in epochs of 1 s. */
function alphaOf(samples: Float64Array, sampleRate: number): Float64Array {
  const size = filterLength(samples.length);
  const [fft, series, spectrum] = [new FFT(size), new Float64Array(2 * size), new Float64Array(2 * size)];
  const mean = samples.reduce((total, value) => total + value / samples.length, 0);
  for (const [t, value] of samples.entries()) series[2 * t] = value - mean;
  fft.transform(spectrum, series);
  for (let k = 0; k < size; k++) {
    const hertz = (Math.min(k, size - k) * sampleRate) / size;
    if (hertz < ALPHA_BAND[0] || hertz > ALPHA_BAND[1]) spectrum.fill(0, 2 * k, 2 * k + 2);
  }
  fft.inverseTransform(series, spectrum);
  return samples.map((_, t) => series[2 * t]);
}

/** A request's `groups` and signals for this design. `fieldsOf` names the signals, once they have been cut or changed. */
export function groupsFor(
  design: Design,
  { sampleRate, seconds }: Rest,
  signals: readonly Float64Array[],
  fieldsOf: (signals: Float64Array[]) => object,
  random: Random,
  start = 0,
): object {
  const conditions = design.conditions(seconds, random, start);
  const starts = [0, 1].map((group) => [...conditions.keys()].filter((second) => conditions[second] === group));
  const changed = signals.map((samples) => {
    if (!design.doublesAlpha) return samples;
    const alpha = alphaOf(samples, sampleRate);
    return samples.map(
      (value, t) => value + (conditions[Math.floor(t / sampleRate)] === 0 ? (Math.SQRT2 - 1) * alpha[t] : 0),
    );
  });
  if (!design.isSeparate)
    return { ...fieldsOf(changed), groups: starts.map((eventSeconds) => ({ epochs: { eventSeconds } })) };
  const part = (own: number[]): Float64Array[] =>
    changed.map((samples) => samples.subarray(own[0] * sampleRate, (own[0] + own.length) * sampleRate));
  return { groups: starts.map((own) => fieldsOf(part(own))) };
}
