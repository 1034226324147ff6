// The straight line through each epoch.
import type { Line } from "../numerics/line.ts";
import { zeros } from "../numerics/pool.ts";
import { scanSamples } from "../numerics/simd/scan.ts";
import type { SampledEpochs } from "./epochs.ts";

type Lines = Record<`${keyof Line}s`, Float64Array>;

// By the reader, so that epochs with changed samples are not taken for those they were made from.
const known = new WeakMap<SampledEpochs["read"], (epoch: number) => Line>();

/** For whoever has already scanned these epochs, which spares a reading of them. */
export function rememberLines({ read }: SampledEpochs, lineOf: (epoch: number) => Line): void {
  known.set(read, lineOf);
}

export function epochLines({ count, length, read }: SampledEpochs): Lines {
  const lineOf = known.get(read) ?? ((epoch: number): Line => scanSamples(length, (out) => read(epoch, out)));
  const [levels, rises, variances] = [count, count, count].map(zeros);
  for (let epoch = 0; epoch < count; epoch++)
    ({ level: levels[epoch], rise: rises[epoch], variance: variances[epoch] } = lineOf(epoch));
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
