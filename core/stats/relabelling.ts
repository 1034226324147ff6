// Differences between two groups in power and coupling, as observed and when their epochs are dealt out again.
import { centred, concatenated, mapped, split, sum } from "../numerics/vectors.ts";
import { directions } from "./coherence.ts";
import { type Draws, groupSums } from "./draws.ts";
import { pooledSeries } from "./hotelling.ts";
import { FISHER_Z, fisherZ, LOG_POWER, standardisedDifference } from "./jackknife.ts";
import type { Resamplable } from "./score-tests.ts";
import type { Moments } from "./spectral-moments.ts";

/** For each group, the sum of each feature. */
type Sums = readonly (readonly number[])[];

/** Leaving out one of fewer epochs than this can leave nothing to estimate from, so it gives up only this share of its weight. */
const [FEWEST_TO_LEAVE_OUT, NUDGE] = [8, 1e-5];

/**
 * The jackknife's pseudo-values of a statistic that is the first group's estimate less the second's. They scatter as each
 * epoch moves its group's estimate, and the groups' means differ by the statistic.
 */
function pseudoValues(groups: readonly (readonly Float64Array[])[], statistic: (sums: Sums) => number): Float64Array {
  const totals = groups.map((features) => features.map(sum));
  const whole = statistic(totals);
  const each = groups.map((features, g) => {
    const [{ length }] = features;
    const nudged = totals.map((own) => [...own]);
    const influencesAt = (share: number): Float64Array =>
      mapped(features[0], (_, i) => {
        for (let f = 0; f < features.length; f++)
          nudged[g][f] = totals[g][f] + share * (totals[g][f] / length - features[f][i]);
        return (length * (whole - statistic(nudged))) / share;
      });
    const leftOut = influencesAt(length < FEWEST_TO_LEAVE_OUT ? NUDGE : length / (length - 1));
    const influences = leftOut.every(Number.isFinite) ? leftOut : influencesAt(NUDGE);
    return mapped(centred(influences), (influence) => (g === 0 ? whole + influence : -influence));
  });
  return concatenated(each);
}

/** A statistic of each group's sums of some features, given as [group][feature]. */
function ofGroupSums(groups: readonly (readonly Float64Array[])[], statistic: (sums: Sums) => number): Resamplable {
  const sizes = groups.map(([first]) => first.length);
  const pooled = groups[0].map((_, feature) => concatenated(groups.map((group) => group[feature])));
  const current = sizes.map((_, g) => pooled.map((values) => sum(split(values, sizes)[g])));
  return {
    statistic: statistic(current),
    series: () => [pseudoValues(groups, statistic)],
    scores: (draws: Draws) => {
      const drawn = sizes.map((_, g) => pooled.map((values) => groupSums(values, draws, g)));
      return mapped(drawn[0][0], (_, draw) => {
        for (let g = 0; g < drawn.length; g++) {
          for (let feature = 0; feature < pooled.length; feature++) current[g][feature] = drawn[g][feature][draw];
        }
        return statistic(current);
      });
    },
  };
}

/** Bokil's Δx, from each epoch's power. `counts` are the groups' independent observations. */
export function powerDifference([a, b]: readonly Float64Array[], counts: readonly number[]): Resamplable {
  const difference = standardisedDifference(LOG_POWER, counts[0], counts[1]);
  return ofGroupSums([[a], [b]], (sums) =>
    difference(Math.log(sums[0][0] / a.length), Math.log(sums[1][0] / b.length)),
  );
}

export const COUPLING_DIFFERENCES = ["coherence", "cross-spectrum", "plv", "wpli"] as const;

const lengthOf = (sums: readonly number[]): number => Math.sqrt(sums[0] * sums[0] + sums[1] * sums[1]);

/** First minus second: Bokil's Δy, the phase-locking value or the weighted phase lag index; or the distance between the cross-spectra. */
export function couplingDifference(
  groups: readonly Moments[],
  counts: readonly number[],
  measure: (typeof COUPLING_DIFFERENCES)[number],
): Resamplable {
  if (measure === "cross-spectrum") {
    const [nA, nB] = groups.map(({ re }) => re.length);
    const distance = ([a, b]: Sums): number => Math.sqrt((a[0] / nA - b[0] / nB) ** 2 + (a[1] / nA - b[1] / nB) ** 2);
    const features = groups.map(({ re, im }) => [re, im]);
    return { ...ofGroupSums(features, distance), series: () => pooledSeries(groups) };
  }
  if (measure === "plv") {
    const features = groups
      .map(directions)
      .map(({ re, im }) => [re, im, mapped(re, (value, i) => +(value !== 0 || im[i] !== 0))]);
    return ofGroupSums(features, ([a, b]) => lengthOf(a) / a[2] - lengthOf(b) / b[2]);
  }
  if (measure === "wpli") {
    const lags = groups.map(({ re, im }) =>
      mapped(im, (lag, i) => (Math.abs(lag) > 1e-12 * Math.abs(re[i]) ? lag : 0)),
    );
    return ofGroupSums(
      lags.map((lag) => [lag, mapped(lag, Math.abs)]),
      ([a, b]) => Math.abs(a[0]) / a[1] - Math.abs(b[0]) / b[1],
    );
  }
  const difference = standardisedDifference(FISHER_Z, counts[0], counts[1]);
  const z = (sums: readonly number[]): number => fisherZ(lengthOf(sums) / Math.sqrt(sums[2] * sums[3]));
  return ofGroupSums(
    groups.map(({ re, im, xx, yy }) => [re, im, xx, yy]),
    ([a, b]) => difference(z(a), z(b)),
  );
}
