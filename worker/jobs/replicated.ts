// The kinds of job that repeat one request's simulation: a calibration and a plan. Their units are the replicates.
import { z } from "zod";
import type { Budget } from "../../core/budget.ts";
import { fields } from "../../core/pipeline/schema/fields.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import type { FigureOptions, Spec } from "../../core/report/figures/index.ts";
import * as calibrating from "../../simulations/calibrate/index.ts";
import type { Sources } from "../../simulations/calibrate/subject.ts";
import * as planning from "../../simulations/plan/index.ts";
import { nestedRequestIn } from "../analysis-request.ts";
import { figureFormats } from "../formats.ts";
import { type Bench, type Finished, type JobKind, TASK_OPERATIONS } from "./kind.ts";
import { tallyInTurns } from "./turns.ts";

/** These tallies are counts, and lists of counts. */
function summed<Tally>(a: Tally, b: Tally): Tally {
  if (typeof a === "number") return (a + (b as number)) as Tally;
  const sums = Object.entries(a as object).map(([name, value]) => [name, summed(value, b[name as keyof Tally])]);
  return (Array.isArray(a) ? sums.map(([, sum]) => sum) : Object.fromEntries(sums)) as Tally;
}

interface Simulation<Prepared, Tally, Answer> {
  kind: string;
  /** For the names of its schemas. */
  title: string;
  request: z.ZodObject;
  answer: z.ZodType;
  prepare(body: unknown, sources: Sources): Promise<Prepared>;
  tally(prepared: Prepared, from: number, to: number): Tally;
  summarise(prepared: Prepared, tallies: Tally[]): Answer;
  csv(answer: Answer): string;
  figure(answer: Answer, options: FigureOptions): Spec;
}

function replicated<Prepared extends { replicates: number; operations: number }, Tally, Answer>(
  simulation: Simulation<Prepared, Tally, Answer>,
): JobKind<object, Tally, Answer> {
  const submission = fields({ kind: z.literal(simulation.kind), ...simulation.request.shape });
  // What is prepared holds the epochs and cannot be stored, so each task prepares it again.
  const withPrepared = <Result>(
    work: object,
    bench: Bench,
    use: (prepared: Prepared) => Result | Promise<Result>,
  ): Promise<Result> =>
    bench.share.attempt(async (budget: Budget) =>
      use(await simulation.prepare(work, { recordings: bench.recordings, budget })),
    );

  return {
    submission: submission.meta({ id: `${simulation.title}Job` }),
    result: z.object({ results: z.array(simulation.answer).length(1) }).meta({ id: `${simulation.title}JobResult` }),

    async accept(body, bench) {
      const typed = nestedRequestIn(body, () => submission.shape) as { kind: string; method: string };
      parseRequest(submission, typed);
      const { kind: _, ...work } = typed;
      return withPrepared(work, bench, ({ replicates, operations }) => ({
        work,
        method: work.method,
        stages: [{ units: replicates, operations: replicates * operations }],
      }));
    },

    compute: (work, from, end, bench) =>
      withPrepared(work, bench, async (prepared) => {
        const to = Math.min(end, from + Math.ceil(TASK_OPERATIONS / prepared.operations));
        const tally = (from: number, to: number): Tally => simulation.tally(prepared, from, to);
        return { to, digest: await tallyInTurns([from, to], prepared.operations, tally, summed) };
      }),

    async conclude(work, pieces, bench) {
      let total = await pieces[0].digest();
      for (const piece of pieces.slice(1)) total = summed(total, await piece.digest());
      return { summary: await withPrepared(work, bench, (prepared) => simulation.summarise(prepared, [total])) };
    },

    formats: {
      json: { mediaType: "application/json", render: ({ summary }) => JSON.stringify({ results: [summary] }) },
      csv: { mediaType: "text/csv", render: ({ summary }) => simulation.csv(summary) },
      ...figureFormats(({ summary, budget }: Finished<Tally, Answer>) => simulation.figure(summary, { budget })),
    },
  };
}

export const calibrate = replicated({
  kind: "calibrate",
  title: "Calibrate",
  request: calibrating.calibrateRequest,
  answer: calibrating.calibrateAnswer,
  prepare: calibrating.prepareCalibration,
  tally: calibrating.tallyCalibration,
  summarise: calibrating.summariseCalibration,
  csv: calibrating.calibrationCsv,
  figure: calibrating.figureOfCalibration,
});

export const plan = replicated({
  kind: "plan",
  title: "Plan",
  request: planning.planRequest,
  answer: planning.planAnswer,
  prepare: planning.preparePlan,
  tally: planning.tallyPlan,
  summarise: planning.summarisePlan,
  csv: planning.planCsv,
  figure: planning.figureOfPlan,
});
