import type { Cost } from "../budget.ts";
import type { Warning } from "../errors.ts";
import type { Epochs } from "../signals/epochs.ts";

export type Detrend = "mean" | "linear" | "none";

export type TransformSettings =
  | { type: "fourier"; taper: "hann" | "hamming" | "rectangular"; windowSeconds?: number; stepSeconds?: number }
  | {
      type: "multitaper";
      timeBandwidth?: number;
      halfBandwidthHz?: number;
      tapers?: number;
      windowSeconds?: number;
      stepSeconds?: number;
    }
  | { type: "morlet"; cycles: number | readonly number[] | { min: number; max: number }; stepSeconds?: number };

export type FrequencySettings =
  | readonly number[]
  | { min?: number; max?: number; step?: number }
  | { bands: Record<string, readonly [number, number]> };

export interface TransformRequest {
  transform: TransformSettings;
  frequencies: FrequencySettings | undefined;
  detrend: Detrend;
  /** `density`: |X|² is a one-sided density. `amplitude`: A·cos(2πft + φ) gives A·exp(iφ), t from the first sample. */
  scaling: "density" | "amplitude";
}

/** The sampling of one signal. The signals of a request may differ in rate, but last equally long. */
export interface Sampling {
  length: number;
  sampleRate: number;
}

/** Where the cells lie. A row is one frequency, or one band, at every time; cell = row × times + time. */
export interface Grid {
  /** Hz; for a band, its centre. */
  frequencies: number[];
  bands?: { name: string; fromHz: number; toHz: number }[];
  /** Seconds from the epoch's first sample. */
  times?: number[];
  /** Of each row's wavelet. */
  cycles?: number[];
  /** 1 for a cell whose wavelet runs past the epoch. */
  edge?: Uint8Array;
  /** Whether each row is the neighbour of the one before: false across a gap in a list of frequencies or bands. */
  adjacent: boolean[];
}

/** The coefficients of one row, laid out as [time][epoch][part]. The parts are the tapers at each bin of the row. */
export interface Row {
  re: Float64Array;
  im: Float64Array;
}

/** A transform fitted to one request: one grid that all its signals share. Planning is cheap; `rows` does the work. */
export interface Transform {
  grid: Grid;
  /** As used, with the defaults filled in. */
  settings: { transform: TransformSettings; frequencies: FrequencySettings };
  warnings: Warning[];
  /** Cells closer in frequency than this (2W for Slepian tapers) are not independent. */
  bandwidthHz(row: number): number;
  /**
   * For each row, the correlation in white noise of a cell's power with that one row before it, and one time before it.
   * It asks for its work first.
   */
  neighbourCorrelations(afford: (operations: number) => void): { rows: Float64Array; times: Float64Array };
  parts(row: number): number;
  /** The expected |X|² of white noise with a variance of 1, after detrending, tapering and any loss at an edge. */
  whitePower(cell: number, sampling: Sampling): number;
  /**
   * How many independent complex observations the parts of all these epochs amount to (Welch 1967). Exactly
   * epochs × tapers for single bins of epochs that do not overlap; less for overlap, for the correlated bins of a band,
   * and within the half-bandwidth of 0 and Nyquist. `startSeconds` rises; leave it out when no epochs overlap.
   */
  effectiveCount(row: number, epochs: number, startSeconds?: readonly number[]): number;
  /** Asks, step by step, for the work of `effectiveCount` in every row with these starts. */
  affordCounts(afford: (operations: number) => void, startSeconds?: readonly number[]): void;
  /** Of `rows` with these arguments. */
  cost(epochs: Epochs, bufferBytes: number): Required<Cost>;
  /**
   * Yields every row in order. A row is valid until the next is asked for, and the caller may overwrite it. When the
   * coefficients outgrow `bufferBytes`, the epochs are transformed in several passes. Calling `return` on the iterator
   * once its last row is done with lets the next transform use the buffer.
   */
  rows(epochs: Epochs, bufferBytes: number): Iterator<Row>;
  /**
   * For a transform with several parts in a row: the same with one real part, the root mean square of them all. It has
   * their power, and takes far less time and memory.
   */
  merged?: RowSource;
}

export type RowSource = Pick<Transform, "parts" | "cost" | "rows">;
