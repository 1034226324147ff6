// Puts a stream's stamps on the recording computer's clock.
import type { Stream } from "./chunks.ts";

/** The offset between two resets of the sender's clock: a line through the measurements from `first` to `last`. */
interface Drift {
  first: number;
  last: number;
  offsetAt(time: number): number;
}

/** A reset upsets both the timing of the measurements and their values, by more than these. */
const RESET = { seconds: 5, offsetSeconds: 1 };
/** A measurement further than this from the line was held up by the network, and counts for less, by Huber's weights. */
const USUAL_ERROR_SECONDS = 1e-4;
export const FIT_ROUNDS = 50;

function fitDrift(times: readonly number[], values: readonly number[]): Drift {
  const [first, last, base] = [times[0], times[times.length - 1], values[0]];
  let [level, slope] = [0, 0];
  for (let round = 0; round < FIT_ROUNDS; round++) {
    let [w, wx, wy, wxx, wxy] = [0, 0, 0, 0, 0];
    for (const [i, time] of times.entries()) {
      const [x, y] = [time - first, values[i] - base];
      const weight = round === 0 ? 1 : Math.min(1, USUAL_ERROR_SECONDS / Math.abs(y - level - slope * x));
      w += weight;
      wx += weight * x;
      wy += weight * y;
      wxx += weight * x * x;
      wxy += weight * x * y;
    }
    const spread = wxx - (wx * wx) / w;
    slope = spread > 0 ? (wxy - (wx * wy) / w) / spread : 0;
    level = (wy - slope * wx) / w;
  }
  return { first, last, offsetAt: (time) => base + level + slope * (time - first) };
}

function driftsOf({ times, values }: Stream["offsets"]): Drift[] {
  const steps = Float64Array.from(times.slice(1), (time, i) => time - times[i]);
  const usual = steps.toSorted()[(steps.length - 1) >> 1];
  const isReset = (i: number): boolean =>
    steps[i] < 0 ||
    (Math.abs(steps[i] - usual) > RESET.seconds && Math.abs(values[i + 1] - values[i]) > RESET.offsetSeconds);
  const starts = [...times.keys()].filter((i) => i === 0 || isReset(i - 1));
  return starts.map((start, k) => fitDrift(times.slice(start, starts[k + 1]), values.slice(start, starts[k + 1])));
}

export function synchronise(stamps: Float64Array, offsets: Stream["offsets"]): void {
  const drifts = driftsOf(offsets);
  if (drifts.length === 0) return;
  const distance = ({ first, last }: Drift, time: number): number => Math.max(0, first - time, time - last);
  for (let [i, k, previous] = [0, 0, stamps[0]]; i < stamps.length; i++) {
    const stamp = stamps[i];
    // A clock that starts again from the same value covers the same times twice, so only its step back tells.
    const steppedBack = stamp < previous - RESET.seconds;
    if (steppedBack && k + 1 < drifts.length) k++;
    const isAhead = (): boolean =>
      (drifts[k + 1].first > drifts[k].last || stamp < drifts[k].first) &&
      distance(drifts[k + 1], stamp) < distance(drifts[k], stamp);
    while (k + 1 < drifts.length && (i === 0 || stamp - previous > RESET.offsetSeconds) && isAhead()) k++;
    stamps[i] += drifts[k].offsetAt(stamp);
    previous = stamp;
  }
}
