// For a test of oscillations: Gaussian noise with the data's own spectrum, less its peaks.
import FFT from "fft.js";
import type { Budget } from "../../core/budget.ts";
import { centred, mean, variance } from "../../core/numerics/vectors.ts";
import type { Dataset, DatasetSignal } from "../../core/pipeline/dataset/dataset.ts";
import type { SampledEpochs } from "../../core/signals/epochs.ts";
import { planTransform } from "../../core/transforms/plan.ts";
import { filterLength } from "../generators/noise.ts";
import type { Random } from "../generators/random.ts";
import { peaklessSpectrum } from "./peakless-spectrum.ts";
import { checkPieces, FEWEST_PIECES, noSurrogate, type Surrogate } from "./surrogate.ts";

const ADVICE = "Use fewer or shorter epochs, or fewer channels.";
const [BUFFER_BYTES, FEWEST_SAMPLES] = [2 ** 22, 12];
/** Of the log of one Gaussian epoch's power in one bin: what its mean falls short by, and its variance. */
const [LOG_BIAS, LOG_VARIANCE] = [0.5772, Math.PI ** 2 / 6];
/** What is left of white noise in the first bin of a Hann window, once the mean is removed. */
const FIRST_BIN = 5 / 6;

/** The mean log power in each bin from 0, and how far each epoch's lies from it on average. */
function logSpectrum(
  { peak }: DatasetSignal,
  epochs: SampledEpochs,
  budget: Budget,
): Record<"logs" | "levels", Float64Array> {
  const transform = planTransform(
    { transform: { type: "fourier", taper: "hann" }, detrend: "mean", frequencies: {}, scaling: "density" },
    [epochs],
  );
  budget.spend(transform.cost(epochs, BUFFER_BYTES), ADVICE);
  const bins = transform.grid.frequencies.length;
  const [logs, levels] = [new Float64Array(bins + 1), new Float64Array(epochs.count)];
  const rows = transform.rows(epochs, BUFFER_BYTES);
  for (let bin = 1; bin <= bins; bin++) {
    const { re, im } = rows.next().value;
    const own = levels.map((_, i) => Math.log(re[i] ** 2 + im[i] ** 2 + (1e-15 * peak) ** 2 + Number.MIN_VALUE));
    logs[bin] = mean(own) + LOG_BIAS - (bin === 1 ? Math.log(FIRST_BIN) : 0);
    for (const [i, log] of centred(own).entries()) levels[i] += log / bins;
  }
  rows.return?.();
  // Part of the levels' spread is only the chance in so many bins, and the new noise brings that again.
  const real = Math.sqrt(Math.max(0, 1 - (1.7 * LOG_VARIANCE) / bins / variance(levels)));
  return { logs, levels: levels.map((level) => real * level) };
}

function noiseLike(signal: DatasetSignal, budget: Budget): (random: Random) => SampledEpochs {
  const { data, field } = signal;
  if (data.kind !== "sampled" || data.length < FEWEST_SAMPLES) {
    const detail = `The surrogate for a test of oscillations is made from a spectrum, so it needs epochs of at least ${FEWEST_SAMPLES} samples, and not spike times or ready coefficients.`;
    throw noSurrogate(`request.${field}`, detail);
  }
  const { count, length, sampleRate } = data;
  const size = filterLength(length);
  budget.spend({ bytes: 80 * size + 8 * count, operations: 60 * count * length + 3e5 * Math.min(length, 600) }, ADVICE);
  const { logs, levels } = logSpectrum(signal, data, budget);
  const logPower = peaklessSpectrum(logs, LOG_VARIANCE / count);
  const gains = Float64Array.from({ length: size }, (_, k) =>
    Math.sqrt((size * sampleRate * Math.exp(logPower((Math.min(k, size - k) * length) / size))) / 2),
  );
  const fft = new FFT(size);
  const [spectrum, series] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  return (random) => {
    const samples = new Float64Array(count * length);
    // The real and the imaginary part of one transform are two independent epochs.
    for (let epoch = 0; epoch < count; epoch++) {
      if (epoch % 2 === 0) {
        for (let i = 0; i < spectrum.length; i++) spectrum[i] = gains[i >> 1] * random.normal();
        fft.inverseTransform(series, spectrum);
      }
      const gain = Math.exp(levels[epoch] / 2);
      for (let t = 0; t < length; t++) samples[epoch * length + t] = gain * series[2 * t + (epoch % 2)];
    }
    const read = (epoch: number, out: Float64Array): void =>
      out.set(samples.subarray(epoch * length, (epoch + 1) * length));
    return { kind: "sampled", count, length, sampleRate, read };
  };
}

export function withoutPeaks({ groups: [group], montage }: Dataset, budget: Budget): Surrogate {
  checkPieces(group.n, FEWEST_PIECES, "to find the spectrum");
  const makers = group.signals.map((signal) => noiseLike(signal, budget));
  const { length } = group.signals[0].data as SampledEpochs;
  const values = makers.length * group.n * length;
  return {
    description:
      "Each epoch is replaced by Gaussian noise with the data's own spectrum, smoothed, and with its peaks bridged. Any knee, floor or roll-off stays, and so does each epoch's overall power. A bump that never rises stays too, and counts as background.",
    pieces: group.n,
    sizes: [group.n],
    cost: { bytes: 8 * values, operations: values * (200 + 15 * Math.log2(4 * length)) },
    draw(random) {
      const signals = group.signals.map((signal, i) => ({ ...signal, data: makers[i](random) }));
      return { paired: false, montage, groups: [{ ...group, signals }] };
    },
  };
}
