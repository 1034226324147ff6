import { workerData } from "node:worker_threads";
import { createBudget, findMethod } from "../../core/index.ts";
import type { Division } from "../../core/pipeline/division.ts";
import type { StudyRequest } from "../../core/pipeline/subjects/schema.ts";
import { divide } from "../../core/run.ts";
import { studyFiles } from "../study-files.ts";
import { joinCrew } from "./crew.ts";
import { type Prepaid, prepaid } from "./prepaid.ts";
import { replayed, type SharedRecordings } from "./shared-recordings.ts";
import { affordCells, type Briefing, type CellStep, mapPiece, type Step, subjectPiece } from "./steps.ts";

const { id, request, recordings, paths = [], bytes } = workerData as Briefing;
const newBudget = (): Prepaid => prepaid(createBudget({ bytes, operations: Number.POSITIVE_INFINITY }));
const budget = newBudget();
const { bySubject } = findMethod(id);
const study = bySubject?.plan(request as StudyRequest, budget);

async function open({ reduced = [] }: CellStep): Promise<Division> {
  if (bySubject && study) return bySubject.divide(study, reduced, budget);
  return divide(id, request, { recordings: replayed(recordings as SharedRecordings), budget });
}

let division: Division;

await joinCrew<Step>(async (step) => {
  if (step.kind === "cells") {
    division = await open(step);
    budget.shareRoom(step.threads);
    budget.weigh(() => affordCells(division));
  }
  if ("pieces" in step) return (piece) => budget.piece(() => mapPiece(division, step, piece));
  const files = await studyFiles(paths);
  return async (piece) => {
    const own = newBudget();
    const result = await subjectPiece(study as NonNullable<typeof study>, step, piece, files, own);
    return { result, operations: own.asked.operations, opened: files.opened.splice(0) };
  };
});
