// The rate and the gaps of a vendor's table: what its header states, held against its own time stamps or counter.
import type { Budget } from "../../../budget.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Channel } from "../../recording.ts";
import { brokenAt } from "../breaks.ts";
import { type Clock, readTiming, type Timing, unitsPerSecond } from "../clock.ts";

/** Whether each block lasts as long as its samples take at this rate, to the six digits that stamps are written with. */
function keepsRate({ stamps, unit = "s" }: Clock, breaks: readonly number[], sampleRate: number): boolean {
  const step = (unitsPerSecond(unit) ?? Number.NaN) / sampleRate;
  return [0, ...breaks].every((from, k) => {
    const last = (breaks[k] ?? stamps.length) - 1;
    const slip = Math.abs(stamps[last] - stamps[from] - (last - from) * step);
    return last <= from || slip < 0.75 * step + 1e-5 * Math.abs(stamps[last]);
  });
}

export function statedTiming(
  file: ByteSource,
  stated: { sampleRate?: number; samples: number; breaks: readonly number[] },
  clock: Clock | undefined,
  budget: Budget,
): Timing {
  const { sampleRate, samples, breaks } = stated;
  const firstSeconds = clock && clock.stamps[0] / (unitsPerSecond(clock.unit ?? "s") ?? Number.NaN);
  const first = Number.isFinite(firstSeconds) && { firstSeconds };
  const asStated: Timing = {
    sampleRate: sampleRate ?? null,
    ...(sampleRate && brokenAt(breaks, samples, sampleRate)),
    warnings: [],
  };
  if (!clock || (sampleRate && keepsRate(clock, breaks, sampleRate))) return { ...asStated, ...first };
  const stamped = readTiming(file, clock, budget);
  if (!sampleRate) return stamped;
  if (!stamped.sampleRate) return { ...asStated, warnings: stamped.warnings };
  if (Math.abs(stamped.sampleRate / sampleRate - 1) < 1e-3) return { ...stamped, sampleRate };
  const message = `The header of ${quoted(file.name)} gives ${sampleRate} Hz, and its times give ${stamped.sampleRate} Hz, which is used. Check that it was meant to be resampled.`;
  return { ...stamped, warnings: [...stamped.warnings, { code: "uneven-time", message }] };
}

/** Which of a device's rates the times of arrival show. Pauses are left out, and lost samples make it look slower. */
export function nominalRate(arrivals: Float64Array, rates: readonly number[]): number | undefined {
  let [seconds, steps] = [0, 0];
  for (let i = 1; i < arrivals.length; i++) {
    const step = arrivals[i] - arrivals[i - 1];
    if (!(Math.abs(step) < 1)) continue;
    seconds += step;
    steps++;
  }
  const distance = (rate: number): number => Math.abs(Math.log((rate * seconds) / steps));
  const [nearest, next] = rates.toSorted((a, b) => distance(a) - distance(b));
  const isClear = next === undefined || distance(next) > 3 * distance(nearest);
  return isClear && distance(nearest) < 0.1 ? nearest : undefined;
}

/** When a sample was taken, on the clock of the events. */
export function timeOfSample(
  { sampleRate, segments, trials }: Timing,
  sample: number,
): { seconds: number; trial?: number } {
  let [k, rest] = [0, sample];
  const all: Channel["segments"] = segments ?? [{ startSeconds: 0, samples: Infinity }];
  while (k < all.length - 1 && rest >= all[k].samples) rest -= all[k++].samples;
  return { seconds: all[k].startSeconds + rest / (sampleRate ?? Number.NaN), ...(trials && { trial: k }) };
}
