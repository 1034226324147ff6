import type { Budget } from "../../../budget.ts";
import { SMALLER_FILE, unreadable } from "../faults.ts";
import { isComment, splitterFor } from "./cells.ts";
import type { Layout } from "./layout.ts";
import { forEachLine } from "./lines.ts";

const MOST_LINES_IN_A_CELL = 20;

/** Passes the first `most` cells of each row of data, or null for a row with nothing in it, and the line it starts on. */
export async function forEachRow(
  layout: Layout,
  most: number | undefined,
  budget: Budget,
  visit: (cells: string[] | null, line: number, text: string) => void,
): Promise<void> {
  const { file, delimiter, firstDataLine, lastDataLine = Infinity, dataIn } = layout;
  budget.spend({ operations: 10 * file.size }, SMALLER_FILE);
  const split = splitterFor(delimiter);
  let [open, startLine] = ["", 0];
  const unclosed = (): Error =>
    unreadable(file, `has a quotation mark on line ${startLine} that is never closed. Close or remove it.`);
  await forEachLine(layout, (whole, line) => {
    if (line > lastDataLine && !open) return true;
    // Short lines cost more than their bytes say.
    if (line % 4096 === 0) budget.spend({ operations: 4096 * 150 }, SMALLER_FILE);
    const text = dataIn ? dataIn(whole) : whole;
    if (line < firstDataLine || text === undefined || (!open && isComment(text))) return;
    if (!open) startLine = line;
    const row = open + text;
    const cells = split(row, most);
    open = cells ? "" : `${row} `;
    if (cells) visit(/[^\s,;|"]/.test(row) ? cells : null, startLine, row);
    else if (line - startLine >= MOST_LINES_IN_A_CELL) throw unclosed();
  });
  if (open) throw unclosed();
}
