// A job's units are cut into stages, which run in turn, and each stage into lanes, which run at once. Each task adds a
// piece to one lane, so the names of the stored pieces tell both the progress and what is left to do.
import { listAll, type Vault } from "../storage/object-store.ts";
import { type Job, keys } from "./stored.ts";

/** The units from `from` up to `to`, whose answers have this many cells. */
export interface Piece {
  from: number;
  to: number;
  cells: number;
}

export interface Lane {
  stage: number;
  first: number;
  /** The first unit that is not done, or `end`. */
  next: number;
  end: number;
  pieces: Piece[];
}

export const nameOf = ({ from, to, cells }: Piece): string => `${from}-${to}-${cells}`;

/** In order, when these pieces are stored. */
export function lanesOf({ stages }: Job, pieces: Piece[]): Lane[] {
  const starting = new Map(pieces.map((piece) => [piece.from, piece]));
  let stageEnd = 0;
  return stages.flatMap(({ units, lanes }, stage) => {
    stageEnd += units;
    return Array.from({ length: lanes }, (_, i) => {
      const [first, end] = [i, i + 1].map((edge) => stageEnd - units + Math.floor((edge * units) / lanes));
      const lane: Lane = { stage, first, next: first, end, pieces: [] };
      for (let piece = starting.get(first); piece && lane.next < end; piece = starting.get(lane.next)) {
        lane.pieces.push(piece);
        lane.next = piece.to;
      }
      return lane;
    });
  });
}

export async function readLanes(vault: Vault, job: Job): Promise<Lane[]> {
  const prefix = keys.data(vault, job.id, "digests/");
  const names = (await listAll(vault.store, prefix)).map((key) => key.slice(prefix.length));
  const pieces = names.flatMap((name) => {
    const [from, to, cells] = name.split("-").map(Number);
    return to > from && name === nameOf({ from, to, cells }) ? [{ from, to, cells }] : [];
  });
  return lanesOf(job, pieces);
}

/** The unfinished lanes of the first stage that has any. */
export function openLanes(lanes: Lane[]): Lane[] {
  const unfinished = lanes.filter(({ next, end }) => next < end);
  return unfinished.filter(({ stage }) => stage === unfinished[0].stage);
}

export const completedIn = (lanes: Lane[]): number => lanes.reduce((sum, { first, next }) => sum + next - first, 0);

export const cellsIn = (lanes: Lane[]): number =>
  lanes.flatMap(({ pieces }) => pieces).reduce((sum, { cells }) => sum + cells, 0);
