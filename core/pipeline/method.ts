import type { z } from "zod";
import type { Budget } from "../budget.ts";
import type { Warning } from "../errors.ts";
import type { TableLayout } from "../report/table.ts";
import type { CoefficientCache } from "./coefficient-cache.ts";
import type { Dataset } from "./dataset/dataset.ts";
import type { FindRecording, RecordingSource } from "./dataset/recordings.ts";
import type { Division } from "./division.ts";
import type { Input } from "./input.ts";
import type { DatasetRequest } from "./schema/request.ts";
import type { StudyStages } from "./subjects/study-method.ts";

export interface Context {
  budget: Budget;
  find: FindRecording;
  cache?: CoefficientCache;
}

/** The two halves of an analysis, for a caller who cuts the epochs once and analyses rearrangements of them. */
export interface Stages {
  input: Input;
  dataset(request: DatasetRequest, context: Context, warnings: Warning[]): Dataset;
  /** @deprecated The released name of `dataset`. */
  study: Stages["dataset"];
  /** The same work as `answer`, in pieces. */
  divide(dataset: Dataset, request: DatasetRequest, budget: Budget, warnings: Warning[]): Division;
  answer(dataset: Dataset, request: DatasetRequest, budget: Budget, warnings: Warning[]): Record<string, unknown>;
}

/** One entry of the catalogue. `Request` is what a caller sends; `answer` takes it after `request` has parsed it. */
export interface Method<Id extends string = string, Request = unknown, Answer = Record<string, unknown>> {
  id: Id;
  kind: "test" | "estimate" | "utility";
  summary: string;
  assumptions: readonly string[];
  source: string;
  request: z.ZodType<unknown, Request>;
  response: z.ZodType<Answer>;
  example: Record<string, unknown>;
  layout: TableLayout;
  /** Opens the recordings that the parsed request names, and reads the channels it needs. */
  load?(request: unknown, source: RecordingSource, budget: Budget): Promise<FindRecording>;
  answer(request: unknown, context: Context): Answer;
  /** Absent for a method that takes no signals. */
  stages?: Stages;
  /** For a method whose observations are subjects, in place of `load` and `stages`. */
  bySubject?: StudyStages;
}

/** What every method says of itself. */
export interface Description<Id extends string> {
  id: Id;
  summary: string;
  /** As a paper cites it. */
  source: string;
  assumes: readonly string[];
}
