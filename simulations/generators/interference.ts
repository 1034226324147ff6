// What electrodes and wires add to a recording. Both run on from one epoch into the next.
import type { Model } from "./model.ts";
import type { Random } from "./random.ts";
import type { Epochs } from "./waves.ts";

/** One sample after another of a Gaussian process with this SD, which forgets its past in `seconds` (Ornstein-Uhlenbeck). */
export function wandering(sd: number, seconds: number, sampleRate: number, random: Random): () => number {
  if (sd === 0) return () => 0;
  const kept = Math.exp(-1 / (seconds * sampleRate));
  const fresh = sd * Math.sqrt(1 - kept * kept);
  let value = sd * random.normal();
  return () => {
    value = kept * value + fresh * random.normal();
    return value;
  };
}

/** A baseline that moves at a steady or a dying slope, and at a wandering one of each signal's own. */
export function addDrift(
  x: Epochs,
  y: Epochs,
  {
    slope,
    slopeY = slope,
    settlingSeconds = Number.POSITIVE_INFINITY,
    slopeSd,
    wanderSeconds,
  }: NonNullable<Model["drift"]>,
  sampleRate: number,
  random: Random,
): void {
  const settling = Math.exp(-1 / (settlingSeconds * sampleRate));
  const add = (signal: Epochs, firstSlope: number): void => {
    const wander = wandering(slopeSd, wanderSeconds, sampleRate, random);
    let [level, steady] = [0, firstSlope];
    for (const epoch of signal) {
      for (let t = 0; t < epoch.length; t++) {
        epoch[t] += level;
        level += (steady + wander()) / sampleRate;
        steady *= settling;
      }
    }
  };
  add(x, slope);
  add(y, slopeY);
}

/** A hum that starts at a random phase, and whose frequency wanders as a power grid's does. */
export function addMains(
  x: Epochs,
  y: Epochs,
  { hertz, amplitude, gainY, lag, wanderHz, wanderSeconds, link }: NonNullable<Model["mains"]>,
  sampleRate: number,
  random: Random,
): void {
  const supply = (): (() => number) => {
    const wander = wandering(wanderHz, wanderSeconds, sampleRate, random);
    let phase = 2 * Math.PI * random.uniform();
    return () => {
      phase += (2 * Math.PI * (hertz + wander())) / sampleRate;
      return phase;
    };
  };
  const [ofX, ofY] = [supply(), link === "independent" ? supply() : undefined];
  for (let i = 0; i < x.length; i++) {
    for (let t = 0; t < x[i].length; t++) {
      const phase = ofX();
      x[i][t] += amplitude * Math.cos(phase);
      y[i][t] += amplitude * gainY * Math.cos(ofY ? ofY() : phase - lag);
    }
  }
}
