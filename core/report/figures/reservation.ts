// Pays for a figure before the analysis that it shows, so that one too large is refused before the work and not after.
import type { Budget, Cost } from "../../budget.ts";
import { CELLS_ADVICE, costOfCells } from "./answer-figure.ts";
import { LIBRARY } from "./svg.ts";

/** A figure's lines are thinned and its maps have a fixed size, so one channel's marks take no more than this. */
const MARKS = { bytes: 9 * 2 ** 20, operations: 1e9 };

export interface SplitBudget {
  forAnalysis: Budget;
  /** Draws on what was reserved, and on the whole budget for the rest. */
  forFigure: Budget;
}

/** `isDrawn` is for SVG, as against the spec alone. */
export function reserveFigure(budget: Budget, isDrawn: boolean): SplitBudget {
  const reserved = { bytes: 0, operations: 0 };
  function reserve(cost: Required<Cost>, advice: string): void {
    budget.spend(cost, advice);
    reserved.bytes += cost.bytes;
    reserved.operations += cost.operations;
  }
  function beyondReserve(cost: Cost, kind: keyof Cost): number {
    const covered = Math.min(cost[kind] ?? 0, reserved[kind]);
    reserved[kind] -= covered;
    return (cost[kind] ?? 0) - covered;
  }
  for (const cost of isDrawn ? [MARKS, LIBRARY] : [MARKS]) reserve(cost, "Ask for the answer as JSON or CSV.");
  let isSized = false;
  return {
    forAnalysis: {
      ...budget,
      expectAnswer(cells, groups) {
        if (!isSized) reserve(costOfCells(cells, groups), CELLS_ADVICE);
        isSized = true;
      },
    },
    forFigure: {
      spend: (cost, advice) =>
        budget.spend({ bytes: beyondReserve(cost, "bytes"), operations: beyondReserve(cost, "operations") }, advice),
    },
  };
}
