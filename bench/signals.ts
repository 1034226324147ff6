import { createRandom } from "../simulations/generators/random.ts";

export interface Pair {
  x: Float64Array[];
  y: Float64Array[];
}

/** Epochs of white noise in which y holds `coupling` times x, one sample late. */
export function coupledEpochs(count: number, length: number, coupling = 0.3): Pair {
  const { normal } = createRandom("bench", count, length, coupling);
  const x = Array.from({ length: count }, () => new Float64Array(length).map(normal));
  return { x, y: x.map((epoch) => epoch.map((_, i) => normal() + coupling * (epoch[i - 1] ?? 0))) };
}

/** White noise, as [epoch or subject][channel][sample or bin]. `added` gives what to add at a channel and a place. */
export function noiseByChannel(
  [count, channels, length]: readonly [number, number, number],
  added: (channel: number, place: number) => number = () => 0,
): Float64Array[][] {
  const { normal } = createRandom("bench", count, channels, length);
  const row = (channel: number): Float64Array => new Float64Array(length).map((_, i) => normal() + added(channel, i));
  return Array.from({ length: count }, () => Array.from({ length: channels }, (_, channel) => row(channel)));
}

/** Channels in rows of 8, each with up to six neighbours, as on a cap. */
export function capOf(count: number): { channels: string[]; layout: { neighbours: string[][] } } {
  const channels = Array.from({ length: count }, (_, i) => `E${i}`);
  const neighbours = channels.flatMap((name, i) =>
    (i % 8 < 7 ? [1, 8, 9] : [8]).flatMap((step) => (i + step < count ? [[name, channels[i + step]]] : [])),
  );
  return { channels, layout: { neighbours } };
}

/** Subjects × channels × 40 bins, with an effect at 10 bins of 10 channels. */
export const subjectValues = (subjects: number, channels: number): Float64Array[][] =>
  noiseByChannel([subjects, channels, 40], (channel, bin) => (channel < 10 && bin < 10 ? 0.7 : 0));

export function evenlySpaced(count: number, first: number, step: number): number[] {
  return Array.from({ length: count }, (_, i) => first + i * step);
}
