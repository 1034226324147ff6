// Decides which observations are used, and says which were not.
import { SpecstatError, type Warning } from "../../errors.ts";
import { seededIndices, shuffle } from "../../numerics/random.ts";
import { listed } from "../../suggestions.ts";
import type { Rules } from "../input.ts";
import type { CandidateGroup, CandidateSignal, Fault } from "./candidates.ts";

const REASONS: Record<Fault | "unpaired", string> = {
  outside: "run past the data or across a gap",
  bad: "touch a stretch marked bad",
  missing: "have a missing sample",
  "too-large": "pass epochs.maxPeakToPeak",
  flat: "are constant",
  unpaired: "lost their partner in another group",
};

/** Within this range the fourth power of a cross-spectrum is still an ordinary double. */
const [SMALLEST_PEAK, LARGEST_PEAK] = [1e-30, 1e30];

/** When every sensor was off together, a few of them say it. */
const MOST_TOLD = 8;

type Reason = keyof typeof REASONS | "excluded" | undefined;

const sizeOf = (group: CandidateGroup): number => group.signals[0].faults.length;

export function groupName(label: string | undefined, index: number, groups: number): string {
  return groups === 1 ? "the request" : `group ${label === undefined ? index : JSON.stringify(label)}`;
}

function reasonsFor(group: CandidateGroup, rules: Rules): Reason[] {
  const isFatal = (fault: Fault | undefined): boolean =>
    fault !== undefined && (fault !== "flat" || Boolean(rules.dropsFlatEpochs));
  const reasons = Array.from(
    { length: sizeOf(group) },
    (_, i): Reason => group.signals.map(({ faults }) => faults[i]).find(isFatal),
  );
  for (const index of group.exclude.indices) {
    if (index >= reasons.length) {
      const detail = `There is no epoch ${index} to exclude: there are ${reasons.length}, counted from 0.`;
      throw new SpecstatError("invalid-request", group.exclude.field, detail);
    }
    reasons[index] = "excluded";
  }
  return reasons;
}

function checkPairable(groups: readonly CandidateGroup[]): void {
  if (groups.every((group) => sizeOf(group) === sizeOf(groups[0]))) return;
  const detail = `Paired groups need one observation each for every pair, in the same order, but they have ${listed(groups.map(sizeOf))}. Match them, or use a test for separate groups.`;
  throw new SpecstatError("shape-mismatch", "groups", detail);
}

/** The largest absolute value in the observations kept. */
export function checkedPeak({ peaks, field }: CandidateSignal, kept: readonly number[]): number {
  const peak = kept.reduce((largest, i) => Math.max(largest, peaks[i]), 0);
  if (peak === 0 || (peak >= SMALLEST_PEAK && peak <= LARGEST_PEAK)) return peak;
  const detail = `The largest value in "${field}" is ${peak}, outside ${SMALLEST_PEAK} to ${LARGEST_PEAK}. Rescale it, or replace a code for missing data with null.`;
  throw new SpecstatError("degenerate-data", field, detail);
}

function checkNotFlat({ faults, field }: CandidateSignal): void {
  if (!faults.includes("flat") || faults.includes(undefined) || faults.includes("too-large")) return;
  throw new SpecstatError(
    "flat-signal",
    field,
    `"${field}" is constant in every epoch, so it has no spectrum. Check the channel, its reference, and the part of the recording used.`,
  );
}

export interface Screened {
  kept: number[];
  leftOut: number[];
  /** Why those were left out, as a sentence; empty if the request asked for it. */
  explanation: string;
}

export function screen(
  groups: readonly CandidateGroup[],
  paired: boolean,
  rules: Rules,
  warnings: Warning[],
): Screened[] {
  if (paired) checkPairable(groups);
  const own = groups.map((group) => reasonsFor(group, rules));
  return groups.map((group, g) => {
    for (const signal of group.signals) checkNotFlat(signal);
    const reasons = own[g].map(
      (reason, i) => reason ?? (paired && own.some((other) => other[i]) ? "unpaired" : undefined),
    );
    const withReason = (wanted: Reason): number[] => reasons.flatMap((reason, i) => (reason === wanted ? [i] : []));
    const [kept, name] = [withReason(undefined), groupName(group.label, g, groups.length)];
    const parts = Object.entries(REASONS).flatMap(([reason, words]) => {
      const found = reasons.includes(reason as Reason) ? withReason(reason as Reason) : [];
      if (found.length === 0) return [];
      // Of many channels, the user needs to know which to drop.
      const blamed = group.signals.filter(({ faults }) => found.some((i) => faults[i] === reason));
      const isTold =
        group.signals[1]?.role === "x" &&
        reason !== "outside" &&
        blamed.length > 0 &&
        !(reason === "bad" && blamed.length === group.signals.length);
      const where = isTold
        ? ` in ${listed(
            blamed.map(({ field }) => field),
            6,
          )}`
        : "";
      return [`${found.length} that ${words}${where} (${listed(found, 10)})`];
    });
    const explanation =
      parts.length > 0
        ? `Of the ${reasons.length} epochs in ${name}, counted from 0, these were left out: ${parts.join("; ")}.${reasons.includes("bad") ? " epochs.keepBad keeps those marked bad." : ""}`
        : "";
    if (explanation) warnings.push({ code: "epochs-dropped", message: explanation });
    for (const { faults, field } of group.signals.filter(({ faults }) => faults.includes("flat")).slice(0, MOST_TOLD)) {
      const flat = kept.filter((i) => faults[i] === "flat");
      const message = `"${field}" is constant or empty in epochs ${listed(flat, 10)} of ${name}, which were used. If the sensor was off, list them in epochs.exclude.`;
      if (flat.length > 0) warnings.push({ code: "flat-epochs", message });
    }
    return { kept, leftOut: reasons.flatMap((reason, i) => (reason ? [i] : [])), explanation };
  });
}

/** For a test that compares p-values, which grow smaller with more epochs: cuts every group to the smallest by a seeded draw. */
export function equalised(groups: Screened[], equalise: boolean, seed: number, warnings: Warning[]): Screened[] {
  const sizes = groups.map(({ kept }) => kept.length);
  const least = Math.min(...sizes);
  if (sizes.every((size) => size === least)) return groups;
  const effect = equalise
    ? `so ${least} were drawn from each, and the answer depends on the seed`
    : "so the same coherence gives the larger a smaller p, and most differences found are false";
  const message = `The groups have ${sizes.join(" and ")} epochs, ${effect}. coherence-difference/spatial-rank uses them all and holds its error rate.`;
  warnings.push({ code: "unequal-groups", message });
  if (!equalise) return groups;
  const random = seededIndices(seed, "equalise");
  return groups.map((group) => {
    const drawn = Uint32Array.from(group.kept);
    shuffle(drawn, random);
    const leftOut = [...group.leftOut, ...drawn.subarray(least)].sort((a, b) => a - b);
    return { ...group, kept: [...drawn.subarray(0, least).sort()], leftOut };
  });
}
