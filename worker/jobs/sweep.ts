// The kind of job that runs a grid of simulations. Its units are the replicates of each point in turn.
import { z } from "zod";
import { SpecstatError } from "../../core/errors.ts";
import { fields } from "../../core/pipeline/schema/fields.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { rowsToCsv, spread, type TableRow } from "../../core/report/table.ts";
import { eachReplicate, replicateCost, runReplicates } from "../../simulations/harness/replicates.ts";
import {
  type Sweep,
  type SweepPoint,
  sweepAnswer,
  sweepAnswerSchema,
  sweepPoints,
  sweepSchema,
} from "../../simulations/harness/sweep.ts";
import { mergeTallies, type Tally } from "../../simulations/harness/tally.ts";
import { requestIn } from "../body/body.ts";
import type { Share } from "../memory.ts";
import { invalid, RetryLater } from "../problems.ts";
import { type JobKind, TASK_OPERATIONS } from "./kind.ts";
import { tallyInTurns } from "./turns.ts";

type Answer = z.infer<typeof sweepAnswerSchema>;
type Digest = { point: number; tally: Tally }[];

const submission = fields({ kind: z.literal("sweep"), ...sweepSchema.shape }).meta({
  id: "SweepJob",
  description: sweepSchema.description,
});

/** The work of one replicate. A fault of the point's shows here, and the error says which point it is. */
async function costOf(point: SweepPoint, share: Share): Promise<number> {
  try {
    return await share.attempt(async (budget) => replicateCost(point, budget).operations);
  } catch (error) {
    if (!(error instanceof SpecstatError) || error instanceof RetryLater) throw error;
    throw new SpecstatError(error.code, error.field, `At the point ${JSON.stringify(point.values)}: ${error.message}`);
  }
}

function tableOf({ results }: Answer): TableRow[] {
  return results.map(({ point, quantiles: _, ...summary }) => {
    const row: TableRow = {};
    for (const [name, value] of Object.entries({ point, ...summary })) spread(row, name, value);
    return row;
  });
}

export const sweep: JobKind<Sweep, Digest, Answer> = {
  submission,
  result: sweepAnswerSchema.meta({ id: "SweepJobResult" }),

  async accept(body, { share }) {
    if (body.files.length > 0) throw invalid("file", "A sweep simulates its own data. Send no file.");
    const { kind: _, ...work } = parseRequest(submission, requestIn(body, submission));
    const points = sweepPoints(work);
    // As many points are tried as one task's work allows, and they stand for the rest.
    let [tried, operations] = [0, 0];
    while (tried < points.length && operations < TASK_OPERATIONS) operations += await costOf(points[tried++], share);
    const total = points.length * work.replicates;
    return { work, method: work.method, stages: [{ units: total, operations: (total * operations) / tried }] };
  },

  async compute(work, from, end, { share }) {
    const [points, { replicates }] = [sweepPoints(work), work];
    const digest: Digest = [];
    let [to, room] = [from, TASK_OPERATIONS];
    while (to < end && room > 0) {
      const [point, first] = [Math.floor(to / replicates), to % replicates];
      const cost = await costOf(points[point], share);
      const count = Math.min(end - to, replicates - first, Math.ceil(room / cost));
      const tally = await share.attempt((budget) => {
        const nextBudget = eachReplicate(budget);
        const run = (from: number, to: number): Tally => runReplicates(points[point], from, to, nextBudget());
        return tallyInTurns([first, first + count], cost, run, (...both) => mergeTallies(both));
      });
      digest.push({ point, tally });
      [to, room] = [to + count, room - count * cost];
    }
    return { to, digest };
  },

  async conclude(work, pieces) {
    const points = sweepPoints(work);
    const tallies = points.map((): Tally[] => []);
    for (const piece of pieces) {
      for (const { point, tally } of await piece.digest()) tallies[point] = [mergeTallies([...tallies[point], tally])];
    }
    return { summary: sweepAnswer(points, tallies) };
  },

  formats: {
    json: { mediaType: "application/json", render: ({ summary }) => JSON.stringify(summary) },
    csv: { mediaType: "text/csv", render: ({ summary }) => rowsToCsv(() => tableOf(summary)) },
  },
};
