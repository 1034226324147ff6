// The cells and the draws of one request, shared among a crew.
import type { Budget, Cost } from "../../core/budget.ts";
import { concatenated } from "../../core/numerics/vectors.ts";
import type { Division, Range } from "../../core/pipeline/division.ts";
import type { Part } from "../../core/pipeline/part.ts";
import type { Reduced } from "../../core/pipeline/subjects/reduce.ts";
import type { Prepaid } from "./prepaid.ts";
import { affordCells, type CellStep, type Done, type DrawStep, mapPiece, type Tested } from "./steps.ts";
import { pace, type Team, threadsThatFit } from "./team.ts";

/** The estimates of work are cautious: this many take about a millisecond. */
const OPERATIONS_A_MS = 2.5e6;
const [SITE_PIECES_A_THREAD, DRAW_PIECES_A_THREAD] = [32, 8];
/** More slices of one site show the progress better, while their walks add no more than this share to the work. */
const MOST_FOR_WALKS = 0.1;
const ADVICE = "Lower resamples, or ask for fewer channels, frequencies or times.";

function evenRanges(length: number, most: number): Range[] {
  const count = Math.min(length, most);
  const end = (piece: number): number => Math.floor((piece * length) / count);
  return Array.from({ length: count }, (_, piece) => ({ from: end(piece), to: end(piece + 1) }));
}

/** A slice of one site's rows still walks them all, so they are sliced only if their own draws are most of the work. */
function cellPieces(division: Division, budget: Prepaid, threads: number): CellStep["pieces"] {
  if (division.sites > 1) return evenRanges(division.sites, SITE_PIECES_A_THREAD * threads).map((sites) => ({ sites }));
  const sites = { from: 0, to: 1 };
  const [walk, all] = [0, division.rows].map(
    (to) => budget.weigh(() => division.afford({ sites, rows: { from: 0, to } })).operations,
  );
  const slices = all > 2 * walk ? threads * Math.max(1, Math.floor((MOST_FOR_WALKS * all) / walk / threads)) : 1;
  return evenRanges(division.rows, slices).map((rows) => ({ sites, rows }));
}

/** Equally many for each thread that has blocks of its own, and no more than there are blocks anyway. */
function drawPieces(division: Division, threads: number): Range[] {
  const blocks = division.draws > 0 ? division.blocks(division.draws) : 0;
  return evenRanges(division.draws, threads * Math.ceil(blocks / threads));
}

/** Block after block, the threads fill it by sites and empty it by draws, so that no cell is walked once a thread. */
function* stepsOnOneBlock(
  { sites, cells }: Division,
  blocks: readonly Range[],
  tested: Tested,
  threads: number,
): Generator<DrawStep> {
  const longest = blocks.reduce((most, { from, to }) => Math.max(most, to - from), 0);
  const scores = new Float64Array(new SharedArrayBuffer(8 * cells * longest));
  for (const draws of blocks) {
    yield { kind: "filling", pieces: evenRanges(sites, SITE_PIECES_A_THREAD * threads), draws, ...tested, scores };
    yield { kind: "enhancing", pieces: evenRanges(draws.to - draws.from, DRAW_PIECES_A_THREAD * threads), scores };
  }
}

/** The draws are weighed by one block: to ask for all would keep coefficients for them, in every thread. */
function weighWhole(division: Division, budget: Prepaid): Required<Cost> {
  const cells = budget.weigh(() => affordCells(division));
  if (division.draws === 0) return cells;
  const blocks = division.blocks(division.draws);
  const block = budget.weigh(() => division.afford({ draws: Math.ceil(division.draws / blocks) }));
  return { bytes: cells.bytes + block.bytes, operations: cells.operations + blocks * block.operations };
}

/** `division` spends from `budget`, which draws on `purse`. `reduced` is of a study's subjects. */
export async function answerTogether(
  team: Team,
  division: Division,
  { budget, purse }: { budget: Prepaid; purse: Budget },
  reduced?: Reduced[],
): Promise<Record<string, unknown>> {
  if (team.threads === 1 && !team.report) return division.whole();
  const whole = weighWhole(division, budget);
  const bytesEach = whole.bytes + budget.asked.bytes;
  const threads = threadsThatFit(team, purse, bytesEach);
  if (whole.operations < team.leastMs * OPERATIONS_A_MS || threads === 0) return division.whole();
  const cells: CellStep = { kind: "cells", threads, pieces: cellPieces(division, budget, threads), reduced };
  const isOneBlock = Boolean(division.sharedBlock) && division.sites >= threads && division.sites > 1;
  if (!isOneBlock) budget.shareRoom(threads);
  const draws = drawPieces(division, isOneBlock ? 1 : threads);
  const most = Math.max(cells.pieces.length, draws.length);
  if (most === 1) {
    budget.shareRoom(1);
    return division.whole();
  }

  const [ofCells, ofDraws] = [cells.pieces, draws.map(({ from, to }) => ({ draws: to - from }))].map((pieces) =>
    pieces.reduce((total, piece) => total + budget.weigh(() => division.afford(piece)).operations, 0),
  );
  const others = Math.min(threads, most) - 1;
  purse.spend({ bytes: whole.bytes + others * bytesEach, operations: whole.operations }, ADVICE);
  budget.allow({ bytes: whole.bytes, operations: ofCells + ofDraws });
  team.crew.resize(others + 1);

  const tell = pace(team.report);
  let before = 0;
  const share = async (step: CellStep | DrawStep, text: string, own: number): Promise<unknown[]> => {
    const { length } = step.pieces;
    const here = new Set<number>();
    const work = (piece: number): Done<unknown> => {
      here.add(piece);
      return budget.piece(() => mapPiece(division, step, piece));
    };
    const onDone = (done: number): void => tell(text, (before + (own * done) / length) / (ofCells + ofDraws));
    onDone(0);
    const all = await team.crew.share(step, length, work, onDone);
    for (const [piece, { operations }] of all.entries()) if (!here.has(piece)) budget.spend({ operations }, ADVICE);
    before += own;
    return all.map(({ result }) => result);
  };
  const parts = (await share(cells, "Analysing", ofCells)) as Part[];
  const largest: Float64Array[] = [];
  if (draws.length > 0) {
    const joined = (name: string): Float64Array => concatenated(parts.map(({ numbers }) => numbers[name]));
    const tested = { thresholds: joined("threshold"), heights: joined("height") };
    const steps: Iterable<DrawStep> = isOneBlock
      ? stepsOnOneBlock(division, draws, tested, threads)
      : [{ kind: "draws", pieces: draws, ...tested }];
    for (const step of steps) {
      const results = await share(step, "Resampling", isOneBlock ? ofDraws / (2 * draws.length) : ofDraws);
      if (step.kind !== "filling") largest.push(...(results as Float64Array[]));
    }
  }
  await team.crew.close();
  team.report?.("Writing the answer");
  return division.answer(parts, concatenated(largest));
}
