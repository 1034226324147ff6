// When each epoch of a comparison was recorded, and what follows for its p.
import type { Warning } from "../errors.ts";
import { comesInBlocks, inTimeOrder, type Moment, mimicsSlowChange, runsOf } from "../stats/serial/blocks.ts";
import type { Dataset, Group } from "./dataset/dataset.ts";

/** A test of points in the plane needs this many more epochs than groups. */
const FEWEST_SPARE_EPOCHS = 3;

/** Two arrays of one length, whose groups take different moments of them, are one recording sent twice. */
function isSentTwice(a: Group, b: Group): boolean {
  if (!a.timing || !b.timing || a.timing.recordingSeconds !== b.timing.recordingSeconds) return false;
  const starts = new Set(a.timing.starts);
  return !b.timing.starts.some((start) => starts.has(start));
}

function sharesClock(a: Group, b: Group): boolean {
  if (a.recording !== undefined || b.recording !== undefined) return a.recording === b.recording;
  return a.timing !== undefined && (a.signals[0].field === b.signals[0].field || isSentTwice(a, b));
}

/** Every epoch, in time order. Those with no clock are taken in the order that they came in. */
export function momentsOf({ groups }: Pick<Dataset, "groups">): Moment[] {
  const moments = groups.flatMap((own, group) => {
    const { timing, kept } = own;
    const clock = groups.findIndex((other) => other === own || sharesClock(other, own));
    return (timing?.starts ?? kept).map((seconds) => ({
      group,
      seconds,
      run: timing?.runStarts?.findLastIndex((start) => start <= seconds + 1e-9) ?? clock,
    }));
  });
  return inTimeOrder(moments.map((moment, index) => ({ ...moment, index })));
}

/** Files of trials, one for each condition, are as often parts of one randomised session as separate ones. */
export function isOrderKnown({ groups }: Pick<Dataset, "groups">): boolean {
  if (groups.every(({ timing }) => timing?.known === "times")) return true;
  const isMixed = (run: readonly Moment[]): boolean => run.some(({ group }) => group !== run[0].group);
  return groups.every(({ timing }) => timing?.known) && runsOf(momentsOf({ groups })).some(isMixed);
}

/** The epochs in time order, if the conditions are known to come in blocks or in separate recordings. */
export function momentsInBlocks(dataset: Pick<Dataset, "groups">): Moment[] | undefined {
  if (dataset.groups.length < 2 || !isOrderKnown(dataset)) return undefined;
  const moments = momentsOf(dataset);
  return comesInBlocks(moments) ? moments : undefined;
}

export function canShowSlowChange({ groups }: Pick<Dataset, "groups">): boolean {
  return groups.reduce((spare, { n }) => spare + n - 1, 0) >= FEWEST_SPARE_EPOCHS;
}

const SLOW_CHANGE: Warning = {
  code: "slow-change",
  message:
    "The conditions come one after the other, or in separate recordings, so a slow change (drowsiness, drying electrodes, a cap put on again) cannot be told from their effect. A difference shows that these stretches of time differ, and not why. Alternate the conditions within a recording, or compare across subjects with the order counterbalanced.",
};

export function warningsOfOrder(moments: readonly Moment[], isAllowedFor: boolean, canBe: boolean): Warning[] {
  const remedy = canBe
    ? 'Set pMethod to "serial", which allows for that.'
    : "Cut more epochs, by a shorter epochs.seconds.";
  const ignored = {
    code: "serial-dependence",
    message: `The conditions come in blocks or in separate recordings, where neighbouring epochs are alike, but this p takes the epochs to be independent, and may be far too small. ${remedy}`,
  };
  return [...(isAllowedFor ? [] : [ignored]), ...(mimicsSlowChange(moments) ? [SLOW_CHANGE] : [])];
}
