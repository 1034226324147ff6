import { type Budget, UNLIMITED } from "./budget.ts";
import type { Warning } from "./errors.ts";
import { findMethod, type methods } from "./methods/catalogue.ts";
import type { CoefficientCache } from "./pipeline/coefficient-cache.ts";
import { NO_RECORDINGS, type RecordingSource } from "./pipeline/dataset/recordings.ts";
import type { Division } from "./pipeline/division.ts";
import type { Method, Stages } from "./pipeline/method.ts";
import type { axes, envelope, verdict } from "./pipeline/schema/answer.ts";
import { parseRequest } from "./pipeline/schema/parse.ts";
import type { DatasetRequest } from "./pipeline/schema/request.ts";
import type { StudyRequest, studyAnswer } from "./pipeline/subjects/schema.ts";
import type { SubjectProgress } from "./pipeline/subjects/study-method.ts";

type Entry = (typeof methods)[number];
export type MethodId = Entry["id"];

/** The request and the answer of a method; anything, for an id that is known only at run time. */
export type RequestOf<Id extends string> = Id extends MethodId
  ? Extract<Entry, { id: Id }> extends Method<Id, infer Request, unknown>
    ? Request
    : never
  : unknown;
export type AnswerOf<Id extends string> = Id extends MethodId
  ? ReturnType<Extract<Entry, { id: Id }>["answer"]>
  : Record<string, unknown>;

/** The same answer when the request has `channels` or `pairs`: each column, and each channel's own field, gains a leading axis. */
type BySite<Answer> = {
  [Name in keyof Answer]: Name extends WholeField
    ? Answer[Name]
    : Name extends "groups" | "conditions"
      ? NonNullable<Answer[Name]> extends (infer Group)[]
        ? BySite<Group>[]
        : never
      : NonNullable<Answer[Name]> extends unknown[]
        ? NonNullable<Answer[Name]>[]
        : Answer[Name] | (Answer[Name] | null)[];
};
type WholeField =
  | keyof typeof axes
  | keyof typeof envelope
  | keyof typeof verdict
  | keyof typeof studyAnswer
  | "subjects"
  | "clusters"
  | "label";

/** A request with many channels or pairs, and its answer. */
export type Sites = { channels: NonNullable<unknown> } | { pairs: NonNullable<unknown> };
export type SiteAnswerOf<Id extends MethodId> = BySite<AnswerOf<Id>>;

export interface RunOptions {
  /** Limits on memory and work. There are none by default. */
  budget?: Budget;
}

type RecordingOptions = RunOptions & {
  recordings: RecordingSource;
  cache?: CoefficientCache;
  onSubject?: SubjectProgress;
};

/** Runs a method on the numbers in the request. Throws a `SpecstatError` that says how to mend a bad one. */
export function run<Id extends MethodId>(
  id: Id,
  request: RequestOf<Id> & Sites,
  options?: RunOptions,
): SiteAnswerOf<Id>;
export function run<Id extends MethodId | (string & {})>(
  id: Id,
  request: RequestOf<Id>,
  options?: RunOptions,
): AnswerOf<Id>;
export function run<Id extends MethodId | (string & {})>(
  id: Id,
  request: RequestOf<Id>,
  { budget = UNLIMITED }: RunOptions = {},
): AnswerOf<Id> {
  const method = findMethod(id);
  return method.answer(parseRequest(method.request, request), { budget, find: NO_RECORDINGS }) as AnswerOf<Id>;
}

/** The same, for a request that may name channels in recordings. Only those channels are read. */
export function runOnRecordings<Id extends MethodId>(
  id: Id,
  request: RequestOf<Id> & Sites,
  options: RecordingOptions,
): Promise<SiteAnswerOf<Id>>;
export function runOnRecordings<Id extends MethodId | (string & {})>(
  id: Id,
  request: RequestOf<Id>,
  options: RecordingOptions,
): Promise<AnswerOf<Id>>;
export async function runOnRecordings<Id extends MethodId | (string & {})>(
  id: Id,
  request: RequestOf<Id>,
  { recordings, budget = UNLIMITED, cache, onSubject }: RecordingOptions,
): Promise<AnswerOf<Id>> {
  const method = findMethod(id);
  if (method.bySubject) return (await divide(id, request, { recordings, budget, onSubject })).whole() as AnswerOf<Id>;
  const parsed = parseRequest(method.request, request);
  const find = (await method.load?.(parsed, recordings, budget)) ?? NO_RECORDINGS;
  return method.answer(parsed, { budget, find, cache }) as AnswerOf<Id>;
}

/** Reads and cuts the data of a method on signals, and gives its work in pieces, for threads or a job's lanes. */
export async function divide(
  id: string,
  request: unknown,
  { recordings, budget = UNLIMITED, onSubject }: RecordingOptions,
): Promise<Division> {
  const method = findMethod(id);
  if (method.bySubject) {
    const asked = parseRequest(method.request, request) as StudyRequest;
    const { study, reduced } = await method.bySubject.reduce(asked, recordings, budget, onSubject);
    return method.bySubject.divide(study, reduced, budget);
  }
  const parsed = parseRequest(method.request, request) as DatasetRequest;
  const find = (await method.load?.(parsed, recordings, budget)) ?? NO_RECORDINGS;
  const [stages, warnings] = [method.stages as Stages, [] as Warning[]];
  return stages.divide(stages.dataset(parsed, { budget, find }, warnings), parsed, budget, warnings);
}
