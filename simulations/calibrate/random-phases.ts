// The mean response goes first. Turning it too would leave a ring of points, which no null resembles: its power alone
// would pass the spectral F test every time.
import type { Budget } from "../../core/budget.ts";
import { centred } from "../../core/numerics/vectors.ts";
import type { ReadyCoefficients, Signal } from "../../core/pipeline/dataset/candidates.ts";
import type { Dataset, DatasetSignal, Group } from "../../core/pipeline/dataset/dataset.ts";
import { type DriftSearch, findDrift } from "../../core/pipeline/drift/find.ts";
import { epochLines, unitDrifts } from "../../core/signals/epoch-lines.ts";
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

/** Adds an epoch's drifting baseline to `out`, times `weight`. */
type Baseline = (epoch: number, out: Float64Array, weight: number) => void;

/** Nothing if the signal does not drift. Its slope is shared by the epochs, so it would otherwise go with their mean. */
function baselineOf(signal: SampledEpochs, search: DriftSearch, budget: Budget): Baseline | undefined {
  const drift = findDrift(signal, search, budget);
  if (!drift?.isCertain) return undefined;
  const { levels } = epochLines(signal);
  const [ramp, bend] = [0, 1].map((shape) => {
    const samples = new Float64Array(signal.length);
    unitDrifts(signal).read(shape, samples);
    return samples;
  });
  return (epoch, out, weight) => {
    for (let t = 0; t < ramp.length; t++)
      out[t] += weight * (levels[epoch] + drift.rises[epoch] * ramp[t] + drift.bends[epoch] * bend[t]);
  };
}

/** One angle for all of an epoch's frequencies keeps its envelope, and so its bursts and artefacts. */
function turningSamples(signal: SampledEpochs, search: DriftSearch, budget: Budget): Turn {
  const { count, length } = signal;
  budget.spend(
    { bytes: count * (16 * length + 400) + 300 * length, operations: 60 * count * length * Math.log2(4 * length) },
    "Use fewer or shorter epochs.",
  );
  const baseline = baselineOf(signal, search, budget);
  const mean = new Float64Array(length);
  const residuals = Array.from({ length: count }, (_, index) => {
    const samples = new Float64Array(length);
    signal.read(index, samples);
    baseline?.(index, samples, -1);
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
      baseline?.(index, out, 1);
    },
  });
}

function turning(
  { data, field, peak }: DatasetSignal,
  group: Group,
  responses: readonly number[],
  budget: Budget,
): Turn {
  if (data.kind === "sampled") return turningSamples(data, { responses, group, peak }, budget);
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
 * be elongated, which is just what troubles the circular tests; then `keepsShape` turns by 0 or π only. `responses` are the
 * frequencies at which one is expected, which are not to be taken for drift.
 */
export function randomPhases(
  { groups, paired, montage }: Dataset,
  keepsShape: boolean,
  responses: readonly number[],
  budget: Budget,
): Surrogate {
  const pieces = Math.min(...groups.map(({ n }) => n));
  checkPieces(pieces, FEWEST_PIECES, "in each group to tell the noise from the mean response");
  const turns = groups.map((group) => group.signals.map((signal) => turning(signal, group, responses, budget)));
  const anglesFor = (count: number, random: Random): number[] =>
    Array.from({ length: count }, () => Math.PI * (keepsShape ? random.integer(2) : 2 * random.uniform()));
  const whose = groups.length > 1 ? "Each group's" : "The";
  const how = keepsShape
    ? "0 or π, which keeps the size and shape of the scatter"
    : "any size, which keeps its power spectrum";
  const together = paired && keepsShape;
  return {
    description: `${whose} mean response is taken out, and what is left of each epoch is turned by a random phase of ${how}. Any drift stays as it is, in time order.${together ? " Paired epochs turn together." : ""}`,
    pieces,
    sizes: groups.map(({ n }) => n),
    draw(random) {
      const shared = together ? anglesFor(pieces, random) : undefined;
      const turned = groups.map((group, g) => {
        // The channels turn together, which keeps what they share.
        const angles = shared ?? anglesFor(group.n, random);
        return { ...group, signals: group.signals.map((signal, i) => ({ ...signal, data: turns[g][i](angles) })) };
      });
      return { paired, montage, groups: turned };
    },
  };
}
