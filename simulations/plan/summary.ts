// From the tallies of a plan to its answer.
import { VERSION, type Warning } from "../../core/index.ts";
import { normalInverseLogSf } from "../../core/numerics/tails/normal.ts";
import { percent, percentWithInterval } from "../calibrate/percent.ts";
import { digits } from "../harness/summary.ts";
import { binomialInterval } from "../harness/verdict.ts";
import type { Plan, PlanTally } from "./plan.ts";
import type { PlanAnswer } from "./schema.ts";

/** Where the curve last rises through the target. The probit of power is nearly straight in √n, so it is read off that. */
export function epochsFor(
  target: number,
  epochs: readonly number[],
  power: readonly number[],
  replicates: number,
): number | null {
  const below = power.findLastIndex((value) => value < target);
  if (below === epochs.length - 1) return null;
  if (below < 0) return epochs[0];
  const half = 0.5 / replicates;
  const probit = (value: number): number => -normalInverseLogSf(Math.log(Math.min(1 - half, Math.max(half, value))));
  const [from, to] = [probit(power[below]), probit(power[below + 1])];
  const share = to > from ? (probit(target) - from) / (to - from) : 1;
  const root = (1 - share) * Math.sqrt(epochs[below]) + share * Math.sqrt(epochs[below + 1]);
  return Math.max(epochs[below] + 1, Math.ceil(root ** 2 - 1e-9));
}

type Curve = Omit<PlanAnswer, "sentence" | "warnings">;

function sentenceFor({ design, counts }: Plan, curve: Curve): string {
  const { method, epochs, power, powerLower, powerUpper, epochsNeeded, epochsNeededInterval, targetPower, replicates } =
    curve;
  const start = `With ${design.words}, ${method} at alpha = ${design.alpha}`;
  const each = design.groups > 1 ? " in each group" : "";
  const at = (i: number): string =>
    `${epochs[i]} ${counts}${each} give ${percentWithInterval(power[i], [powerLower[i], powerUpper[i]])} in ${replicates} replicates`;
  const target = `${percent(targetPower)} power`;
  if (epochsNeeded === null) return `${start} does not reach ${target}: ${at(epochs.length - 1)}.`;
  if (epochsNeeded === epochs[0]) return `${start} already has ${target} at the fewest ${counts} tried: ${at(0)}.`;
  const [fewest, most] = epochsNeededInterval;
  return `${start} needs ${epochsNeeded} ${counts}${each} for ${target} (${fewest} to ${most ?? `over ${epochs.at(-1)}`}, by the error of ${replicates} replicates).`;
}

function rangeWarnings({ counts }: Plan, { epochs, epochsNeeded }: Curve): Warning[] {
  if (epochsNeeded === null)
    return [
      {
        code: "target-not-reached",
        message: `${epochs.at(-1)} ${counts} fall short of targetPower. List larger numbers in ${counts}.`,
      },
    ];
  if (epochsNeeded > epochs[0]) return [];
  return [
    {
      code: "target-already-reached",
      message: `${epochs[0]} ${counts} are the fewest tried, and fewer may do. List smaller numbers in ${counts}.`,
    },
  ];
}

export function summarisePlan(plan: Plan, tallies: readonly PlanTally[]): PlanAnswer {
  const { method, design, epochs, targetPower, seed } = plan;
  const replicates = tallies.reduce((total, tally) => total + tally.replicates, 0);
  const counts = epochs.map((_, i) => tallies.reduce((total, { detections }) => total + detections[i], 0));
  const power = counts.map((count) => digits(count / replicates));
  const [powerLower, powerUpper] = [0, 1].map((end) =>
    counts.map((count) => digits(binomialInterval(count, replicates)[end])),
  );
  const needed = (values: readonly number[]): number | null => epochsFor(targetPower, epochs, values, replicates);
  const curve = {
    method,
    settings: { version: VERSION, [plan.counts]: epochs, targetPower, replicates, seed, ...design.settings },
    basis: design.basis,
    replicates,
    targetPower,
    epochs,
    power,
    powerLower,
    powerUpper,
    epochsNeeded: needed(power),
    epochsNeededInterval: [needed(powerUpper), needed(powerLower)],
  };
  return {
    ...curve,
    ...(plan.counts === "subjects" && {
      subjects: epochs,
      subjectsNeeded: curve.epochsNeeded,
      subjectsNeededInterval: curve.epochsNeededInterval,
      epochs: [],
      epochsNeeded: null,
      epochsNeededInterval: [null, null],
    }),
    sentence: sentenceFor(plan, curve),
    warnings: [...rangeWarnings(plan, curve), ...design.warnings(curve.epochsNeeded)],
  };
}
