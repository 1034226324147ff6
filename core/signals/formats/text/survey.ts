import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { quoted } from "../../../suggestions.ts";
import { OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import { filledWidth } from "./cells.ts";
import type { Layout } from "./layout.ts";
import { FORMS, type Form, formOf } from "./numbers.ts";
import { forEachRow } from "./rows.ts";

/** How many cells are written in each form. */
export type Tally = Record<Form, number>;

/** Rows with nothing in them, between the header and the last row of data. */
export interface EmptyRows {
  count: number;
  firstLine: number;
}

export interface SeenRow {
  cells: string[];
  line: number;
}

/** What one pass over a table finds. It keeps only some cells of the rows at each end. */
export interface Survey {
  rows: number;
  lastLine: number;
  /** The first rows and the last, each from the outermost. */
  top: SeenRow[];
  bottom: SeenRow[];
  /** One for each column, or a single one for them all. */
  tallies: Tally[];
  /** Lines with no delimiter. */
  blank: EmptyRows;
  /** Rows of empty cells. */
  hollow: EmptyRows;
  /** Whether every row is followed by a blank line. */
  doubleSpaced: boolean;
  warnings: Warning[];
}

export function numbersIn(tally: Tally): number {
  return FORMS.reduce((sum, form) => sum + tally[form], 0) - tally.missing - tally.text;
}

const SEEN = { rows: 72, cells: 32 };

export const isHollow = (text: string): boolean => /[^ ]/.test(text);

export async function surveyTable(layout: Layout, byColumn: boolean, budget: Budget): Promise<Survey> {
  const { file, width } = layout;
  budget.spend({ bytes: byColumn ? 3 * OBJECT_BYTES * width : 0, operations: 10 * file.size }, SMALLER_FILE);
  const tallies = Array.from(
    { length: byColumn ? width : 1 },
    () => Object.fromEntries(FORMS.map((form) => [form, 0])) as Tally,
  );
  const [blank, hollow] = [0, 0].map((): EmptyRows => ({ count: 0, firstLine: 0 }));
  const survey: Survey = {
    rows: 0,
    lastLine: 0,
    top: [],
    bottom: [],
    tallies,
    blank,
    hollow,
    doubleSpaced: true,
    warnings: [],
  };
  const pending = { blank: 0, hollow: 0 };
  let shortest = { cells: width, line: 0 };
  // A row that would be left out if it were the last waits for the next.
  let held: SeenRow | undefined;
  const latest: SeenRow[] = [];
  let cellsBefore = width;

  const misfit = (cells: number, line: number): Error =>
    unreadable(
      file,
      `has ${cells} cells on line ${line}, where the table has ${width} columns. Mend that line; a missing value is an empty cell.`,
    );
  const take = (cells: string[], line: number): void => {
    if (cells.length > width && filledWidth(cells) > width) throw misfit(filledWidth(cells), line);
    if (cells.length < shortest.cells) shortest = { cells: cells.length, line };
    for (let i = Math.min(width, cells.length) - 1; i >= 0; i--) tallies[byColumn ? i : 0][formOf(cells[i])]++;
    const seen = { cells: cells.length > SEEN.cells ? cells.slice(0, SEEN.cells) : cells, line };
    if (survey.rows < SEEN.rows) survey.top.push(seen);
    latest[survey.rows % SEEN.rows] = seen;
    cellsBefore = cells.length;
    if (survey.rows++ > 0 && pending.blank !== 1) survey.doubleSpaced = false;
    survey.lastLine = line;
    blank.count += pending.blank;
    hollow.count += pending.hollow;
    pending.blank = pending.hollow = 0;
  };
  /** Some programs leave off the empty cells at the end of a row, which is harmless where most are empty. */
  const lacksValues = (cells: number): boolean =>
    cells < width &&
    (!byColumn || tallies.slice(cells).some((tally) => 2 * (numbersIn(tally) + tally.text) > survey.rows));

  await forEachRow(layout, undefined, budget, (cells, line, text) => {
    if (!cells) {
      const kind = isHollow(text) ? "hollow" : "blank";
      pending[kind]++;
      survey[kind].firstLine ||= line;
      return;
    }
    if (held) take(held.cells, held.line);
    held = cells.length < width ? { cells, line } : undefined;
    if (!held) take(cells, line);
  });

  if (held && lacksValues(held.cells.length) && !(layout.ragged && held.cells.length >= cellsBefore)) {
    const message = `The last row of ${quoted(file.name)}, on line ${held.line}, is incomplete and is left out. Check that the file is whole.`;
    survey.warnings.push({ code: "truncated-file", message });
  } else if (held) take(held.cells, held.line);
  if (!layout.ragged && lacksValues(shortest.cells)) throw misfit(shortest.cells, shortest.line);
  if (survey.rows === 0) throw unreadable(file, "has a header and no rows of data. Send the whole table.");
  survey.doubleSpaced &&= survey.rows > 2;
  survey.bottom = latest.sort((a, b) => b.line - a.line);
  return survey;
}
