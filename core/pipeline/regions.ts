import { SpecstatError } from "../errors.ts";
import {
  acrossSites,
  clustersOf,
  gridNeighbourhood,
  type Neighbourhood,
  pairNeighbourhood,
} from "../stats/clusters.ts";
import type { Axes } from "./cell-map.ts";
import { namesOfSites, siteNeighbours } from "./montage.ts";
import type { Region } from "./schema/answer.ts";

/** Within a site, neighbours are next in frequency or time, or the pairs in `adjacency`. */
function withinSite(axes: Axes, adjacency: readonly number[][] | undefined): Neighbourhood {
  if (!adjacency) return gridNeighbourhood(axes.adjacent, axes.columns, axes.afterGap);
  if (!axes.ready) {
    throw new SpecstatError(
      "invalid-request",
      "adjacency",
      "adjacency is for ready coefficients; here neighbours are next in frequency or time. Leave it out.",
    );
  }
  const stray = adjacency.findIndex((pair) => Math.max(...pair) >= axes.rows);
  if (stray < 0) return pairNeighbourhood(axes.rows, adjacency as [number, number][]);
  const detail = `adjacency names bin ${Math.max(...adjacency[stray])}, but the ${axes.rows} bins are counted from 0. Subtract 1 from indices that start at 1.`;
  throw new SpecstatError("invalid-request", `adjacency.${stray}`, detail);
}

/** Cells are neighbours if they are one step apart along one axis. */
export function neighbourhoodOf(axes: Axes, adjacency: readonly number[][] | undefined): Neighbourhood {
  const within = withinSite(axes, adjacency);
  return axes.montage ? acrossSites(within, siteNeighbours(axes.montage)) : within;
}

function extent(cells: readonly number[], low: (cell: number) => number, high = low): [number, number] {
  return [
    cells.reduce((least, cell) => Math.min(least, low(cell)), Number.POSITIVE_INFINITY),
    cells.reduce((most, cell) => Math.max(most, high(cell)), Number.NEGATIVE_INFINITY),
  ];
}

/** The bounds of these cells. */
export function regionOf(cells: readonly number[], axes: Axes): Region {
  const { frequencies, bands, times, rows, columns, ready, montage } = axes;
  const row = (cell: number): number => Math.floor(cell / columns) % rows;
  const distinct = (of: (cell: number) => number): number[] => [...new Set(cells.map(of))].sort((a, b) => a - b);
  const hz = bands
    ? extent(
        cells,
        (cell) => bands[row(cell)].fromHz,
        (cell) => bands[row(cell)].toHz,
      )
    : frequencies && extent(cells, (cell) => frequencies[row(cell)]);
  const seconds = times && extent(cells, (cell) => times[cell % columns]);
  return {
    ...(montage &&
      namesOfSites(
        montage,
        distinct((cell) => Math.floor(cell / (rows * columns))),
      )),
    ...(hz && { fromHz: hz[0], toHz: hz[1] }),
    ...(seconds && { fromSeconds: seconds[0], toSeconds: seconds[1] }),
    size: cells.length,
    ...(ready && { bins: distinct(row) }),
  };
}

/** The connected sets of the cells marked 1. */
export function regionsOf(marks: Float64Array, neighbourhood: Neighbourhood, axes: Axes): Region[] {
  return clustersOf(marks, neighbourhood).map(({ cells }) => regionOf(cells, axes));
}

/** Keeps the marks that lie in a run of neighbouring frequencies, at one time and site, wider than `widthHz`. */
export function wideRuns(
  marks: Float64Array,
  { adjacent, frequencies = [], rows, columns }: Axes,
  widthHz: (row: number) => number,
): Float64Array {
  const kept = new Float64Array(marks.length);
  for (let spectrum = 0; spectrum < marks.length / rows; spectrum++) {
    const start = (spectrum % columns) + Math.floor(spectrum / columns) * rows * columns;
    const at = (row: number): number => marks[start + row * columns];
    for (let first = 0, last = 0; first < rows; first = ++last) {
      if (!at(first)) continue;
      while (last + 1 < rows && adjacent[last + 1] && at(last + 1) === at(first)) last++;
      const span = (frequencies[last] ?? 0) - (frequencies[first] ?? 0);
      if (span <= widthHz((first + last) >> 1) * (1 + 1e-9)) continue;
      for (let row = first; row <= last; row++) kept[start + row * columns] = 1;
    }
  }
  return kept;
}
