// Permutation p-values, from scores with the observed arrangement as draw 0.
import { zeros } from "../numerics/pool.ts";
import { countBelow } from "../numerics/ranks.ts";
import { orderStatistic } from "../numerics/selection.ts";
import { type Alternative, tiedWith } from "./test-result.ts";

/** How extreme each score is in the direction tested. */
export function evidenceOf(
  scores: Float64Array,
  alternative: Alternative,
  evidence = zeros(scores.length),
): Float64Array {
  if (alternative === "greater") return scores;
  if (alternative === "less") for (let draw = 0; draw < scores.length; draw++) evidence[draw] = -scores[draw];
  else for (let draw = 0; draw < scores.length; draw++) evidence[draw] = Math.abs(scores[draw]);
  return evidence.length === scores.length ? evidence : evidence.subarray(0, scores.length);
}

/** The share of draws at least as extreme as the observed one, which counts itself: (1 + b)/(1 + B), never 0. */
export function permutationP(evidence: Float64Array): number {
  // A score that should be 0 is off by rounding on the scale of the others, not on its own.
  let scale = 0;
  for (let draw = 0; draw < 8; draw++)
    if (Number.isFinite(evidence[draw])) scale = Math.max(scale, Math.abs(evidence[draw]));
  const least = tiedWith(evidence[0]) - 1e-13 * scale;
  let milder = 0;
  for (let draw = 1; draw < evidence.length; draw++) milder += +(evidence[draw] < least);
  return (evidence.length - milder) / evidence.length;
}

/** The evidence that no more than this share of the draws exceeds. */
export function criticalEvidence(evidence: Float64Array, share: number): number {
  return orderStatistic(evidence, Math.max(0, evidence.length - 1 - Math.floor(share * evidence.length + 1e-9)));
}

/** Gives the share of the draws whose value is at least an observed one. */
export function pAgainst(drawn: Float64Array): (observed: number) => number {
  const sorted = drawn.toSorted();
  return (observed) => (sorted.length - countBelow(sorted, tiedWith(observed))) / sorted.length;
}
