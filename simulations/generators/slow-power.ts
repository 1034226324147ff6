import { wandering } from "./interference.ts";
import type { Model } from "./model.ts";
import type { Random } from "./random.ts";
import type { Epochs } from "./waves.ts";

/** Multiplies x and y by one gain, which wanders as arousal and the electrodes' contact make power do. */
export function varyPowerSlowly(
  x: Epochs,
  y: Epochs,
  { logSd, seconds, logTrend }: NonNullable<Model["slowPower"]>,
  sampleRate: number,
  random: Random,
): void {
  const [wander, samples] = [wandering(logSd, seconds, sampleRate, random), x[0].length];
  for (let i = 0; i < x.length; i++) {
    for (let t = 0; t < samples; t++) {
      const fromMiddle = (i + t / samples) / x.length - 0.5;
      const gain = Math.exp((wander() + logTrend * fromMiddle) / 2);
      x[i][t] *= gain;
      y[i][t] *= gain;
    }
  }
}
