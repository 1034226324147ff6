import { z } from "zod";
import { mapped, mean } from "../../numerics/vectors.ts";
import type { Observations } from "../../pipeline/cells.ts";
import type { Conclusion } from "../../pipeline/define-test.ts";
import { NOT_TABULAR, quantity } from "../../pipeline/schema/answer.ts";
import { baseline } from "../../pipeline/schema/request.ts";
import { type Detailed, OF_SPECTRA } from "../../pipeline/spectrum-columns.ts";
import { differenceSize, meanSize } from "../../stats/effect-intervals.ts";
import { jackknifeInterval } from "../../stats/power-intervals.ts";
import { amplitudeScores } from "../../stats/serial/amplitude-scores.ts";
import { epochPower } from "../../stats/spectral-moments.ts";
import type { TestResult } from "../../stats/test-result.ts";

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
  powerLower: quantity("For one spectrum: the lower end of the mean's 1 − alpha interval.")
    .optional()
    .register(OF_SPECTRA),
  powerUpper: quantity("The upper end.").optional().register(OF_SPECTRA),
  observations: z
    .array(z.number())
    .describe("For the bands of one signal: each epoch's power.")
    .register(NOT_TABULAR)
    .optional()
    .register(OF_SPECTRA),
};

const inDecibels = (power: Float64Array): Float64Array => mapped(power, (value) => DECIBELS * Math.log(value));

/** The difference in the mean of log power, and each group's interval. */
function described(
  power: Float64Array[],
  groups: readonly Observations[],
): Pick<TestResult, "size"> & Pick<Detailed, "details"> {
  const sizeOf = (g: number, alpha: number): ReturnType<typeof meanSize> =>
    meanSize(inDecibels(power[g]), groups[g].effectiveEpochs, alpha);
  return {
    size: (alpha) => (power.length === 2 ? differenceSize(sizeOf(0, alpha), sizeOf(1, alpha)) : undefined),
    details: (alpha, isBand) =>
      power.map((own, g) => {
        const [powerLower, powerUpper] =
          own.length >= 5 ? jackknifeInterval(own, groups[g].effectiveEpochs, alpha) : [];
        return { powerLower, powerUpper, observations: isBand ? Array.from(own) : undefined };
      }),
  };
}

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
  return Object.assign(described(power, groups), test(power), {
    powerRatio: changeDb === undefined ? means[0] / means[1] : Math.exp(changeDb / DECIBELS),
    changeDb,
    groups: means.map((value, g) => ({ power: value, changeDb: changes?.[g] })),
  });
}

/** The same for a test of ranks. */
export function onRankedPower<Result extends object>(
  groups: readonly Observations[],
  test: (power: Float64Array[]) => Result,
): ReturnType<typeof onPower<Result>> {
  return onPower(groups, (power) => Object.assign(test(power), { series: () => [amplitudeScores(power)] }));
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
