// A group's observations before any is left out, whatever form they came in.
import { SpecstatError } from "../../errors.ts";
import type { Layout } from "../../signals/epoching.ts";
import type { Epochs } from "../../signals/epochs.ts";
import type { NamedSignal } from "./groups.ts";

/** Coefficients that the user computed, laid out as [bin][observation]. */
export interface ReadyCoefficients {
  kind: "ready";
  count: number;
  bins: number;
  re: Float64Array;
  im: Float64Array;
}

export type Signal = Epochs | ReadyCoefficients;

/** Why an observation is unfit. A `flat` one is constant, and only some methods leave it out. */
export type Fault = "outside" | "bad" | "missing" | "too-large" | "flat";

export interface CandidateSignal extends Pick<NamedSignal, "role" | "field"> {
  faults: (Fault | undefined)[];
  /** The largest absolute value in each observation. */
  peaks: Float64Array;
  /** Each epoch's highest sample less its lowest, if the signal is sampled. */
  ranges?: Float64Array;
  /** Absent for ready coefficients. */
  sampleRate?: number;
  /** True for a channel that varies only because a reference was subtracted from it. */
  isFlatAsRecorded?: boolean;
  keep(indices: readonly number[]): Signal;
}

export interface CandidateGroup {
  label: string | undefined;
  signals: CandidateSignal[];
  exclude: { indices: readonly number[]; field: string };
  /** For epochs: their length, where each starts on a clock with no gaps, and their first sample's time from the event. */
  timing?: Omit<Layout, "places"> & {
    starts: readonly number[];
    /** What the starts tell of when the epochs were recorded: their times, or only their order in a file of trials. Absent for plain rows. */
    known?: "times" | "order";
    /** Where that clock ends. */
    recordingSeconds: number;
    /** When runs are pooled: where each begins on that clock, which all the groups then share. */
    runStarts?: readonly number[];
  };
  /** The recording that the epochs were cut from. */
  recording?: string;
  /** For the rows of a table: the value in `pairBy` of each. */
  subjects?: readonly string[];
}

export function mismatch(a: Pick<NamedSignal, "field">, b: Pick<NamedSignal, "field">, how: string): SpecstatError {
  const detail = `"${a.field}" and "${b.field}" must be recorded together, but ${how}. Send them with the same shape.`;
  return new SpecstatError("shape-mismatch", b.field, detail);
}
