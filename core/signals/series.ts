import type { Budget } from "../budget.ts";
import { SpecstatError } from "../errors.ts";
import type { Channel, Samples, Segment } from "./recording.ts";

/** When a signal was sampled. */
export interface Clock {
  sampleRate: number;
  segments: readonly Segment[];
  /** Whether the segments are separate trials, rather than parts of one recording. */
  trials: boolean;
}

/** One signal, before it is cut into epochs. */
export interface Series extends Clock {
  /** Writes `length` samples of a segment to the start of `out`. NaN is a missing sample. */
  read(segment: number, first: number, length: number, out: Float64Array): void;
}

export type NumberList = ArrayLike<number | null>;
/** A list of numbers, or a list of such lists; with many channels, one level more. Typed arrays are welcome; null is a missing value. */
export type NumberArray = NumberList | readonly NumberList[] | readonly (readonly NumberList[])[];

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** The list as doubles, with NaN for null. This is the one check that each value is a number. */
export function toDoubles(list: unknown, field: string, budget: Budget): Float64Array {
  if (list instanceof Float64Array) return list;
  if (!isList(list)) {
    throw new SpecstatError(
      "invalid-request",
      field,
      `"${field}" must be a list of numbers, as the rows before it are.`,
    );
  }
  budget.spend({ bytes: 8 * list.length + 160 }, "Send fewer samples, or send them as a file.");
  const doubles = new Float64Array(list.length);
  for (let i = 0; i < doubles.length; i++) {
    const value = list[i];
    if (typeof value === "number") doubles[i] = value;
    else if (value === null) doubles[i] = Number.NaN;
    else {
      const found = isList(value) ? "a list" : `a value of type ${typeof value}`;
      const fix = isList(value)
        ? 'Send plain numbers, at most two lists deep. For epochs × channels × samples, set "channels".'
        : "Send plain numbers, with null for a missing one.";
      throw new SpecstatError("invalid-request", `${field}.${i}`, `"${field}.${i}" is ${found}. ${fix}`);
    }
  }
  return doubles;
}

/** The rows of a list of lists; a plain list is one row. */
export function toRows(array: NumberArray, field: string, budget: Budget): Float64Array[] {
  if (!isList(array[0])) return [toDoubles(array, field, budget)];
  return Array.from(array as readonly NumberList[], (row, i) => toDoubles(row, `${field}.${i}`, budget));
}

export function arraySeries(array: NumberArray, sampleRate: number, field: string, budget: Budget): Series {
  const rows = toRows(array, field, budget);
  return {
    sampleRate,
    segments: rows.map((row) => ({ startSeconds: 0, samples: row.length })),
    trials: isList(array[0]),
    read: (segment, first, length, out) =>
      out.set(length === rows[segment].length ? rows[segment] : rows[segment].subarray(first, first + length)),
  };
}

export function segmentsOf(channel: Channel): readonly Segment[] {
  return channel.segments ?? [{ startSeconds: 0, samples: channel.samples }];
}

/** Where each segment starts when they are laid end to end, in samples. */
export function segmentOffsets(segments: readonly Segment[]): number[] {
  let end = 0;
  return segments.map(({ samples }) => {
    end += samples;
    return end - samples;
  });
}

/** `factor` changes the unit. */
export function channelSeries(channel: Channel, samples: Samples, sampleRate: number, factor = 1): Series {
  const [gain, offset, bySegment] = [samples.gain * factor, samples.offset * factor, samples.bySegment];
  // A rate that overrides the file's changes how long each segment lasts, so its clock must stretch with it.
  const stretch = (channel.sampleRate ?? sampleRate) / sampleRate;
  const stated = segmentsOf(channel);
  const segments =
    stretch === 1 ? stated : stated.map((segment) => ({ ...segment, startSeconds: segment.startSeconds * stretch }));
  const offsets = segmentOffsets(segments);
  return {
    sampleRate,
    segments,
    trials: channel.trials ?? false,
    read(segment, first, length, out) {
      const values = bySegment ? bySegment[segment] : samples.values;
      const start = bySegment ? first : offsets[segment] + first;
      out.set(length === values.length ? values : values.subarray(start, start + length));
      if (gain !== 1 || offset !== 0) for (let i = 0; i < length; i++) out[i] = out[i] * gain + offset;
    },
  };
}

const CHUNK = 8192;

/** The series less the mean of the references, which are sampled as it is. */
export function rereferenced(series: Series, references: readonly Series[]): Series {
  const chunk = new Float64Array(CHUNK);
  return {
    ...series,
    read(segment, first, length, out) {
      series.read(segment, first, length, out);
      for (let done = 0; done < length; done += CHUNK) {
        const size = Math.min(CHUNK, length - done);
        for (const reference of references) {
          reference.read(segment, first + done, size, chunk);
          for (let i = 0; i < size; i++) out[done + i] -= chunk[i] / references.length;
        }
      }
    },
  };
}

/** The mean of these series, worked out once, for a reference that many channels share. A channel that is missing throughout is passed over. */
export function meanSeries(all: readonly Series[]): Series {
  const members = all.filter((series) => !Number.isNaN(someValue(series, Number.isFinite)));
  const chunk = new Float64Array(CHUNK);
  const means = all[0].segments.map(({ samples }, segment) => {
    const mean = new Float64Array(samples);
    for (let first = 0; first < samples; first += CHUNK) {
      const size = Math.min(CHUNK, samples - first);
      for (const member of members.length > 0 ? members : all) {
        member.read(segment, first, size, chunk);
        for (let i = 0; i < size; i++) mean[first + i] += chunk[i] / members.length;
      }
    }
    return mean;
  });
  return { ...all[0], read: (segment, first, length, out) => out.set(means[segment].subarray(first, first + length)) };
}

/** The first sample that passes, or NaN. */
function someValue(series: Series, passes: (value: number) => boolean): number {
  const chunk = new Float64Array(256);
  for (const [segment, { samples }] of series.segments.entries()) {
    for (let first = 0; first < samples; first += chunk.length) {
      const size = Math.min(chunk.length, samples - first);
      series.read(segment, first, size, chunk);
      for (let i = 0; i < size; i++) if (passes(chunk[i])) return chunk[i];
    }
  }
  return Number.NaN;
}

export function isConstant(series: Series): boolean {
  const first = someValue(series, Number.isFinite);
  return Number.isNaN(someValue(series, (value) => Number.isFinite(value) && value !== first));
}

/** Of the samples that are not missing. */
export function overallMean(series: Series): number {
  const chunk = new Float64Array(CHUNK);
  let [total, count] = [0, 0];
  for (const [segment, { samples }] of series.segments.entries()) {
    for (let first = 0; first < samples; first += CHUNK) {
      const size = Math.min(CHUNK, samples - first);
      series.read(segment, first, size, chunk);
      for (let i = 0; i < size; i++) {
        if (!Number.isFinite(chunk[i])) continue;
        total += chunk[i];
        count++;
      }
    }
  }
  return total / count;
}
