// A small table of text with a name at the head of each column, such as a list of participants.
import type { Budget } from "../../../budget.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource } from "../../recording.ts";
import { OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import { filledWidth, splitterFor } from "./cells.ts";
import { findEncoding } from "./encoding.ts";
import { forEachLine } from "./lines.ts";
import { parseNumber } from "./numbers.ts";

export interface NamedTable {
  name: string;
  columns: string[];
  rows: { line: number; cells: string[] }[];
  /** NaN for a cell that marks a missing value, and nothing for other text. */
  number(cell: string): number | undefined;
}

/** Tabs, semicolons or commas part the columns: the first of them that the header has. With `isHeadOnly` it has no rows. */
export async function readNamedTable(file: ByteSource, budget: Budget, isHeadOnly = false): Promise<NamedTable> {
  if (!isHeadOnly) budget.spend({ bytes: 2 * file.size, operations: 100 * file.size }, SMALLER_FILE);
  const rows: NamedTable["rows"] = [];
  let [columns, delimiter, split] = [[] as string[], ",", splitterFor(",")];
  const visit = (text: string, line: number): boolean => {
    if (!/[^\s,;]/.test(text)) return false;
    if (columns.length === 0) {
      delimiter = ["\t", ";"].find((mark) => text.includes(mark)) ?? ",";
      split = splitterFor(delimiter);
    }
    const cells = (split(text) ?? text.split(delimiter)).map((cell) => cell.normalize());
    if (columns.length === 0) {
      columns = cells;
      return isHeadOnly;
    }
    // A short row would shift its later cells unseen.
    if (filledWidth(cells) > columns.length || cells.length < filledWidth(columns))
      throw unreadable(
        file,
        `has ${cells.length} cells on line ${line}, under ${columns.length} names. Mend that line; a missing value is n/a.`,
      );
    budget.spend({ bytes: 2 * OBJECT_BYTES + 32 * cells.length }, SMALLER_FILE);
    rows.push({ line, cells });
    return false;
  };
  await forEachLine({ file, encoding: await findEncoding(file, undefined, budget) }, visit, budget);
  const again = columns.find((name, i) => name !== "" && columns.indexOf(name) < i);
  if (again && !isHeadOnly) throw unreadable(file, `has two columns named ${quoted(again)}. Rename one.`);
  const number = (cell: string): number | undefined =>
    parseNumber(cell, { mark: delimiter !== "," && cell.includes(",") ? "," : ".", grouped: false });
  return { name: file.name, columns, rows, number };
}
