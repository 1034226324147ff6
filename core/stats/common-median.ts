import { logChoose } from "../numerics/choose.ts";
import { zeros } from "../numerics/pool.ts";
import { concatenated, mapped, split, sum } from "../numerics/vectors.ts";
import { circularMedian, wrapped } from "./circular.ts";
import { groupSums } from "./draws.ts";
import { chiSquareTest } from "./score-tests.ts";
import { type TestResult, tiedWith } from "./test-result.ts";

/**
 * The log chance of a statistic at least as large, when the `marked` angles fall at random among groups of these sizes.
 * `term` is one group's part of the statistic. Every table of counts is visited once.
 */
function hypergeometricLogP(
  statistic: number,
  sizes: readonly number[],
  marked: number,
  term: (found: number, size: number) => number,
): number {
  const total = sizes.reduce((a, b) => a + b);
  const ways = sizes.map((size) => Array.from({ length: size + 1 }, (_, found) => logChoose(size, found)));
  const least = tiedWith(statistic) - 1e-12;
  const terms: number[] = [];
  const visit = (group: number, left: number, room: number, partial: number, logWays: number): void => {
    if (group === sizes.length) {
      if (partial >= least) terms.push(logWays);
      return;
    }
    const [size, rest] = [sizes[group], room - sizes[group]];
    for (let found = Math.max(0, left - rest); found <= Math.min(size, left); found++)
      visit(group + 1, left - found, rest, partial + term(found, size), logWays + ways[group][found]);
  };
  visit(0, marked, total, 0, 0);
  const largest = terms.reduce((a, b) => Math.max(a, b));
  const logSum = largest + Math.log(terms.reduce((all, value) => all + Math.exp(value - largest), 0));
  return Math.min(0, logSum - logChoose(total, marked));
}

/** The most tables that the exact p visits: the counts of all but the largest group settle the last. */
export function commonMedianTables(sizes: readonly number[]): number {
  return sizes.reduce((product, size) => product * (size + 1), 1) / (Math.max(...sizes) + 1);
}

/**
 * Fisher's (1995) test of a common median direction: Pearson's chi-square on the counts either side of the pooled
 * median. An angle on the median counts for neither side, so mirroring all the angles leaves the answer alone.
 */
export function commonMedianTest(groups: readonly Float64Array[]): TestResult {
  const pooled = concatenated(groups);
  const sizes = groups.map((group) => group.length);
  const median = circularMedian(pooled);
  const below = mapped(pooled, (angle) => +(wrapped(angle - median) < -1e-12));
  const counted = mapped(pooled, (angle) => +(Math.abs(wrapped(angle - median)) > 1e-12));
  const share = sum(below) / sum(counted);
  const term = (found: number, size: number): number =>
    (size && (found - size * share) ** 2 / size) / (share * (1 - share));
  const [found, size] = [below, counted].map((marks) => split(marks, sizes).map(sum));
  const test = chiSquareTest(
    {
      statistic: found.reduce((total, count, group) => total + term(count, size[group]), 0),
      scores: (draws) => {
        const totals = zeros(draws.count);
        for (const group of groups.keys()) {
          const [drawnBelow, drawnSize] = [groupSums(below, draws, group), groupSums(counted, draws, group)];
          for (let draw = 0; draw < draws.count; draw++) totals[draw] += term(drawnBelow[draw], drawnSize[draw]);
        }
        return totals;
      },
    },
    groups.length - 1,
  );
  return { ...test, exactLogP: () => hypergeometricLogP(test.statistic, size, sum(below), term) };
}
