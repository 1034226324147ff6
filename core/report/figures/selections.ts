// Which frequencies and times get a scalp map or a matrix of their own.
import { type Bounds, rounded } from "../place.ts";
import { pText } from "../sentence.ts";
import { type Answer, column, eventSeconds, gridOf, rowOrder, siteNames } from "./answer.ts";
import type { Contrast } from "./contrast.ts";

export interface Selection {
  title: string[];
  /** Rows in order of frequency, and places in `times`. */
  rows: number[];
  columns: number[];
  /** For a cluster, its sites. Otherwise a site is marked if any of these cells is significant. */
  marked?: boolean[];
}

export interface Selections {
  selections: Selection[];
  /** How they were chosen, for the reader. */
  note?: string;
}

const MOST_ROWS = 8;
const RHYTHMS = { Delta: [1, 4], Theta: [4, 8], Alpha: [8, 13], Beta: [13, 30], Gamma: [30, 100] };

const upTo = (count: number): number[] => [...Array(count).keys()];
const spanText = (from: number, to: number, unit: string): string =>
  `${from === to ? "" : `${rounded(from, 3)} to `}${rounded(to, 3)} ${unit}`;

function titleOf(answer: Answer, rows: readonly number[], columns: readonly number[]): string[] {
  const { frequencies, bands, times } = answer;
  const order = rowOrder(answer) ?? upTo(gridOf(answer).rows);
  const [first, last] = [order[rows[0]], order[rows[rows.length - 1]]];
  const when = times ? [spanText(times[columns[0]], times[columns[columns.length - 1]], "s")] : [];
  if (!frequencies) return times ? when : [first === last ? `Bin ${first}` : `Bins ${first} to ${last}`];
  if (!bands) return [spanText(frequencies[first], frequencies[last], "Hz"), ...when];
  const hertz = spanText(bands[first].fromHz, bands[last].toHz, "Hz");
  return [first === last ? `${bands[first].name}, ${hertz}` : hertz, ...when];
}

function ofCluster(answer: Answer, cluster: Bounds & { p?: number }): Selection {
  const { rows: count, columns: width } = gridOf(answer);
  const { fromHz = 0, toHz = 0, fromSeconds = 0, toSeconds = 0, bins, p = 1 } = cluster;
  const { frequencies = [], times } = answer;
  const order = rowOrder(answer) ?? upTo(count);
  const holds = (row: number): boolean =>
    bins?.includes(row) ?? (frequencies[row] >= fromHz && frequencies[row] <= toHz);
  const rows = upTo(count).filter((row) => holds(order[row]));
  const columns = upTo(width).filter((at) => !times || (times[at] >= fromSeconds && times[at] <= toSeconds));
  const own = new Set((cluster.pairs ?? cluster.channels ?? []).map((site) => JSON.stringify(site)));
  const marked = (answer.pairs ?? answer.channels ?? []).map((site) => own.has(JSON.stringify(site)));
  return { title: [...titleOf(answer, rows, columns), `cluster p ${pText(Math.log10(p))}`], rows, columns, marked };
}

/** The peaks of the significant effect, summed over sites, each as wide as it is above half its height. */
function peaks(answer: Answer, significant: Float64Array, { values }: Contrast, most: number): Selection[] {
  const { rows, columns } = gridOf(answer);
  const weights = new Float64Array(rows * columns);
  for (const [cell, flag] of significant.entries()) {
    if (flag === 1) weights[cell % weights.length] += Math.min(Math.abs(values[cell]), 1e300) || Number.MIN_VALUE;
  }
  const isPeak = (at: number, weight: number): boolean =>
    [at - columns, at + columns, at % columns > 0 ? at - 1 : -1, (at + 1) % columns > 0 ? at + 1 : -1].every(
      (other) => !(weights[other] > weight),
    );
  const tops = [...weights.keys()].filter((at) => weights[at] > 0 && isPeak(at, weights[at]));
  const found: Selection[] = [];
  for (const top of tops.sort((a, b) => weights[b] - weights[a])) {
    const around = (from: number, count: number, step: number): number[] => {
      const isHigh = (at: number): boolean =>
        at >= 0 && at < count && weights[top + (at - from) * step] >= weights[top] / 2;
      let [low, high] = [from, from];
      while (isHigh(low - 1)) low--;
      while (isHigh(high + 1)) high++;
      return upTo(count).slice(low, high + 1);
    };
    const own = { rows: around(Math.floor(top / columns), rows, columns), columns: around(top % columns, columns, 1) };
    const overlaps = (other: Selection): boolean =>
      other.rows.some((row) => own.rows.includes(row)) && other.columns.some((at) => own.columns.includes(at));
    if (!found.some(overlaps)) found.push({ ...own, title: titleOf(answer, own.rows, own.columns) });
    if (found.length === most) break;
  }
  return found.sort((a, b) => a.rows[0] - b.rows[0] || a.columns[0] - b.columns[0]);
}

/** The usual rhythms, or four equal parts of a range that holds few of them; after the event, if there is one. */
function evenly(answer: Answer): Selection[] {
  const { rows: count, columns: width } = gridOf(answer);
  const from = eventSeconds(answer) ?? Number.NEGATIVE_INFINITY;
  const columns = upTo(width).filter((at) => (answer.times?.[at] ?? from) >= from);
  const of = (rows: number[]): Selection => ({ rows, columns, title: titleOf(answer, rows, columns) });
  if (answer.bands || count <= MOST_ROWS) return upTo(count).map((row) => of([row]));
  const hertz = answer.frequencies?.toSorted((a, b) => a - b) ?? [];
  const rhythms = Object.entries(RHYTHMS).flatMap(([name, [low, high]]) => {
    const rows = upTo(count).filter((row) => hertz[row] >= low && hertz[row] < high);
    return rows.length > 0 ? [{ ...of(rows), title: [name, ...of(rows).title] }] : [];
  });
  if (2 * rhythms.reduce((total, { rows }) => total + rows.length, 0) > count && rhythms.length > 1) return rhythms;
  return upTo(4).map((part) => of(upTo(count).filter((row) => Math.floor((4 * row) / count) === part)));
}

export function selectionsOf(answer: Answer, contrast: Contrast, most: number): Selections {
  const { rows, columns } = gridOf(answer);
  const firstOf = (all: Selection[], what: string): Selections => ({
    selections: all.slice(0, most),
    note: all.length > most ? `Only the first ${most} of ${all.length} ${what} are drawn one by one.` : undefined,
  });
  const isFew = columns === 1 && rows <= most && (answer.bands !== undefined || rows <= MOST_ROWS);
  const significant = column(answer, "significant");
  if (isFew || !significant?.includes(1)) return firstOf(evenly(answer), "bands");
  const clusters = (answer.regions ?? []).filter(({ p }) => p !== undefined);
  if (clusters.length > 0) {
    const inOrder = clusters.toSorted((a, b) => Math.abs(b.mass ?? 0) - Math.abs(a.mass ?? 0));
    const { selections, note = "" } = firstOf(
      inOrder.map((cluster) => ofCluster(answer, cluster)),
      "clusters",
    );
    return { selections, note: `A cluster is significant as a whole, and its edges are not tested. ${note}`.trim() };
  }
  const note = `The ranges are where the significant effect is largest, and a ${answer.pairs ? "pair" : "channel"} is marked if it is significant anywhere in one.`;
  return { selections: peaks(answer, significant, contrast, Math.min(most, 4)), note };
}

/** Each site's mean over the selection, and whether it is marked. */
export function bySite(
  answer: Answer,
  values: Float64Array,
  { rows, columns, marked }: Selection,
  significant: Float64Array | undefined,
): { values: Float64Array; significant: boolean[] } {
  const grid = gridOf(answer);
  const cellsOf = (site: number): number[] =>
    rows.flatMap((row) => columns.map((at) => (site * grid.rows + row) * grid.columns + at));
  const sites = [...siteNames(answer).keys()];
  const means = Float64Array.from(sites, (site) => {
    const known = cellsOf(site).filter((cell) => Number.isFinite(values[cell]));
    return known.reduce((total, cell) => total + values[cell], 0) / known.length;
  });
  return {
    values: means,
    significant: marked ?? sites.map((site) => cellsOf(site).some((cell) => significant?.[cell] === 1)),
  };
}

/** The sites by their values, of either sign, the largest first; only the significant ones, if there are any. */
export function inOrderOfSize({ values, significant }: ReturnType<typeof bySite>, { scale }: Contrast): number[] {
  const size = (site: number): number => (scale === "signed" ? Math.abs(values[site]) : values[site]);
  const isAny = significant.includes(true);
  const sites = [...values.keys()].filter((site) => Number.isFinite(values[site]) && (significant[site] || !isAny));
  return sites.sort((a, b) => size(b) - size(a));
}
