import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { quoted } from "../../../suggestions.ts";
import { FEWER_SAMPLES } from "../faults.ts";
import type { Layout } from "./layout.ts";
import type { CellReader } from "./notation.ts";
import { forEachRow } from "./rows.ts";
import { isHollow, type Survey } from "./survey.ts";

/** Spaces that look like any other, and marks that do not show, must not make a second group of one label. */
const plainLabel = (cell: string): string =>
  cell
    .normalize()
    .replace(/[\u200b\u2060\ufeff\u00ad]/g, "")
    .replace(/\p{Zs}/gu, " ")
    .trim();

/** A surveyed table with one sample a row. Its cells stay in the file until a column is asked for. */
export interface Table {
  rows: number;
  warnings: Warning[];
  /** Passes the first `most` cells of each sample's row. */
  forEachSample(
    most: number,
    budget: Budget,
    visit: (cells: string[], row: number, line: number) => void,
  ): Promise<void>;
  readNumbers(columns: readonly number[], readers: readonly CellReader[], budget: Budget): Promise<Float64Array[]>;
  readText(column: number, budget: Budget): Promise<string[]>;
}

/**
 * An empty row may be a lost sample or mere spacing. Where rows are placed by time stamps or labels it is spacing.
 * Elsewhere a row of empty cells, or a blank line in a single column, keeps its place as a missing sample.
 */
export function tableOf(layout: Layout, survey: Survey, rowsArePlaced: boolean): Table {
  const { blank, hollow, doubleSpaced, lastLine } = survey;
  const keepsBlank = !rowsArePlaced && layout.width === 1 && !doubleSpaced;
  const keepsHollow = !rowsArePlaced;
  const rows = survey.rows + (keepsBlank ? blank.count : 0) + (keepsHollow ? hollow.count : 0);

  const warnings: Warning[] = [];
  for (const [{ count, firstLine }, kept] of [
    [blank, keepsBlank],
    [hollow, keepsHollow],
  ] as const) {
    if (count === 0 || rowsArePlaced || (doubleSpaced && !kept)) continue;
    const treatment = kept
      ? "Each is read as a missing sample; delete them if they are only spacing."
      : "They are skipped; if they stand for lost samples, write NaN in their cells.";
    warnings.push({
      code: "empty-rows",
      message: `${quoted(layout.file.name)} has ${count} empty rows, the first on line ${firstLine}. ${treatment}`,
    });
  }

  const forEachSample: Table["forEachSample"] = (most, budget, visit) => {
    let row = 0;
    return forEachRow(layout, most, budget, (cells, line, text) => {
      if (line <= lastLine && (cells || (isHollow(text) ? keepsHollow : keepsBlank))) visit(cells ?? [], row++, line);
    });
  };

  return {
    rows,
    warnings,
    forEachSample,
    async readNumbers(columns, readers, budget) {
      budget.spend({ bytes: 8 * rows * columns.length, operations: 100 * rows * columns.length }, FEWER_SAMPLES);
      const values = columns.map(() => new Float64Array(rows));
      const most = columns.reduce((last, column) => Math.max(last, column), 0) + 1;
      await forEachSample(most, budget, (cells, row, line) => {
        for (let k = 0; k < columns.length; k++) values[k][row] = readers[k](cells[columns[k]] ?? "", line);
      });
      return values;
    },
    async readText(column, budget) {
      budget.spend({ bytes: 8 * rows }, FEWER_SAMPLES);
      const labels = new Array<string>(rows);
      const distinct = new Map<string, string>();
      await forEachSample(column + 1, budget, (cells, row) => {
        const cell = cells[column] ?? "";
        let label = distinct.get(cell);
        if (label === undefined) {
          budget.spend({ bytes: 64 + 2 * cell.length, operations: 500 }, FEWER_SAMPLES);
          // A copy, because a slice of a string keeps all the text around it alive.
          const copy = [...cell].join("");
          label = plainLabel(copy);
          distinct.set(copy, label);
        }
        labels[row] = label;
      });
      return labels;
    },
  };
}
