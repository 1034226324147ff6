import type { ByteSource, ReadOptions } from "../../recording.ts";
import { unreadable } from "../faults.ts";
import {
  BLANKS,
  filledWidth,
  isComment,
  NO_DELIMITER,
  type Splitter,
  splitterFor,
  withoutCommentMark,
} from "./cells.ts";
import { bodyOf, findDelimiter, type Line } from "./delimiter.ts";
import type { TextFile } from "./lines.ts";
import { formOf, isNumber } from "./numbers.ts";

/** How a table is laid out, judged from its first lines. */
export interface Layout extends TextFile {
  delimiter: string;
  width: number;
  /** The cells of a usual row, without the empty ones at its end. */
  filled: number;
  /** Absent when the table has no header. */
  names?: string[];
  units?: string[];
  firstDataLine: number;
  lastDataLine?: number;
  /** Whether columns end on different rows, as those at different rates do. */
  ragged?: boolean;
  /** The part of a line that is data, where a dialect writes more on it; undefined for a line that is no row. */
  dataIn?(text: string): string | undefined;
  /** The lines above the data. They may name a patient: never quote them. */
  preamble: string[];
}

interface Row {
  cells: string[];
  line: number;
  comment: boolean;
}

/** What the rows of data look like. */
interface Shape {
  width: number;
  filled: number;
  numeric: boolean[];
  wholeNumbers: boolean;
  /** Whether the first column could be R's row names, which get no cell in the header. */
  rowNames: boolean;
}

const UNIT =
  /^(?:|-|[[(].*[\])]|[fpnuµμmck]?(?:v|s|a|t|n|m|g|hz|pa|nm|ohms?|sec)(?:[/*·^²].{0,6})?|(?:micro|milli)?(?:volts?|seconds?)|min|deg(?:rees)?|rad|°c?|%|a\.?u\.?|counts?|samples?|units?|db|bpm|mmhg|n\/a|none|code)$/i;

function shapeOf(rows: readonly string[][]): Shape {
  const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];
  const width = median(rows.map((row) => row.length));
  const balance = new Int32Array(width);
  let wholeNumbers = true;
  for (const row of rows) {
    for (const [column, form] of row.slice(0, width).map(formOf).entries()) {
      if (form !== "missing") balance[column] += form === "text" ? -1 : 1;
      wholeNumbers &&= ["integer", "missing", "text"].includes(form);
    }
  }
  const numeric = Array.from(balance, (votes) => votes > 0);
  const rowNames =
    !numeric[0] || (rows.length > 1 && rows.every((row, i) => Number(row[0]) === Number(rows[0][0]) + i));
  return { width, filled: median(rows.map(filledWidth)), numeric, wholeNumbers, rowNames };
}

function isData({ cells, comment }: Row, { filled, numeric }: Shape): boolean {
  if (comment || cells.length < filled) return false;
  const values = cells.filter((cell, column) => numeric[column] && cell !== "");
  return values.length > 0 && values.every((cell) => formOf(cell) !== "text");
}

/** The unit in a name such as `Fz (µV)`. */
export function unitInName(name: string): string | undefined {
  const bracketed = /[[(]([^[(]{1,12})[\])]$/.exec(name)?.[1];
  return bracketed && UNIT.test(bracketed) ? bracketed : undefined;
}

/** A fraction with something stuck to it, or a spreadsheet's error: a faulty value rather than a name. */
const isSpoiltNumber = (cell: string): boolean => /\p{N}[.,．]\p{N}|^#[A-Z/0]+[!?]$/u.test(cell);
const isUnits = ({ cells }: Row): boolean => cells.every((cell) => cell.length < 40 && UNIT.test(cell));
const isWords = ({ cells }: Row): boolean => !cells.some(isNumber) && !cells.every(isSpoiltNumber);

/** A title has too few cells, even when a spreadsheet has padded it with empty ones. */
function couldBeHeader({ cells, comment }: Row, shape: Shape, delimiter: string): boolean {
  const named = cells.filter((cell, column) => cell !== "" || column === 0).length;
  if (2 * named <= shape.filled) return false;
  if (comment)
    return (
      cells.length === shape.width && !cells.some((cell) => /[=:]/.test(cell) || (shape.width === 1 && /\s/.test(cell)))
    );
  if (shape.rowNames && cells.length === shape.width - 1 && cells.length > 1) return true;
  return delimiter === BLANKS || delimiter === NO_DELIMITER
    ? cells.length === shape.width
    : cells.length >= shape.filled;
}

function headerOrData(file: ByteSource, { line }: Row): Error {
  const fault = `has a row on line ${line} that may be either names or samples. Mend it if it is faulty, or set read.header to true or false.`;
  return unreadable(file, fault, "header");
}

/** Columns may be headed 0, 1, 2, as pandas does, after an empty cell when it writes its index; or 1, 2, 3. */
function isNumberedHeader(file: ByteSource, row: Row, shape: Shape): boolean {
  const numbers = row.cells.filter((cell, column) => shape.numeric[column] && cell !== "");
  if (![0, 1].some((from) => numbers.every((cell, i) => cell === String(from + i)))) return false;
  if (row.cells[0] === "" && numbers[0] === "0" && shape.rowNames) return true;
  if (shape.wholeNumbers || numbers.length < 2) return false;
  if (numbers.length === 2) throw headerOrData(file, row);
  return true;
}

/** The header and the units row, among the rows above the first that is plainly data. */
function findHeader(
  file: ByteSource,
  above: Row[],
  first: Row,
  shape: Shape,
  delimiter: string,
  asked?: boolean,
): Row[] {
  const candidates = above.filter((row) => couldBeHeader(row, shape, delimiter));
  const bare = candidates.filter(({ comment }) => !comment);
  const pool = bare.length > 0 ? bare : candidates.filter((row) => isWords(row) && above.slice(-2).includes(row));
  const last = pool.findLast(isWords) ?? pool.at(-1);
  if (last) {
    if (!asked && !isWords(last) && last.cells.some(isSpoiltNumber)) throw headerOrData(file, last);
    const before = pool[pool.indexOf(last) - 1];
    const after = above[above.indexOf(last) + 1];
    if (before && isUnits(last)) return [before, last];
    return after && isUnits(after) ? [last, after] : [last];
  }
  const nearest = above.at(-1);
  const names = nearest && !nearest.comment && isWords(nearest) ? filledWidth(nearest.cells) : 0;
  if (nearest && names > 1 && delimiter !== BLANKS) {
    const fault = `has ${names} names on line ${nearest.line} and ${shape.filled} cells on line ${first.line}. Give each column one name, with no delimiter inside a number, or set read.header to false.`;
    throw unreadable(file, fault, "header");
  }
  return (asked ?? isNumberedHeader(file, first, shape)) ? [first] : [];
}

function rowsOf(head: readonly Line[], split: Splitter): Row[] {
  const rows: Row[] = [];
  for (let i = 0; i < head.length; i++) {
    const comment = isComment(head[i].text);
    const text = comment ? withoutCommentMark(head[i].text) : head[i].text;
    let cells = split(text);
    // A spreadsheet's heading may have a line break inside its quotes.
    if (!cells && i + 1 < head.length) {
      cells = split(`${text} ${head[i + 1].text}`);
      if (cells) i++;
    }
    if (cells && filledWidth(cells) > 0) rows.push({ cells, line: head[i].line, comment });
  }
  return rows;
}

export function findLayout(text: TextFile, head: readonly Line[], options: ReadOptions): Layout {
  const { file } = text;
  const empty = (): Error => unreadable(file, "has no rows of numbers. Send delimited text with one sample a row.");
  const body = bodyOf(head);
  if (body.length === 0) throw empty();
  const delimiter = findDelimiter(file, head, options);
  const rows = rowsOf(head, splitterFor(delimiter));
  const sample = rows.filter(({ line, comment }) => line >= body[0].line && !comment).map(({ cells }) => cells);
  if (sample.length === 0) throw empty();
  const shape = shapeOf(sample);
  const firstIndex = rows.findIndex((row) => isData(row, shape));
  if (firstIndex < 0) throw empty();

  const [above, first] = [rows.slice(0, firstIndex), rows[firstIndex]];
  const [header, units] =
    options.header === false ? [] : findHeader(file, above, first, shape, delimiter, options.header);
  // Without a header, a faulty row of data at the top must not pass for a title.
  const isTitle = ({ cells, comment }: Row): boolean =>
    comment ||
    !cells.some(isNumber) ||
    (cells.length < shape.filled && !cells.every(isNumber)) ||
    (2 * filledWidth(cells) <= shape.filled && !isNumber(cells[0]));
  const top = above.findLastIndex(isTitle) + 1;
  const firstDataLine = header ? (units ?? header).line + 1 : rows[top].line;
  const aligned = (row?: Row): string[] | undefined =>
    row && (shape.rowNames && row.cells.length === shape.filled - 1 ? ["", ...row.cells] : row.cells);
  const names = aligned(header)?.map((name) => name.normalize());
  const width = names ? Math.max(filledWidth(names), Math.min(names.length, shape.filled)) : shape.width;
  const preamble = head.filter(({ line }) => line < firstDataLine).map((line) => line.text);
  return { ...text, delimiter, width, filled: shape.filled, names, units: aligned(units), firstDataLine, preamble };
}
