// Allows for serial dependence in any comparison of groups. A cell keeps its test and its statistic; its p becomes the
// larger of the test's own and the serial test's. Its intervals widen, and the corrections that resample flip stretches of
// time.
import { SpecstatError } from "../errors.ts";
import type { Draws } from "../stats/draws.ts";
import type { Moment } from "../stats/serial/blocks.ts";
import type { SerialP } from "../stats/serial/serial-test.ts";
import { flippedScores, scoreAt, stretchesOf, unflippedDraws } from "../stats/serial/stretch-flips.ts";
import type { TestResult } from "../stats/test-result.ts";
import type { Analysis } from "./analysis.ts";
import type { CellSource } from "./cell-map.ts";
import { cellTester } from "./cell-tests.ts";
import type { Input } from "./input.ts";
import { type NullModel, type PPlan, planP } from "./p-plan.ts";
import type { InferenceRequest } from "./schema/request.ts";
import { ADVICE, MOST_ROWS, serialComparison, serialMoments, temperLearner } from "./serial-comparison.ts";
import type { Detailed } from "./spectrum-columns.ts";
import { canShowSlowChange, momentsInBlocks, warningsOfOrder } from "./time-order.ts";

/**
 * Neighbouring cells can share a slow change that is too small to show in any one. Their z then spreads a little more
 * than 1, which a cluster adds up. On resting EEG in blocks, draws this wide keep its false positives under 5%.
 */
const CLUSTER_SPREAD = 1.07;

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
  /** The same cells, with the serial p, intervals and scores. */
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

  function allowed<Values extends TestResult>(
    test: Values,
    row: number,
    learned: Float64Array | undefined,
    height?: number,
  ): Values {
    if (Number.isNaN(test.statistic)) return test;
    const series = test.series?.() ?? [];
    if (series[0]?.length !== moments?.length) throw new Error("A comparison of groups must give its series.");
    const isSigned = isDirectional && series.length === 1;
    const sides = isSigned && request.alternative === "two-sided" ? 2 : 1;
    // A later block of draws needs no p.
    let fitted: SerialP | undefined;
    const serialP = (): SerialP => {
      if (fitted) return fitted;
      const cell = comparison.cell(series, row, test.isLinearPower);
      fitted = comparison.test.p(cell, isSigned ? request.alternative : undefined, learned);
      return fitted;
    };
    const widened = (alpha: number): number => comparison.alphaFor(alpha, serialP().inflation(), row);
    const { size, details } = test as TestResult & Detailed;
    let known: { logP: number; score: number } | undefined;
    const found = (): { logP: number; score: number } => {
      if (known) return known;
      const serial = serialP();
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
      size: size && ((alpha: number) => size(widened(alpha))),
      details: details && ((alpha: number, isBand: boolean) => details(widened(alpha), isBand)),
      scores(draws: Draws) {
        const scores = flippedScores(series, comparison.steps, stretches, isSigned, spread, draws);
        for (const draw of unflippedDraws(draws)) scores[draw] = height ?? found().score;
        return scores;
      },
      criticalScore: () => scoreAt(Math.log(request.clusterAlpha / sides), isSigned, series.length),
    };
  }

  return {
    plan,
    allowing(source) {
      const temperOf = temperLearner(comparison, source, axes);
      return {
        ...source,
        afford(sites, walks) {
          source.afford(sites, temperOf ? walks + 1 : walks);
          const cells = temperOf ? (sites.to - sites.from) * Math.min(axes.rows, MOST_ROWS) : 0;
          analysis.budget.spend({ operations: cells * comparison.operations }, ADVICE);
        },
        walk(site, report, heights) {
          const learned = heights ? undefined : temperOf?.(site);
          return source.walk(site, (cell, test) =>
            report(cell, test && allowed(test, Math.floor(cell / axes.columns), learned, heights?.[cell])),
          );
        },
      };
    },
  };
}
