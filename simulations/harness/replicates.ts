// Runs replicates through the same `run` as the API. Nothing here depends on the platform or on the clock.
import type { z } from "zod";
import { type Budget, type Cost, inTurn, UNLIMITED } from "../../core/budget.ts";
import { findMethod, run, SpecstatError } from "../../core/index.ts";
import { createRandom, type Random } from "../generators/random.ts";
import { type SimulatedFields, simulate, simulationCost } from "../generators/simulate.ts";
import type { Experiment } from "./experiment.ts";
import { oneRecording, wholeModels } from "./one-recording.ts";
import { type Answer, outcomesOf, warningsOf } from "./outcomes.ts";
import { simulatedStudy } from "./study.ts";
import { addDataSet, emptyTally, type Tally } from "./tally.ts";

/** An experiment with its random streams. Points with the same seed and key see the same data, whatever their method. */
export interface Point {
  experiment: Experiment;
  seed: number;
  key: string;
}

/** Parsing a request and assembling its answer, which no method counts. */
export const OPERATIONS_PER_RUN = 300_000;
const ADVICE = "Use fewer replicates, or fewer or shorter epochs.";

function fieldsFor(method: string, { y, given, ...always }: SimulatedFields): object {
  const { shape } = findMethod(method).request as z.ZodObject;
  return { ...always, ...("y" in shape && { y }), ...("given" in shape && given.length > 0 && { given }) };
}

function answerOf({ experiment, seed, key }: Point, replicate: number, random: Random, budget: Budget): Answer {
  const { method, request, models, groups, paired, source, order, subjects } = experiment;
  if (subjects) {
    budget.spend({ operations: OPERATIONS_PER_RUN }, ADVICE);
    const study = simulatedStudy(experiment, subjects, random, budget);
    return run(method, { ...request, ...study, seed: random.integer(2 ** 31) }, { budget });
  }
  for (const model of order === undefined ? models : wholeModels(models)) {
    const { bytes, operations } = simulationCost(model);
    budget.spend({ bytes, operations: operations + OPERATIONS_PER_RUN }, ADVICE);
  }
  if (order !== undefined) {
    const { signals, groups: turns } = oneRecording(models, order, random);
    const own = { ...fieldsFor(method, signals), groups: turns, ...(paired && { paired }) };
    return run(method, { ...request, ...own, seed: random.integer(2 ** 31) }, { budget });
  }
  const simulated = models.map((model) =>
    simulate(model, random, paired ? createRandom(seed, key, replicate, "pairs") : random),
  );
  const draws = { seed: random.integer(2 ** 31) };
  if (source) {
    const answers: Answer[] = simulated.map((data) =>
      run(source.method, { ...source.request, ...fieldsFor(source.method, data), ...draws }, { budget }),
    );
    const p = answers.map((answer) => (answer.p as unknown[] | undefined)?.flat());
    return {
      frequencies: answers[0].frequencies,
      times: answers[0].times,
      ...run(method, { ...request, p }, { budget }),
    };
  }
  const { channels } = simulated[0];
  const each = simulated.map(({ channels: _, ...data }) => ({
    ...fieldsFor(method, data),
    ...("pairs" in request && { y: undefined }),
  }));
  return run(
    method,
    { ...request, channels, ...(groups ? { groups: each } : each[0]), ...(paired && { paired }), ...draws },
    { budget },
  );
}

/** Unlucky data, such as a train with no spike, may be refused. Any other fault lies in the experiment. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof SpecstatError && ["degenerate-data", "flat-signal"].includes(error.code)) return undefined;
    throw error;
  }
}

function answerUnlessRefused(point: Point, replicate: number, random: Random, budget: Budget): Answer | undefined {
  return unlessRefused(() => answerOf(point, replicate, random, budget));
}

/** Replicates run one after another. */
export const eachReplicate = inTurn;

const streamOf = ({ seed, key }: Point, replicate: number): Random => createRandom(seed, key, replicate);

/** The data sets from `from` up to but not including `to`. Each depends only on the point and its own index. */
export function runReplicates(point: Point, from: number, to: number, budget: Budget = UNLIMITED): Tally {
  const [tally, nextBudget] = [emptyTally(), eachReplicate(budget)];
  for (let replicate = from; replicate < to; replicate++) {
    const random = streamOf(point, replicate);
    const answer = answerUnlessRefused(point, replicate, random, nextBudget());
    addDataSet(
      tally,
      answer ? outcomesOf(point.experiment, answer, replicate, random) : [null],
      answer ? warningsOf(answer) : [],
    );
  }
  return tally;
}

/** What one data set costs, found by running the first, which also shows any fault in the request. */
export function replicateCost(point: Point, budget: Budget = UNLIMITED): Required<Cost> {
  const total = { bytes: 0, operations: 0 };
  const spend: Budget["spend"] = (cost, advice) => {
    budget.spend(cost, advice);
    total.bytes += cost.bytes ?? 0;
    total.operations += cost.operations ?? 0;
  };
  runReplicates(point, 0, 1, { spend });
  return total;
}

const FINGERPRINTED = /^(p|.+P|pAdjusted|significant|threshold|.+Lower|.+Upper)$/;
const FINGERPRINT_DATA_SETS = 4;

/**
 * A sum over the first few data sets of everything that a rate depends on. Unlike a hash it moves only a little when
 * the last bits do, so it can be compared across machines with a tolerance.
 */
export function fingerprint(point: Point): number {
  let total = point.experiment.alpha;
  for (let replicate = 0; replicate < FINGERPRINT_DATA_SETS; replicate++) {
    const random = streamOf(point, replicate);
    const answer = answerUnlessRefused(point, replicate, random, UNLIMITED);
    if (!answer) continue;
    const values = [
      Object.keys(answer).flatMap((name) => (FINGERPRINTED.test(name) ? [answer[name]] : [])),
      ((answer.clusters ?? []) as { p: number }[]).map(({ p }) => p),
      outcomesOf(point.experiment, answer, replicate, random).map((outcome) => [
        outcome?.p ?? 0,
        outcome?.rejected ?? 0,
      ]),
      warningsOf(answer).length,
    ].flat(5);
    total += values.reduce((sum: number, value) => sum + Math.log1p(Math.abs(Number(value ?? 0))), 0);
  }
  return Number(total.toPrecision(9));
}
