import type { Model } from "./model.ts";
import { type Random, sampler } from "./random.ts";

/** Epochs × samples. */
export type Epochs = Float64Array[];

function addScaled(target: Float64Array, wave: Float64Array, weight: number): void {
  if (weight !== 0) for (let t = 0; t < target.length; t++) target[t] += weight * wave[t];
}

function sampled(samples: number, sampleRate: number, valueAt: (seconds: number) => number): Float64Array {
  return new Float64Array(samples).map((_, t) => valueAt(t / sampleRate));
}

export function addTone(x: Epochs, y: Epochs, tone: Model["tones"][number], sampleRate: number, random: Random): void {
  const [cosine, sine] = [Math.cos, Math.sin].map((wave) =>
    sampled(x[0].length, sampleRate, (seconds) => wave(2 * Math.PI * tone.hertz * seconds)),
  );
  const add = (epoch: Float64Array, amplitude: number, phase: number): void => {
    addScaled(epoch, cosine, amplitude * Math.cos(phase));
    addScaled(epoch, sine, -amplitude * Math.sin(phase));
  };
  for (let i = 0; i < x.length; i++) {
    const amplitude = tone.amplitude + tone.amplitudeSd * random.normal();
    const phase = tone.phase === "random" ? 2 * Math.PI * random.uniform() : tone.phase;
    add(x[i], amplitude, phase);
    add(y[i], amplitude * tone.gainY, phase - tone.lag);
  }
}

export function addBursts(
  x: Epochs,
  y: Epochs,
  { distribution, waves }: NonNullable<Model["bursts"]>,
  sampleRate: number,
  random: Random,
): void {
  const amplitudes = x.map(sampler(distribution, random));
  for (const { hertz, fromSeconds, toSeconds, gainX, gainY } of waves) {
    const wave = sampled(x[0].length, sampleRate, (seconds) =>
      seconds >= fromSeconds && seconds < toSeconds ? Math.sin(2 * Math.PI * hertz * seconds) : 0,
    );
    amplitudes.forEach((amplitude, i) => {
      addScaled(x[i], wave, amplitude * gainX);
      addScaled(y[i], wave, amplitude * gainY);
    });
  }
}

export function addSignal(target: Epochs, source: Epochs, weight: number): void {
  for (let i = 0; i < target.length; i++) addScaled(target[i], source[i], weight);
}

/** Adds `share` of each signal to the other, as the head does to neighbouring electrodes. */
export function mix(x: Epochs, y: Epochs, share: number): void {
  for (let i = 0; i < x.length; i++) {
    const before = x[i].slice();
    addScaled(x[i], y[i], share);
    addScaled(y[i], before, share);
  }
}
