// The kind of job that runs one method on many channels or recordings.
import { z } from "zod";
import { createBudget } from "../../../core/budget.ts";
import { type ErrorCode, SpecstatError } from "../../../core/errors.ts";
import { findMethod, type Method, methods } from "../../../core/index.ts";
import { name } from "../../../core/pipeline/schema/fields.ts";
import { parseRequest } from "../../../core/pipeline/schema/parse.ts";
import { type TableRow, tableHeader } from "../../../core/report/table.ts";
import { nestedRequestIn } from "../../analysis-request.ts";
import { figureFormats, streamOf } from "../../formats.ts";
import { answerSchema } from "../../openapi.ts";
import { problemSchema } from "../../problems.ts";
import type { Bench, JobKind } from "../kind.ts";
import { type Attempt, attemptEntry, type Digest, digestOf } from "./answers.ts";
import { computeEntries, KEPT_BYTES } from "./compute.ts";
import { changesSchema, countOf, type Entries, entriesOf, type Fields, requestAt, submission } from "./entries.ts";
import { matrixSpec } from "./matrix.ts";
import { asCsv, asJson, type Summary } from "./output.ts";
import {
  CORRECTION_CELL_BYTES,
  correctAcross,
  entryVerdictSchema,
  overallSchema,
  type Rule,
  ruleOf,
} from "./overall.ts";
import { requireRoomForCells } from "./size.ts";

interface Work extends Entries {
  method: string;
  rule: Rule;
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
    failed: z.int().describe("How many entries failed."),
    results: z
      .array(z.union([failedEntry, ...(methods as readonly Method[]).map(answerSchema)]))
      .describe("In the order given: the direct call's answer, or its problem."),
    overall: overallSchema
      .extend({ results: z.array(entryVerdictSchema.nullable()).describe("One for each entry; null if it failed.") })
      .nullable()
      .describe("The correction across the cells of every entry; null if there are no p-values."),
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

export const analysis: JobKind<Work, Digest, Summary> = {
  submission,
  result,
  keptBytes: KEPT_BYTES,

  async accept(body, bench) {
    const typed = nestedRequestIn(body, (method) => ({ ...submission.shape, each: z.array(changesSchema(method)) }));
    const submitted = parseRequest(submission, typed);
    const method = findMethod(submitted.method);
    const entries = await bench.share.attempt((budget) => entriesOf(submitted, method, bench.recordings, budget));
    const [total, trials] = [countOf(entries), await tryEntries(method, entries, bench)];
    const cells = trials.flatMap(({ answer }) => (answer ? [digestOf(method, {}, answer, {}).cells] : []));
    if (cells.length > 0) requireRoomForCells(total * Math.min(...cells));
    const cost = Math.max(...trials.map(({ operations }) => operations));
    const first = parseRequest(method.request, requestAt(entries, 0)) as Fields;
    const work = { ...entries, method: method.id, rule: ruleOf(submitted, first, entries.each) };
    return { work, method: method.id, stages: [{ units: total, operations: total * cost }] };
  },

  compute: computeEntries,

  async conclude({ method, channels, rule }, pieces, { share }) {
    const cells = pieces.reduce((sum, piece) => sum + piece.cells, 0);
    await share.hold(CORRECTION_CELL_BYTES * cells, "Divide the job into several.");
    const [changed, columns] = [new Set<string>(), {} as TableRow];
    let failed = 0;
    const corrected = await correctAcross(rule, pieces, (digest) => {
      for (const name in digest.columns) columns[name] ??= digest.columns[name];
      for (const { changes, cells } of digest.entries) {
        for (const field in changes) changed.add(field);
        failed += +(cells === 0);
      }
    });
    const table = { changed: [...changed], columns: tableHeader([columns]) };
    const summary = { method, channels, failed, overall: corrected?.overall ?? null, ...table };
    return { summary, adjusted: corrected?.adjusted };
  },

  formats: {
    json: { mediaType: "application/json", render: (finished) => streamOf(asJson(finished)) },
    csv: { mediaType: "text/csv", render: (finished) => streamOf(asCsv(finished)) },
    ...figureFormats(matrixSpec),
  },
};
