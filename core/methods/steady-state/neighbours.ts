// The bins on each side of a frequency, as a measure of the noise there.

import type { Warning } from "../../errors.ts";
import { fLogSf } from "../../numerics/tails/f.ts";
import { mapped, type Points, scatter } from "../../numerics/vectors.ts";
import { type Analysis, planAnalysis } from "../../pipeline/analysis.ts";
import { frequencySettings } from "../../pipeline/cell-transform.ts";
import { spendOnCells } from "../../pipeline/define-analysis.ts";
import type { DatasetRequest } from "../../pipeline/schema/request.ts";
import { cellsWarning } from "../../pipeline/sheet.ts";
import type { Epochs } from "../../signals/epochs.ts";
import { rounded } from "../../transforms/grid.ts";
import { besideRemovedLine } from "../removed-lines.ts";
import { steadyStateInput, wasDriftRemoved } from "./input.ts";
import { meanOf } from "./responses.ts";

export const ONE_GROUP = steadyStateInput([1, 1], 1, true);

/** The mean across epochs, and each epoch's own coefficient. */
export type Bin = ReturnType<typeof meanOf> & { hz: number; epochs: Points };

/** Whether neighbouring bins are independent: only at single frequencies of whole epochs with no taper. */
export function hasSeparateBins({ transform, axes }: Analysis): boolean {
  const settings = transform?.settings.transform;
  return settings?.type === "fourier" && settings.taper === "rectangular" && !axes.times && !axes.bands;
}

/** How many bins fit on both sides of a frequency, short of 0 Hz and Nyquist. */
export function binsBeside(hz: number, { length, sampleRate }: Epochs): number {
  return Math.ceil((Math.min(hz, sampleRate / 2 - hz) * length) / sampleRate - 0.49) - 1;
}

const ADVICE = "Ask for fewer frequencies or neighbours.";

/** For each frequency: its own bin, and then `neighbours` on each side beyond the `skip` nearest. Bins beside a removed line are not neighbours, and have none. */
export function binsAround(
  analysis: Analysis,
  request: DatasetRequest,
  wanted: readonly { hz: number; neighbours: number; skip: number }[],
): Bin[][] {
  const { length, sampleRate } = analysis.groups[0].signals[0].data as Epochs;
  const size = wanted.reduce((total, { neighbours }) => total + neighbours, 0);
  analysis.budget.spend({ bytes: 100 * size, operations: 1000 * size }, ADVICE);
  const isDisturbed = besideRemovedLine(analysis, request);
  const around = wanted.map(({ hz, neighbours, skip }) => {
    const offsets = Array.from({ length: neighbours }, (_, i) => [-(skip + 1 + i), skip + 1 + i]).flat();
    const [own, ...others] = [0, ...offsets].map((offset) => rounded(hz + (offset * sampleRate) / length, 14));
    return isDisturbed(own) ? [own] : [own, ...others.filter((other) => !isDisturbed(other))];
  });
  const frequencies = [...new Set(around.flat())];
  const asked = { ...request, frequencies, harmonics: undefined, responsesAt: frequencySettings(request) };
  const wider = planAnalysis(analysis, asked, ONE_GROUP, analysis.budget, analysis.warnings);
  spendOnCells(wider, 0);
  const coefficients = frequencies.length * analysis.groups[0].n;
  analysis.budget.spend({ bytes: 16 * coefficients, operations: 30 * size * analysis.groups[0].n }, ADVICE);
  const bins = new Map<number, Bin>();
  wider.forEachCell(({ row, groups: [{ x }] }) =>
    bins.set(frequencies[row], { ...meanOf(x), hz: frequencies[row], epochs: { re: x.re.slice(), im: x.im.slice() } }),
  );
  return around.map((list) => list.map((hz) => bins.get(hz) as Bin));
}

/** An excess of a fifth turns the F test's 5% into 8%. */
const LEAST_EXCESS = 1.2;

/** Taking out each epoch's slope moves scatter to and from the bins below this many cycles an epoch. */
const CLEAR_OF_SLOPE = 3.5;

/** Each epoch has the same total power in these bins, so that a few artefacts neither make a peak nor hide a phase. */
function levelled(bins: readonly Bin[]): Points[] {
  const totals = new Float64Array(bins[0].epochs.re.length);
  for (const { epochs } of bins)
    for (let i = 0; i < totals.length; i++) totals[i] += epochs.re[i] ** 2 + epochs.im[i] ** 2;
  const scaled = (part: Float64Array): Float64Array => mapped(part, (value, i) => value / Math.sqrt(totals[i]) || 0);
  return bins.map(({ epochs }) => ({ re: scaled(epochs.re), im: scaled(epochs.im) }));
}

/** Whether the epochs scatter more in the first bin than in the others, with no mean that stands out of that scatter. */
export function isUnlockedRhythm(analysis: Analysis, around: readonly Bin[], cells: number): boolean {
  const [{ n, signals }] = analysis.groups;
  const { length, sampleRate } = signals[0].data as Epochs;
  const bins = around.filter(({ hz }) => !wasDriftRemoved(analysis) || (hz * length) / sampleRate > CLEAR_OF_SLOPE);
  if (n < 2 || bins.length < 2 || bins[0] !== around[0]) return false;
  const points = levelled(bins);
  const [own, ...others] = points.map(({ re, im }) => scatter(re) + scatter(im));
  const df = 2 * (n - 1);
  const excess = (own * others.length) / others.reduce((a, b) => a + b);
  const locking = (n * (n - 1) * meanOf(points[0]).amplitude ** 2) / own;
  const isRhythm = excess > LEAST_EXCESS && fLogSf(excess, df, df * others.length) < Math.log(0.02 / cells);
  return isRhythm && fLogSf(locking, 2, df) > Math.log(0.005 / cells);
}

export function notPhaseLocked(consequence: string, rows: readonly number[], { axes }: Analysis): Warning {
  const message = `Single epochs have more power at this frequency than beside it, but no steady phase, as with resting alpha. ${consequence}`;
  return cellsWarning({ code: "not-phase-locked", message }, rows, axes);
}

const T2_DISAGREES =
  "This test asks for a steady phase, and finds none. steady-state/f-test takes the power alone for a response, and may disagree. To test for the rhythm, use power/rank.";

/** For a test of one mean: explains each of these rows, where it found nothing, if the F test might. */
export function explainUnlocked(analysis: Analysis, request: DatasetRequest, rows: readonly number[]): void {
  const { groups, axes, warnings } = analysis;
  const [{ signals }] = groups;
  if (groups.length > 1 || !hasSeparateBins(analysis)) return;
  const wanted = rows.flatMap((row) => {
    const hz = axes.frequencies?.[row] ?? 0;
    const room = binsBeside(hz, signals[0].data as Epochs);
    return room > 1 ? [{ row, hz, skip: 1, neighbours: Math.min(5, room - 1) }] : [];
  });
  const bins = wanted.length > 0 ? binsAround(analysis, request, wanted) : [];
  const found = wanted.filter((_, i) => isUnlockedRhythm(analysis, bins[i], axes.cells)).map(({ row }) => row);
  if (found.length > 0) warnings.push(notPhaseLocked(T2_DISAGREES, found, analysis));
}
