// What a vendor's dialect tells the one table reader, and the few steps that dialects share.
import type { Budget } from "../../../../budget.ts";
import type { Warning } from "../../../../errors.ts";
import type { Channel, ReadOptions, RecordingEvent } from "../../../recording.ts";
import { BLANKS, splitterFor } from "../cells.ts";
import { findDelimiter, type Line } from "../delimiter.ts";
import type { Layout } from "../layout.ts";
import type { TextFile } from "../lines.ts";

/** A file about to be opened, with its first lines that are not blank. */
export interface Opening extends TextFile {
  head: Line[];
  options: ReadOptions;
  budget: Budget;
}

export interface ExportedColumn extends Pick<Channel, "name" | "aliases"> {
  /** Its place in a row, from 0. */
  index: number;
  unit?: string;
  kind?: Channel["kind"];
  sampleRate?: number;
  /** The column of its time stamps, in seconds unless `clockUnit` says otherwise. */
  clock?: number;
  /** How many samples the header promises. */
  samples?: number;
  /** Why it cannot be read: continues a sentence that starts with the file's name. */
  fault?: string;
}

export interface ExportedTable
  extends Pick<Layout, "delimiter" | "width" | "firstDataLine" | "lastDataLine" | "ragged" | "dataIn"> {
  columns: ExportedColumn[];
  clockUnit?: string;
  /** A column that counts samples, and so shows lost ones. */
  counter?: number;
  /** Stamps made as samples reach the computer. They only show which of these rates the device had. */
  arrivals?: { column: number; rates: readonly number[] };
  /** The lines on which the recording starts again after a pause. */
  breakLines?: number[];
  /** Events that are written on the line of their sample. */
  comments?: { label: string; line: number }[];
  /** Events that are listed in columns of their own, beside the samples. */
  eventColumns?: { label: number; seconds: number };
  events?: RecordingEvent[];
  warnings?: Warning[];
}

/** The tables of a file in this dialect; undefined for any other file. */
export type Dialect = (opening: Opening) => ExportedTable[] | undefined | Promise<ExportedTable[] | undefined>;

/** A line without the quotes and empty cells that a spreadsheet puts round it. */
export function bare(text: string): string {
  let [from, to] = [0, text.length];
  while (from < to && /[\s",;|]/.test(text[from])) from++;
  while (to > from && /[\s",;|]/.test(text[to - 1])) to--;
  return text.slice(from, to);
}

/** A number in a header, with either decimal mark; undefined unless it is one that a rate or a count could be. */
export function positive(text: string | undefined): number | undefined {
  const value = Number(text?.replace(",", "."));
  return value > 1e-9 && value < 1e12 ? value : undefined;
}

/** The rate with this interval, without the last bits that division leaves. */
export const rateOfInterval = (seconds: number): number => Number((1 / seconds).toPrecision(12));

/** The delimiter in a row of names, unless the request gives one, and how to split rows by it. */
export function delimitedLike(
  { text }: Line,
  { file, head, options }: Opening,
): { delimiter: string; cellsOf(line: Line | undefined): string[] } {
  const unquoted = text.replace(/"[^"]*"/g, "");
  const count = (mark: string): number => unquoted.split(mark).length - 1;
  // A name may hold a decimal comma, or now and then a semicolon.
  const found = ["\t", ";", "|", ","].find((mark) => count(mark) > count(",") / 3) ?? BLANKS;
  const delimiter = options.delimiter === undefined ? found : findDelimiter(file, head, options);
  const split = splitterFor(delimiter);
  return { delimiter, cellsOf: (line) => (line && split(line.text)) ?? [] };
}

/** A heading that spans several columns is written over the first. */
export function spanning(cells: readonly string[], width: number): string[] {
  let heading = "";
  return Array.from({ length: width }, (_, index) => {
    heading = cells[index] || heading;
    return heading;
  });
}
