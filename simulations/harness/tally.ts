// Counts that add up to the same whichever way the replicates are divided, and that survive JSON.
import { isAtMost, type Outcome } from "./outcomes.ts";

export interface Tally {
  dataSets: number;
  replicates: number;
  rejections: number;
  /** Rejections in answers that carried no warning against them. */
  unwarned: number;
  /** Cells that could not be computed, and data sets that the method refused. */
  unanswered: number;
  /** For each code, the data sets that drew it. */
  warnings: Record<string, number>;
  /** For each of `P_EDGES`, how many p-values lie above the edge before and up to this one, and the largest of them. */
  pCounts: number[];
  pLargest: number[];
}

const steps = (count: number, at: (i: number) => number): number[] => Array.from({ length: count }, (_, i) => at(i));

/** Finest where the p-values matter. */
export const P_EDGES = [
  ...steps(80, (i) => 10 ** (i / 40 - 4)),
  ...steps(180, (i) => (20 + i) / 2000),
  ...steps(181, (i) => (20 + i) / 200),
];

export function emptyTally(): Tally {
  const [pCounts, pLargest] = [P_EDGES.map(() => 0), P_EDGES.map(() => 0)];
  return { dataSets: 0, replicates: 0, rejections: 0, unwarned: 0, unanswered: 0, warnings: {}, pCounts, pLargest };
}

export function addDataSet(tally: Tally, outcomes: readonly (Outcome | null)[], warnings: readonly string[]): void {
  tally.dataSets++;
  for (const code of warnings) tally.warnings[code] = (tally.warnings[code] ?? 0) + 1;
  for (const outcome of outcomes) {
    tally[outcome ? "replicates" : "unanswered"]++;
    if (!outcome) continue;
    const { rejected, p } = outcome;
    tally.rejections += +rejected;
    tally.unwarned += +(rejected && warnings.length === 0);
    if (p === undefined) continue;
    const bin = P_EDGES.findIndex((edge) => isAtMost(p, edge));
    tally.pCounts[bin]++;
    tally.pLargest[bin] = Math.max(tally.pLargest[bin], p);
  }
}

export function mergeTallies(tallies: readonly Tally[]): Tally {
  const total = emptyTally();
  for (const tally of tallies) {
    for (const count of ["dataSets", "replicates", "rejections", "unwarned", "unanswered"] as const)
      total[count] += tally[count];
    for (const [code, count] of Object.entries(tally.warnings))
      total.warnings[code] = (total.warnings[code] ?? 0) + count;
    for (const bin of P_EDGES.keys()) {
      total.pCounts[bin] += tally.pCounts[bin];
      total.pLargest[bin] = Math.max(total.pLargest[bin], tally.pLargest[bin]);
    }
  }
  return total;
}
