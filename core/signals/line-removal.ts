// Takes steady sinusoids, such as mains hum, out of each epoch. No epoch is filtered with another's samples, so they stay independent.
import type { Cost } from "../budget.ts";
import { dot } from "../numerics/vectors.ts";
import type { SampledEpochs } from "./epochs.ts";

/** A line's amplitude and phase may each change as a parabola, which follows the wandering of mains for about a second. */
const TERMS = 3;

/** What is removed is Σ (measure · samples) × wave. */
interface Component {
  measure: Float64Array;
  wave: Float64Array;
}

/**
 * Gram-Schmidt, with the trend first so that an offset or a drift is not taken for a line, and is left as it was. The
 * fit is weighted by Hann's taper, or strong rhythms far from the line would leak into it, and so into the cells there.
 */
function componentsOf(weights: Float64Array, turns: readonly number[]): Component[] {
  const { length } = weights;
  const along = (value: (t: number) => number): Float64Array => new Float64Array(length).map((_, t) => value(t));
  const envelopes = Array.from({ length: TERMS }, (_, term) => along((t) => ((2 * t + 1) / length - 1) ** term));
  const waves = turns.flatMap((turn) =>
    [Math.cos, Math.sin].flatMap((wave) =>
      envelopes.map((envelope) => along((t) => envelope[t] * wave(2 * Math.PI * turn * t))),
    ),
  );
  const all: (Component & { shape: Float64Array })[] = [];
  for (const [i, whole] of [...envelopes, ...waves].entries()) {
    const [shape, wave] = [whole.slice(), i < TERMS ? new Float64Array(length) : whole];
    for (const earlier of all) {
      const share = dot(shape, earlier.measure);
      for (let t = 0; t < length; t++) {
        shape[t] -= share * earlier.shape[t];
        wave[t] -= share * earlier.wave[t];
      }
    }
    const weighted = along((t) => weights[t] * shape[t]);
    const size = dot(weighted, shape);
    if (size > 1e-10 * length) all.push({ shape, wave, measure: weighted.map((value) => value / size) });
  }
  return all.slice(TERMS).map(({ measure, wave }) => ({ measure, wave }));
}

/** A long epoch is fitted in pieces of a second, which overlap by half or more. */
function piecesOf({ length, sampleRate }: SampledEpochs): { size: number; count: number } {
  const size = length < 1.5 * sampleRate ? length : Math.min(length, Math.max(16, Math.round(sampleRate)));
  return { size, count: 1 + Math.ceil((2 * (length - size)) / size) };
}

/** `once` is for setting up, and `eachRead` the operations whenever an epoch is read. */
export function lineRemovalCost(epochs: SampledEpochs, lines: number): { once: Cost; eachRead: number } {
  const { size, count } = piecesOf(epochs);
  const vectors = TERMS * (2 * lines + 1);
  const once = { bytes: 40 * vectors * size + 16 * epochs.length, operations: vectors * size * (120 + 6 * vectors) };
  return { once, eachRead: 3 * vectors * size * count };
}

export function withoutLines(epochs: SampledEpochs, frequencies: readonly number[]): SampledEpochs {
  const { count, length, sampleRate } = epochs;
  const { size, count: pieces } = piecesOf(epochs);
  const weights = new Float64Array(size).map((_, t) => Math.sin((Math.PI * (t + 0.5)) / size) ** 2);
  const components = componentsOf(
    weights,
    frequencies.map((hz) => hz / sampleRate),
  );
  const starts = Array.from({ length: pieces }, (_, i) => Math.round((i * (length - size)) / Math.max(1, pieces - 1)));
  const [lines, coverage] = [new Float64Array(length), new Float64Array(length)];
  for (const start of starts) for (let t = 0; t < size; t++) coverage[start + t] += weights[t];
  const read = (epoch: number, out: Float64Array): void => {
    epochs.read(epoch, out);
    lines.fill(0);
    // The pieces' fits fade into each other, since a seam would spread over every frequency.
    for (const start of starts) {
      for (const { measure, wave } of components) {
        const share = dot(measure, out.subarray(start));
        for (let t = 0; t < size; t++) lines[start + t] += share * wave[t] * weights[t];
      }
    }
    for (let t = 0; t < length; t++) out[t] -= lines[t] / coverage[t];
  };
  return { kind: "sampled", count, length, sampleRate, read };
}
