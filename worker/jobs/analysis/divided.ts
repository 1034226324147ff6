// One request as a job, in three stages: its cells, its draws, and its answer. The lanes share the first two.
import type { Budget } from "../../../core/budget.ts";
import type { Method } from "../../../core/index.ts";
import { concatenated } from "../../../core/numerics/vectors.ts";
import type { Division, Range } from "../../../core/pipeline/division.ts";
import { joinedParts, type Part } from "../../../core/pipeline/part.ts";
import { listOf } from "../../../core/pipeline/sheet.ts";
import type { TableRow } from "../../../core/report/table.ts";
import {
  type Bench,
  type Computed,
  type CurrentStage,
  metered,
  type Stage,
  type StoredPiece,
  TASK_OPERATIONS,
} from "../kind.ts";
import { type Digest, digestOf } from "./answers.ts";
import type { Fields } from "./entries.ts";
import { requireRoomForCells } from "./size.ts";

/** Each task starts from the request again. */
export type OpenDivision = (budget: Budget) => Promise<Division>;

/** How the work is cut. */
export interface Shares {
  /** The units of each site: 1, unless a site is too much for a task, and its rows are shared out. */
  slices: number;
  drawsInTask: number;
}

/** The cells at which a task stops, since its part is stored as text. */
const CELLS_IN_TASK = 20_000;
/** A task walks every cell, whatever its draws, so with fewer it would do little else. */
const FEWEST_DRAWS = 16;
export const NO_ENTRIES: Digest = { entries: [], columns: {} };

function withDivision<Result>(
  open: OpenDivision,
  { share }: Bench,
  work: (division: Division, budget: ReturnType<typeof metered>) => Result | Promise<Result>,
  limited: (budget: Budget) => Budget = (budget) => budget,
): Promise<Result> {
  return share.attempt(async (own) => {
    const budget = metered(limited(own));
    return work(await open(budget), budget);
  });
}

/** Cuts the epochs, which shows any slip in the request, and weighs the work without doing it. */
export function planShares(open: OpenDivision, bench: Bench): Promise<{ shares: Shares; stages: Stage[] }> {
  let spareBytes: number | undefined;
  const untilWeighing = (own: Budget): Budget => ({
    spend: (cost, advice) => spareBytes ?? own.spend(cost, advice),
    spareBytes: () => spareBytes ?? own.spareBytes?.() ?? 0,
  });
  const weigh = (division: Division, budget: ReturnType<typeof metered>): { shares: Shares; stages: Stage[] } => {
    const { sites, rows, cells, draws } = division;
    requireRoomForCells(cells);
    division.afford({ answer: true });
    spareBytes = budget.spareBytes?.();
    const opening = budget.operations;
    const costOf = (work: Parameters<Division["afford"]>[0]): number => {
      const before = budget.operations;
      division.afford(work);
      return budget.operations - before;
    };
    const ofCells = costOf({ sites: { from: 0, to: sites } });
    const slices = Math.min(rows, Math.ceil(ofCells / sites / TASK_OPERATIONS));
    let drawsInTask = draws;
    while (drawsInTask > FEWEST_DRAWS && costOf({ draws: drawsInTask }) > TASK_OPERATIONS)
      drawsInTask = Math.ceil(drawsInTask / 2);
    const ofDraws = draws && (opening + costOf({ draws: drawsInTask })) * Math.ceil(draws / drawsInTask);
    const stages = [
      { units: sites * slices, operations: ofCells },
      ...(draws > 0 ? [{ units: draws, operations: ofDraws }] : []),
      { units: 1, operations: opening },
    ];
    return { shares: { slices, drawsInTask }, stages };
  };
  return withDivision(open, bench, weigh, untilWeighing);
}

/** Some methods tell their work only as they do it, so the first unit shows how many more fit in the task. */
function computeCells(
  division: Division,
  budget: { operations: number },
  { slices }: Shares,
  { from, to }: Range,
): Computed<Digest> {
  const { sites, rows, cells } = division;
  const [site, slice] = [Math.floor(from / slices), from % slices];
  const before = budget.operations;
  const own = { from: Math.floor((slice * rows) / slices), to: Math.floor(((slice + 1) * rows) / slices) };
  const parts = [division.part({ from: site, to: site + 1 }, own)];
  const fit =
    slices > 1 ? 1 : Math.min(TASK_OPERATIONS / (budget.operations - before + 1), (CELLS_IN_TASK * sites) / cells);
  const end = Math.min(to, from + Math.max(1, Math.floor(fit)));
  if (end > from + 1) parts.push(division.part({ from: from + 1, to: end }));
  const { numbers, maxima, ...rest } = joinedParts(parts);
  const sheets = rest.sheets.map((columns) => columns.map((column) => column && listOf(column)));
  const answers = JSON.stringify({ ...rest, sheets, arrays: Object.keys(numbers), hasMaxima: Boolean(maxima) });
  return { to: end, digest: NO_ENTRIES, answers, arrays: { ...numbers, ...(maxima && { maxima }) } };
}

async function partIn(piece: StoredPiece<Digest>): Promise<Part> {
  const { arrays, hasMaxima, ...rest } = JSON.parse(await piece.answers());
  const numbers: Part["numbers"] = {};
  for (const name of arrays) numbers[name] = await piece.array(name);
  return { ...rest, numbers, maxima: hasMaxima ? await piece.array("maxima") : undefined };
}

export async function inOrder<Value>(
  { earlier }: CurrentStage<Digest>,
  stage: number,
  read: (piece: StoredPiece<Digest>) => Promise<Value>,
): Promise<Value[]> {
  const values = [];
  for (const piece of earlier) if (piece.stage === stage) values.push(await read(piece));
  return values;
}

/** In ASCII, a field at a time: one other letter would double the memory of the whole text. */
function answerText(answer: Fields): string {
  const escaped = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const fields = Object.entries(answer).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const text = JSON.stringify(value);
    const narrow = /[\u0080-\uffff]/.test(text)
      ? new TextDecoder().decode(new TextEncoder().encode(text.replace(/[\u0080-\uffff]/g, escaped)))
      : text;
    return `"${name}":${narrow}`;
  });
  return `{${fields.join(",")}}`;
}

export function computeDivided(
  method: Method,
  open: OpenDivision,
  shares: Shares,
  units: Range,
  bench: Bench,
  stage: CurrentStage<Digest>,
): Promise<Computed<Digest>> {
  return withDivision(open, bench, async (division, budget) => {
    if (stage.index === 0) return computeCells(division, budget, shares, units);
    if (stage.index === 1 && division.draws > 0) {
      const to = Math.min(units.to, units.from + shares.drawsInTask);
      budget.spend({ bytes: 16 * division.cells }, "Ask for fewer channels, frequencies or times.");
      const thresholds = concatenated(await inOrder(stage, 0, (piece) => piece.array("threshold")));
      const largest = division.largest({ from: units.from - stage.first, to: to - stage.first }, thresholds);
      return { to, digest: NO_ENTRIES, arrays: { largest } };
    }
    const largest = concatenated(await inOrder(stage, 1, (piece) => piece.array("largest")));
    const answer = division.answer(await inOrder(stage, 0, partIn), largest);
    const columns: TableRow = {};
    const entry = digestOf(method, {}, answer, columns);
    // With many channels its own correction spans all its cells, so its p-values are not kept for another.
    if (answer.layout) entry.p = undefined;
    return { to: units.to, cells: entry.cells, digest: { entries: [entry], columns }, answers: answerText(answer) };
  });
}
