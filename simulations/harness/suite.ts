// How many replicates each scenario gets, and what its result must show.

import type { Scenario } from "../scenarios/scenario.ts";
import { type Point, runReplicates } from "./replicates.ts";
import type { Summary } from "./summary.ts";
import { judge } from "./verdict.ts";

export const SEED = 1;

export interface Size {
  /** The fewest replicates, and the fewest data sets that give them. */
  null: [number, number];
  alternative: [number, number];
}

export const FULL: Size = { null: [10_000, 2000], alternative: [500, 150] };
export const QUICK: Size = { null: [600, 150], alternative: [30, 10] };

export function dataSetsFor(point: Point, size: Size): number {
  const [replicates, dataSets] = size[point.experiment.hypothesis];
  const first = runReplicates(point, 0, 1);
  return Math.max(dataSets, Math.ceil(replicates / (first.replicates + first.unanswered)));
}

/** Small, because about a hundred scenarios are held to it. */
const LEAST_UNIFORMITY_P = 1e-4;

/** A small sample seldom proves a rate of 8% liberal, so one that points that way is worth a larger one. */
export function isSuspect({ expect, breaks }: Scenario, summary: Summary): boolean {
  const rate = expect === "held" ? summary.rejectionRate : summary.unwarnedRate;
  return summary.hypothesis === "null" && !breaks && (rate ?? 0) > 1.4 * summary.alpha;
}

const percent = (rate: number | null): string => `${(100 * (rate ?? 0)).toFixed(1)}%`;

/** Whether the false positives that came with no warning are themselves too many. */
export function isSilentlyLiberal({ unwarnedRate, replicates, alpha }: Summary): boolean {
  return judge(Math.round((unwarnedRate ?? 0) * replicates), replicates, alpha).verdict === "liberal";
}

/** Why this result breaks what the scenario promises, if it does. */
export function faultOf({ expect, breaks }: Scenario, summary: Summary): string | undefined {
  const { replicates, rejectionRate, unwarnedRate, interval, verdict, uniformity } = summary;
  const found = `${percent(rejectionRate)} of ${replicates} replicates were rejected`;
  if (replicates === 0) return "No replicate gave an answer.";
  if (expect === "detected" && interval[0] <= 0.5) return `A large effect should be found, but ${found}.`;
  if (expect === "liberal" && verdict !== "liberal") return `This known failure should be liberal, but ${found}.`;
  if (expect === "held" && verdict === "liberal")
    return `This rate should hold, with or without a warning, but ${found}.`;
  if (verdict === "liberal" && isSilentlyLiberal(summary) && !breaks)
    return `Liberal with its assumptions met: ${found}, ${percent(unwarnedRate)} with no warning.`;
  if (expect === "exact" && !(uniformity && uniformity.p >= LEAST_UNIFORMITY_P))
    return `p should be uniform, but its Kolmogorov-Smirnov distance is ${uniformity?.distance}; ${found}.`;
  return undefined;
}
