import type { Budget } from "../../budget.ts";
import type { Warning } from "../../errors.ts";
import { quoted, suggestion } from "../../suggestions.ts";
import type { ByteSource, Channel, ReadOptions, Segment } from "../recording.ts";
import { OBJECT_BYTES, SMALLER_FILE, unreadable } from "./faults.ts";
import { findSampling, roundedRate, type Sampling, STAMP_COST } from "./time-stamps.ts";

/** A column or a variable of time stamps. */
export interface Clock {
  name: string;
  /** NaN where a stamp is missing. */
  stamps: Float64Array;
  /** Known from the request or from the file. */
  unit: string | undefined;
  /** Where a sample is in the file, for a message: "line 12". */
  locate(sample: number): string;
}

export interface Timing extends Pick<Channel, "sampleRate" | "segments" | "trials"> {
  /** The first stamp, when its unit is known. */
  firstSeconds?: number;
  warnings: Warning[];
}

const UNITS: [RegExp, number][] = [
  [/^(?:s|secs?|seconds?)$/i, 1],
  [/^(?:ms|msecs?|millis|millisecs?|milliseconds?)$/i, 1e3],
  [/^(?:[uµμ]s|[uµμ]secs?|micros|microsecs?|microseconds?)$/i, 1e6],
  [/^(?:ns|nsecs?|nanoseconds?)$/i, 1e9],
  [/^(?:mins?|minutes?)$/i, 1 / 60],
  [/^(?:h|hrs?|hours?)$/i, 1 / 3600],
];

export const unitsPerSecond = (unit: string): number | undefined => UNITS.find(([pattern]) => pattern.test(unit))?.[1];
const words = (name: string): string[] =>
  name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);

/** The unit in a name such as `time_ms` or `Time (s)`. */
export function timeUnitIn(name: string): string | undefined {
  return words(name).find((word) => unitsPerSecond(word));
}

export function isTimeName(name: string): boolean {
  const rest = words(name)
    .filter((word) => !unitsPerSecond(word))
    .join("");
  if (rest === "") return /^\W*(?:secs?|seconds|ms|msec|millis|milliseconds)\W*$/i.test(name);
  return /^(?:t|(?:elapsed|unix|lsl|rel|relative|sample)?(?:times?|timestamps?|timevec|timeaxis)|elapsed|zeit|temps|tiempo|tempo|tijd)(?:in)?$/i.test(
    rest,
  );
}

/** Which of these columns or variables is the clock: the one asked for, or the first named like one; -1 for none. */
export function findTimeName(file: ByteSource, names: readonly string[], { timeColumn }: ReadOptions): number {
  if (timeColumn === undefined) return names.findIndex(isTimeName);
  const index = names.findIndex((name) => name.toLowerCase() === timeColumn.trim().toLowerCase());
  if (index >= 0) return index;
  throw unreadable(file, `has no ${quoted(timeColumn)}. ${suggestion(timeColumn, names)}`, "timeColumn");
}

/** Steps this small, read as milliseconds, would mean 50 kHz or more. */
const LONGEST_STEP_IN_SECONDS = 0.0201;

function inferUnitsPerSecond(first: number, { step }: Sampling): number | undefined {
  const isUnixTime = (seconds: number): boolean => seconds > 9e8 && seconds < 4e9;
  if (step < LONGEST_STEP_IN_SECONDS) return 1;
  return (
    [1e3, 1e6, 1e9].find((perSecond) => isUnixTime(first / perSecond)) ??
    (isUnixTime(first) && step < 1 ? 1 : undefined)
  );
}

/** Fills a few missing stamps along the line through their neighbours. False when too many are missing. */
function fillMissing(stamps: Float64Array): boolean {
  const n = stamps.length;
  const missing = stamps.reduce((count, stamp) => count + (Number.isFinite(stamp) ? 0 : 1), 0);
  if (missing > n / 10) return false;
  const nextKnown = (from: number): number => {
    let at = from;
    while (at < n && !Number.isFinite(stamps[at])) at++;
    return at;
  };
  for (let i = 0; i < n; i++) {
    if (Number.isFinite(stamps[i])) continue;
    const after = nextKnown(i);
    const [a, b] =
      i === 0 ? [after, nextKnown(after + 1)] : after === n ? [Math.floor(0.9 * (i - 1)), i - 1] : [i - 1, after];
    for (; i < after; i++) stamps[i] = stamps[a] + ((i - a) * (stamps[b] - stamps[a])) / (b - a);
  }
  return true;
}

function segmentsOf(
  { stamps }: Clock,
  { starts, step }: Sampling,
  perSecond: number,
): Pick<Timing, "segments" | "trials"> {
  if (starts.length === 1) return {};
  const trials = starts.every((start) => Math.abs(stamps[start] - stamps[0]) < step / 2);
  let end = 0;
  const segments = starts.map((start, k): Segment => {
    const samples = (starts[k + 1] ?? stamps.length) - start;
    const begins = trials ? stamps[start] : Math.max(end, stamps[start] - stamps[0]);
    end = begins + samples * step;
    return { startSeconds: begins / perSecond, samples };
  });
  return trials ? { segments, trials } : { segments };
}

/** The rate and the gaps that a clock shows. The rate is null where a request's `sampleRate` can settle it. */
export function readTiming(file: ByteSource, clock: Clock, budget: Budget): Timing {
  const { stamps } = clock;
  const subject = `${quoted(clock.name)} in ${quoted(file.name)}`;
  budget.spend(
    { bytes: STAMP_COST.bytes * stamps.length, operations: STAMP_COST.operations * stamps.length },
    SMALLER_FILE,
  );
  const sampling = fillMissing(stamps) ? findSampling(stamps) : undefined;
  if (!sampling) {
    const message = `${subject} does not advance at a steady rate, so it gives no sample rate and shows no gaps. Samples are taken as evenly spaced; resample them if they are not.`;
    return { sampleRate: null, warnings: [{ code: "uneven-time", message }] };
  }
  const { starts, step, scatter } = sampling;
  const perSecond = clock.unit ? unitsPerSecond(clock.unit) : inferUnitsPerSecond(stamps[0], sampling);
  if (!perSecond) {
    if (starts.length === 1) return { sampleRate: null, warnings: [] };
    const fault = `has a jump in ${quoted(clock.name)} at ${clock.locate(starts[1])}, and its steps of ${Number(step.toPrecision(4))} may be seconds or milliseconds. Set read.timeUnit to "s" or "ms".`;
    throw unreadable(file, fault, "timeUnit");
  }
  budget.spend({ bytes: OBJECT_BYTES * starts.length }, SMALLER_FILE);
  const timing: Timing = {
    sampleRate: roundedRate(sampling, perSecond),
    firstSeconds: stamps[0] / perSecond,
    ...segmentsOf(clock, sampling, perSecond),
    warnings: [],
  };
  if (timing.segments && !timing.trials) {
    const message = `${subject} jumps in ${starts.length - 1} places, first at ${clock.locate(starts[1])}. No epoch crosses a jump; check that the file is whole and in order.`;
    timing.warnings.push({ code: "time-gaps", message });
  }
  if (scatter > 2 * step) {
    const message = `${subject} strays from a steady clock by up to ${Math.round(scatter / step)} samples, so a short gap could go unseen. Samples are taken as evenly spaced.`;
    timing.warnings.push({ code: "uneven-time", message });
  }
  return timing;
}
