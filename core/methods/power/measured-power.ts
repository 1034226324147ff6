// Each epoch's power in every cell, with what noise would give there.
import { SpecstatError } from "../../errors.ts";
import { median } from "../../numerics/selection.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import type { DatasetRequest } from "../../pipeline/schema/request.ts";
import type { Epochs } from "../../signals/epochs.ts";
import { medianOverMean } from "../../stats/power-intervals.ts";
import { epochPower } from "../../stats/spectral-moments.ts";
import { BESIDE_A_REMOVED_LINE, besideRemovedLine } from "../removed-lines.ts";

export interface Measured {
  cell: number;
  row: number;
  /** What white noise of unit variance gives here, after detrending and tapering. */
  white: number;
  power: Float64Array;
  /** The median across epochs, scaled so that for noise it estimates the mean. */
  level: number;
  /** The independent observations in one epoch's power. */
  count: number;
  /** For noise. It differs between cells that average different numbers of bins or tapers. */
  medianShare: number;
}

export interface RelativePower {
  cell: number;
  power: number;
  background: number;
  /** One value an epoch: its score among the cells. */
  scores: Float64Array;
}

/** How a test scores one epoch's cells against one another. */
export interface Scoring {
  /** The average of noise that must be level across the cells. */
  centre: "median" | "mean";
  /** Each value's score among the `reference` of the other cells: the values themselves, or those less their peaks. */
  score(values: Float64Array, reference: Float64Array): Float64Array;
}

export const NO_POWER = `the signal has no power there, or ${BESIDE_A_REMOVED_LINE}`;

/** Whether a removed line reaches each row. */
export function disturbedRows(analysis: Analysis, request: DatasetRequest): boolean[] {
  const [{ axes, transform }, isDisturbed] = [analysis, besideRemovedLine(analysis, request)];
  return (axes.frequencies ?? []).map((hz, row) => isDisturbed(hz, transform?.bandwidthHz(row)));
}

export function measure(analysis: Analysis, isPassedOver: readonly boolean[] = []): Measured[] {
  const { axes, groups, transform, budget } = analysis;
  const [{ n, signals }] = groups;
  budget.spend(
    { bytes: (8 * n + 400) * axes.cells, operations: 30 * n * axes.cells * Math.log2(axes.cells + 1) },
    "Ask for fewer frequencies or times.",
  );
  const cells: Measured[] = [];
  let [count, medianShare] = [0, 0];
  analysis.forEachCell(({ index, row, groups: [{ x }] }) => {
    const power = epochPower(x);
    const own = transform?.effectiveCount(row, 1) ?? 1;
    if (own !== count) [count, medianShare] = [own, medianOverMean(own)];
    const white = transform?.whitePower(index, signals[0].data as Epochs) ?? 1;
    const level = median(power) / medianShare;
    if (white > 0 && !isPassedOver[row]) cells.push({ cell: index, row, white, power, count, medianShare, level });
  });
  if (cells.length >= 3) return cells;
  const detail = `This test compares each frequency with the others, so it needs at least 3 that have power, and there are ${cells.length}. Ask for a range of frequencies.`;
  throw new SpecstatError(axes.cells < 3 ? "frequency-out-of-range" : "degenerate-data", "frequencies", detail);
}
