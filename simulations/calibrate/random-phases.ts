// The mean response goes first. Turning it too would leave a ring of points, which no null resembles: its power alone
// would pass the spectral F test every time.
import type { Budget } from "../../core/budget.ts";
import { centred } from "../../core/numerics/vectors.ts";
import type { ReadyCoefficients, Signal } from "../../core/pipeline/dataset/candidates.ts";
import type { Dataset, DatasetSignal } from "../../core/pipeline/dataset/dataset.ts";
import type { SampledEpochs } from "../../core/signals/epochs.ts";
import type { Random } from "../generators/random.ts";
import { quadratureOf } from "./quadrature.ts";
import { checkPieces, FEWEST_PIECES, noSurrogate, type Surrogate } from "./surrogate.ts";

/** The residuals with each epoch turned by its angle. */
type Turn = (angles: readonly number[]) => Signal;

/** Residuals scatter less than the noise does, by the share that their mean took. */
const inflation = (count: number): number => Math.sqrt(count / (count - 1));

function turningReady(signal: ReadyCoefficients): Turn {
  const { count, bins } = signal;
  const [re, im] = [signal.re, signal.im].map((values) => {
    const residuals = new Float64Array(values.length);
    for (let first = 0; first < bins * count; first += count)
      residuals.set(centred(values.subarray(first, first + count)), first);
    return residuals;
  });
  return (angles) => {
    const [cos, sin] = [Math.cos, Math.sin].map((part) => angles.map((angle) => inflation(count) * part(angle)));
    return {
      ...signal,
      re: re.map((value, i) => value * cos[i % count] - im[i] * sin[i % count]),
      im: im.map((value, i) => value * cos[i % count] + re[i] * sin[i % count]),
    };
  };
}

/** One angle for all of an epoch's frequencies keeps its envelope, and so its bursts and artefacts. */
function turningSamples(signal: SampledEpochs, budget: Budget): Turn {
  const { count, length } = signal;
  budget.spend(
    { bytes: count * (16 * length + 400) + 300 * length, operations: 60 * count * length * Math.log2(4 * length) },
    "Use fewer or shorter epochs.",
  );
  const mean = new Float64Array(length);
  const residuals = Array.from({ length: count }, (_, index) => {
    const samples = new Float64Array(length);
    signal.read(index, samples);
    for (let t = 0; t < length; t++) mean[t] += samples[t] / count;
    return samples;
  });
  for (const samples of residuals)
    for (let t = 0; t < length; t++) samples[t] = inflation(count) * (samples[t] - mean[t]);
  const delayed = residuals.map(quadratureOf(length));
  return (angles) => ({
    ...signal,
    read(index, out) {
      const [cos, sin, plain, late] = [
        Math.cos(angles[index]),
        Math.sin(angles[index]),
        residuals[index],
        delayed[index],
      ];
      for (let t = 0; t < length; t++) out[t] = cos * plain[t] - sin * late[t];
    },
  });
}

function turning({ data, field }: DatasetSignal, budget: Budget): Turn {
  if (data.kind === "sampled") return turningSamples(data, budget);
  if (data.kind === "spikes") {
    const detail =
      "A mean response cannot be taken out of spike times, so there is no surrogate for them here. Send the trains as arrays of counts.";
    throw noSurrogate(`request.${field}`, detail);
  }
  budget.spend({ bytes: 2 * data.re.byteLength }, "Send fewer bins.");
  return turningReady(data);
}

/**
 * Noise that is not locked to the stimulus has any phase. But where the null allows a response, the scatter about it may
 * be elongated, which is just what troubles the circular tests; then `keepsShape` turns by 0 or π only.
 */
export function randomPhases({ groups, paired }: Dataset, keepsShape: boolean, budget: Budget): Surrogate {
  const pieces = Math.min(...groups.map(({ n }) => n));
  checkPieces(pieces, FEWEST_PIECES, "in each group to tell the noise from the mean response");
  const turns = groups.map(({ signals: [x] }) => turning(x, budget));
  const anglesFor = (count: number, random: Random): number[] =>
    Array.from({ length: count }, () => Math.PI * (keepsShape ? random.integer(2) : 2 * random.uniform()));
  const whose = groups.length > 1 ? "Each group's" : "The";
  const how = keepsShape
    ? "0 or π, which keeps the size and shape of the scatter"
    : "any size, which keeps its power spectrum";
  const together = paired && keepsShape;
  return {
    description: `${whose} mean response is taken out, and what is left of each epoch is turned by a random phase of ${how}.${together ? " Paired epochs turn together." : ""}`,
    pieces,
    sizes: groups.map(({ n }) => n),
    draw(random) {
      const shared = together ? anglesFor(pieces, random) : undefined;
      const turned = groups.map((group, g) => ({
        ...group,
        signals: [{ ...group.signals[0], data: turns[g](shared ?? anglesFor(group.n, random)) }],
      }));
      return { paired, groups: turned };
    },
  };
}
