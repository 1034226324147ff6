// The cells of consecutive sites or rows, as plain data.
import type { z } from "zod";
import { concatenated } from "../numerics/vectors.ts";
import type { CellMap, CellSource, SiteReport } from "./cell-map.ts";
import type { Range } from "./division.ts";
import type { Parsed } from "./schema/request.ts";
import { type Caution, type Cautions, type Column, isOptional, listOf, Sheet, type SheetValues } from "./sheet.ts";

type Shape = z.ZodRawShape;

/** Each value of an answer is held as a number, as JSON text and as bytes, all at once. */
const ANSWER_VALUE_BYTES = 64;

/** What a method reports for one cell. A value that is left out, or is not finite, becomes null. */
export type CellValues<Own extends Shape, EachGroup extends Shape> = Partial<Parsed<Own>> & {
  groups?: Partial<Parsed<EachGroup>>[];
  cautions?: Cautions;
  /** In place of one cell's values, all the site's: flat columns, with NaN in the first for a cell that has none. */
  everyCell?: { [Name in keyof Own]?: Float64Array };
};

export interface Part {
  /** The answer's own columns, then each group's. */
  sheets: SheetValues[];
  /** The cells where each was raised, counted from the first of the whole map. */
  cautions: [Caution, number[]][];
  /** Of each site whose first cell is in the part. */
  sites: SiteReport[];
  /** Each has one value a cell. `computed` is 1 or 0; a test adds those of `CellTests`. */
  numbers: Record<string, Float64Array>;
  /** With the `max` correction: the largest evidence of these cells in each draw. */
  maxima?: Float64Array;
}

export interface AnswerColumns {
  columns: Shape;
  groupColumns?: Shape;
}

/** The cells of these sites, or of these rows of a single site. */
export function cellsOf({ axes }: CellMap, sites: Range, rows: Range = { from: 0, to: axes.rows }): Range {
  const cellAt = (site: number, row: number): number => (site * axes.rows + row) * axes.columns;
  return { from: cellAt(sites.from, rows.from), to: cellAt(sites.to - 1, rows.to) };
}

function affordValues({ axes, budget }: CellMap, values: number): void {
  const fewer = axes.montage ? "fewer channels, pairs or frequencies" : "fewer frequencies";
  const advice = `Ask for ${fewer}, or for fewer times with a longer transform.stepSeconds.`;
  budget.spend({ bytes: ANSWER_VALUE_BYTES * values }, advice);
}

/** For the columns that are always there. An optional one is paid for when it appears. */
export function affordColumns(map: CellMap, { columns, groupColumns = {} }: AnswerColumns, { from, to }: Range): void {
  const width = (shape: Shape): number => Object.values(shape).filter((column) => !isOptional(column)).length;
  map.budget.expectAnswer?.(map.axes.cells, Object.keys(groupColumns).length > 0 ? map.groups.length : 0);
  affordValues(map, (width(columns) + map.groups.length * width(groupColumns)) * (to - from));
}

/** For parts that were made elsewhere. */
export function affordPart(map: CellMap, { sheets, numbers }: Part): void {
  affordValues(map, sheets.flat().filter(Boolean).length * numbers.computed.length);
}

/** Walks the sites that hold these cells. `accept` is told each cell's place in the part, and says whether its values count. */
export function collectPart<Values extends CellValues<Shape, Shape>>(
  map: CellMap,
  source: CellSource<Values | undefined>,
  { columns, groupColumns }: AnswerColumns,
  { from, to }: Range,
  accept: (place: number, values: Values) => boolean = () => true,
): Part {
  const each = map.axes.rows * map.axes.columns;
  const computed = new Float64Array(to - from);
  const [own, ...ofGroups] = [columns, ...(groupColumns ? map.groups.map(() => groupColumns) : [])].map(
    (shape) => new Sheet(shape, to - from, undefined, () => affordValues(map, to - from)),
  );
  const [cautions, reports] = [new Map<Caution, number[]>(), new Map<number, SiteReport>()];
  const firstSite = Math.floor(from / each);
  const touched = Array.from({ length: Math.ceil(to / each) - firstSite }, (_, i) => firstSite + i);
  for (const site of source.inOrder?.(touched) ?? touched) {
    const first = site * each;
    const report = source.walk(site, (inSite, values) => {
      const cell = first + inSite;
      const place = cell - from;
      if (values?.everyCell) {
        const taken = { from: Math.max(0, from - first), to: Math.min(each, to - first) };
        own.putColumns(first - from, values.everyCell, taken, computed);
        return;
      }
      if (cell < from || cell >= to || !values || !accept(place, values)) return;
      computed[place] = 1;
      own.put(place, values);
      if (values.groups) for (const [g, group] of values.groups.entries()) ofGroups[g].put(place, group);
      for (const caution of values.cautions ?? [])
        if (caution && !cautions.get(caution)?.push(cell)) cautions.set(caution, [cell]);
    });
    if (first >= from) reports.set(site, report);
  }
  const sites = [...reports].sort(([a], [b]) => a - b).map(([, report]) => report);
  const raised = [...cautions];
  if (source.inOrder) {
    for (const [, cells] of raised) cells.sort((a, b) => a - b);
    raised.sort(([, a], [, b]) => a[0] - b[0]);
  }
  const sheets = [own, ...ofGroups].map(({ values }) => values);
  return { sheets, cautions: raised, sites, numbers: { computed } };
}

export function joinedParts(parts: readonly Part[]): Part {
  const [first] = parts;
  if (parts.length === 1) return first;
  const column = (sheet: number, index: number): Column | null => {
    const pieces = parts.map(({ sheets }) => sheets[sheet][index]);
    if (!pieces.some(Boolean)) return null;
    if (pieces.every((piece) => piece instanceof Float64Array)) return concatenated(pieces);
    return pieces.flatMap((piece, i) => (piece ? listOf(piece) : Array(parts[i].numbers.computed.length).fill(null)));
  };
  const cautions = new Map<string, [Caution, number[]]>();
  for (const [caution, cells] of parts.flatMap((part) => part.cautions)) {
    const key = caution.code + caution.message;
    cautions.set(key, [caution, cautions.get(key)?.[1].concat(cells) ?? cells]);
  }
  const numbers = Object.keys(first.numbers).map((name) => [
    name,
    concatenated(parts.map((part) => part.numbers[name])),
  ]);
  return {
    sheets: first.sheets.map((columns, sheet) => columns.map((_, index) => column(sheet, index))),
    cautions: [...cautions.values()],
    sites: parts.flatMap(({ sites }) => sites),
    numbers: Object.fromEntries(numbers),
    maxima: first.maxima?.map((own, draw) =>
      parts.reduce((most, { maxima }) => Math.max(most, maxima?.[draw] ?? own), own),
    ),
  };
}
