// How the conditions of a design follow one another in time.
import { logChoose } from "../../numerics/choose.ts";
import { kruskalWallisH } from "../kruskal-wallis.ts";

/** When one epoch was cut. The times of different runs have nothing to do with each other. */
export interface Moment {
  /** Its place among the epochs of all groups, laid group after group. */
  index: number;
  group: number;
  run: number;
  seconds: number;
}

/** The chance that a randomised design is taken for one in blocks, by each of two checks. */
const MISTAKEN = 0.0005;

export function inTimeOrder(moments: readonly Moment[]): Moment[] {
  return moments.toSorted((a, b) => a.run - b.run || a.seconds - b.seconds || a.group - b.group);
}

/** Splits a list wherever an item does not continue the one before it. */
export function streaks<Item>(items: readonly Item[], continues: (last: Item, next: Item) => boolean): Item[][] {
  const all: Item[][] = [];
  for (const [i, item] of items.entries()) {
    if (i > 0 && continues(items[i - 1], item)) all[all.length - 1].push(item);
    else all.push([item]);
  }
  return all;
}

/** The unbroken spells of one condition, from moments in time order. */
export function blocksOf(ordered: readonly Moment[]): Moment[][] {
  return streaks(ordered, (last, next) => last.run === next.run && last.group === next.group);
}

export function runsOf(ordered: readonly Moment[]): Moment[][] {
  return streaks(ordered, (last, next) => last.run === next.run);
}

function byGroup(moments: readonly Moment[], value: (moment: Moment, position: number) => number): Float64Array[] {
  const lists: number[][] = [];
  for (const [position, moment] of moments.entries()) {
    lists[moment.group] ??= [];
    lists[moment.group].push(value(moment, position));
  }
  return lists.filter(Boolean).map((list) => Float64Array.from(list));
}

/** Wald and Wolfowitz (1940): the chance that a group dealt out at random among n epochs falls into as few streaks. */
function chanceOfSoFewStreaks(positions: Float64Array, n: number): number {
  const { length: size } = positions;
  const found = positions.filter((position, i) => position !== positions[i - 1] + 1).length;
  let chance = 0;
  for (let count = 1; count <= found; count++)
    chance += Math.exp(logChoose(size - 1, count - 1) + logChoose(n - size + 1, count) - logChoose(n, size));
  return chance;
}

/** Whether the conditions change less often than chance would have them, or some come earlier than others. */
export function comesInBlocks(ordered: readonly Moment[]): boolean {
  const [n, positions] = [ordered.length, byGroup(ordered, (_, position) => position)];
  const found = streaks(ordered, (last, next) => last.group === next.group).length;
  const expected = n + 1 - positions.reduce((total, { length }) => total + length ** 2, 0) / n;
  // Few epochs cannot give so small a chance, however they are ordered.
  if (found === positions.length || found <= expected / 2) return true;
  return (
    positions.some((own) => chanceOfSoFewStreaks(own, n) < MISTAKEN / (positions.length - 1)) ||
    (kruskalWallisH(positions).logP ?? 0) < Math.log(MISTAKEN)
  );
}

/** Halves share 75% of their variance with a steady trend, and the order ABAB 19%. */
const MOST_SHARED_WITH_TREND = 0.5;

/**
 * Whether a slow change would look just like the effect: some condition is not returned to within a run that holds
 * another, or in every run the conditions come in much the same order.
 */
export function mimicsSlowChange(ordered: readonly Moment[]): boolean {
  const mixed = runsOf(ordered).filter((run) => run.some(({ group }) => group !== run[0].group));
  const visits = new Map(ordered.map(({ group }) => [group, 0]));
  for (const [{ group }] of mixed.flatMap(blocksOf)) visits.set(group, (visits.get(group) ?? 0) + 1);
  if ([...visits.values()].some((count) => count < 2)) return true;
  const shares = mixed.flatMap((run) => run.map((_, position) => (position + 0.5) / run.length));
  return kruskalWallisH(byGroup(mixed.flat(), (_, position) => shares[position])).effectSize > MOST_SHARED_WITH_TREND;
}
