// The phase of a field at each spike, from a Hann window of a few cycles around the spike (Vinck et al. 2012).
import type { Cost } from "../budget.ts";
import { dot, type Points } from "../numerics/vectors.ts";
import type { Epochs, SampledEpochs } from "../signals/epochs.ts";
import { eachSpike } from "../signals/spike-counts.ts";
import { trendValue } from "./trend.ts";

/** For each epoch: the sum of exp(i·phase) over its spikes, and how many they are. */
export interface SpikeResultants extends Points {
  spikes: Float64Array;
}

export interface SpikeWindows {
  frequencies: readonly number[];
  cycles: number;
  /** How many polynomial terms each window is blind to. */
  terms: number;
  subtractEvoked: boolean;
  /** A field's coefficient below this is rounding error, and has no phase. */
  floor: number;
}

const windowLength = ({ length, sampleRate }: SampledEpochs, hz: number, cycles: number): number =>
  Math.min(length, Math.max(4, Math.round((cycles * sampleRate) / hz)));

function kernel(length: number, turns: number, terms: number): Points {
  const along = (value: (t: number) => number): Float64Array => new Float64Array(length).map((_, t) => value(t));
  const taper = along((t) => Math.sin((Math.PI * (t + 0.5)) / length) ** 2 / length);
  const [re, im] = [Math.cos, Math.sin].map((wave) => {
    const part = along((t) => taper[t] * wave(-2 * Math.PI * turns * t));
    for (let term = 0; term < terms; term++) {
      const [trend, tapered] = [false, true].map((isTapered) =>
        along((t) => trendValue(term, t, length) * (isTapered ? taper[t] : 1)),
      );
      const share = dot(part, trend) / dot(tapered, trend);
      for (let t = 0; t < length; t++) part[t] -= share * tapered[t];
    }
    return part;
  });
  return { re, im };
}

function meanEpoch(field: SampledEpochs): Float64Array {
  const [total, samples] = [new Float64Array(field.length), new Float64Array(field.length)];
  for (let epoch = 0; epoch < field.count; epoch++) {
    field.read(epoch, samples);
    for (let t = 0; t < total.length; t++) total[t] += samples[t] / field.count;
  }
  return total;
}

export function spikeResultantsCost(field: SampledEpochs, spikes: number, windows: SpikeWindows): Required<Cost> {
  const { frequencies, cycles } = windows;
  const samples = frequencies.reduce((total, hz) => total + windowLength(field, hz, cycles), 0);
  return {
    bytes: 16 * samples + (24 * field.count + 600) * frequencies.length + 64 * field.length,
    operations: (400 + 2 * spikes) * samples + 100 * spikes * frequencies.length + 8 * field.count * field.length,
  };
}

/** One for each frequency. Near an end of the epoch the window stays inside, and the phase is carried on to the spike. */
export function spikeResultants(field: SampledEpochs, train: Epochs, windows: SpikeWindows): SpikeResultants[] {
  const { frequencies, cycles, terms, floor } = windows;
  const { count, length, sampleRate } = field;
  const kernels = frequencies.map((hz) => kernel(windowLength(field, hz, cycles), hz / sampleRate, terms));
  const resultants = frequencies.map(() => {
    const [re, im, spikes] = [0, 1, 2].map(() => new Float64Array(count));
    return { re, im, spikes };
  });
  const [samples, evoked] = [new Float64Array(length), windows.subtractEvoked ? meanEpoch(field) : undefined];
  let held = -1;
  eachSpike(train, (epoch, seconds) => {
    if (epoch !== held) {
      field.read(epoch, samples);
      if (evoked) for (let t = 0; t < length; t++) samples[t] -= evoked[t];
      held = epoch;
    }
    const position = seconds * sampleRate;
    for (let row = 0; row < kernels.length; row++) {
      const { re: cosine, im: sine } = kernels[row];
      const start = Math.max(0, Math.min(length - cosine.length, Math.round(position - (cosine.length - 1) / 2)));
      let re = 0;
      let im = 0;
      for (let t = 0; t < cosine.length; t++) {
        re += cosine[t] * samples[start + t];
        im += sine[t] * samples[start + t];
      }
      const size = Math.sqrt(re * re + im * im);
      if (size <= floor) continue;
      const angle = (2 * Math.PI * frequencies[row] * (position - start)) / sampleRate;
      const [cos, sin] = [Math.cos(angle) / size, Math.sin(angle) / size];
      resultants[row].re[epoch] += re * cos - im * sin;
      resultants[row].im[epoch] += re * sin + im * cos;
      resultants[row].spikes[epoch]++;
    }
  });
  return resultants;
}
