// BrainFlow: no header. The first column counts packets, the last holds markers, and the one before it Unix time.
import { filledWidth } from "../cells.ts";
import { isNumber } from "../numbers.ts";
import { type Dialect, delimitedLike, type ExportedColumn } from "./dialect.ts";

/** By their number of columns: OpenBCI's Ganglion, Cyton, and Cyton with Daisy, over radio or Wi-Fi. */
const BOARDS: Record<number, { electrodes: number; rates: number[] } | undefined> = {
  15: { electrodes: 4, rates: [200] },
  24: { electrodes: 8, rates: [250, 500, 1000] },
  32: { electrodes: 16, rates: [125, 250, 500, 1000] },
};
const USUAL_RATES = [125, 128, 200, 250, 256, 500, 512, 1000, 1024, 1600, 2000];

export const brainFlow: Dialect = (opening) => {
  const { head, options } = opening;
  if (head.length < 2 || options.timeColumn !== undefined) return undefined;
  const { delimiter, cellsOf } = delimitedLike(head[0], opening);
  const cells = cellsOf(head[0]);
  const width = filledWidth(cells);
  const board = BOARDS[width];
  // It writes every number with six decimals. Saved again by another program, only a known board's table is recognised.
  const isWritten = (cell: string): boolean => (board ? isNumber(cell) : /^-?\d+[.,]\d{6}$/.test(cell));
  if (width < 4 || !cells.slice(0, width).every(isWritten) || !/^[12]\d{9}\D/.test(cells[width - 2])) return undefined;
  const columns = Array.from({ length: width }, (_, index): ExportedColumn => {
    const kind = index === width - 1 ? "marker" : index === width - 2 || (board && index === 0) ? "time" : "signal";
    return {
      index,
      name: String(index),
      kind,
      unit: board && index > 0 && index <= board.electrodes ? "uV" : undefined,
    };
  });
  const arrivals = { column: width - 2, rates: board?.rates ?? USUAL_RATES };
  return [{ delimiter, width, firstDataLine: head[0].line, columns, counter: board && 0, arrivals }];
};
