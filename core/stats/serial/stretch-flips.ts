// Maps with no effect, for a correction across cells, when epochs cannot be dealt out again. Slow changes are shared by
// more cells than noise is, so a draw flips the signs of whole stretches of time. That gives only how the cells move
// together: every score, observed or drawn, is put on the scale of a normal or a chi-square variable.
import { chiSquareInverseSf } from "../../numerics/tails/chi-square.ts";
import { normalInverseLogSf } from "../../numerics/tails/normal.ts";
import { mapped } from "../../numerics/vectors.ts";
import { type Draws, flippedSums } from "../draws.ts";
import { type Components, squaredSum } from "../score-tests.ts";
import { drawnShare } from "../test-result.ts";
import { streaks } from "./blocks.ts";
import { atSteps, evenParts, type Step, standardised } from "./steps.ts";

/** Fewer stretches would leave too few ways to flip them. */
const FEWEST_STRETCHES = 16;
/** The log of the smallest p that has a score of its own, and of the largest: 1 has none. */
const [LEAST_LOG_P, MOST_LOG_P] = [-690, -1e-15];

/** Consecutive steps, about half a block long or shorter. */
export function stretchesOf(steps: readonly Step[]): number[][] {
  const blocks = streaks(steps, (last, next) => last.group === next.group && Number.isFinite(next.gap)).length;
  return evenParts([...steps.keys()], Math.max(1, steps.length / Math.max(FEWEST_STRETCHES, 2 * blocks)));
}

/** The score that one tail holds with this probability: z if it is signed, and otherwise chi-square. */
export function scoreAt(logP: number, isSigned: boolean, dimensions: number): number {
  const bounded = Math.min(MOST_LOG_P, Math.max(LEAST_LOG_P, logP));
  return isSigned ? normalInverseLogSf(bounded) : chiSquareInverseSf(Math.exp(bounded), dimensions);
}

/** The score in each draw of signs, with `spread` as the SD of its z. The draw that flips nothing gives about 0, and not the observed score. */
export function flippedScores(
  series: Components,
  steps: readonly Step[],
  stretches: readonly number[][],
  isSigned: boolean,
  spread: number,
  draws: Draws,
): Float64Array {
  const sums = standardised(
    atSteps(series, steps).map((values) =>
      Float64Array.from(stretches, (stretch) => stretch.reduce((total, t) => total + values[t], 0)),
    ),
  );
  // Bartlett's factor turns the share of the squares that a draw explains into chi-square.
  const factor = spread ** 2 * Math.max(0.5, stretches.length - 1 - sums.length / 2);
  const chiSquare = (squares: number): number => -factor * Math.log1p(-drawnShare(squares / stretches.length));
  if (!isSigned || sums.length === 0) return mapped(squaredSum(sums).scores(draws), chiSquare);
  return mapped(flippedSums(sums[0], draws), (sum) => Math.sign(sum) * Math.sqrt(chiSquare(sum * sum)));
}

const unflipped = new WeakMap<Draws, number[]>();

/** The draws that flip nothing, and so stand for the data as observed. */
export function unflippedDraws(draws: Draws): number[] {
  const [{ bits, count }] = draws.members;
  const flipsNothing = (draw: number): boolean => {
    for (let at = draw; at < bits.length; at += count) if (bits[at] !== 0) return false;
    return true;
  };
  const found = unflipped.get(draws) ?? [...Array(count).keys()].filter(flipsNothing);
  unflipped.set(draws, found);
  return found;
}
