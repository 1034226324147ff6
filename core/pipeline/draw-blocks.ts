// `cluster` and `tfce` need a whole map for each draw. The draws go in blocks that fit in memory, and the cells are walked
// once for each block, so that memory does not grow with the draws.
import { roomFor } from "../budget.ts";
import type { Neighbourhood } from "../stats/clusters.ts";
import { CLUSTER_ENTRY_BYTES, type DrawnMaps, drawnClusters, drawnEnhancements } from "../stats/drawn-maps.ts";
import { type Draws, drawsBetween } from "../stats/draws.ts";
import { evidenceOf } from "../stats/resampling.ts";
import type { TestResult } from "../stats/test-result.ts";
import { ENHANCER_CELL_BYTES } from "../stats/tfce.ts";
import type { CellSource } from "./cell-map.ts";
import type { Testing } from "./cell-tests.ts";
import type { Range } from "./division.ts";
import { siteCount } from "./montage.ts";

const MOST_BLOCK_BYTES = 80 * 2 ** 20;
/** With fewer draws a block, nearly all the work would be the walks. */
const LEAST_BLOCK = 16;
const ADVICE = "Lower resamples, or ask for fewer frequencies or times.";

export interface DrawBlocks {
  /** The draws in each, but perhaps the last. */
  size: number;
  count: number;
  mapsFor(draws: number): DrawnMaps;
}

/** The scores of the last block of `tfce`. The next takes them over, unless the collector has been first. */
let lastScores: WeakRef<Float64Array> | undefined;

function roomForScores(length: number): Float64Array {
  const last = lastScores?.deref();
  const room = last && last.length >= length ? last : new Float64Array(length);
  lastScores = new WeakRef(room);
  return room;
}

function bytesOfDraw({ map, request }: Testing): number {
  return map.axes.cells * (request.correction === "cluster" ? CLUSTER_ENTRY_BYTES * request.clusterAlpha : 8);
}

export function blockCount(testing: Testing, draws: number): number {
  const fit = Math.floor(roomFor(testing.map.budget, MOST_BLOCK_BYTES) / bytesOfDraw(testing));
  return Math.ceil(draws / Math.max(LEAST_BLOCK, fit));
}

/** Chooses the size of the blocks for this many draws, and asks the budget for their maps. */
export function planBlocks(testing: Testing, neighbourhood: Neighbourhood, draws: number): DrawBlocks {
  const { map, request, plan } = testing;
  const { cells } = map.axes;
  const isCluster = request.correction === "cluster";
  const [bytesEach, count] = [bytesOfDraw(testing), blockCount(testing, draws)];
  const size = Math.ceil(draws / count);
  const mapping = isCluster ? 100 * request.clusterAlpha : 150 + 8 * Math.log2(cells);
  map.budget.spend(
    {
      bytes: size * bytesEach + ENHANCER_CELL_BYTES * cells,
      operations: cells * (draws * (plan.drawOperations + mapping) + count * plan.blockOperations),
    },
    ADVICE,
  );
  let room: Float64Array | undefined;
  return {
    size,
    count,
    mapsFor(own) {
      if (isCluster) return drawnClusters(neighbourhood, own);
      room ??= roomForScores(size * cells);
      return drawnEnhancements(neighbourhood, own, room);
    },
  };
}

/** The most extreme value in each of these draws. A cell whose threshold is NaN has no test. */
export function largestInDraws(
  { map: { axes }, plan, tail }: Testing,
  source: CellSource<TestResult | undefined>,
  blocks: DrawBlocks,
  { from, to }: Range,
  thresholds: Float64Array,
): Float64Array {
  const [largest, scoreRoom, room] = [to - from, blocks.size, blocks.size].map((length) => new Float64Array(length));
  for (let first = from; first < to; first += blocks.size) {
    const draws = drawsBetween(plan.familyDraws as Draws, first, Math.min(to, first + blocks.size));
    const maps = blocks.mapsFor(draws.count);
    for (let site = 0; site < siteCount(axes.montage); site++) {
      source.walk(site, (own, test) => {
        const cell = site * axes.rows * axes.columns + own;
        const scores = !Number.isNaN(thresholds[cell]) && test?.scores?.(draws, scoreRoom);
        if (scores) maps.add(cell, scores, evidenceOf(scores, tail, room), thresholds[cell]);
      });
    }
    largest.set(maps.largest(), first - from);
  }
  return largest;
}
