// Threshold-free cluster enhancement (Smith and Nichols 2009), with the integral taken exactly.
import type { Neighbourhood } from "./clusters.ts";

/** Memory for each cell of the map. */
export const ENHANCER_CELL_BYTES = 32;
/** Which half of a double holds its last bits. */
const LOW_WORD = new Uint32Array(Float64Array.of(1).buffer)[0] === 0 ? 0 : 1;

/**
 * Gives a function from a map of heights to each cell's ∫ √extent(h) · h² dh, from 0 to its own height. Each sign is
 * enhanced apart, and keeps its sign. The result is valid until the next call.
 *
 * Lowering h adds cells one at a time, and a cluster's extent changes only when one joins it. So a cell's integral is
 * one term, down to the next cell that joins its cluster, plus that cell's integral.
 */
export function enhancer(neighbourhood: Neighbourhood): (heights: Float64Array) => Float64Array {
  const { cells } = neighbourhood;
  const [keys, enhanced] = [new Float64Array(cells), new Float64Array(cells)];
  const words = new Uint32Array(keys.buffer);
  const mask = 2 ** Math.ceil(Math.log2(cells + 1)) - 1;
  const cellAt = (rank: number): number => words[2 * rank + LOW_WORD] & mask;
  /** `latest` leads to the last cell to have joined a cluster; `next` is the first to join after each. */
  const [latest, next, extent] = [0, 1, 2].map(() => new Int32Array(cells));
  /** The sign of each cell that has been added. */
  const added = new Int8Array(cells);
  let joining = 0;
  const join = (neighbour: number): void => {
    if (added[neighbour] !== added[joining]) return;
    let root = neighbour;
    while (latest[root] !== root) {
      latest[root] = latest[latest[root]];
      root = latest[root];
    }
    if (root === joining) return;
    latest[root] = joining;
    next[root] = joining;
    extent[joining] += extent[root];
  };
  return (heights) => {
    // A height carries its cell in its last bits, so that the native sort of doubles orders the cells.
    let count = 0;
    for (let cell = 0; cell < cells; cell++) {
      if (!(Math.abs(heights[cell]) > 0)) continue;
      keys[count] = Math.min(Math.abs(heights[cell]), 1e100);
      words[2 * count + LOW_WORD] = (words[2 * count + LOW_WORD] & ~mask) | cell;
      count++;
    }
    keys.subarray(0, count).sort();
    added.fill(0);
    for (let rank = count - 1; rank >= 0; rank--) {
      joining = cellAt(rank);
      added[joining] = Math.sign(heights[joining]);
      latest[joining] = joining;
      next[joining] = -1;
      extent[joining] = 1;
      neighbourhood.around(joining, join);
    }
    enhanced.fill(0);
    for (let rank = 0; rank < count; rank++) {
      const cell = cellAt(rank);
      const height = heights[cell];
      const lower = next[cell] < 0 ? 0 : heights[next[cell]];
      const term = (Math.sqrt(extent[cell]) * (height * height * height - lower * lower * lower)) / 3;
      enhanced[cell] = next[cell] < 0 ? term : term + enhanced[next[cell]];
    }
    return enhanced;
  };
}
