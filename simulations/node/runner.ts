// Spreads scenarios and sweeps over threads.
import { resultOf, type Stored, stalenessOf } from "../harness/published.ts";
import { fingerprint, type Point } from "../harness/replicates.ts";
import { dataSetsFor, FULL, faultOf, isSuspect, QUICK, SEED, type Size } from "../harness/suite.ts";
import { type Counts, countsOf } from "../harness/summary.ts";
import { type Sweep, sweepAnswer, sweepPoints } from "../harness/sweep.ts";
import { mergeTallies, type Tally } from "../harness/tally.ts";
import { pointOf, type Scenario } from "../scenarios/scenario.ts";
import type { Checkpoint } from "./checkpoint.ts";
import type { Pool } from "./pool.ts";

/** A second or two of work: little is lost to an interruption, and every thread stays busy. */
const RANGE = 2500;

export interface Runner {
  pool: Pool;
  checkpoint: Checkpoint;
  progress(done: number, total: number): void;
}

function tallies({ pool, checkpoint }: Runner, point: Point, dataSets: number, print: number): Promise<Tally[]> {
  const ranges = Array.from({ length: Math.ceil(dataSets / RANGE) }, (_, i) => ({
    point,
    from: i * RANGE,
    to: Math.min(dataSets, (i + 1) * RANGE),
  }));
  return Promise.all(ranges.map((range) => checkpoint.remember([range, print], () => pool.run(range))));
}

/** Starts each item in turn, letting finished work report in between. */
async function withProgress<Item, Value>(
  { progress }: Runner,
  items: readonly Item[],
  work: (item: Item) => Promise<Value>,
): Promise<Value[]> {
  let done = 0;
  const started: Promise<Value>[] = [];
  for (const item of items) {
    started.push(work(item).finally(() => progress(++done, items.length)));
    await Promise.race([...started.slice(-1), new Promise(setImmediate)]);
  }
  return Promise.all(started);
}

export interface Checked {
  scenario: Scenario;
  /** Absent for a point of a power curve in the quick suite, where only the fingerprint is compared. */
  stored?: Stored[string];
  fault?: string;
  staleness?: string;
}

async function check(runner: Runner, scenario: Scenario, isFull: boolean): Promise<Checked> {
  const point = pointOf(scenario, SEED);
  const isNull = point.experiment.hypothesis === "null";
  const print = fingerprint(point);
  const staleness = isFull ? undefined : stalenessOf(scenario, print);
  if (!isFull && !isNull && !scenario.expect) return { scenario, staleness };
  const countsAt = async (size: Size): Promise<Counts> =>
    countsOf(mergeTallies(await tallies(runner, point, dataSetsFor(point, size), print)), isNull);
  const first = await countsAt(isFull ? FULL : QUICK);
  const look = resultOf(scenario, first);
  // Among hundreds of small samples a few fail by chance, so the quick suite settles every doubt at full size.
  const counts = !isFull && (faultOf(scenario, look) || isSuspect(scenario, look)) ? await countsAt(FULL) : first;
  const fault = faultOf(scenario, resultOf(scenario, counts));
  return { scenario, stored: { ...counts, fingerprint: print }, fault, staleness };
}

export function runSuite(runner: Runner, scenarios: readonly Scenario[], isFull: boolean): Promise<Checked[]> {
  return withProgress(runner, scenarios, (scenario) => check(runner, scenario, isFull));
}

export async function runSweep(runner: Runner, sweep: Sweep): Promise<ReturnType<typeof sweepAnswer>> {
  // Taking every fingerprint first shows a fault in any point before the long work starts.
  const points = sweepPoints(sweep);
  const prints = points.map(fingerprint);
  const each = await withProgress(runner, [...points.keys()], (i) =>
    tallies(runner, points[i], sweep.replicates, prints[i]),
  );
  return sweepAnswer(points, each);
}
