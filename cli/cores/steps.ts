// The steps that a crew shares, and the work of one piece of each, which is the same on every thread.
import type { Budget, RecordingSource } from "../../core/index.ts";
import type { Division, Range } from "../../core/pipeline/division.ts";
import { countEpochs, loadSubject, type Reduced, reduceSubject } from "../../core/pipeline/subjects/reduce.ts";
import type { Study } from "../../core/pipeline/subjects/study.ts";
import type { SharedRecordings } from "./shared-recordings.ts";

/** What a thread is started with. */
export interface Briefing {
  id: string;
  /** Of a study: parsed, and with its tables read. */
  request: unknown;
  /** For a method on signals. */
  recordings?: SharedRecordings;
  /** The files and folders of a study. */
  paths?: readonly string[];
  /** The memory that the thread may use. */
  bytes: number;
}

/** Piece 0 is the subject `first`. */
export type SubjectStep = { kind: "counting" | "reducing"; first: number; fewest?: number };
export type CellStep = {
  kind: "cells";
  threads: number;
  pieces: { sites: Range; rows?: Range }[];
  reduced?: Reduced[];
};
/** What the draws take from the parts. */
export type Tested = Record<"thresholds" | "heights", Float64Array>;
/** With `filling` the pieces are sites, and otherwise draws. `scores` is a block in shared memory. */
export type DrawStep = { pieces: Range[] } & (
  | ({ kind: "draws" } & Tested)
  | ({ kind: "filling"; draws: Range; scores: Float64Array } & Tested)
  | { kind: "enhancing"; scores: Float64Array }
);
export type Step = SubjectStep | CellStep | DrawStep;

/** What a piece gave, and what it asked of the budget. */
export interface Done<Result> {
  result: Result;
  operations: number;
  /** Of a piece on another thread: the files of each recording that it opened. */
  opened?: string[][];
}

export async function subjectPiece(
  study: Study,
  { kind, first, fewest }: SubjectStep,
  piece: number,
  recordings: RecordingSource,
  budget: Budget,
): Promise<number | Reduced> {
  const subject = study.design.subjects[first + piece];
  const find = await loadSubject(study, subject, recordings, budget);
  return kind === "counting"
    ? countEpochs(study, subject, find, budget)
    : reduceSubject(study, subject, find, budget, fewest);
}

export function mapPiece(division: Division, step: CellStep | DrawStep, piece: number): unknown {
  if (step.kind === "cells") return division.part(step.pieces[piece].sites, step.pieces[piece].rows);
  const [range, { cells, sharedBlock }] = [step.pieces[piece], division];
  if (step.kind === "draws") return division.largest(range, step.thresholds, step.heights);
  if (step.kind === "filling") return sharedBlock?.fill({ ...step, sites: range }, step.scores);
  return sharedBlock?.largest(step.scores.subarray(range.from * cells, range.to * cells));
}

/** Asks for all the cells at once, which is when a division chooses the coefficients that its sites share. */
export function affordCells(division: Division): void {
  division.afford({ sites: { from: 0, to: division.sites } });
}
