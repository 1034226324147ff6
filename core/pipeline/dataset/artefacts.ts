// Artefacts that a test cannot withstand. Even a rank test fails with more of them in one group, or the same one in x and y.
import type { Warning } from "../../errors.ts";
import { median, quantile } from "../../numerics/selection.ts";
import { centred, dot } from "../../numerics/vectors.ts";
import type { Epochs } from "../../signals/epochs.ts";
import type { Rules } from "../input.ts";
import type { CandidateGroup } from "./candidates.ts";
import type { Dataset, Group } from "./dataset.ts";
import { groupName } from "./screening.ts";

/** How far a range lies above its group's median one: both this many times, and this many robust SDs of log range. */
type Excess = readonly [times: number, sds: number];
const LARGE: Excess = [2, 3];
/** Bursts of a rhythm are large and alike in two channels too, so an epoch that counts by itself must be larger still. */
const VERY_LARGE: Excess = [2.5, 3.5];
/** Artefacts come in all sizes, so the limit that is advised takes in some that are too small to count. */
const LEFT_OUT: Excess = [1.6, 2.3];
const FEWEST_EPOCHS = 5;

/** For x, then y: the range of each kept epoch, their median, and the SD of their logs. */
type Ranges = { role: string; values: Float64Array; middle: number; sd: number }[];

/** Among several channels the largest range counts, as it does for `maxPeakToPeak`. */
function rangesOf({ signals }: CandidateGroup, { kept }: Group): Ranges {
  return ["x", "y"].flatMap((role) => {
    const all = signals.flatMap((signal) => (signal.role === role && signal.ranges ? [signal.ranges] : []));
    if (all.length === 0 || kept.length < FEWEST_EPOCHS) return [];
    const values = new Float64Array(kept.length);
    for (const ranges of all) for (let i = 0; i < kept.length; i++) values[i] = Math.max(values[i], ranges[kept[i]]);
    const middle = median(values);
    // From the smaller epochs alone, since artefacts may be nearly half of them all.
    const sd = Math.log(middle / quantile(values, 0.1)) / 1.28;
    return middle > 0 ? [{ role, values, middle, sd }] : [];
  });
}

/** A group whose spread came out small by chance would otherwise seem to have all the large epochs. */
function withWidestSpread(groups: readonly Ranges[]): Ranges[] {
  const widest = (role: string): number => Math.max(...groups.flat().map((own) => (own.role === role ? own.sd : 0)));
  return groups.map((ranges) => ranges.map((own) => ({ ...own, sd: widest(own.role) })));
}

const limitOf = ({ middle, sd }: Ranges[number], [times, sds]: Excess): number =>
  middle * Math.max(times, Math.exp(sds * sd));

/** The epochs that pass the limit in each signal. */
function beyond(ranges: Ranges, excess: Excess): number[][] {
  return ranges.map((own) => {
    const limit = limitOf(own, excess);
    return [...own.values.keys()].filter((epoch) => own.values[epoch] > limit);
  });
}

/** One limit for all the groups, so that leaving epochs out treats them alike. */
function advice(groups: readonly Ranges[]): string {
  const limits = new Map<string, number>();
  for (const own of groups.flat()) limits.set(own.role, Math.max(limitOf(own, LEFT_OUT), limits.get(own.role) ?? 0));
  const each = [...limits].map(([role, limit]) => `"${role}": ${Number(limit.toPrecision(2))}`);
  return `Leave them out by setting epochs.maxPeakToPeak to {${each.join(", ")}}.`;
}

function unequalArtefacts(groups: readonly Group[], ranges: readonly Ranges[]): Warning | undefined {
  const tallies = groups.flatMap(({ n, label }, g) => {
    if (ranges[g].length === 0) return [];
    const large = new Set(beyond(ranges[g], LARGE).flat());
    const rest = median(ranges[g][0].values.filter((_, epoch) => !large.has(epoch)));
    return [{ n, spoilt: large.size, share: large.size / n, rest, name: groupName(label, g, groups.length) }];
  });
  if (tallies.length < 2) return undefined;
  tallies.sort((a, b) => b.share - a.share);
  const [most, fewest] = [tallies[0], tallies[tallies.length - 1]];
  const [pooled, spread] = [(most.spoilt + fewest.spoilt) / (most.n + fewest.n), 1 / most.n + 1 / fewest.n];
  const z = (most.share - fewest.share) / Math.sqrt(pooled * (1 - pooled) * spread);
  // An artefact outranks the clean epochs, so each moves a rank test by half its share; this is in standard errors.
  const bias = (most.share - fewest.share) / 2 / Math.sqrt(spread / 12);
  // Three against none is too common by chance. It counts only where the other epochs lean the same way, and the
  // two add up to a false difference.
  const againstNone = most.rest > fewest.rest ? 1.75 : 2;
  const least = (fewest.spoilt === 0 ? againstNone : 2.3) + Math.log(tallies.length - 1) / 2;
  if (!(most.spoilt >= 3 && z > least && bias > 0.3)) return undefined;
  const message = `Unusually large epochs make up ${most.spoilt} of the ${most.n} in ${most.name}, and ${fewest.spoilt} of the ${fewest.n} in ${fewest.name}. If they are artefacts, that alone is a difference between the groups, even for a rank test. ${advice(ranges)}`;
  return { code: "unequal-artefacts", message };
}

/** 0 between different rates. */
function correlation(x: Epochs, y: Epochs, epoch: number): number {
  if (x.kind !== "sampled" || y.kind !== "sampled" || x.length !== y.length) return 0;
  const [a, b] = [x, y].map(({ length, read }) => {
    const samples = new Float64Array(length);
    read(epoch, samples);
    return centred(samples);
  });
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

const MOST_COMPARED = 9;

function sharedArtefacts({ kept, signals: [x, y] }: Group, ranges: Ranges): number {
  const [inX = [], inY = []] = beyond(ranges, VERY_LARGE);
  const alsoInY = new Set(inY);
  const large = inX.filter((epoch) => alsoInY.has(epoch));
  // A few epochs among many move a rank test by less than a third of its standard error.
  if (9 * large.length ** 2 < kept.length || large.length === 0) return 0;
  const each = large.slice(0, MOST_COMPARED).map((epoch) => correlation(x.data as Epochs, y.data as Epochs, epoch));
  return Math.abs(median(Float64Array.from(each))) > 0.7 ? large.length : 0;
}

function anyArtefacts(ranges: readonly Ranges[]): Warning | undefined {
  const count = ranges.reduce((total, own) => total + new Set(beyond(own, VERY_LARGE).flat()).size, 0);
  const message = `${count} ${count === 1 ? "epoch is" : "epochs are"} unusually large. A few artefacts can decide this test, and then its p is too small. ${advice(ranges)}`;
  return count > 0 ? { code: "large-epochs", message } : undefined;
}

export function checkArtefacts(
  candidates: readonly CandidateGroup[],
  dataset: Dataset,
  { feelsArtefacts }: Rules,
  warnings: Warning[],
): void {
  const { groups, montage } = dataset;
  const isOnePair = !montage && groups[0].signals.length > 1;
  if (groups.length === 1 && !isOnePair && !feelsArtefacts) return;
  const ranges = withWidestSpread(groups.map((group, g) => rangesOf(candidates[g], group)));
  const found = unequalArtefacts(groups, ranges) ?? (feelsArtefacts && anyArtefacts(ranges));
  if (found) warnings.push(found);
  const shared = isOnePair ? groups.reduce((total, group, g) => total + sharedArtefacts(group, ranges[g]), 0) : 0;
  const message = `In ${shared} unusually large ${shared === 1 ? "epoch" : "epochs"}, x and y have much the same waveform. An artefact that enters both is a true coupling, so p is too small even for a rank test. ${advice(ranges)}`;
  if (shared > 0) warnings.push({ code: "shared-artefacts", message });
}
