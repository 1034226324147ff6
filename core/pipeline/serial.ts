// Allows for serial dependence in any comparison of groups. A cell keeps its test and its statistic; its p becomes the
// larger of the test's own and the serial test's, and the corrections that resample flip stretches of time.
import { SpecstatError } from "../errors.ts";
import type { Draws } from "../stats/draws.ts";
import { type Moment, mimicsSlowChange } from "../stats/serial/blocks.ts";
import { type Measure, type SerialP, SerialTest, serialCost } from "../stats/serial/serial-test.ts";
import { type Step, stepsOf } from "../stats/serial/steps.ts";
import { flippedScores, scoreAt, stretchesOf, unflippedDraws } from "../stats/serial/stretch-flips.ts";
import type { Alternative, TestResult } from "../stats/test-result.ts";
import type { Analysis } from "./analysis.ts";
import type { CellSource } from "./cell-map.ts";
import { cellTester } from "./cell-tests.ts";
import type { Input } from "./input.ts";
import { type NullModel, type PPlan, planP } from "./p-plan.ts";
import type { InferenceRequest } from "./schema/request.ts";
import { canShowSlowChange, momentsInBlocks, momentsOf, warningsOfOrder } from "./time-order.ts";

const ADVICE = "Ask for fewer frequencies or times, or use fewer epochs or groups.";
/**
 * Neighbouring cells can share a slow change that is too small to show in any one. Their z then spreads a little more
 * than 1, which a cluster adds up. On resting EEG in blocks, draws this wide take its false positives from 7% to 4%.
 */
const CLUSTER_SPREAD = 1.07;

/** The serial test of some of an analysis's groups. */
export interface SerialComparison {
  steps: Step[];
  /** The work of one p. */
  operations: number;
  p(series: readonly Float64Array[], alternative: Alternative | undefined, row: number): SerialP;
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
  const test = new SerialTest(steps, groups.length, !mimicsSlowChange(moments));
  const countInAnEpoch = (row: number): number =>
    groups.reduce((total, _, g) => total + counts(g, row).count, 0) / moments.length;
  return {
    steps,
    operations: eachP + 100 * moments.length,
    p: (series, alternative, row) => test.p(series, alternative, measure, countInAnEpoch(row)),
  };
}

interface Asked {
  input: Input;
  model: NullModel;
  request: InferenceRequest;
  isDirectional: boolean;
  /** Whether an option asks for a paper's own form, which keeps its published number. */
  isPublished: boolean;
}

export interface SerialPlan {
  plan: PPlan;
  /** The same cells, with the serial p and scores. */
  allowing<Values extends TestResult>(source: CellSource<Values | undefined>): CellSource<Values | undefined>;
}

function chosenMoments(analysis: Analysis, { model, request, isPublished }: Asked): Moment[] | undefined {
  const { pMethod } = request;
  if (analysis.groups.length < 2 || model.comparesGroups === false) return undefined;
  const moments = serialMoments(analysis, isPublished && pMethod === "auto" ? "asymptotic" : pMethod);
  const inBlocks = moments ?? momentsInBlocks(analysis);
  if (inBlocks) analysis.warnings.push(...warningsOfOrder(inBlocks, Boolean(moments), canShowSlowChange(analysis)));
  if (moments || pMethod !== "serial") return moments;
  const detail = "So few epochs cannot show how they change in time. Cut more, or leave pMethod out.";
  throw new SpecstatError("too-few-epochs", "pMethod", detail);
}

/** Nothing where the epochs are to be taken as independent. */
export function planSerial(analysis: Analysis, asked: Asked): SerialPlan | undefined {
  const moments = chosenMoments(analysis, asked);
  if (!moments) return undefined;
  const { input, model, request, isDirectional } = asked;
  const { axes } = analysis;
  const comparison = serialComparison(
    analysis,
    moments,
    input.phaseLocked ? "response" : input.signals.includes("y") ? "coupling" : "power",
  );
  const stretches = stretchesOf(comparison.steps);

  const independently = { ...request, pMethod: "auto", correction: "none" } as const;
  const own = planP(model, independently, analysis);
  const flips: NullModel = {
    ...(model.scheme && { scheme: "sign-flip" }),
    unresampled: model.unresampled,
    sizes: [stretches.length],
  };
  const family = planP(flips, { ...request, pMethod: "asymptotic" }, analysis);
  const ownOperations = own.exactOperations + (own.cellDraws?.count ?? 0) * own.drawOperations;
  const plan: PPlan = {
    ...family,
    pMethod: "serial",
    ownDraws: own.cellDraws,
    smallestP: Math.max(own.smallestP, family.smallestP),
    exactOperations: ownOperations + comparison.operations,
    drawOperations: family.drawOperations + 30,
    blockOperations: 5000 + 200 * moments.length,
  };
  const spread = request.correction === "cluster" ? CLUSTER_SPREAD : 1;
  const tail = isDirectional ? request.alternative : "greater";
  const tester = cellTester({ map: analysis, plan: own, request: independently, tail, isDirectional }, 1, undefined);

  function allowed<Values extends TestResult>(test: Values, row: number): Values {
    if (Number.isNaN(test.statistic)) return test;
    const series = test.series?.() ?? [];
    if (series[0]?.length !== moments?.length) throw new Error("A comparison of groups must give its series.");
    const isSigned = isDirectional && series.length === 1;
    const sides = isSigned && request.alternative === "two-sided" ? 2 : 1;
    // A later block of draws needs no p.
    let known: { logP: number; score: number } | undefined;
    const found = (): { logP: number; score: number } => {
      if (known) return known;
      const serial = comparison.p(series, isSigned ? request.alternative : undefined, row);
      const ownLogP = tester.add(0, test) ? tester.tests.logP[0] : Number.NaN;
      const logP = Math.max(serial.logP, ownLogP);
      // The least p that its own draws allow says only that the test's is no larger, and must not cap the score.
      const isAtFloor = own.cellDraws?.enumerated === false && ownLogP < Math.log(1.5 / own.cellDraws.count);
      const scored = (isAtFloor ? serial.logP : logP) - Math.log(sides);
      known = { logP, score: family.familyDraws ? serial.sign * scoreAt(scored, isSigned, series.length) : 0 };
      return known;
    };
    return {
      ...test,
      get logP() {
        return found().logP;
      },
      scores(draws: Draws) {
        const scores = flippedScores(series, comparison.steps, stretches, isSigned, spread, draws);
        for (const draw of unflippedDraws(draws)) scores[draw] = found().score;
        return scores;
      },
      criticalScore: () => scoreAt(Math.log(request.clusterAlpha / sides), isSigned, series.length),
    };
  }

  return {
    plan,
    allowing: (source) => ({
      ...source,
      walk: (site, report) =>
        source.walk(site, (cell, test) => report(cell, test && allowed(test, Math.floor(cell / axes.columns)))),
    }),
  };
}
