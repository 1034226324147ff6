// What a map of tests found, in the form that its sentence needs.
import type { Place } from "../report/quantity-text.ts";
import type { Finding } from "../report/sentence.ts";
import { clustersOf } from "../stats/clusters.ts";
import type { Size } from "../stats/test-result.ts";
import type { Axes } from "./cell-map.ts";
import type { CellTests } from "./cell-tests.ts";
import { neighbourhoodOf, regionOf } from "./regions.ts";
import type { Region } from "./schema/answer.ts";
import type { Sheet } from "./sheet.ts";

export interface Judged {
  sheet: Sheet;
  /** 1 or 0. */
  significant: Float64Array;
  regions: readonly Region[];
  /** A cell with no test has no sign, and one that is far from significant may have no size. */
  tests: Pick<CellTests, "logP" | "statistic" | "sign"> & Partial<Record<keyof Size, Float64Array>>;
}

const rowOf = (cell: number, { rows, columns }: Axes): number => Math.floor(cell / columns) % rows;

function placeOf(cells: readonly number[], axes: Axes): Place {
  const rows = new Set(axes.bands && cells.map((cell) => rowOf(cell, axes)));
  const bands = axes.bands?.filter((_, row) => rows.has(row)).map(({ name }) => name);
  return { ...regionOf(cells, axes), ...(bands && { bands }) };
}

/** The connected significant cells of each sign, the strongest first; or the one cell that was tested. */
export function findingsIn(
  { sheet, significant, regions, tests }: Judged,
  axes: Axes,
  { adjacency, peaksBySize }: { adjacency?: readonly number[][]; peaksBySize?: boolean },
): { findings: (Finding & { cell: number })[]; tested: number; whole: Place } {
  const { logP, statistic, sign, estimate, lower, upper } = tests;
  const tested = [...sign.keys()].filter((cell) => !Number.isNaN(sign[cell]));
  const marks = significant.map((flag, cell) => flag && sign[cell]);
  const several = marks.some(Boolean) ? clustersOf(marks, neighbourhoodOf(axes, adjacency)) : [];
  // Bands are named one by one, unless a cluster's p is for several together.
  const apart = (cells: number[]): number[][] =>
    axes.bands && regions[0]?.mass === undefined
      ? axes.bands.map((_, row) => cells.filter((cell) => rowOf(cell, axes) === row)).filter((own) => own.length > 0)
      : [cells];
  const sets = tested.length === 1 ? [tested] : several.flatMap(({ cells }) => apart(cells));
  const strength = (cell: number): number => Math.abs(Number(sheet.at(cell).effectSize ?? statistic[cell]));
  const clearer = (a: number, b: number): number => ((logP[a] - logP[b] || strength(b) - strength(a)) <= 0 ? a : b);
  const sizeOf = (cell: number): number => Math.abs(estimate?.[cell] ?? Number.NaN);
  const found = sets.map((cells) => {
    const [where, clearest] = [placeOf(cells, axes), cells.reduce(clearer)];
    const sized = peaksBySize ? cells.filter((cell) => Number.isFinite(sizeOf(cell))) : [];
    const cell = sized.length > 0 ? sized.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a)) : clearest;
    const bounds = JSON.stringify({ ...where, bands: undefined });
    const cluster = regions.find(({ mass = 0, p, ...own }) => mass !== 0 && JSON.stringify(own) === bounds);
    const finding = {
      cell,
      where,
      peak: cells.length > 1 ? { ...placeOf([cell], axes), isLargest: sized.length > 0 } : undefined,
      values: sheet.at(cell),
      sign: marks[cell],
      clusterP: tested.length > 1 ? cluster?.p : undefined,
      size:
        estimate && Number.isFinite(estimate[cell])
          ? { estimate: estimate[cell], lower: lower?.[cell], upper: upper?.[cell] }
          : undefined,
    };
    return { finding, mass: Math.abs(cluster?.mass ?? 0), logP: logP[clearest], count: cells.length };
  });
  found.sort((a, b) => b.mass - a.mass || a.logP - b.logP || b.count - a.count);
  return { findings: found.map(({ finding }) => finding), tested: tested.length, whole: placeOf(tested, axes) };
}
