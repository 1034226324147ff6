// Observations that are not independent: epochs that share samples, and signals that are copies of each other.

import { SpecstatError, type Warning } from "../../errors.ts";
import { zeros } from "../../numerics/pool.ts";
import { countBelow } from "../../numerics/ranks.ts";
import { overlaps } from "../../signals/epoching.ts";
import { rounded } from "../../transforms/grid.ts";
import type { Rules } from "../input.ts";
import { siteCount } from "../montage.ts";
import type { Signal } from "./candidates.ts";
import type { Dataset, Group } from "./dataset.ts";
import { hiddenOverlap } from "./hidden-overlap.ts";
import { signalsOfSite } from "./sites.ts";

const MOST_OVERLAP = { counted: 1, ranked: 0.5, coherent: 0.1 };

/** The starts of the group's epochs in rising order, if any of them overlap. */
export function overlappingStarts({ timing }: Group): number[] | undefined {
  const starts = timing?.starts.toSorted((a, b) => a - b);
  return timing && starts && overlaps(starts, timing.seconds).some(Boolean) ? starts : undefined;
}

/** How many places on lies the first epoch that shares no samples with this one, for epochs laid one after another. */
export function epochsApart({ timing }: Group): number {
  return timing?.tiling ? Math.ceil(timing.seconds / timing.tiling.stepSeconds - 1e-6) : 1;
}

/** Refuses, or warns of, epochs that overlap within a group. */
export function checkOverlap({ groups }: Dataset, rule: Rules["overlap"], warnings: Warning[]): void {
  const means = groups.map((group) => {
    const shares = overlaps(overlappingStarts(group) ?? [], group.timing?.seconds ?? 1);
    return shares.reduce((total, share) => total + share / shares.length, 0);
  });
  const overlap = Math.max(...means);
  if (overlap === 0 || rule === "counted") return;
  const fact = `The epochs overlap by ${rounded(100 * overlap, 3)}% on average, and this test needs independent ones.`;
  if (overlap > MOST_OVERLAP[rule] + 1e-9) {
    const instead = rule === "ranked" ? ", or use a parametric test, which allows for overlap, without resampling" : "";
    const detail = `${fact} Keep the overlap to ${MOST_OVERLAP[rule]} or less${instead}.`;
    throw new SpecstatError("dependent-epochs", "epochs.overlap", detail);
  }
  warnings.push({
    code: "overlapping-epochs",
    message: `${fact} Its p may be too small, most of all with a rectangular taper or several tapers. Use epochs that do not overlap.`,
  });
}

function shareTime(a: Group, b: Group): boolean {
  // Without a recording, groups share a clock only if they inherit one array.
  const isOneClock =
    a.recording === b.recording && (a.recording !== undefined || a.signals[0].field === b.signals[0].field);
  if (!a.timing || !b.timing || !isOneClock) return false;
  const reach = a.timing.seconds * (1 - 1e-6);
  const starts = Float64Array.from(a.timing.starts).sort();
  return b.timing.starts.some((start) => countBelow(starts, start + reach) > countBelow(starts, start - reach));
}

/** One end, 0 or 1, of what tells a signal from another: its first and last observations. */
function fingerprint(signal: Signal, end: number): Float64Array {
  if (signal.kind === "ready") return end === 0 ? signal.re : signal.im;
  const epoch = end * (signal.count - 1);
  if (signal.kind === "spikes") return signal.times[epoch];
  const samples = zeros(signal.length);
  signal.read(epoch, samples);
  return samples;
}

function areCopies(a: Signal, b: Signal): boolean {
  let varies = false;
  const isSame = (end: number): boolean => {
    const [first, second] = [fingerprint(a, end), fingerprint(b, end)];
    varies ||= first.some((value) => value !== first[0]);
    return first.length === second.length && first.every((value, i) => value === second[i]);
  };
  return a.count === b.count && isSame(0) && isSame(1) && varies;
}

/** Signals that are x and y of one site, and the same data. */
function copiedPair({ groups, montage }: Dataset): Group["signals"] | undefined {
  for (const { signals } of groups) {
    // Copies have the same largest value, which spares reading every pair.
    for (let site = 0; site < siteCount(montage); site++) {
      const [x, y] = signalsOfSite(montage, signals.length, site)?.map((i) => signals[i]) ?? [];
      if (y && x.peak === y.peak && areCopies(x.data, y.data)) return [x, y];
    }
  }
  return undefined;
}

/** Warns of signals, groups or parts of epochs that are the same data twice, and of separate groups that share their time. */
export function checkDistinct(dataset: Dataset, warnings: Warning[]): void {
  const { groups, paired, montage } = dataset;
  const sameSignal = (message: string): number => warnings.push({ code: "same-signal", message });
  const hidden = groups.map(hiddenOverlap).find(Boolean);
  if (hidden) warnings.push(hidden);
  const twice = copiedPair(dataset);
  if (twice)
    sameSignal(
      `"${twice[0].field}" and "${twice[1].field}" are the same signal, so their coherence is 1 by construction. Check the channel names.`,
    );
  const neighbours = groups.slice(1).map((group, i) => [groups[i], group]);
  if (
    neighbours.some(([a, b]) =>
      a.signals.every(
        ({ data }, i) => montage?.flat.includes(i) || (b.signals[i] && areCopies(data, b.signals[i].data)),
      ),
    )
  ) {
    sameSignal("Two groups hold the same data. Give each its own signals, recording or epochs.");
  } else if (!paired && groups.some((a, i) => groups.slice(i + 1).some((b) => shareTime(a, b)))) {
    const message =
      "Epochs of different groups cover the same moments of one recording, but this test takes the groups to be independent. Separate them in time, or use a paired test.";
    warnings.push({ code: "overlapping-epochs", message });
  }
}
