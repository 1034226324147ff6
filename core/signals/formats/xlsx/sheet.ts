// A sheet as tab-separated text, so that the one table reader serves both. Line n of the text is row n of the sheet.
import type { Budget } from "../../../budget.ts";
import type { ByteSource } from "../../recording.ts";
import { damaged } from "../faults.ts";
import type { DecimalMark } from "../text/numbers.ts";
import { walkXml } from "../xml.ts";
import { isStringText, type Workbook } from "./workbook.ts";

export interface SheetText {
  pieces: Uint8Array[];
  /** How many of its cells hold numbers. */
  numbers: number;
  /** How many empty columns lie to the left of everything. */
  margin: number;
}

const [MOST_ROWS, MOST_COLUMNS] = [2 ** 20, 2 ** 14];
const PIECE_CHARACTERS = 2 ** 16;
const NEWLINE = 10;
const DAY_SECONDS = 86400;
const ADVICE = "Save the sheet as CSV, which is read as a stream.";

/** `AB12` is in column 27, from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = 26 * column + (reference.charCodeAt(i) & 31);
  return column - 1;
}

/** Times are stored as days. Read as they stand, their steps would pass for seconds and give a rate 86,400 times too high. */
function clockText(days: number, epochDay: number): string {
  const microseconds = Math.round((days - Math.floor(days)) * DAY_SECONDS * 1e6);
  const date = new Date(1000 * ((Math.floor(days) + epochDay) * DAY_SECONDS + Math.floor(microseconds / 1e6)));
  if (Number.isNaN(date.getTime())) return "#NUM!";
  return `${date.toISOString().slice(0, -5)}.${String(microseconds % 1e6).padStart(6, "0")}`;
}

function textCell(text: string): string {
  const line = text.replace(/_x000[9AD]_|[\t\r\n]+/gi, " ");
  return line.includes('"') ? `"${line.replaceAll('"', '""')}"` : line;
}

/** The whole text, without the tabs of its margin. Each piece is whole lines. */
export function textOf({ pieces, margin }: SheetText): Uint8Array {
  const text = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let length = 0;
  for (const piece of pieces) {
    for (let [start, end] = [0, 0]; start < piece.length; start = end) {
      end = piece.indexOf(NEWLINE, start) + 1;
      text.set(piece.subarray(start + margin, end), length);
      length += end - start - margin;
    }
  }
  return text.subarray(0, length);
}

export async function readSheet(
  xml: ByteSource,
  { strings, isTimeStyle, epochDay }: Workbook,
  mark: DecimalMark,
  budget: Budget,
): Promise<SheetText> {
  const sheet: SheetText = { pieces: [], numbers: 0, margin: MOST_COLUMNS };
  const encoder = new TextEncoder();
  let [pending, linesWritten, row, widest] = ["", 0, 0, 0];
  let cells: string[] = [];
  let cell = { column: -1, type: "n", style: 0, value: "", isFormula: false };
  const flush = (): void => {
    // Held as pieces, and then once more as a whole.
    budget.spend({ bytes: 2 * pending.length }, ADVICE);
    sheet.pieces.push(encoder.encode(pending));
    pending = "";
  };
  const write = (text: string): void => {
    pending += text;
    if (pending.length > PIECE_CHARACTERS) flush();
  };

  const contents = (): string => {
    const { type, style, value, isFormula } = cell;
    // A formula that no spreadsheet has worked out is not a missing sample.
    if (value === "") return isFormula && type === "n" ? "#FORMULA!" : "";
    if (type === "s") {
      if (strings[Number(value)] === undefined) throw damaged(xml, `the text of a cell in row ${row} is missing`);
      return textCell(strings[Number(value)]);
    }
    if (type !== "n" && type !== "b") return textCell(value);
    sheet.numbers++;
    return isTimeStyle[style] ? clockText(Number(value), epochDay) : textCell(value.trim().replace(".", mark));
  };
  const endRow = (): void => {
    if (cells.length === 0) return;
    if (row <= linesWritten) throw damaged(xml, `its rows are out of order after row ${row}`);
    widest = Math.max(widest, cells.length);
    // A sheet leaves out its empty cells and rows. A table that is saved as CSV keeps them.
    for (let line = linesWritten + 1; line < row; line++) write(`${"\t".repeat(widest - 1)}\n`);
    write(`${cells.join("\t")}${"\t".repeat(widest - cells.length)}\n`);
    [linesWritten, cells] = [row, []];
  };

  await walkXml(
    xml,
    {
      open(name, { r, t = "n", s = "0" }) {
        if (name === "row") {
          const number = r === undefined ? row + 1 : Number(r);
          if (!(number > row && number <= MOST_ROWS)) throw damaged(xml, `its rows are out of order after row ${row}`);
          [row, cell.column] = [number, -1];
        } else if (name === "c") {
          const column = r === undefined ? cell.column + 1 : columnOf(r);
          if (!(column > cell.column && column < MOST_COLUMNS))
            throw damaged(xml, `the cells of row ${row} are out of order`);
          cell = { column, type: t, style: Number(s), value: "", isFormula: false };
        } else if (name === "f") cell.isFormula = true;
      },
      close(name, text, path) {
        if (name === "v" || isStringText(name, path)) cell.value += text;
        else if (name === "row") endRow();
        else if (name === "c") {
          const shown = contents();
          if (shown === "") return;
          cells[cell.column] = shown;
          sheet.margin = Math.min(sheet.margin, cell.column);
        }
      },
    },
    budget,
  );
  flush();
  return sheet;
}
