export type DecimalMark = "." | ",";

/**
 * How a cell is written. `point` and `comma` show the decimal mark; in `1.234` and `1,234` the mark may instead
 * group thousands; `1,234.5` and `1.234,5` show both.
 */
export const FORMS = [
  "missing",
  "text",
  "integer",
  "point",
  "comma",
  "pointOrGroup",
  "commaOrGroup",
  "groupedPoint",
  "groupedComma",
] as const;
export type Form = (typeof FORMS)[number];

const MISSING = /^(?:|[+-]?nan|na|n\/a|#n\/a|#nv|<na>|null|[+-]?inf(?:inity)?|\.)$/i;
const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const WITH_COMMA = /^[+-]?\d*,\d+(?:[eE][+-]?\d+)?$/;
const ONE_GROUP = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED_POINT = /^[+-]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?$/;
const GROUPED_COMMA = /^[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/;
const GROUPED_BY_SPACE = /^[+-]?[1-9]\d{0,2}(?:[ \u00a0\u202f\u2009'’]\d{3})+(?:[.,]\d+)?$/;
const LONGEST_NUMBER = 400;

/** Undoes typesetting: a true minus sign, brackets for a minus, and spaces or apostrophes between thousands. */
function untypeset(cell: string): string {
  const signed = cell.replace(/^[−–]/, "-").replace(/^\(([\d.,][^()]*)\)$/, "-$1");
  return GROUPED_BY_SPACE.test(signed) ? signed.replace(/[^\d.,+-]/g, "") : signed;
}

export function formOf(cell: string): Form {
  if (cell.length > LONGEST_NUMBER) return "text";
  if (PLAIN.test(cell)) {
    const point = cell.indexOf(".");
    if (point < 0) return "integer";
    return point === cell.length - 4 && ONE_GROUP.test(cell) ? "pointOrGroup" : "point";
  }
  if (WITH_COMMA.test(cell)) return ONE_GROUP.test(cell) ? "commaOrGroup" : "comma";
  if (MISSING.test(cell)) return "missing";
  if (GROUPED_POINT.test(cell)) return "groupedPoint";
  if (GROUPED_COMMA.test(cell)) return "groupedComma";
  const plain = untypeset(cell);
  return plain === cell ? "text" : formOf(plain);
}

export function isNumber(cell: string): boolean {
  const form = formOf(cell);
  return form !== "text" && form !== "missing";
}

export interface Notation {
  mark: DecimalMark;
  /** Whether the other mark may group thousands. */
  grouped: boolean;
}

/** NaN for a missing value; undefined for a cell that is not a number in this notation. */
export function parseNumber(cell: string, { mark, grouped }: Notation): number | undefined {
  if (mark === "." && PLAIN.test(cell)) return Number(cell);
  const form = formOf(cell);
  if (form === "missing") return Number.NaN;
  if (form === "text") return undefined;
  let plain = untypeset(cell);
  const other = mark === "." ? "," : ".";
  if (plain.includes(other)) {
    if (!grouped || !(mark === "." ? GROUPED_POINT : GROUPED_COMMA).test(plain)) return undefined;
    plain = plain.replaceAll(other, "");
  }
  const value = Number(plain.replace(",", "."));
  return Number.isNaN(value) ? undefined : value;
}
