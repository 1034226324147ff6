// What a method is handed: the dataset of one site, its grid of cells, and a way to walk them.

import type { Budget } from "../budget.ts";
import { SpecstatError, type Warning } from "../errors.ts";
import type { Epochs } from "../signals/epochs.ts";
import { rounded } from "../transforms/grid.ts";
import type { Transform } from "../transforms/transform.ts";
import { watchBands } from "./band-cancels.ts";
import { type Baseline, planBaseline } from "./baseline.ts";
import type { Axes } from "./cell-map.ts";
import { planFor, readyFrequencies, rowSourceFor } from "./cell-transform.ts";
import { type Cell, type GroupRows, walkCells } from "./cells.ts";
import type { Dataset, DatasetSignal, Group } from "./dataset/dataset.ts";
import { overlappingStarts } from "./dataset/dependence.ts";
import { groupName } from "./dataset/screening.ts";
import { siteDataset } from "./dataset/sites.ts";
import type { Range } from "./division.ts";
import { driftStep } from "./drift/remove.ts";
import type { Rules } from "./input.ts";
import { siteCount } from "./montage.ts";
import type { DatasetRequest } from "./schema/request.ts";
import { siteRows } from "./site-rows.ts";
import { walkSummedCells } from "./summed-cells.ts";

/** Coefficients below this share of what the largest sample would give are rounding error. */
const ROUNDING = 1e-12;

export type { Axes };

export interface Analysis extends Dataset {
  axes: Axes;
  /** Absent for ready coefficients. */
  transform: Transform | undefined;
  budget: Budget;
  warnings: Warning[];
  /** How many coefficients of each epoch reach the method, in each cell of a row. */
  parts(row: number): number;
  /** A group's independent observations in a row, and its independent epochs. */
  counts(group: number, row: number): ReturnType<GroupRows["counts"]>;
  forEachCell(visit: (cell: Cell) => void): void;
  /** The cells of the whole request, which a correction treats as one family. */
  familyCells: number;
  baseline?: Baseline;
}

/** As an `Analysis`, it is of the first site that is not flat. */
export interface PlannedAnalysis extends Analysis {
  /** With the montage. */
  allAxes: Axes;
  /** Asks the budget for the coefficients of this many walks over these sites. */
  affordRows(sites: Range, walks: number): void;
  /** Nothing for a site with a flat channel. */
  site(index: number, budget: Budget, warnings: Warning[]): Analysis | undefined;
}

/** Groups cut at different times from their events share only the time since each epoch's start. */
function timeOrigin({ groups }: Dataset): number {
  const starts = groups.map(({ timing }) => timing?.startSeconds ?? 0);
  // Each group's start is rounded to its own samples.
  const slowest = Math.min(...groups.map(({ signals }) => (signals[0].data as Epochs).sampleRate));
  return (Math.max(...starts) - Math.min(...starts)) * slowest < 0.999 ? starts[0] : 0;
}

function epochSpan(dataset: Dataset): [number, number] {
  const [start, seconds] = [timeOrigin(dataset), dataset.groups[0].timing?.seconds ?? 0];
  return [start, start + seconds];
}

function axesOf(dataset: Dataset, request: DatasetRequest, transform: Transform | undefined): Axes {
  const [{ signals }] = dataset.groups;
  if (!transform) {
    const rows = signals[0].data.kind === "ready" ? signals[0].data.bins : 0;
    return {
      ready: true,
      frequencies: readyFrequencies(request, rows),
      adjacent: Array(rows).fill(true),
      rows,
      columns: 1,
      cells: rows,
    };
  }
  const { grid } = transform;
  const origin = timeOrigin(dataset);
  const times = grid.times?.map((time) => Number((time + origin).toFixed(12)));
  const [rows, columns] = [grid.frequencies.length, times?.length ?? 1];
  return { ...grid, times, ready: false, rows, columns, cells: rows * columns };
}

function fewestSpikes({ signals }: Group): number {
  const spikes = ({ data }: DatasetSignal): number =>
    data.kind === "spikes" ? data.times.reduce((total, times) => total + times.length, 0) : Number.POSITIVE_INFINITY;
  return Math.min(...signals.map(spikes));
}

/** The share of an epoch that one cell sees. */
function shareSeen(transform: Transform, row: number, seconds: number): number {
  const settings = transform.settings.transform;
  if (settings.type !== "morlet") return (settings.windowSeconds ?? seconds) / seconds;
  const { cycles = [], frequencies } = transform.grid;
  // A Gaussian envelope weighs spikes as a flat window of √(2π)·σ does.
  return Math.min(1, cycles[row] / (Math.sqrt(2 * Math.PI) * frequencies[row] * seconds));
}

function counter(
  group: Group,
  transform: Transform | undefined,
  subtractEvoked: boolean,
  budget: Budget,
): GroupRows["counts"] {
  const { n, timing } = group;
  const [starts, spikes] = [overlappingStarts(group), fewestSpikes(group)];
  const advice = "Use less overlap between epochs, fewer tapers, or fewer frequencies near 0.";
  transform?.affordCounts((operations) => budget.spend({ operations }, advice), starts);
  const left = subtractEvoked ? n - 1 : n;
  const known: ReturnType<GroupRows["counts"]>[] = [];
  const work = (row: number): ReturnType<GroupRows["counts"]> => {
    if (!transform || !timing) return { count: left, effectiveEpochs: n };
    const apart = transform.effectiveCount(row, n);
    const together = starts ? transform.effectiveCount(row, n, starts) : apart;
    const count = (together * left) / n;
    // Jarvis and Mitra (2001): however many tapers there are, few spikes give few degrees of freedom.
    const fewSpikes = Number.isFinite(spikes) ? 1 + count / (spikes * shareSeen(transform, row, timing.seconds)) : 1;
    return { count: count / fewSpikes, effectiveEpochs: (n * together) / apart };
  };
  return (row) => {
    known[row] ??= work(row);
    return known[row];
  };
}

function checkCounts(analysis: Analysis, { leastCount = 0 }: Rules): void {
  for (const [g, { signals, n, label }] of analysis.groups.entries()) {
    const least = Math.max(leastCount, Number.MIN_VALUE) + Math.max(0, signals.length - 2);
    let most = 0;
    for (let row = 0; row < analysis.axes.rows && most < least; row++)
      most = Math.max(most, analysis.counts(g, row).count);
    if (most >= least) continue;
    const { field } = signals[0];
    const detail = `This method needs at least ${Math.ceil(least)} independent observations (epochs × tapers), and the ${n} ${n === 1 ? "epoch" : "epochs"} of "${field}" in ${groupName(label, g, analysis.groups.length)} amount to ${rounded(most, 3)}. Send several trials, or set epochs.seconds to cut the data up.`;
    throw new SpecstatError("too-few-epochs", field, detail);
  }
}

function roundingFloor({ data, peak }: DatasetSignal, { phaseLocked }: Rules): number {
  if (data.kind === "ready") return 0;
  return ROUNDING * peak * Math.sqrt(phaseLocked ? 4 / data.length : 2 / data.sampleRate);
}

export function planAnalysis(
  dataset: Dataset,
  request: DatasetRequest,
  rules: Rules,
  budget: Budget,
  warnings: Warning[],
): PlannedAnalysis {
  const { montage } = dataset;
  const transform = dataset.groups[0].signals[0].data.kind === "ready" ? undefined : planFor(dataset, request, rules);
  const grid = axesOf(dataset, request, transform);
  const { baseline, axes } = request.baseline
    ? planBaseline(request.baseline, rules.baseline, grid, transform, epochSpan(dataset), warnings)
    : { axes: grid };
  const allAxes = { ...axes, montage, cells: axes.cells * siteCount(montage) };
  const source = transform && rowSourceFor(transform, request, rules);
  const { afford, rowsOf, wholeOf } = siteRows(dataset, source, [request.read, request.timeAxis], rules, budget);
  const undrifted = driftStep(dataset, source, request, rules, budget);
  warnings.push(...(transform?.warnings ?? []));
  const parts = (row: number): number => source?.parts(row) ?? 1;
  const { subtractEvoked } = request;
  const { keepsEmptyCells, keepsGiven, takesSums } = rules;
  // Sites share their epochs, so they share their counts, unless they differ in their spikes.
  const known = dataset.groups.map(() => new Map<number, GroupRows["counts"]>());
  const countsOf = (group: Group, g: number): GroupRows["counts"] => {
    const own = known[g].get(fewestSpikes(group)) ?? counter(group, transform, subtractEvoked, budget);
    known[g].set(fewestSpikes(group), own);
    return own;
  };

  const site: PlannedAnalysis["site"] = (index, siteBudget, siteWarnings) => {
    const own = siteDataset(dataset, index);
    if (!own) return undefined;
    const counters = own.groups.map(countsOf);
    const walk = {
      keepsEmptyCells,
      keepsGiven,
      rows: axes.rows,
      times: axes.columns,
      baseline: rules.baseline === "shown" ? undefined : baseline,
      parts,
      subtractEvoked,
      paired: own.paired,
    };
    let isWatched = false;
    const analysis: Analysis = {
      ...own,
      axes,
      transform,
      budget: siteBudget,
      warnings: siteWarnings,
      parts,
      familyCells: allAxes.cells,
      baseline,
      counts: (group, row) => counters[group](row),
      forEachCell(visit) {
        const groups = own.groups.map((group, g) => ({
          n: group.n,
          counts: counters[g],
          signals: group.signals.map((signal) => {
            const plain = rowsOf(signal.data);
            const rows = undrifted(signal, group, plain, siteWarnings);
            return {
              rows,
              whole: rows === plain ? wholeOf(signal.data) : undefined,
              floor: roundingFloor(signal, rules),
            };
          }),
        }));
        const watch = isWatched ? undefined : watchBands(analysis);
        isWatched = true;
        const visitWatched = (cell: Cell): void => {
          watch?.add(cell);
          visit(cell);
        };
        (takesSums ? walkSummedCells : walkCells)(groups, walk, watch ? visitWatched : visit);
        watch?.finish();
      },
    };
    return analysis;
  };
  let first: Analysis | undefined;
  for (let index = 0; !first; index++) first = site(index, budget, warnings);
  checkCounts(first, rules);
  return { ...first, allAxes, affordRows: afford, site };
}
