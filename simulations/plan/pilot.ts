// The non-null bootstrap (Nasseroleslami et al. 2019, §7.4.6): data sets drawn from pilot epochs, with replacement.
// The draws are independent epochs of a population that is the pilot itself. So an epoch drawn twice is an ordinary tie,
// which mid-ranks and permutation p-values allow for, provided that its signals, and its partners, are drawn with it.
import { SpecstatError, type Warning } from "../../core/index.ts";
import type { Dataset, Group } from "../../core/pipeline/dataset/dataset.ts";
import { selectedGroup, selectionCost } from "../calibrate/selection.ts";
import { stretchesOf } from "../calibrate/stretches.ts";
import { answerFor, anySignificant, type Subject } from "../calibrate/subject.ts";
import { raised } from "../calibrate/wording.ts";
import { createRandom, type Random } from "../generators/random.ts";
import type { Design } from "./design.ts";

/** From fewer, most draws repeat a handful of points, and the power says more of those than of the effect. */
const FEWEST_PILOT_EPOCHS = 6;

/** The study being planned has new epochs, so those drawn are laid end to end, in no known order: a repeat is no overlap. */
function drawnGroup(group: Group, indices: readonly number[]): Group {
  const { timing } = group;
  return {
    ...selectedGroup(group, indices),
    timing: timing && { ...timing, known: undefined, starts: indices.map((_, i) => i * timing.seconds) },
  };
}

function drawn({ groups, paired, montage }: Dataset, epochs: number, random: Random): Dataset {
  const draw = ({ n }: Group): number[] => Array.from({ length: epochs }, () => random.integer(n));
  const pairs = paired ? draw(groups[0]) : undefined;
  return { paired, montage, groups: groups.map((group) => drawnGroup(group, pairs ?? draw(group))) };
}

function pilotWarnings({ answer, dataset }: Subject, epochsNeeded: number | null): Warning[] {
  const [fewest, cells] = [Math.min(...answer.n), answer.significant.flat(2).length];
  const own = raised([
    [
      true,
      "optimistic-pilot",
      "Resampling takes the pilot's effect, chance part included, for the truth, so this power tends to be optimistic, and far less certain than its interval; the more so if the pilot, the channel or the frequency was chosen for looking good. Plan for the smallest effect worth finding too, with effect.",
    ],
    [
      !anySignificant(answer),
      "pilot-not-significant",
      "The pilot itself shows no significant effect, and a pilot of pure noise also gives a rising curve. Do not rely on this one.",
    ],
    [
      epochsNeeded !== null && epochsNeeded > fewest,
      "beyond-pilot",
      `The answer is more than the pilot's ${fewest} epochs, where its chance effects count as real ones. Take it as a lower limit.`,
    ],
    [
      cells > 1,
      "any-cell",
      `Power here is the chance that any of ${cells} cells is significant, and chance effects in the pilot's other cells add to it. Narrow frequencies to those that you predict.`,
    ],
    [
      answer.settings.pMethod === "serial",
      "pilot-in-blocks",
      "The pilot's conditions come in blocks or separate recordings, but this power is of conditions in random order. In blocks, slow changes take some of it, and more epochs in the same blocks bring little back. Plan on many short blocks.",
    ],
    [
      dataset.groups.some((group) => stretchesOf(group).length < group.n),
      "overlapping-pilot",
      "The pilot's epochs overlap, but the numbers here are of epochs that do not.",
    ],
  ]);
  return [...own, ...answer.warnings];
}

export function pilot(subject: Subject, seed: number): Design {
  const { dataset, answer, request } = subject;
  if (Math.min(...answer.n) < FEWEST_PILOT_EPOCHS) {
    const detail = `A pilot needs at least ${FEWEST_PILOT_EPOCHS} epochs in each group, and this has ${answer.n.join(" and ")}. Send more, or state the effect.`;
    throw new SpecstatError("too-few-epochs", "request.epochs", detail);
  }
  return {
    basis: "pilot",
    words: `the effect in a pilot of ${answer.n.join(" and ")} epochs`,
    alpha: request.alpha,
    groups: dataset.groups.length,
    settings: { request: answer.settings },
    warnings: (epochsNeeded) => pilotWarnings(subject, epochsNeeded),
    detects(epochs, replicate, budget) {
      const random = createRandom(seed, "pilot", epochs, replicate);
      budget.spend(
        selectionCost(dataset, () => epochs),
        "Try fewer epochs.",
      );
      const found = answerFor(subject, drawn(dataset, epochs, random), random, budget);
      return found !== undefined && anySignificant(found);
    },
  };
}
