// The series that the serial test sees: the epochs in time order, with neighbours averaged when they overlap or are many.
import { zeros } from "../../numerics/pool.ts";
import { median } from "../../numerics/selection.ts";
import { centred, dot, mapped } from "../../numerics/vectors.ts";
import type { Components } from "../score-tests.ts";
import { blocksOf, type Moment, runsOf, streaks } from "./blocks.ts";

/** More steps than this cost time, and say little more of what is slow. */
const ENOUGH_STEPS = 100;
/** A step of overlapping epochs lasts this many epoch lengths, so that its neighbours share few samples with it. */
const EPOCH_LENGTHS = 2;
const FEWEST_IN_A_GROUP = 4;
/** A component whose residuals hold less than this share of its squares has only rounding error left. */
const NOTHING_LEFT = 1e-12;

/** Consecutive epochs of one condition. */
export interface Step {
  group: number;
  /** Their places among the pooled epochs. */
  epochs: number[];
  /** The time since the step before, in usual steps. It is infinite at the start of a run. */
  gap: number;
}

function gapsOf(ordered: readonly Moment[]): number[] {
  return runsOf(ordered).flatMap((run) =>
    run.map(({ seconds }, i) => (i === 0 ? Number.POSITIVE_INFINITY : seconds - run[i - 1].seconds)),
  );
}

function usualGap(gaps: readonly number[]): number {
  const real = Float64Array.from(gaps).filter((gap) => gap > 0 && Number.isFinite(gap));
  return real.length > 0 ? median(real) : 1;
}

/** `items` in parts of about `size`, as equal as can be. */
export function evenParts<Item>(items: readonly Item[], size: number): Item[][] {
  const count = Math.max(1, Math.round(items.length / size));
  const edge = (part: number): number => Math.round((part * items.length) / count);
  return Array.from({ length: count }, (_, part) => items.slice(edge(part), edge(part + 1)));
}

export function stepsOf(ordered: readonly Moment[], epochSeconds: number, groups: number): Step[] {
  const spacing = usualGap(gapsOf(ordered));
  const forOverlap = spacing < 0.9 * epochSeconds ? Math.round((EPOCH_LENGTHS * epochSeconds) / spacing) : 1;
  const most = Math.max(1, Math.floor(ordered.length / (FEWEST_IN_A_GROUP * groups)));
  const size = Math.min(most, Math.max(forOverlap, Math.ceil(ordered.length / ENOUGH_STEPS)));
  const parts = blocksOf(ordered)
    .flatMap((block) => streaks(block, (last, next) => next.seconds - last.seconds <= 2 * size * spacing))
    .flatMap((spell) => evenParts(spell, size));
  const gaps = gapsOf(
    parts.map((part) => ({ ...part[0], seconds: (part[0].seconds + part[part.length - 1].seconds) / 2 })),
  );
  const unit = usualGap(gaps);
  return parts.map((part, i) => ({
    group: part[0].group,
    epochs: part.map(({ index }) => index),
    gap: gaps[i] / unit,
  }));
}

/** The mean of the pooled values in each step. */
export function stepMeans(values: Float64Array, steps: readonly Step[]): Float64Array {
  const means = zeros(steps.length);
  for (let i = 0; i < steps.length; i++) {
    const { epochs } = steps[i];
    let total = 0;
    for (let j = 0; j < epochs.length; j++) total += values[epochs[j]];
    means[i] = total / epochs.length;
  }
  return means;
}

/** Each group's mean across its epochs, from one value a step. */
export function groupMeans(values: Float64Array, steps: readonly Step[]): number[] {
  const [totals, counts] = [[] as number[], [] as number[]];
  for (let t = 0; t < values.length; t++) {
    const { group, epochs } = steps[t];
    totals[group] = (totals[group] ?? 0) + values[t] * epochs.length;
    counts[group] = (counts[group] ?? 0) + epochs.length;
  }
  return totals.map((total, group) => total / counts[group]);
}

export function withinGroups(values: Float64Array, steps: readonly Step[]): Float64Array {
  const means = groupMeans(values, steps);
  return mapped(values, (value, t) => value - means[steps[t].group]);
}

/** Combinations of the components whose residuals are orthonormal. One with no residual of its own is left out. */
export function standardised(components: Components, residualsOf = (values: Float64Array) => values): Float64Array[] {
  const units: { values: Float64Array; residuals: Float64Array }[] = [];
  for (const original of components) {
    let [values, residuals] = [original, residualsOf(original)];
    for (const unit of units) {
      const along = dot(residuals, unit.residuals);
      values = mapped(values, (value, t) => value - along * unit.values[t]);
      residuals = mapped(residuals, (value, t) => value - along * unit.residuals[t]);
    }
    const squares = dot(residuals, residuals);
    if (squares <= NOTHING_LEFT * dot(original, original)) continue;
    const scale = 1 / Math.sqrt(squares);
    const scaled = (value: number): number => value * scale;
    units.push({ values: mapped(values, scaled), residuals: mapped(residuals, scaled) });
  }
  return units.map(({ values }) => values);
}

/** A series of the pooled epochs as standardised components, one value a step. */
export function atSteps(series: Components, steps: readonly Step[]): Float64Array[] {
  const means = series.map((values) => centred(stepMeans(values, steps)));
  return standardised(means, (values) => withinGroups(values, steps));
}
