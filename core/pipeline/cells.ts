// Walks the cells of a dataset, one frequency at a time, and hands each group's coefficients to a method.
import type { SummedCell } from "../numerics/simd/coherency.ts";
import { mapped, type Points } from "../numerics/vectors.ts";
import { orthonormalBasis, residual } from "../stats/complex-regression.ts";
import { type Coefficients, epochPower } from "../stats/spectral-moments.ts";
import type { Row } from "../transforms/transform.ts";
import type { Baseline } from "./baseline.ts";
import type { Rules } from "./input.ts";

/** One group in one cell. It and its arrays are valid until the next cell. */
export interface Observations {
  x: Coefficients;
  /** The same as x for a method that takes one signal. */
  y: Coefficients;
  /** Further predictors, for a method that keeps them. */
  given: Coefficients[];
  n: number;
  /** The independent complex observations in all: epochs × tapers, less what overlap and fitting use up. */
  count: number;
  /** n, or fewer when epochs overlap. */
  effectiveEpochs: number;
  /** With a baseline: each epoch's geometric mean power there, which x's power has been divided by. */
  baselinePower?: Float64Array;
  /** For a method that takes the sums of x and y. */
  summed?: SummedCell;
}

export interface Cell {
  index: number;
  row: number;
  groups: Observations[];
  /** Whether the groups' observations are matched. */
  paired: boolean;
}

export interface GroupRows {
  n: number;
  /** For x, then y, then each of `given`. */
  signals: {
    rows: Iterator<Row>;
    /** All the rows end to end, if they are held for other sites too. */
    whole?: Row;
    /** The size of the signal's rounding errors. */
    floor: number;
  }[];
  counts(row: number): Pick<Observations, "count" | "effectiveEpochs">;
}

export interface Walk extends Pick<Rules, "keepsEmptyCells" | "keepsGiven"> {
  rows: number;
  times: number;
  baseline?: Baseline;
  parts(row: number): number;
  subtractEvoked: boolean;
  paired: boolean;
}

/** The transform is linear, so the evoked response can be taken from the coefficients rather than the samples. */
export function subtractMeanEpoch(values: Float64Array, parts: number): void {
  for (let part = 0; part < parts; part++) {
    let total = 0;
    for (let i = part; i < values.length; i += parts) total += values[i];
    const mean = (total * parts) / values.length;
    for (let i = part; i < values.length; i += parts) values[i] -= mean;
  }
}

export function isAbove({ re, im }: Points, floor: number): boolean {
  for (let i = 0; i < re.length; i++) if (Math.abs(re[i]) > floor || Math.abs(im[i]) > floor) return true;
  return false;
}

function partial(observations: Observations): Observations | undefined {
  const basis = orthonormalBasis(observations.given);
  const [x, y] = [residual(observations.x, basis), residual(observations.y, basis)];
  const { parts } = observations.x;
  return (
    x &&
    y && {
      ...observations,
      x: { ...x, parts },
      y: { ...y, parts },
      given: [],
      count: observations.count - basis.length,
    }
  );
}

function atTime(values: Float64Array, time: number, size: number): Float64Array {
  return values.length === size ? values : values.subarray(time * size, (time + 1) * size);
}

function observe(
  group: GroupRows,
  rows: readonly Row[],
  row: number,
  time: number,
  walk: Walk,
): Observations | undefined {
  const parts = walk.parts(row);
  const size = group.n * parts;
  const signals: Coefficients[] = [];
  for (let i = 0; i < rows.length; i++) {
    const { re, im } = rows[i];
    const signal = { re: atTime(re, time, size), im: atTime(im, time, size), parts };
    if (walk.subtractEvoked) for (const values of [signal.re, signal.im]) subtractMeanEpoch(values, parts);
    // Rounding errors repeat from epoch to epoch, and would test as a perfect coupling.
    if (walk.keepsEmptyCells || isAbove(signal, group.signals[i].floor)) signals.push(signal);
    else if (i < 2) return undefined;
  }
  const { count, effectiveEpochs } = group.counts(row);
  const observations: Observations = {
    x: signals[0],
    y: signals[1] ?? signals[0],
    given: signals.length > 2 ? signals.slice(2) : [],
    n: group.n,
    count,
    effectiveEpochs,
    summed: undefined,
  };
  return signals.length > 2 && !walk.keepsGiven ? partial(observations) : observations;
}

/** Each epoch's geometric mean power over these times; nothing if it has none at one of them. */
function baselinePowerOf(group: GroupRows, rows: readonly Row[], row: number, walk: Walk): Float64Array | undefined {
  const times = walk.baseline?.times(row) ?? [];
  const logs = new Float64Array(group.n);
  for (const time of times) {
    const observed = observe(group, rows, row, time, walk);
    if (!observed) return undefined;
    for (const [epoch, power] of epochPower(observed.x).entries()) logs[epoch] += Math.log(power) / times.length;
  }
  return times.length > 0 && logs.every(Number.isFinite) ? logs.map(Math.exp) : undefined;
}

function relativeTo(
  baselinePower: Float64Array | undefined,
  observed: Observations | undefined,
): Observations | undefined {
  if (!baselinePower || !observed) return undefined;
  const { re, im, parts } = observed.x;
  const relative = (value: number, i: number): number => value / Math.sqrt(baselinePower[Math.floor(i / parts)]);
  const x = { re: mapped(re, relative), im: mapped(im, relative), parts };
  return { ...observed, x, y: x, baselinePower };
}

/** Visits every cell in which each group has something to test, in order. */
export function walkCells(groups: readonly GroupRows[], walk: Walk, visit: (cell: Cell) => void): void {
  const { baseline, paired } = walk;
  const rows = groups.map((): Row[] => []);
  for (let row = 0; row < walk.rows; row++) {
    for (let g = 0; g < groups.length; g++)
      for (let i = 0; i < groups[g].signals.length; i++) rows[g][i] = groups[g].signals[i].rows.next().value;
    const levels = baseline && groups.map((group, g) => baselinePowerOf(group, rows[g], row, walk));
    for (let time = 0; time < walk.times; time++) {
      const at = baseline?.others[time] ?? time;
      if (baseline && !baseline.isComparable(row, at)) continue;
      const observed = groups.map((group, g) => {
        const own = observe(group, rows[g], row, at, walk);
        return levels ? relativeTo(levels[g], own) : own;
      });
      if (observed.every((group) => group !== undefined))
        visit({ index: row * walk.times + time, row, groups: observed, paired });
    }
  }
  for (const { signals } of groups) for (const { rows } of signals) rows.return?.();
}
