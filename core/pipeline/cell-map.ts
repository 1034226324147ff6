// What the pipeline needs from p onward: cells, and a way to compute them. It does not know what the observations are.
import type { Budget } from "../budget.ts";
import type { Warning } from "../errors.ts";
import type { Changes } from "../stats/smooth-map.ts";
import type { Grid, Transform } from "../transforms/transform.ts";
import type { Range } from "./division.ts";
import type { Montage } from "./montage.ts";

/** Cell = (site × rows + row) × columns + time. */
export interface Axes extends Omit<Grid, "frequencies"> {
  /** Absent for ready coefficients that the request does not label. */
  frequencies?: number[];
  /** Whether the cells are the bins of ready coefficients. */
  ready: boolean;
  /** Absent with one site, and in what a method is handed. */
  montage?: Montage;
  rows: number;
  /** 1 without a time axis. */
  columns: number;
  /** The time that does not touch the one before it, since the baseline lies between them. */
  afterGap?: number;
  /** Of all sites. */
  cells: number;
}

export interface CellMap {
  axes: Axes;
  groups: readonly { n: number; label?: string }[];
  paired: boolean;
  /** What a warning calls them; epochs by default. */
  observations?: "subjects";
  transform?: (Pick<Transform, "bandwidthHz"> & Partial<Pick<Transform, "neighbourCorrelations">>) | undefined;
  /** Of the test's statistic. */
  changes?: Changes;
  budget: Budget;
  warnings: Warning[];
}

/** What a site says beside its cells. */
export interface SiteReport {
  warnings: Warning[];
  /** Fields of the answer, and `settings` that the method chose. */
  fields?: Record<string, unknown>;
}

export interface CellSource<Values> {
  /** The request's field to blame when no cell can be computed. */
  field: string;
  /** Asks the budget for this many walks over these sites. */
  afford(sites: Range, walks: number): void;
  /** Sorts sites into the order in which they are best walked, if that is not their own. */
  inOrder?(sites: number[]): number[];
  /**
   * Reports the site's cells, counted from its first. Every walk of a site gives the same. A walk that is only for the
   * scores of draws may be given the site's `heights` from an earlier one, to spare the work of the observed scores.
   */
  walk(site: number, report: (cell: number, values: Values) => void, heights?: Float64Array): SiteReport;
}
