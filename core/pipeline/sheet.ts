// Collects what a method reports for each cell, and lays it out as the answer's columns.
import type { z } from "zod";
import type { Warning } from "../errors.ts";
import { zeros } from "../numerics/pool.ts";
import { place } from "../report/place.ts";
import { listed } from "../suggestions.ts";
import type { Axes } from "./cell-map.ts";
import type { Range } from "./division.ts";
import { regionOf } from "./regions.ts";

/** A warning that a method raises cell by cell. The answer has it once, with the cells where it was raised. */
export interface Caution extends Warning {
  /** Raise it only for cells that come out significant. */
  ifSignificant?: boolean;
  /** Raise it only if more than this share of the cells have it: for a diagnostic that chance trips now and then. */
  leastShare?: number;
}

export type Cautions = readonly (Caution | false | undefined)[];
type Values = Readonly<Record<string, unknown>>;

const PLACES_LISTED = 8;

function finite(value: unknown): unknown {
  // Adding 0 turns −0 into 0, which JSON cannot tell apart.
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : null;
  if (typeof value !== "object" || value === null) return value;
  return Array.isArray(value)
    ? value.map(finite)
    : Object.fromEntries(Object.entries(value).map(([name, item]) => [name, finite(item)]));
}

/** A column of numbers is flat, with NaN for null. Stored as JSON it comes back as a list, with nulls. */
export type Column = Float64Array | unknown[];

function withNulls(column: Float64Array, from: number, to: number): (number | null)[] {
  const list = new Array<number | null>(to - from).fill(null);
  for (let i = from; i < to; i++) if (!Number.isNaN(column[i])) list[i - from] = column[i];
  return list;
}

export function listOf(column: Column, from = 0, to = column.length): unknown[] {
  if (Array.isArray(column)) return column.slice(from, to);
  // A list that has only ever held numbers keeps them unboxed, so one with a null is made apart.
  const numbers = new Array<number>(to - from);
  for (let i = from; i < to; i++) {
    if (Number.isNaN(column[i])) return withNulls(column, from, to);
    numbers[i - from] = column[i];
  }
  return numbers;
}

function inLists(values: Column, size: number): unknown[][] {
  return Array.from({ length: values.length / size }, (_, i) => listOf(values, i * size, (i + 1) * size));
}

/** One value a cell as [frequency] or [frequency][time], after [site] if there is a montage. */
export function shaped<Value>(values: Value[] | Float64Array, axes: Axes): Value[] | Value[][] {
  const { times, rows, columns, montage } = axes;
  const byRow = times ? inLists(values, columns) : values;
  return (montage ? inLists(byRow, rows) : listOf(byRow)) as Value[];
}

export function cellsWarning({ code, message }: Warning, cells: readonly number[], axes: Axes): Warning {
  if (axes.cells === 1) return { code, message };
  const places = cells.slice(0, PLACES_LISTED).map((cell) => place(regionOf([cell], axes)));
  const where =
    cells.length === axes.cells
      ? "every cell"
      : `${cells.length} of ${axes.cells} cells (${listed(places)}${cells.length > places.length ? ", …" : ""})`;
  return { code, message: `${message} This applies to ${where}.` };
}

export const isOptional = (column: z.core.$ZodType): boolean => column._zod.def.type === "optional";

const isNumeric = (column: z.core.$ZodType): boolean =>
  isOptional(column) ? isNumeric((column as z.ZodOptional).unwrap()) : column._zod.def.type === "number";

/** An optional column is null until some cell has a value for it. */
export type SheetValues = (Column | null)[];

/** Gives columns of NaN for a method to fill, as its `everyCell`. Each site is given the same ones, blank again. */
export function blankColumns<const Name extends string>(...names: Name[]): (axes: Axes) => Record<Name, Float64Array> {
  type Made = { all: Float64Array; columns: Record<Name, Float64Array> };
  const made = new WeakMap<Axes, Made>();
  const make = (axes: Axes): Made => {
    const all = zeros(names.length * axes.cells);
    const each = names.map((name, i) => [name, all.subarray(i * axes.cells, (i + 1) * axes.cells)]);
    const own = { all, columns: Object.fromEntries(each) };
    made.set(axes, own);
    return own;
  };
  return (axes) => {
    const { all, columns } = made.get(axes) ?? make(axes);
    all.fill(Number.NaN);
    return columns;
  };
}

export class Sheet {
  readonly values: SheetValues;
  private readonly shape: z.ZodRawShape;
  private readonly names: string[];
  private readonly cells: number;
  private readonly affordColumn: (() => void) | undefined;

  constructor(shape: z.ZodRawShape, cells: number, values?: SheetValues, affordColumn?: () => void) {
    this.affordColumn = affordColumn;
    this.cells = cells;
    this.shape = shape;
    this.names = Object.keys(shape);
    this.values = values ?? this.names.map((name) => (isOptional(shape[name]) ? null : this.emptyColumn(name)));
  }

  private emptyColumn(name: string): Column {
    return isNumeric(this.shape[name]) ? zeros(this.cells).fill(Number.NaN) : Array(this.cells).fill(null);
  }

  private addColumn(index: number): Column {
    this.affordColumn?.();
    this.values[index] = this.emptyColumn(this.names[index]);
    return this.values[index];
  }

  /** These cells of flat columns, `shift` places on. It marks as `computed` those that have a value in the first. */
  putColumns(
    shift: number,
    columns: Partial<Record<string, Float64Array>>,
    { from, to }: Range,
    computed: Float64Array,
  ): void {
    for (let i = 0; i < this.names.length; i++) {
      const values = columns[this.names[i]];
      if (!values) continue;
      const column = (this.values[i] ?? this.addColumn(i)) as Float64Array;
      for (let cell = from; cell < to; cell++)
        column[cell + shift] = Number.isFinite(values[cell]) ? values[cell] + 0 : Number.NaN;
      if (i === 0) for (let cell = from; cell < to; cell++) computed[cell + shift] = +!Number.isNaN(values[cell]);
    }
  }

  put(cell: number, values: Values): void {
    for (let i = 0; i < this.names.length; i++) {
      const value = values[this.names[i]];
      if (value === undefined) continue;
      const column = this.values[i] ?? this.addColumn(i);
      if (Array.isArray(column)) column[cell] = finite(value);
      else column[cell] = Number.isFinite(value) ? (value as number) + 0 : Number.NaN;
    }
  }

  /** The values of one cell. */
  at(cell: number): Values {
    const values: Record<string, unknown> = {};
    for (let i = 0; i < this.names.length; i++) {
      const value = this.values[i]?.[cell];
      values[this.names[i]] = Number.isNaN(value) ? undefined : (value ?? undefined);
    }
    return values;
  }

  columns(axes: Axes): Record<string, unknown> {
    return Object.fromEntries(
      this.values.flatMap((values, i) => (values ? [[this.names[i], shaped(values, axes)]] : [])),
    );
  }
}
