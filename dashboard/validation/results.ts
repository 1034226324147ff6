// The validation suite's results, arranged for tables and curves.
import type { Result } from "../../simulations/harness/published.ts";
import type { Verdict } from "../../simulations/harness/verdict.ts";

export type Judged = Result & { verdict: Verdict; rejectionRate: number };

export interface Validation {
  results: Result[];
  quantileLevels: number[];
}

export const isJudged = (result: Result): result is Judged => result.verdict !== null;

export const linkTo = ({ method, scenario }: Result): string =>
  `#/validation/${method}/${encodeURIComponent(scenario)}`;

/** Scenarios that several of the methods met come first, since those can be compared. */
export function byScenario(results: Judged[]): [scenario: string, results: Judged[]][] {
  const rows = new Map<string, Judged[]>();
  for (const result of results) rows.set(result.scenario, [...(rows.get(result.scenario) ?? []), result]);
  return [...rows].sort(([, a], [, b]) => Math.min(2, b.length) - Math.min(2, a.length));
}

const dataOf = ({ scenario, experiment: { signals, groups, paired } }: Result): string =>
  JSON.stringify([scenario, signals, groups, paired]);

/** Only results on the same simulated data may share a figure: a scenario's name alone does not settle that. */
export const isOnSameData = (a: Result, b: Result): boolean => dataOf(a) === dataOf(b);

/** One list for each curve of `method`, with the points of its rivals that are on the same data. */
export function curvesOf(results: Result[], method: string): Result[][] {
  const curveOf = ({ hypothesis, sweep }: Result): string => `${hypothesis} ${sweep?.axis} ${sweep?.label}`;
  const own = results.filter((result) => result.sweep && result.method === method);
  return [...new Set(own.map(curveOf))].map((curve) =>
    results.filter((result) => own.some((point) => curveOf(point) === curve && isOnSameData(point, result))),
  );
}

/** Why a liberal result need not catch a user out. */
export function excuseOf({ verdict, warned, breaks }: Judged): string | undefined {
  if (verdict !== "liberal") return undefined;
  return warned ? "warns" : breaks && "breaks an assumption";
}
