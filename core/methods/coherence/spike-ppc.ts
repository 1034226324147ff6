import type { Analysis } from "../../pipeline/analysis.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { oneGroup, XY } from "../../pipeline/input.ts";
import { df } from "../../pipeline/schema/answer.ts";
import { cellsWarning } from "../../pipeline/sheet.ts";
import { lockingTest } from "../../stats/spike-locking.ts";
import { vinck2012 } from "../sources.ts";
import { warnIfFitted } from "./effect.ts";
import {
  cycles,
  FEW_SPIKES,
  forEachLocking,
  groupResultants,
  lockingColumns,
  lockingOf,
  withSpikes,
} from "./spike-field.ts";

/** Spikes that keep their phase against another epoch's field are following something that every epoch shares. */
function warnIfStimulusLocked(
  analysis: Analysis,
  request: Parameters<typeof groupResultants>[2],
  rows: number[],
): void {
  const { groups, axes, warnings } = analysis;
  const frequencies = rows.map((row) => axes.frequencies?.[row] ?? 0);
  const shifted = groupResultants(groups[0], analysis, request, frequencies, groups[0].n >> 1);
  const locked = rows.filter(
    (_, i) => shifted[i] && (lockingTest(shifted[i]).logP ?? 0) < Math.log(0.02 / rows.length),
  );
  const message =
    "The spikes keep their phase against the field of other epochs too, so both follow the stimulus, and look coupled even if they are not. Set subtractEvoked.";
  if (locked.length > 0) warnings.push(cellsWarning({ code: "stimulus-locked", message }, locked, axes));
}

export const coherenceSpikePpc = defineTest({
  id: "coherence/spike-ppc",
  summary: "Do spikes keep to one phase of a field? Per-spike phase consistency, which the firing rate does not move.",
  source: vinck2012(),
  assumes: [
    "independent epochs",
    "no response locked to the epoch's start in both signals",
    "no trace of the spikes' own waveform in the field",
  ],
  input: withSpikes(oneGroup(XY, { leastEpochs: 3, overlap: "ranked" })),
  options: { cycles },
  statistic: "Q, of each epoch's sum of its spikes' phases as unit vectors.",
  columns: { ...df, ...lockingColumns },
  wording: {
    name: "Test of spike-field locking",
    symbol: "Q",
    effect: ["ppc1", "PPC"],
    measure: "spike-field locking",
  },
  // With few epochs the chi-square p is far too cautious.
  nullModel: () => ({ scheme: "sign-flip", basis: "ranks", drawOperations: 0.6 }),
  degenerate: FEW_SPIKES,
  cells(analysis, request, report) {
    const found: number[] = [];
    const fields = forEachLocking(analysis, request, (row, [resultants]) => {
      const test = lockingTest(resultants);
      if ((test.logP ?? 0) <= Math.log(request.alpha)) found.push(row);
      report(row, { ...test, ...lockingOf(resultants) });
    });
    if (found.length > 0) warnIfStimulusLocked(analysis, request, found);
    return fields;
  },
  afterCorrection: ({ analysis }, { subtractEvoked }) => warnIfFitted(analysis, subtractEvoked),
});
