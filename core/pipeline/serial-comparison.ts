// The serial test of an analysis's groups, and what it learns of each site.
import { sum } from "../numerics/vectors.ts";
import { type Moment, mimicsSlowChange } from "../stats/serial/blocks.ts";
import { inflatedAlpha } from "../stats/serial/inflation.ts";
import type { Measure, SerialCell } from "../stats/serial/priors.ts";
import { SerialTest, serialCost } from "../stats/serial/serial-test.ts";
import { type Step, stepsOf } from "../stats/serial/steps.ts";
import type { TestResult } from "../stats/test-result.ts";
import type { Analysis } from "./analysis.ts";
import type { Axes, CellSource } from "./cell-map.ts";
import { canShowSlowChange, momentsInBlocks, momentsOf } from "./time-order.ts";

export const ADVICE = "Ask for fewer frequencies or times, or use fewer epochs or groups.";

/** The serial test of some of an analysis's groups. */
export interface SerialComparison {
  steps: Step[];
  /** The work of one p. */
  operations: number;
  test: SerialTest;
  cell(series: readonly Float64Array[], row: number, isLinearPower?: boolean): SerialCell;
  /** The alpha at which the intervals of independent epochs have 1 − `alpha` coverage, given the serial test's inflation. */
  alphaFor(alpha: number, inflation: number, row: number): number;
}

/** The epochs in time order, if this `pMethod` is to allow for serial dependence between these groups. */
export function serialMoments(dataset: Pick<Analysis, "groups">, pMethod: string): Moment[] | undefined {
  if (dataset.groups.length < 2 || !canShowSlowChange(dataset)) return undefined;
  if (pMethod === "serial") return momentsOf(dataset);
  return pMethod === "auto" ? momentsInBlocks(dataset) : undefined;
}

export function serialComparison(
  { groups, budget, counts }: Analysis,
  moments: readonly Moment[],
  measure: Measure,
): SerialComparison {
  const steps = stepsOf(moments, groups[0].timing?.seconds ?? 1, groups.length);
  const { eachP, ...cost } = serialCost(steps.length, groups.length);
  budget.spend(
    { bytes: cost.bytes + 200 * moments.length, operations: cost.operations + 2000 * moments.length },
    ADVICE,
  );
  const test = new SerialTest(steps, groups.length, measure, !mimicsSlowChange(moments));
  const countInAnEpoch = (row: number): number =>
    groups.reduce((total, _, g) => total + counts(g, row).count, 0) / moments.length;
  return {
    steps,
    operations: eachP + 100 * moments.length,
    test,
    cell: (series, row, isLinearPower) => ({ series, count: countInAnEpoch(row), isLinearPower }),
    alphaFor(alpha, inflation, row) {
      // The intervals already allow for overlap, which the inflation holds too.
      const each = Float64Array.from(groups, (_, g) => counts(g, row).effectiveEpochs);
      return inflatedAlpha(alpha, (inflation * sum(each)) / moments.length, Math.max(2, ...each) - 1);
    },
  };
}

/** With fewer frequencies each stands alone; of more, this many are enough. */
const FEWEST_ROWS = 10;
export const MOST_ROWS = 100;

/** How restless a site is, from a first walk over its frequencies at the middle time. Nothing if they are few. */
export function temperLearner(
  { test, cell }: SerialComparison,
  source: CellSource<TestResult | undefined>,
  { rows, columns }: Axes,
): ((site: number) => Float64Array) | undefined {
  if (rows < FEWEST_ROWS) return undefined;
  const known: Float64Array[] = [];
  const learn = (site: number): Float64Array => {
    const learner = test.learner();
    source.walk(site, (index, own) => {
      const row = Math.floor(index / columns);
      const isUsed = index % columns === columns >> 1 && row % Math.ceil(rows / MOST_ROWS) === 0;
      if (isUsed && own?.series && !Number.isNaN(own.statistic))
        learner.add(cell(own.series(), row, own.isLinearPower));
    });
    return learner.chances();
  };
  return (site) => {
    known[site] ??= learn(site);
    return known[site];
  };
}
