// The most extreme thing in each draw's map, which the corrections across cells compare with (Maris and Oostenveld 2007).
// Each takes the scores of one cell at a time, for a block of draws.
import { clusterFinder, type Neighbourhood } from "./clusters.ts";
import { tiedWith } from "./test-result.ts";
import { enhancer } from "./tfce.ts";

export interface DrawnMaps {
  /** Evidence counts only above `threshold`. Draws beyond the block are passed over. */
  add(cell: number, scores: Float64Array, evidence: Float64Array, threshold: number): void;
  /** One value a draw. */
  largest(): Float64Array;
}

/** Evidence must be above this to pass the threshold: a score that only rounding lifts past it is a tie. */
export const passMark = (threshold: number): number => -tiedWith(-threshold);

/** The largest evidence of any cell. */
export function drawnMaxima(draws: number): DrawnMaps {
  const largest = new Float64Array(draws).fill(Number.NEGATIVE_INFINITY);
  return {
    add(_cell, _scores, evidence) {
      for (let draw = 0; draw < draws; draw++) if (evidence[draw] > largest[draw]) largest[draw] = evidence[draw];
    },
    largest: () => largest,
  };
}

/** A draw's entries lie together in runs of this many, so that reading them back does not miss the cache at each. */
const RUN = 16;
const PAGE_BITS = 11;
const PAGE_ENTRIES = 2 ** PAGE_BITS;

/** Memory for a draw with this many scores above the cell threshold. */
export const clusterDrawBytes = (entries: number): number => 12.5 * (entries + RUN);

/** Runs of entries in the order they were begun. Each run names the last entry of the one before it in its draw, or −1. */
export interface Page {
  cells: Int32Array;
  weights: Float64Array;
  previous: Int32Array;
}

/** The largest mass of any cluster, of either sign. It keeps only the scores past the threshold, in `pages`, which it overwrites. */
export function drawnClusters(neighbourhood: Neighbourhood, draws: number, pages: Page[] = []): DrawnMaps {
  let used = 0;
  /** The last entry of each draw. */
  const latest = new Int32Array(draws).fill(-1);
  const newRun = (previous: number): number => {
    if (used >> PAGE_BITS === pages.length) {
      const [cells, weights] = [new Int32Array(PAGE_ENTRIES), new Float64Array(PAGE_ENTRIES)];
      pages.push({ cells, weights, previous: new Int32Array(PAGE_ENTRIES / RUN) });
    }
    pages[used >> PAGE_BITS].previous[(used % PAGE_ENTRIES) / RUN] = previous;
    used += RUN;
    return used - RUN;
  };
  const keep = (draw: number, cell: number, weight: number): void => {
    const entry = (latest[draw] + 1) % RUN === 0 ? newRun(latest[draw]) : latest[draw] + 1;
    const page = pages[entry >> PAGE_BITS];
    page.cells[entry % PAGE_ENTRIES] = cell;
    page.weights[entry % PAGE_ENTRIES] = weight;
    latest[draw] = entry;
  };
  return {
    add(cell, scores, evidence, threshold) {
      const least = passMark(threshold);
      for (let draw = 0; draw < draws; draw++) if (evidence[draw] > least) keep(draw, cell, scores[draw]);
    },
    largest() {
      const map = new Float64Array(neighbourhood.cells);
      const laid = new Int32Array(map.length);
      const find = clusterFinder(neighbourhood, map);
      const largest = new Float64Array(draws);
      for (let draw = 0; draw < draws; draw++) {
        let first = laid.length;
        for (let entry = latest[draw]; entry >= 0; ) {
          const { cells, weights, previous } = pages[entry >> PAGE_BITS];
          const start = (entry % PAGE_ENTRIES) - (entry % RUN);
          for (let at = entry % PAGE_ENTRIES; at >= start; at--) {
            laid[--first] = cells[at];
            map[cells[at]] = weights[at];
          }
          entry = previous[start / RUN];
        }
        find(laid.subarray(first), (mass) => {
          largest[draw] = Math.max(largest[draw], Math.abs(mass));
        });
      }
      return largest;
    },
  };
}

/** The largest enhanced score of any cell, of either sign. `room` holds the block as [draw][cell], with 0 for a cell that is not added. */
export function drawnEnhancements(neighbourhood: Neighbourhood, draws: number, room: Float64Array): DrawnMaps {
  const { cells } = neighbourhood;
  return {
    add(cell, scores, evidence) {
      for (let draw = 0; draw < draws; draw++) room[draw * cells + cell] = evidence[draw] > 0 ? scores[draw] : 0;
    },
    largest() {
      const enhance = enhancer(neighbourhood);
      return new Float64Array(draws).map((_, draw) => {
        const enhanced = enhance(room.subarray(draw * cells, (draw + 1) * cells));
        let largest = 0;
        for (let cell = 0; cell < cells; cell++) {
          const size = Math.abs(enhanced[cell]);
          if (!(size <= largest)) largest = Math.max(largest, size);
        }
        return largest;
      });
    },
  };
}
