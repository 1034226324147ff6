// `cluster` and `tfce` need a whole map for each draw. The draws go in blocks that fit in memory, and the cells are walked
// once for each block, so that memory does not grow with the draws.
import { roomFor } from "../budget.ts";
import type { Neighbourhood } from "../stats/clusters.ts";
import { clusterDrawBytes, type DrawnMaps, drawnClusters, drawnEnhancements, type Page } from "../stats/drawn-maps.ts";
import { type Draws, drawsBetween } from "../stats/draws.ts";
import { evidenceOf } from "../stats/resampling.ts";
import type { TestResult } from "../stats/test-result.ts";
import { ENHANCER_CELL_BYTES } from "../stats/tfce.ts";
import type { CellSource } from "./cell-map.ts";
import type { Testing } from "./cell-tests.ts";
import type { BlockShare, Range, SharedBlock } from "./division.ts";
import { siteCount } from "./montage.ts";

const MOST_BLOCK_BYTES = 32 * 2 ** 20;
/** With fewer draws a block, nearly all the work would be the walks. */
const LEAST_BLOCK = 16;
const ADVICE = "Lower resamples, or ask for fewer frequencies or times.";

export interface DrawBlocks {
  /** The draws in each, but perhaps the last. */
  size: number;
  count: number;
  mapsFor(draws: number): DrawnMaps;
}

/** The memory of the last block. The next takes it over, unless the collector has been first. */
const last: { scores?: WeakRef<Float64Array>; pages?: WeakRef<Page[]> } = {};

function roomForScores(length: number): Float64Array {
  const left = last.scores?.deref();
  const room = left && left.length >= length ? left.fill(0, 0, length) : new Float64Array(length);
  last.scores = new WeakRef(room);
  return room;
}

function roomForEntries(): Page[] {
  const pages = last.pages?.deref() ?? [];
  last.pages = new WeakRef(pages);
  return pages;
}

/** What the two corrections differ in. */
interface Mapping {
  bytesOfDraw: number;
  /** For each cell in each draw. */
  operations: number;
  /** For blocks of at most `size` draws. */
  mapsOf(neighbourhood: Neighbourhood, size: number): DrawBlocks["mapsFor"];
}

function mappingOf({ map, request: { correction, clusterAlpha } }: Testing): Mapping {
  const { cells } = map.axes;
  if (correction === "cluster") {
    return {
      // With a margin, since the share of cells past the threshold varies from draw to draw.
      bytesOfDraw: clusterDrawBytes(1.35 * clusterAlpha * cells),
      operations: 100 * clusterAlpha,
      mapsOf: (neighbourhood) => (draws) => drawnClusters(neighbourhood, draws, roomForEntries()),
    };
  }
  return {
    bytesOfDraw: 8 * cells,
    operations: 150 + 8 * Math.log2(cells),
    mapsOf(neighbourhood, size) {
      let room: Float64Array | undefined;
      return (draws) => {
        room ??= roomForScores(size * cells);
        return drawnEnhancements(neighbourhood, draws, room);
      };
    },
  };
}

export function blockCount(testing: Testing, draws: number): number {
  const fit = Math.floor(roomFor(testing.map.budget, MOST_BLOCK_BYTES) / mappingOf(testing).bytesOfDraw);
  return Math.ceil(draws / Math.max(LEAST_BLOCK, fit));
}

/** Chooses the size of the blocks for this many draws, and asks the budget for their maps. */
export function planBlocks(testing: Testing, neighbourhood: Neighbourhood, draws: number): DrawBlocks {
  const { map, plan } = testing;
  const { cells } = map.axes;
  const [{ bytesOfDraw, operations, mapsOf }, count] = [mappingOf(testing), blockCount(testing, draws)];
  const size = Math.ceil(draws / count);
  map.budget.spend(
    {
      bytes: size * bytesOfDraw + ENHANCER_CELL_BYTES * cells,
      operations: cells * (draws * (plan.drawOperations + operations) + count * plan.blockOperations),
    },
    ADVICE,
  );
  return { size, count, mapsFor: mapsOf(neighbourhood, size) };
}

/** Walks these sites, and adds their cells' scores in these draws. A cell whose threshold is NaN has no test. */
function addSites(
  { map: { axes }, plan, tail }: Testing,
  source: CellSource<TestResult | undefined>,
  maps: DrawnMaps,
  { sites, draws: { from, to }, thresholds, heights }: BlockShare,
): void {
  const draws = drawsBetween(plan.familyDraws as Draws, from, to);
  const [scoreRoom, room] = [0, 1].map(() => new Float64Array(draws.count));
  const each = axes.rows * axes.columns;
  for (let site = sites.from; site < sites.to; site++) {
    const add = (own: number, test: TestResult | undefined): void => {
      const cell = site * each + own;
      const scores = !Number.isNaN(thresholds[cell]) && test?.scores?.(draws, scoreRoom);
      if (scores) maps.add(cell, scores, evidenceOf(scores, tail, room), thresholds[cell]);
    };
    source.walk(site, add, heights?.subarray(site * each, (site + 1) * each));
  }
}

/** The most extreme value in each of these draws. */
export function largestInDraws(
  testing: Testing,
  source: CellSource<TestResult | undefined>,
  blocks: DrawBlocks,
  { from, to }: Range,
  thresholds: Float64Array,
  heights?: Float64Array,
): Float64Array {
  const [largest, sites] = [new Float64Array(to - from), { from: 0, to: siteCount(testing.map.axes.montage) }];
  for (let first = from; first < to; first += blocks.size) {
    const draws = { from: first, to: Math.min(to, first + blocks.size) };
    const maps = blocks.mapsFor(draws.to - first);
    addSites(testing, source, maps, { sites, draws, thresholds, heights });
    largest.set(maps.largest(), first - from);
  }
  return largest;
}

export function sharedBlock(
  testing: Testing,
  source: CellSource<TestResult | undefined>,
  neighbourhood: Neighbourhood,
): SharedBlock {
  return {
    fill(share, scores) {
      source.afford(share.sites, 1);
      addSites(testing, source, drawnEnhancements(neighbourhood, share.draws.to - share.draws.from, scores), share);
    },
    largest: (scores) => drawnEnhancements(neighbourhood, scores.length / neighbourhood.cells, scores).largest(),
  };
}
