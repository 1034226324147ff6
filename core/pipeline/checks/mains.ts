// Looks for mains hum in one signal, wherever the request's own frequencies lie.
import type { Budget } from "../../budget.ts";
import { zeros } from "../../numerics/pool.ts";
import { mean } from "../../numerics/vectors.ts";
import type { SampledEpochs } from "../../signals/epochs.ts";
import { planTransform } from "../../transforms/plan.ts";

export interface Line {
  hz: number;
  /** 50 or 60. */
  supplyHz: number;
}

export interface Hum extends Line {
  squaredAmplitude: number;
}

export const MAINS_LINES: readonly Line[] = [50, 60].flatMap((supplyHz) =>
  [1, 2, 3, 4].map((harmonic) => ({ hz: harmonic * supplyHz, supplyHz })),
);

/** In bins. A line stays within one bin of itself under Hann's taper; a rhythm is wider. */
const FLANKS = [-3, -2, 2, 3];
/** A shorter window cannot tell 50 Hz from 60, and in a longer one mains wanders out of its bin. */
const [SHORTEST_SECONDS, LONGEST_SECONDS] = [0.2, 2];
/** A quick look at this many windows must pass this z for a longer one to be taken, which must pass its own. */
const LOOKS = [
  { windows: 24, z: 2 },
  { windows: 256, z: 3.2 },
];
/** Of a window's score when there is no line. */
const SCORE_SD = 0.23;
const BUFFER_BYTES = 2 ** 22;

/** Enough epochs for this many windows, from all over the signal. */
function sampleOf(epochs: SampledEpochs, window: number, windows: number): SampledEpochs {
  const count = Math.min(epochs.count, Math.ceil(windows / Math.floor(epochs.length / window)));
  const read: SampledEpochs["read"] = (i, out) => epochs.read(Math.floor((i * epochs.count) / count), out);
  return { kind: "sampled", count, length: epochs.length, sampleRate: epochs.sampleRate, read };
}

/** Each window's squared amplitude at each frequency. With `unlocked`, less what all the epochs share. */
function powersAt(
  epochs: SampledEpochs,
  windowSeconds: number,
  frequencies: number[],
  unlocked: boolean,
  budget: Budget,
): Float64Array[] {
  const settings = { type: "fourier", taper: "hann", windowSeconds, stepSeconds: windowSeconds } as const;
  const transform = planTransform({ transform: settings, frequencies, detrend: "mean", scaling: "amplitude" }, [
    epochs,
  ]);
  const { bytes, operations } = transform.cost(epochs, BUFFER_BYTES);
  budget.spend({ bytes: 2 * bytes, operations: 2 * operations }, "Use fewer channels, or shorter epochs.");
  const rows = transform.rows(epochs, BUFFER_BYTES);
  const powers = frequencies.map(() => {
    const { re, im } = rows.next().value;
    const power = zeros(re.length);
    for (const part of [re, im]) {
      for (let first = 0; first < part.length; first += epochs.count) {
        let shared = 0;
        if (unlocked) for (let i = first; i < first + epochs.count; i++) shared += part[i] / epochs.count;
        for (let i = first; i < first + epochs.count; i++) power[i] += (part[i] - shared) * (part[i] - shared);
      }
    }
    return power;
  });
  rows.return?.();
  return powers;
}

/** How far a bin's share of itself and a flank is above a half, on average. No artefact can move a share far. */
function excessShare(centre: Float64Array, flank: Float64Array): number {
  let total = 0;
  for (let i = 0; i < centre.length; i++) total += centre[i] / (centre[i] + flank[i]) - 0.5 || 0;
  return total / centre.length;
}

/** Lines up to `highestHz`, and the two supplies in any case. With `unlocked`, a phase-locked response is not one. */
export function findHum(epochs: SampledEpochs, highestHz: number, unlocked: boolean, budget: Budget): Hum[] {
  const { length, sampleRate } = epochs;
  const window = Math.min(length, Math.round(LONGEST_SECONDS * sampleRate));
  const seconds = window / sampleRate;
  const isSampled = (hz: number): boolean => hz + 0.5 / seconds < sampleRate / 2;
  let lines = MAINS_LINES.filter(
    ({ hz, supplyHz }) => seconds >= SHORTEST_SECONDS && isSampled(hz) && (hz === supplyHz || hz <= highestHz),
  );
  for (const look of LOOKS) {
    if (lines.length === 0) break;
    const around = lines.map(({ hz }) => [0, ...FLANKS].map((bins) => hz + bins / seconds).filter(isSampled));
    const powers = powersAt(sampleOf(epochs, window, look.windows), seconds, around.flat(), unlocked, budget);
    lines = lines.flatMap((line, i) => {
      const [centre, ...flanks] = powers.splice(0, around[i].length);
      const shares = flanks.map((flank) => excessShare(centre, flank));
      const z = (mean(Float64Array.from(shares)) * Math.sqrt(centre.length)) / SCORE_SD;
      // On a slope, a bin tops one side only.
      if (!(z > look.z && Math.min(...shares) > 0.02)) return [];
      return [{ ...line, squaredAmplitude: mean(centre) - mean(Float64Array.from(flanks, mean)) }];
    });
  }
  return lines as Hum[];
}
