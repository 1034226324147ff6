// Two ways to count the tests of a smooth map, from the correlation between neighbouring cells.
import gammaln from "@stdlib/math-base-special-gammaln";
import { normalLogSf } from "../numerics/tails/normal.ts";
import { LOG_ROOT_TWO_PI } from "../numerics/tails/stirling.ts";
import type { Field, TestsAtLevel } from "./adjust-smooth.ts";

/** Cell = (site × rows + row) × columns + time. Sites count as independent, which errs on the safe side. */
export interface SmoothMap {
  /** NaN where there is no test. */
  p: Float64Array;
  columns: number;
  /** For each row, the angle whose cosine is the correlation of a statistic with that one row before it. */
  acrossRows: Float64Array;
  /** The same with the statistic one time before it. */
  acrossTimes: Float64Array;
  /** The time that does not touch the one before it. */
  afterGap?: number;
}

const UNRELATED = Math.PI / 2;

/**
 * How a test's statistic changes from cell to cell. `as-power` takes no log or phase of an epoch, and at worst ranks.
 * `abrupt` jumps, as a wrapped angle does, or has narrow spikes, so its neighbours say little of it.
 */
export type Changes = "as-power" | "as-log" | "abrupt";

/**
 * The angle between two cells' statistics, from the correlation of their powers, which is the square of that of their
 * coefficients. The correlation of logs is Li₂(ρ)/Li₂(1), and that of unit phasors is within 0.01 of it. Ranks change
 * between close cells with 4/3 of the variance that powers do.
 */
export function statisticAngle(powerCorrelation: number, changes: Changes = "as-log"): number {
  if (changes === "abrupt") return UNRELATED;
  const rho = Math.min(1, Math.max(0, powerCorrelation));
  const series = (x: number): number => {
    let total = 0;
    for (let j = 1, power = x; j <= 40; j++, power *= x) total += power / (j * j);
    return total;
  };
  if (rho === 1) return 0;
  const atOne = Math.PI ** 2 / 6;
  // Euler's reflection keeps the series quick.
  const dilogarithm = rho <= 0.5 ? series(rho) : atOne - Math.log(rho) * Math.log1p(-rho) - series(1 - rho);
  return Math.acos(Math.max(dilogarithm / atOne, changes === "as-power" ? 1 - (4 / 3) * (1 - rho) : 0));
}

/** Visits each test with its angles to the tests one row and one time before it. */
function eachTest(map: SmoothMap, visit: (cell: number, row: number, toRow: number, toTime: number) => void): void {
  const { p, columns, acrossRows, acrossTimes, afterGap } = map;
  for (let cell = 0; cell < p.length; cell++) {
    if (Number.isNaN(p[cell])) continue;
    const [row, time] = [Math.floor(cell / columns) % acrossRows.length, cell % columns];
    const toRow = row > 0 && !Number.isNaN(p[cell - columns]) ? acrossRows[row] : UNRELATED;
    const toTime = time > 0 && time !== afterGap && !Number.isNaN(p[cell - 1]) ? acrossTimes[row] : UNRELATED;
    visit(cell, row, toRow, toTime);
  }
}

/** P(Z₂ ≤ u | Z₁ > u) for normal variables at this angle, taking the excess over u as exponential. */
export function shareAlone(u: number, angle: number): number {
  if (angle >= UNRELATED) return 1;
  const hazard = Math.exp(-(u * u) / 2 - LOG_ROOT_TWO_PI - normalLogSf(u));
  return 1 - 2 * Math.exp(normalLogSf(hazard * Math.tan(angle / 2)));
}

/** Angles are rounded up to this many a radian, so that a map has few that differ. */
const ANGLES_A_RADIAN = 1000;

/**
 * Hunter's (1976) bound: a test counts only by its chance of passing when its closest earlier neighbour does not. An
 * F field's neighbours part as those of a normal field do at the level √(df·F).
 */
export function byNeighbours(map: SmoothMap, { df }: Field): TestsAtLevel {
  const counts = new Map<number, number>();
  eachTest(map, (_cell, _row, toRow, toTime) => {
    const key = Math.ceil(Math.min(toRow, toTime) * ANGLES_A_RADIAN);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  });
  return (f) => {
    let total = 0;
    for (const [key, count] of counts) total += count * shareAlone(Math.sqrt(df * f), key / ANGLES_A_RADIAN);
    return total;
  };
}

/** At the usual levels, a continuous path longer than this passes more often than one more test would. */
const LONGEST_JOIN = 0.6;

/**
 * The map's Euler characteristic, half its perimeter and its area, with each step as long as its angle, so that the
 * smoothness may differ from row to row (Worsley et al. 1999).
 */
export function intrinsicVolumes(map: SmoothMap): [number, number, number] {
  const { p, columns, acrossTimes } = map;
  const joinsEarlier = new Uint8Array(p.length);
  let [euler, length, area] = [0, 0, 0];
  eachTest(map, (cell, row, toRow, toTime) => {
    const [joinsRow, joinsTime] = [toRow < LONGEST_JOIN, toTime < LONGEST_JOIN];
    joinsEarlier[cell] = +joinsTime;
    euler += 1 - +joinsRow - +joinsTime;
    length += (joinsRow ? toRow : 0) + (joinsTime ? toTime : 0);
    if (!(joinsRow && joinsTime && joinsEarlier[cell - columns])) return;
    const width = (toTime + acrossTimes[row - 1]) / 2;
    euler += 1;
    length -= toRow + width;
    area += toRow * width;
  });
  return [euler, length, area];
}

/** Worsley (1994): an F field's expected Euler characteristic above f, for each unit of length and of area, over p. */
export function eulerDensities(f: number, logP: number, { df: k, residualDf: nu }: Field): [number, number] {
  const x = (k * f) / nu;
  const shared = -gammaln(nu / 2) - gammaln(k / 2) - ((nu + k - 2) / 2) * Math.log1p(x) - logP;
  const term = (d: number): number => Math.exp(gammaln((nu + k - d) / 2) + ((k - d) / 2) * Math.log(x) + shared);
  return [term(1) / Math.sqrt(Math.PI), (term(2) * ((nu - 1) * x - (k - 1))) / (2 * Math.PI)];
}

export function byEulerCharacteristic(map: SmoothMap, field: Field): TestsAtLevel {
  const [euler, length, area] = intrinsicVolumes(map);
  return (f, logP) => {
    const [eachLength, eachArea] = eulerDensities(f, logP, field);
    return euler + length * eachLength + area * Math.max(0, eachArea);
  };
}
