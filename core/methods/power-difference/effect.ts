import { mapped, mean } from "../../numerics/vectors.ts";
import type { Observations } from "../../pipeline/cells.ts";
import type { Conclusion } from "../../pipeline/define-test.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { baseline } from "../../pipeline/schema/request.ts";
import { epochPower } from "../../stats/spectral-moments.ts";

/** In a natural log of power. */
export const DECIBELS = 10 / Math.LN10;

export const baselineOption = { baseline: baseline.optional() };

export const powerRatio = {
  powerRatio: quantity(
    "The first group's mean power over the second's; with a baseline, its change over the second's.",
  ),
  changeDb: quantity("With a baseline: the first group's change from it, less the second's.").optional(),
};
export const groupPower = {
  power: quantity("The mean across epochs, in units²/Hz."),
  changeDb: quantity("With a baseline: the mean across epochs of the change from it, in decibels.").optional(),
};

/** Each epoch's power before it was divided by its baseline's. */
export function rawPower(power: Float64Array, { baselinePower }: Observations): Float64Array {
  return baselinePower ? mapped(power, (value, epoch) => value * baselinePower[epoch]) : power;
}

/** Runs a test on each group's power, one value an epoch, and adds the mean powers to its result. */
export function onPower<Result extends object>(
  groups: readonly Observations[],
  test: (power: Float64Array[]) => Result,
): Result & { powerRatio: number; changeDb?: number; groups: { power: number; changeDb?: number }[] } {
  const power = groups.map(({ x }) => epochPower(x));
  const means = power.map((own, g) => mean(rawPower(own, groups[g])));
  const changes = groups[0].baselinePower && power.map((own) => DECIBELS * mean(mapped(own, Math.log)));
  const changeDb = changes && changes[0] - changes[1];
  return Object.assign(test(power), {
    powerRatio: changeDb === undefined ? means[0] / means[1] : Math.exp(changeDb / DECIBELS),
    changeDb,
    groups: means.map((value, g) => ({ power: value, changeDb: changes?.[g] })),
  });
}

/** A bias of this many standard errors turns 5% false positives into 5.5%. */
const MOST_BIAS = 0.2;

/** Removing the mean of n epochs takes 1/n of their power with it, so more from a smaller group. */
export function warnIfEvokedBiases(
  { analysis }: Conclusion,
  { subtractEvoked }: { subtractEvoked: boolean },
): undefined {
  if (!subtractEvoked) return;
  const { groups, counts, axes, warnings } = analysis;
  const sizes = groups.map(({ n }) => n);
  const [fewest, most] = [Math.min(...sizes), Math.max(...sizes)];
  const variance = (row: number): number =>
    1 / counts(sizes.indexOf(fewest), row).count + 1 / counts(sizes.indexOf(most), row).count;
  const bias = Math.log1p(-1 / most) - Math.log1p(-1 / fewest);
  if (!Array.from({ length: axes.rows }, (_, row) => variance(row)).some((own) => bias > MOST_BIAS * Math.sqrt(own)))
    return;
  const message = `subtractEvoked takes 1/${fewest} of the power from the smallest group and 1/${most} from the largest, which this test can mistake for a difference. Use equally many epochs in each, by epochs.exclude.`;
  warnings.push({ code: "unequal-groups", message });
}
