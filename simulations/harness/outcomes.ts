// What one answer adds to the count.
import { SpecstatError, type Warning } from "../../core/index.ts";
import type { Random } from "../generators/random.ts";
import type { Experiment } from "./experiment.ts";

export type Answer = Record<string, unknown>;

type Axes = { frequencies?: number[]; times?: number[]; channels?: unknown[]; pairs?: unknown[] };

/** The frequency of each row, through all the channels or pairs. */
function rowsOf({ frequencies = [], channels, pairs }: Axes): number[] {
  return (pairs ?? channels ?? [0]).flatMap(() => frequencies);
}

export interface Outcome {
  rejected: boolean;
  p?: number;
}

/** An exact p such as 1/20 must not fall either side of 0.05 by rounding. */
export const isAtMost = (p: number, level: number): boolean => p <= level * (1 + 1e-9);

/** The warnings that say that a result may be false. No other can excuse a false positive, so no other is counted. */
const DOUBTS = [
  "approximate-p",
  "background-misfit",
  "beside-a-peak",
  "coloured-noise",
  "dependent-residuals",
  "drift",
  "hidden-overlap",
  "large-epochs",
  "leakage",
  "low-concentration",
  "no-coherence",
  "non-circular",
  "non-gaussian",
  "not-phase-locked",
  "outliers-dropped",
  "overlapping-epochs",
  "published-form",
  "serial-dependence",
  "shared-artefacts",
  "shared-reference",
  "skewed-power",
  "skewed-values",
  "slow-change",
  "steady-line",
  "stimulus-locked",
  "subtracted-background",
  "unequal-artefacts",
  "unequal-coherence",
  "unequal-groups",
  "unequal-rates",
  "unequal-scatter",
  "uneven-spectrum",
];

export function warningsOf({ warnings }: Answer): string[] {
  return DOUBTS.filter((doubt) => (warnings as Warning[]).some(({ code }) => code === doubt));
}

function column<Value>(answer: Answer, name: string): (Value | null)[] {
  const values = answer[name];
  const { times = [0] } = answer as Axes;
  if (Array.isArray(values) && values.flat(2).length === rowsOf(answer).length * times.length) return values.flat(2);
  const detail = `${answer.method} has no column "${name}" for this request. Check measure and column.`;
  throw new SpecstatError("invalid-request", "column", detail);
}

function countedCells({ cells }: Experiment, answer: Answer): number[] {
  const { times = [0] } = answer as Axes;
  const within = (value: number, from = -Infinity, to = Infinity): boolean =>
    value >= from - 1e-9 && value <= to + 1e-9;
  const counted = rowsOf(answer).flatMap((hertz, row) =>
    within(hertz, cells.fromHz, cells.toHz)
      ? times.flatMap((time, i) => (within(time, cells.fromSeconds, cells.toSeconds) ? [row * times.length + i] : []))
      : [],
  );
  if (counted.length > 0) return counted;
  throw new SpecstatError(
    "invalid-request",
    "cells",
    "No cell of the answer lies within cells. Widen it, or leave it out.",
  );
}

function misses({ column: name, truth = 0 }: Experiment, answer: Answer): (Outcome | null)[] {
  const [lowers, uppers] = ["Lower", "Upper"].map((end) => column<number>(answer, name + end));
  return lowers.map((lower, cell) => {
    const upper = uppers[cell];
    if (lower === null || upper === null) return null;
    const turns = name === "phase" ? Math.round(((lower + upper) / 2 - truth) / (2 * Math.PI)) : 0;
    const target = truth + 2 * Math.PI * turns;
    return { rejected: target < lower || target > upper };
  });
}

function eachCell(experiment: Experiment, answer: Answer): (Outcome | null)[] {
  if (experiment.measure === "coverage") return misses(experiment, answer);
  // A test that gives a bound has no p.
  if (experiment.column === "p" && !("p" in answer))
    return column<boolean>(answer, "significant").map((rejected) => (rejected === null ? null : { rejected }));
  return column<number>(answer, experiment.column).map((p) => {
    if (p === null) return null;
    if (typeof p === "number" && p >= 0 && p <= 1) return { rejected: isAtMost(p, experiment.alpha), p };
    throw new SpecstatError("invalid-request", "column", `"${experiment.column}" holds ${p}, which is no p-value.`);
  });
}

/** null stands for a cell that could not be computed. */
export function outcomesOf(
  experiment: Experiment,
  answer: Answer,
  replicate: number,
  random: Random,
): (Outcome | null)[] {
  const counted = countedCells(experiment, answer);
  if (experiment.measure === "cell" || experiment.measure === "coverage") {
    const outcomes = eachCell(experiment, answer);
    return (experiment.independentCells ? counted : [counted[replicate % counted.length]]).map(
      (cell) => outcomes[cell],
    );
  }
  const significant = column<boolean>(answer, "significant");
  if (experiment.measure === "family-wise") return [{ rejected: counted.some((cell) => significant[cell]) }];
  // The chance that a discovery drawn at random is false is the false discovery rate, and its count is exactly binomial.
  const found = [...significant.keys()].filter((cell) => significant[cell]);
  return [{ rejected: found.length > 0 && counted.includes(found[random.integer(found.length)]) }];
}
