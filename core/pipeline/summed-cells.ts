// The walk of a method that takes each cell's sums. The cells go to the kernel in blocks, and no object is made for a cell.
import { type CellBlock, HELD_CHANNELS, openCellBlock, summedCell } from "../numerics/simd/coherency.ts";
import type { Row } from "../transforms/transform.ts";
import { type Cell, type GroupRows, isAbove, type Observations, type Walk, walkCells } from "./cells.ts";
import type { Montage } from "./montage.ts";

/** Gives a block the signal's next `size` coefficients. */
type Feed = (block: CellBlock, size: number) => void;

function feedOf({ rows, whole }: GroupRows["signals"][number], side: "x" | "y"): Feed {
  let row: Row | undefined;
  let used = 0;
  if (whole) {
    return (block, size) => {
      block.putUnchanging(side, whole, used, used + size);
      used += size;
    };
  }
  return (block, size) => {
    for (let filled = 0; filled < size; ) {
      if (!row || used === row.re.length) {
        row = rows.next().value as Row;
        used = 0;
      }
      const taken = Math.min(size - filled, row.re.length - used);
      block.put(side, filled, row, used, used + taken);
      used += taken;
      filled += taken;
    }
  };
}

function walkBlocks({ n, signals, counts }: GroupRows, walk: Walk, visit: (cell: Cell) => void): void {
  const { rows, times, paired } = walk;
  const [feedX, feedY] = [feedOf(signals[0], "x"), feedOf(signals[1], "y")];
  const [xFloor, yFloor] = [signals[0].floor, signals[1].floor];
  let cell: Cell | undefined;
  for (let index = 0, endRow = 0; endRow < rows; ) {
    const parts = walk.parts(endRow++);
    while (endRow < rows && walk.parts(endRow) === parts) endRow++;
    const block = openCellBlock(n, parts);
    while (index < endRow * times) {
      const cells = Math.min(block.capacity, endRow * times - index);
      feedX(block, cells * n * parts);
      feedY(block, cells * n * parts);
      block.sum(cells);
      for (let place = 0; place < cells; place++, index++) {
        const summed = block.cell(place);
        const { x, y, sums } = summed;
        // With this much power, some coefficient is above the floor.
        if (!(sums.xx > 4 * n * xFloor * xFloor || isAbove(x, xFloor))) continue;
        if (!(sums.yy > 4 * n * yFloor * yFloor || isAbove(y, yFloor))) continue;
        const row = Math.floor(index / times);
        const { count, effectiveEpochs } = counts(row);
        cell ??= { index, row, groups: [{ x, y, given: [], n, count, effectiveEpochs, summed }], paired };
        const observed: Observations = cell.groups[0];
        cell.index = index;
        cell.row = row;
        observed.x = x;
        observed.y = y;
        observed.count = count;
        observed.effectiveEpochs = effectiveEpochs;
        observed.summed = summed;
        visit(cell);
      }
    }
  }
  for (const signal of signals) signal.rows.return?.();
}

/** As `walkCells`, for one group of x and y. Where something must first be taken from them, each cell is a block. */
export function walkSummedCells([group]: readonly GroupRows[], walk: Walk, visit: (cell: Cell) => void): void {
  if (group.signals.length === 2 && !walk.subtractEvoked) walkBlocks(group, walk, visit);
  else
    walkCells([group], walk, (cell) => {
      const [observed] = cell.groups;
      observed.summed = summedCell(observed.x, observed.y, observed.x.parts);
      visit(cell);
    });
}

/** The order in which a block has the least to copy for these pairs. */
export function quickestOrder(sites: number[], { pairs }: Montage): number[] {
  if (!pairs) return sites;
  const tileOf = (site: number): number => Math.floor(pairs[site][0] / HELD_CHANNELS);
  return sites.sort((a, b) => tileOf(a) - tileOf(b) || pairs[a][1] - pairs[b][1]);
}
