import type { Budget } from "../budget.ts";
import type { Warning } from "../errors.ts";

/** A file that can be read by range: an upload in memory, an object in a bucket, a file on disk. */
export interface ByteSource {
  name: string;
  size: number;
  read(offset: number, length: number): Promise<Uint8Array>;
}

export function bytesSource(name: string, bytes: Uint8Array): ByteSource {
  return { name, size: bytes.length, read: async (offset, length) => bytes.subarray(offset, offset + length) };
}

export const AXIS_ORDERS = [
  "trials-channels-time",
  "trials-time-channels",
  "channels-time-trials",
  "channels-trials-time",
  "time-channels-trials",
  "time-trials-channels",
] as const;
export type AxisOrder = (typeof AXIS_ORDERS)[number];

/** What a file may leave open. Given in the request's `read` field. */
export interface ReadOptions {
  /** Which axis of a 2-D array is time. The longer one by default. */
  timeAxis?: 0 | 1;
  /** What the axes of a 3-D array are. */
  axes?: AxisOrder;
  /** The sheet of a workbook, by name. */
  sheet?: string;
  delimiter?: string;
  decimal?: "." | ",";
  encoding?: string;
  header?: boolean;
  timeColumn?: string;
  timeUnit?: "s" | "ms";
}

/** Samples as the file stores them, which keeps long recordings small. A sample is value × gain + offset; NaN is missing. */
export interface Samples {
  values: Int16Array | Int32Array | Float32Array | Float64Array;
  gain: number;
  offset: number;
  /** The values of each segment, where the caller holds them so. `values` is then joined only if it is asked for. */
  bySegment?: readonly Float64Array[];
}

/** A stretch of samples with no gap in it. A channel's samples are its segments, end to end. */
export interface Segment {
  /** On the clock of the events; for a trial, relative to its own event. */
  startSeconds: number;
  samples: number;
  /** For a trial: when it starts in the recording that it was cut from, which shows whether trials overlap. */
  sourceSeconds?: number;
}

/** What a signal measures. `other` is any sensor that is not of the brain, eyes, heart or muscles. */
export const MODALITIES = ["eeg", "meg", "ieeg", "eog", "ecg", "emg", "other"] as const;
export type Modality = (typeof MODALITIES)[number];

export interface Channel {
  name: string;
  /** Other names that find it, where no channel has that name: a title, or the number of its column. */
  aliases?: string[];
  unit: string | null;
  /** `signal` is measured data; `marker` holds event codes; `time` a clock or a counter; `text` labels; `spikes` times in seconds. */
  kind: "signal" | "marker" | "time" | "text" | "spikes";
  sampleRate: number | null;
  samples: number;
  /** Absent when the channel is one stretch that starts at 0. */
  segments?: Segment[];
  /** True when the segments are separate trials, false or absent when they are parts of one recording. */
  trials?: boolean;
  /** Where the file or its sidecar states it. */
  modality?: Modality;
  /** Towards the right ear, the nose and the top of the head, in any one unit. */
  position?: [number, number, number];
  /** True when the file or its sidecar marks the whole channel as bad. */
  bad?: boolean;
}

export interface RecordingEvent {
  /** One that starts with "bad" marks a stretch that is not to be analysed, as in MNE. */
  label: string;
  /** From the first sample of the recording. */
  seconds: number;
  durationSeconds?: number;
  /** In a recording of trials, the trial that holds it; `seconds` is then on that trial's clock. */
  trial?: number;
  /** The names of the channels that it concerns, when it does not concern them all. */
  channels?: string[];
  /** Shared by the copies of one event in trials that overlap. */
  id?: number;
}

/** An open file. It holds nothing about the patient. */
export interface Recording {
  format: string;
  channels: Channel[];
  events: RecordingEvent[];
  /** The file's own events, where a sidecar's have taken their place. They are not listed, and can still be named. */
  replacedEvents?: RecordingEvent[];
  /** A request's `sampleRate` may not contradict a `header`, may round that of an `export`, and overrides a `time-column`. */
  rateFrom: "header" | "export" | "time-column" | "nowhere";
  /** The first of the file's own time stamps. Outside trials, times count from the first sample all the same. */
  firstSeconds?: number;
  warnings: Warning[];
  /** The samples of these channels, by index. Asks the budget for their memory first. */
  read(channels: readonly number[], budget: Budget): Promise<Samples[]>;
  /** For a table: one column's cells as text, to group or pair rows by. */
  readLabels?(channel: number, budget: Budget): Promise<string[]>;
}
