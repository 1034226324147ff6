// The kind of job that runs one method on many channels or recordings.
import { z } from "zod";
import { createBudget } from "../../../core/budget.ts";
import { type ErrorCode, SpecstatError } from "../../../core/errors.ts";
import { findMethod, type Method, methods } from "../../../core/index.ts";
import { hasChannels } from "../../../core/pipeline/dataset/groups.ts";
import { name } from "../../../core/pipeline/schema/fields.ts";
import { parseRequest } from "../../../core/pipeline/schema/parse.ts";
import type { DatasetRequest } from "../../../core/pipeline/schema/request.ts";
import { type TableRow, tableHeader } from "../../../core/report/table.ts";
import { divide } from "../../../core/run.ts";
import { withinRequest } from "../../../simulations/calibrate/subject.ts";
import { nestedRequestIn } from "../../analysis-request.ts";
import { isRecord } from "../../body/json.ts";
import { figureFormats, streamOf } from "../../formats.ts";
import { LIMITS } from "../../limits.ts";
import { answerSchema } from "../../openapi.ts";
import { problemSchema, RetryLater } from "../../problems.ts";
import type { Accepted, Bench, JobKind } from "../kind.ts";
import { type Attempt, attemptEntry, type Digest, digestOf } from "./answers.ts";
import { computeEntries, KEPT_BYTES } from "./compute.ts";
import { computeDivided, type OpenDivision, planShares, type Shares } from "./divided.ts";
import { changesSchema, countOf, type Entries, entriesOf, type Fields, requestAt, submission } from "./entries.ts";
import { resultFigure } from "./figure.ts";
import { answerPieces, asCsv, asJson, type Summary } from "./output.ts";
import {
  CORRECTION_CELL_BYTES,
  correctAcross,
  entryVerdictSchema,
  overallSchema,
  type Rule,
  ruleOf,
} from "./overall.ts";
import { requireRoomForCells } from "./size.ts";
import { computeStudy, planStudyShares, type StudyShares } from "./study.ts";

interface Work extends Entries {
  method: string;
  rule: Rule;
  /** For a single request whose own work is divided. */
  shares?: Shares | StudyShares;
}

/** An entry tried at submission stops here. */
const TRIAL_OPERATIONS = 5e8;

/** Slips in a request, as against faults in its data. */
const SLIPS: string[] = [
  "invalid-request",
  "not-found",
  "unreadable-file",
  "unknown-channel",
  "unknown-event",
  "frequency-out-of-range",
] satisfies ErrorCode[];

const failedEntry = problemSchema
  .extend({ entry: z.record(z.string(), z.unknown()).describe("What this entry changes in the request.") })
  .meta({ id: "FailedEntry" });

const result = z
  .object({
    method: z.string(),
    channels: z.array(name).optional().describe("With `pairs`: entries go (0, 1), (0, 2), …, (1, 2), … in this list."),
    entries: z
      .array(z.object({ recording: z.union([z.string(), z.array(z.string())]), x: name, y: name }).partial())
      .optional()
      .describe("For each result, the recording and the channels that it is of."),
    failed: z.int().describe("How many entries failed."),
    results: z
      .array(z.union([failedEntry, ...(methods as readonly Method[]).map(answerSchema)]))
      .describe("In the order given: the direct call's answer, or its problem."),
    overall: overallSchema
      .extend({ results: z.array(entryVerdictSchema.nullable()).describe("One for each entry; null if it failed.") })
      .nullable()
      .describe(
        "The correction across the cells of every entry; null if there are no p-values, or for one request with its own channels or pairs.",
      ),
  })
  .meta({ id: "AnalysisJobResult" });

/** Tries the first, middle and last entries, and refuses the job if all three make the same slip. */
async function tryEntries(method: Method, entries: Entries, bench: Bench): Promise<Attempt[]> {
  const [total, trials] = [countOf(entries), [] as Attempt[]];
  for (const index of new Set([0, total >> 1, total - 1])) {
    const limit = createBudget({ bytes: 0, operations: TRIAL_OPERATIONS });
    trials.push(await attemptEntry(method, requestAt(entries, index), bench, { recordings: bench.recordings, limit }));
  }
  const { problem } = trials[0];
  if (!problem || !SLIPS.includes(problem.code) || trials.some((trial) => trial.problem?.detail !== problem.detail))
    return trials;
  throw new SpecstatError(
    problem.code as ErrorCode,
    `request${problem.field ? `.${problem.field}` : ""}`,
    problem.detail,
  );
}

const blameRequest = (error: unknown): Promise<never> => Promise.reject(withinRequest(error));

function opener({ id }: Method, request: Fields, { recordings }: Bench): OpenDivision {
  return (budget) => divide(id, request, { recordings, budget });
}

function unlessRefused(error: unknown): undefined {
  if (error instanceof SpecstatError && !(error instanceof RetryLater) && error.status < 500) return undefined;
  throw error;
}

/** The recording and the channels of an entry, where they are names. */
function signalsNamed(request: Fields): Fields {
  const nameOf = (value: unknown): unknown => (isRecord(value) ? value.channel : value);
  const named = ["recording", "x", "y"].map((field) => [field, nameOf(request[field])]);
  return Object.fromEntries(
    named.filter(([field, value]) => (field === "recording" ? value : ["string", "number"].includes(typeof value))),
  );
}

export const analysis: JobKind<Work, Digest, Summary> = {
  submission,
  result,

  async accept(body, bench) {
    const typed = nestedRequestIn(body, (method) => ({ ...submission.shape, each: z.array(changesSchema(method)) }));
    const submitted = parseRequest(submission, typed);
    const method = findMethod(submitted.method);
    const entries = await bench.share.attempt((budget) => entriesOf(submitted, method, bench.recordings, budget));
    const [total, request] = [countOf(entries), requestAt(entries, 0)];
    const first = parseRequest(method.request, request) as Fields;
    const work = { ...entries, method: method.id, rule: ruleOf(submitted, first, entries.each) };
    const divided = async (): Promise<Accepted<Work>> => {
      const { shares, stages } = await (method.bySubject
        ? planStudyShares(method, request, bench)
        : planShares(opener(method, request, bench), bench));
      return { work: { ...work, shares }, method: method.id, stages };
    };
    if (total === 1 && !entries.channels && method.bySubject) return divided().catch(blameRequest);
    const isSingle = total === 1 && !entries.channels && method.stages !== undefined;
    if (isSingle && hasChannels(first as DatasetRequest)) return divided().catch(blameRequest);
    const trials = await tryEntries(method, entries, bench);
    // A request for one channel is divided only if a task could not do it whole.
    const large = isSingle && trials[0].problem?.code === "too-large" && (await divided().catch(unlessRefused));
    if (large && large.stages.reduce((sum, { operations }) => sum + operations, 0) > LIMITS.operations / 2)
      return large;
    const cells = trials.flatMap(({ answer }) => (answer ? [digestOf(method, {}, answer, {}).cells] : []));
    if (cells.length > 0) requireRoomForCells(total * Math.min(...cells));
    const cost = Math.max(...trials.map(({ operations }) => operations));
    return { work, method: method.id, stages: [{ units: total, operations: total * cost }] };
  },

  async compute(work, from, end, bench, stage) {
    if (work.shares) {
      const [method, request, units] = [findMethod(work.method), requestAt(work, 0), { from, to: end }];
      return "passes" in work.shares
        ? computeStudy(method, request, work.shares, units, bench, stage).catch(blameRequest)
        : computeDivided(method, opener(method, request, bench), work.shares, units, bench, stage);
    }
    await bench.share.admit(KEPT_BYTES);
    return computeEntries(work, from, end, bench);
  },

  async conclude({ method, request, channels, rule, shares }, all, { share }) {
    const pieces = answerPieces(all, shares !== undefined);
    const cells = pieces.reduce((sum, piece) => sum + piece.cells, 0);
    await share.hold(CORRECTION_CELL_BYTES * cells, "Divide the job into several.");
    const [changed, columns] = [new Set<string>(), {} as TableRow];
    const named: Fields[] = [];
    let failed = 0;
    const corrected = await correctAcross(rule, pieces, (digest) => {
      for (const name in digest.columns) columns[name] ??= digest.columns[name];
      for (const { changes, cells } of digest.entries) {
        for (const field in changes) changed.add(field);
        named.push(signalsNamed({ ...request, ...changes }));
        failed += +(cells === 0);
      }
    });
    const table = { changed: [...changed], columns: tableHeader([columns]) };
    const summary = {
      method,
      channels,
      isDivided: shares && true,
      entries: channels ? undefined : named,
      failed,
      overall: corrected?.overall ?? null,
      ...table,
    };
    return { summary, adjusted: corrected?.adjusted };
  },

  formats: {
    json: { mediaType: "application/json", render: (finished) => streamOf(asJson(finished)) },
    csv: { mediaType: "text/csv", render: (finished) => streamOf(asCsv(finished)) },
    ...figureFormats(resultFigure),
  },
};
