import FFT from "fft.js";
import type { Model } from "./model.ts";
import { type Random, sampler } from "./random.ts";

type Noise = Model["noise"];
type Coupling = Model["coupling"];

/** The share of the power that the two Butterworth filters pass. */
function passed({ lowPass, highPass, filteredFloor }: Noise, hertz: number): number {
  const low = lowPass ? 1 + (hertz / lowPass.hertz) ** (2 * lowPass.order) : 1;
  const high = highPass ? 1 + (highPass.hertz / hertz) ** (2 * highPass.order) : 1;
  return filteredFloor + (1 - filteredFloor) / (low * high);
}

/** The shape of the power spectrum, up to a constant. */
export function spectrumShape(noise: Noise, hertz: number): number {
  const { exponent, kneeHz, knee, floorHz, rhythm } = noise;
  const falling = (at: number): number =>
    knee === "round" ? 1 / (1 + (at / kneeHz) ** exponent) : (Math.max(at, kneeHz) / kneeHz) ** -exponent;
  const background = (falling(hertz) + (floorHz === undefined ? 0 : falling(floorHz))) * passed(noise, hertz);
  if (!rhythm) return background;
  return background * (1 + rhythm.height * Math.exp(-0.5 * ((hertz - rhythm.hertz) / rhythm.widthHz) ** 2));
}

/** Filtering is circular. A stretch twice as long keeps an epoch's ends apart, so it leaks as a real one does. */
export function filterLength(samples: number): number {
  return 2 ** Math.ceil(Math.log2(2 * Math.max(samples, 2)));
}

export function needsFilter({ exponent, rhythm, lowPass, highPass }: Noise, coupling: Coupling): boolean {
  return Boolean(
    exponent || rhythm || lowPass || highPass || coupling?.phase || coupling?.delaySeconds || coupling?.band,
  );
}

/** Fills one epoch of x and y with noise of unit variance. */
export type NoiseSource = (x: Float64Array, y: Float64Array) => void;

export function noiseSource(
  noise: Noise,
  coupling: Coupling,
  samples: number,
  sampleRate: number,
  random: Random,
): NoiseSource {
  const draw = sampler(noise.distribution, random);
  if (needsFilter(noise, coupling)) return filteredSource(noise, coupling, samples, sampleRate, draw);
  const shared = coupling?.coherency ?? 0;
  const own = Math.sqrt(1 - shared * shared);
  return (x, y) => {
    for (let t = 0; t < samples; t++) {
      x[t] = draw();
      y[t] = shared * x[t] + own * draw();
    }
  };
}

/** X = gain·A and Y = gain·(shared·A + own·B) at each bin from 0 to Nyquist, for independent white A and B. */
function responses(noise: Noise, coupling: Coupling, size: number, sampleRate: number): Record<string, Float64Array> {
  const [gain, sharedRe, sharedIm, own] = Array.from({ length: 4 }, () => new Float64Array(size / 2 + 1));
  const [from, to] = coupling?.band ?? [0, sampleRate];
  let total = 0;
  for (let k = 0; k <= size / 2; k++) {
    const hertz = (k * sampleRate) / size;
    const real = k === 0 || k === size / 2;
    const coherency = coupling && hertz >= from && hertz <= to ? coupling.coherency : 0;
    gain[k] = Math.sqrt(spectrumShape(noise, hertz));
    total += (real ? 1 : 2) * gain[k] ** 2;
    const phase = coupling ? coupling.phase + 2 * Math.PI * hertz * coupling.delaySeconds : 0;
    sharedRe[k] = coherency * Math.cos(phase);
    sharedIm[k] = real ? 0 : -coherency * Math.sin(phase);
    own[k] = Math.sqrt(Math.max(0, 1 - sharedRe[k] ** 2 - sharedIm[k] ** 2));
  }
  return { gain: gain.map((value) => value * Math.sqrt(size / total)), sharedRe, sharedIm, own };
}

/** The two real series travel as the real and imaginary parts of one transform. */
function filteredSource(
  noise: Noise,
  coupling: Coupling,
  samples: number,
  sampleRate: number,
  draw: () => number,
): NoiseSource {
  const size = filterLength(samples);
  const fft = new FFT(size);
  const { gain, sharedRe, sharedIm, own } = responses(noise, coupling, size, sampleRate);
  const series = new Float64Array(2 * size);
  const spectrum = new Float64Array(2 * size);
  return (x, y) => {
    for (let i = 0; i < series.length; i++) series[i] = draw();
    fft.transform(spectrum, series);
    for (let k = 0; k <= size / 2; k++) {
      const up = 2 * k;
      const down = 2 * ((size - k) % size);
      const half = gain[k] / 2;
      const xRe = half * (spectrum[up] + spectrum[down]);
      const xIm = half * (spectrum[up + 1] - spectrum[down + 1]);
      const yRe = sharedRe[k] * xRe - sharedIm[k] * xIm + own[k] * half * (spectrum[up + 1] + spectrum[down + 1]);
      const yIm = sharedRe[k] * xIm + sharedIm[k] * xRe + own[k] * half * (spectrum[down] - spectrum[up]);
      spectrum[up] = xRe - yIm;
      spectrum[up + 1] = xIm + yRe;
      spectrum[down] = xRe + yIm;
      spectrum[down + 1] = yRe - xIm;
    }
    fft.inverseTransform(series, spectrum);
    for (let t = 0; t < samples; t++) {
      x[t] = series[2 * t];
      y[t] = series[2 * t + 1];
    }
  };
}
