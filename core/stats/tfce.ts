// Threshold-free cluster enhancement (Smith and Nichols 2009), with the integral taken exactly.
import { ORDERER_KEY_BYTES, orderer } from "../numerics/order.ts";
import { alikeAround, type Neighbourhood, roomForNeighbours } from "./clusters.ts";

/** Memory for each cell of the map. */
export const ENHANCER_CELL_BYTES = 37 + ORDERER_KEY_BYTES;

/**
 * Gives a function from a map of heights to each cell's ∫ √extent(h) · h² dh, from 0 to its own height. Each sign is
 * enhanced apart, and keeps its sign. The result is valid until the next call.
 *
 * Lowering h adds cells one at a time, and a cluster's extent changes only when one joins it. So a cell's integral is
 * one term, down to the next cell that joins its cluster, plus that cell's integral.
 */
export function enhancer(neighbourhood: Neighbourhood): (heights: Float64Array) => Float64Array {
  const { cells } = neighbourhood;
  const [sizes, enhanced] = [new Float64Array(cells), new Float64Array(cells)];
  /** `parent` leads to a cluster's root, whose `latest` is the last cell to have joined; `next` is the first to join after each. */
  const [order, parent, latest, next, extent] = [0, 1, 2, 3, 4].map(() => new Int32Array(cells));
  /** The sign of each cell that has been added. */
  const added = new Int8Array(cells);
  const [sort, alike] = [orderer(sizes), roomForNeighbours(neighbourhood)];

  const add = (cell: number, sign: number): void => {
    const count = alikeAround(neighbourhood, cell, added, sign, alike);
    let root = cell;
    let size = 1;
    for (let i = 0; i < count; i++) {
      let other = parent[alike[i]];
      if (other === root) continue;
      while (parent[other] !== other) other = parent[other];
      parent[alike[i]] = other;
      if (other === root) continue;
      const joining = extent[latest[other]];
      next[latest[other]] = cell;
      // The larger cluster keeps its root, so that paths stay short.
      if (joining >= size) {
        parent[root] = other;
        root = other;
      } else parent[other] = root;
      size += joining;
    }
    parent[cell] = root;
    latest[root] = cell;
    next[cell] = -1;
    extent[cell] = size;
    added[cell] = sign;
  };

  return (heights) => {
    let count = 0;
    for (let cell = 0; cell < cells; cell++) {
      sizes[cell] = Math.abs(heights[cell]);
      order[count] = cell;
      count += +(sizes[cell] > 0);
    }
    sort(order, count);
    added.fill(0);
    for (let rank = count - 1; rank >= 0; rank--) add(order[rank], 2 * +(heights[order[rank]] > 0) - 1);
    enhanced.fill(0);
    for (let rank = 0; rank < count; rank++) {
      const cell = order[rank];
      const height = heights[cell];
      const lower = next[cell] < 0 ? 0 : heights[next[cell]];
      const term = (Math.sqrt(extent[cell]) * (height * height * height - lower * lower * lower)) / 3;
      enhanced[cell] = next[cell] < 0 ? term : term + enhanced[next[cell]];
    }
    return enhanced;
  };
}
