import { midRanks } from "../../numerics/ranks.ts";
import { concatenated, mapped, mean, scatter, split } from "../../numerics/vectors.ts";

/** The share of the ranks' variance that lies between groups which hardly overlap. Two that are apart have 0.75. */
const APART = 0.6;
/** Gives ranks from 0 to 1 the SD of the amplitudes. */
const RANK_SCALE = Math.sqrt(12 - 3 * Math.PI);

/**
 * The series of a rank test of power: each epoch gets the amplitude that Gaussian noise has at its rank. These are as
 * blind to the size of an artefact as the ranks are, but nearly normal, and they show more of a small change of gain.
 * Groups that hardly overlap lie farther apart in the ranks themselves, so those take over as the groups part.
 */
export function amplitudeScores(power: readonly Float64Array[]): Float64Array {
  const ranks = midRanks(concatenated(power));
  const { length: n } = ranks;
  const groups = split(
    ranks,
    power.map(({ length }) => length),
  );
  const between = groups.reduce((total, own) => total + own.length * (mean(own) - (n + 1) / 2) ** 2, 0);
  const weight = Math.min(1, (between / scatter(ranks) / APART) ** 2);
  return mapped(ranks, (rank) => {
    const share = (rank - 0.5) / n;
    return (1 - weight) * Math.sqrt(-Math.log1p(-share)) + weight * RANK_SCALE * share;
  });
}
