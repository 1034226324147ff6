// The straight line through each epoch.
import { zeros } from "../numerics/pool.ts";
import type { SampledEpochs } from "./epochs.ts";

export interface Line {
  /** Its value in the middle. */
  level: number;
  /** How far it climbs from one end to the other. */
  rise: number;
  /** Of the samples about it. */
  variance: number;
}

/** Least squares on the first `length` samples. */
export function lineThrough(samples: Float64Array, length: number): Line {
  const [origin, middle] = [samples[0], (length - 1) / 2];
  let total = 0;
  let moment = 0;
  let squares = 0;
  for (let t = 0; t < length; t++) {
    const value = samples[t] - origin;
    total += value;
    moment += value * (t - middle);
    squares += value * value;
  }
  const slope = (12 * moment) / (length ** 3 - length);
  const variance = Math.max(0, squares - (total * total) / length - slope * moment) / length;
  return { level: origin + total / length, rise: slope * length, variance };
}

export function epochLines({ count, length, read }: SampledEpochs): Record<`${keyof Line}s`, Float64Array> {
  const [samples, levels, rises, variances] = [length, count, count, count].map(zeros);
  for (let epoch = 0; epoch < count; epoch++) {
    read(epoch, samples);
    ({ level: levels[epoch], rise: rises[epoch], variance: variances[epoch] } = lineThrough(samples, length));
  }
  return { levels, rises, variances };
}

/** Made-up epochs, sampled like others. `valueAt` takes the epoch and the seconds from its first sample. */
function madeEpochs(
  { length, sampleRate }: Pick<SampledEpochs, "length" | "sampleRate">,
  count: number,
  valueAt: (epoch: number, seconds: number) => number,
): SampledEpochs {
  const read = (epoch: number, out: Float64Array): void => {
    for (let t = 0; t < length; t++) out[t] = valueAt(epoch, t / sampleRate);
  };
  return { kind: "sampled", count, length, sampleRate, read };
}

/** Two epochs with a mean of 0: a ramp that rises by 1, and a parabola whose rise grows by 1. */
export function unitDrifts(like: SampledEpochs): SampledEpochs {
  return madeEpochs(like, 2, (epoch, seconds) => {
    const place = (seconds * like.sampleRate + 0.5) / like.length - 0.5;
    return epoch === 0 ? place : (place * place - 1 / 12) / 2;
  });
}

/** A cosine and a sine of amplitude 1 at each frequency. */
export function unitWaves(like: SampledEpochs, frequencies: readonly number[]): SampledEpochs {
  return madeEpochs(like, 2 * frequencies.length, (epoch, seconds) =>
    Math.cos(2 * Math.PI * (frequencies[epoch >> 1] * seconds - (epoch % 2) / 4)),
  );
}
