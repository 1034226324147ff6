// The method and the data that a calibration or a plan is about. The epochs are cut once, and analysed many times.
import { type Budget, UNLIMITED } from "../../core/budget.ts";
import { findMethod, type Method, type RecordingSource, SpecstatError, type Warning } from "../../core/index.ts";
import { type Axes, planAnalysis } from "../../core/pipeline/analysis.ts";
import type { Dataset } from "../../core/pipeline/dataset/dataset.ts";
import { NO_RECORDINGS } from "../../core/pipeline/dataset/recordings.ts";
import type { Stages } from "../../core/pipeline/method.ts";
import type { Column } from "../../core/pipeline/schema/answer.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import type { DatasetRequest } from "../../core/pipeline/schema/request.ts";
import type { Random } from "../generators/random.ts";
import { OPERATIONS_PER_RUN, unlessRefused } from "../harness/replicates.ts";
import type { Meter } from "./meter.ts";

export type Test = Method & { stages: Stages };
export type TestRequest = DatasetRequest & { correction: string; pMethod?: string; mu?: unknown; variance?: string };

/** What every test's answer has. One that gives a bound has no `p`. */
export interface TestAnswer {
  settings: Record<string, unknown>;
  frequencies?: number[];
  bands?: { name: string; fromHz: number; toHz: number }[];
  times?: number[];
  n: number[];
  p?: Column<number>;
  significant: Column<boolean>;
  warnings: Warning[];
}

export interface Subject {
  test: Test;
  request: TestRequest;
  dataset: Dataset;
  /** To the request as it stands. */
  answer: TestAnswer;
}

export interface Sources {
  recordings?: RecordingSource;
  budget?: Budget;
}

/** The method, if it is a test on signals. */
export function findTest(id: string): Test | undefined {
  const method = findMethod(id);
  return method.kind === "test" && method.stages ? (method as Test) : undefined;
}

/** The same error, with its field named from the top of a body of the form `{method, request}`. */
export function withinRequest(error: unknown): unknown {
  if (!(error instanceof SpecstatError) || error.field === undefined) return error;
  return new SpecstatError(error.code, `request.${error.field}`, error.message);
}

/** A request's epochs, cut and checked. */
export async function openDataset(
  test: Test,
  asked: unknown,
  budget: Budget,
  recordings?: RecordingSource,
): Promise<{ request: TestRequest; dataset: Dataset; warnings: Warning[] }> {
  const request = parseRequest(test.request, asked) as TestRequest;
  const find = (recordings && (await test.load?.(request, recordings, budget))) ?? NO_RECORDINGS;
  const warnings: Warning[] = [];
  return { request, dataset: test.stages.dataset(request, { budget, find }, warnings), warnings };
}

export async function openSubject(
  test: Test,
  asked: unknown,
  meter: Meter,
  recordings?: RecordingSource,
): Promise<Subject> {
  try {
    const { request, dataset, warnings } = await openDataset(test, asked, meter.budget, recordings);
    const answer = test.stages.answer(dataset, request, meter.next(), warnings) as unknown as TestAnswer;
    return { test, request, dataset, answer };
  } catch (error) {
    throw withinRequest(error);
  }
}

/** The test's answer for other epochs, with draws of its own; undefined if it refuses them as degenerate. */
export function answerFor(
  { test, request }: Subject,
  dataset: Dataset,
  random: Random,
  budget: Budget,
): TestAnswer | undefined {
  budget.spend({ operations: OPERATIONS_PER_RUN }, "Use fewer replicates.");
  const seeded = { ...request, seed: random.integer(2 ** 31) };
  return unlessRefused(() => test.stages.answer(dataset, seeded, budget, []) as unknown as TestAnswer);
}

/** The answer's grid. Planning it again is cheap, and transforms nothing. */
export function axesOf({ test, dataset, request }: Subject): Axes {
  return planAnalysis(dataset, request, test.stages.input, UNLIMITED, []).allAxes;
}

export const anySignificant = ({ significant }: TestAnswer): boolean => significant.flat(2).includes(true);
