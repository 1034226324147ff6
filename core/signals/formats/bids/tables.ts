import type { Budget } from "../../../budget.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource } from "../../recording.ts";
import { OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import { filledWidth, splitterFor } from "../text/cells.ts";
import { findEncoding } from "../text/encoding.ts";
import { forEachLine } from "../text/lines.ts";
import { parseNumber } from "../text/numbers.ts";

/** One row of a BIDS table. Columns are named in lower case, and a cell that is empty or `n/a` is undefined. */
export interface TsvRow {
  text(column: string): string | undefined;
  number(column: string): number | undefined;
}

async function readLines(file: ByteSource, budget: Budget, visit: (text: string, line: number) => undefined) {
  budget.spend({ bytes: 4 * file.size, operations: 100 * file.size }, SMALLER_FILE);
  await forEachLine({ file, encoding: await findEncoding(file, undefined, budget) }, visit, budget);
}

export async function readTsv(file: ByteSource, required: readonly string[], budget: Budget): Promise<TsvRow[]> {
  const split = splitterFor("\t");
  const rows: TsvRow[] = [];
  let columns: string[] = [];
  await readLines(file, budget, (content, line) => {
    if (content.trim() === "") return;
    const cells = split(content) ?? content.split("\t");
    if (columns.length === 0) {
      columns = cells.map((name) => name.toLowerCase());
      return;
    }
    if (filledWidth(cells) > columns.length || cells.length <= Math.max(...required.map((c) => columns.indexOf(c)))) {
      const fault = `has ${cells.length} cells on line ${line}, where the table has ${columns.length} columns. Mend that line; a missing value is n/a.`;
      throw unreadable(file, fault);
    }
    budget.spend({ bytes: 3 * OBJECT_BYTES + 32 * cells.length }, SMALLER_FILE);
    const text = (column: string): string | undefined => {
      const cell = cells[columns.indexOf(column)];
      return cell && cell.toLowerCase() !== "n/a" ? cell.normalize() : undefined;
    };
    const number = (column: string): number | undefined => {
      const value = parseNumber(text(column) ?? "", { mark: ".", grouped: false });
      if (value !== undefined) return Number.isFinite(value) ? value : undefined;
      const fault = `has ${quoted(text(column) ?? "")} on line ${line}, in ${quoted(column)}. Write a number with a decimal point, or n/a.`;
      throw unreadable(file, fault);
    };
    rows.push({ text, number });
  });
  const missing = required.find((column) => !columns.includes(column));
  if (!missing) return rows;
  throw unreadable(file, `has no column ${quoted(missing)}. Head its columns as BIDS does, with tabs between them.`);
}

export async function readJson(file: ByteSource, budget: Budget): Promise<Record<string, unknown>> {
  budget.spend({ bytes: 20 * file.size }, SMALLER_FILE);
  const lines: string[] = [];
  await readLines(file, budget, (text) => void lines.push(text));
  try {
    return { ...JSON.parse(lines.join("\n")) };
  } catch {
    throw unreadable(file, "is not valid JSON. Mend it; the BIDS validator shows where.");
  }
}
