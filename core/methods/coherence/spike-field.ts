// What the tests of spikes against a field share: their input, and each epoch's spike phases.

import { z } from "zod";
import { SpecstatError } from "../../errors.ts";
import { seededIndices } from "../../numerics/random.ts";
import { sum } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import type { Group } from "../../pipeline/dataset/dataset.ts";
import type { Input } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import type { DatasetRequest, Parsed } from "../../pipeline/schema/request.ts";
import type { SampledEpochs } from "../../signals/epochs.ts";
import { spikeCounts } from "../../signals/spike-counts.ts";
import { pairwiseConsistency, type Resultants } from "../../stats/spike-locking.ts";
import { spikeResultants, spikeResultantsCost } from "../../transforms/spike-phases.ts";
import type { Detrend } from "../../transforms/transform.ts";
import { TREND_TERMS } from "../../transforms/trend.ts";

export const cycles = z
  .number()
  .min(2)
  .max(1000)
  .default(5)
  .describe("The length of the Hann window around each spike; at most the whole epoch.");

export const lockingColumns = {
  ppc1: quantity("Pairwise phase consistency of spikes in different epochs. Neither rate nor bursts bias it."),
  ppc0: quantity("The same of all pairs of spikes, which bursts and refractoriness bias."),
  ppc2: quantity("As ppc1, with every epoch weighed alike, however many spikes it has."),
  phase: quantity("The field's mean phase at the spikes, in radians: 0 at its peaks and ±π at its troughs."),
  spikes: quantity("How many were used."),
};

export function lockingOf(resultants: Resultants): Parsed<typeof lockingColumns> {
  const { re, im, spikes } = resultants;
  return { ...pairwiseConsistency(resultants), phase: Math.atan2(sum(im), sum(re)), spikes: sum(spikes) };
}

/** 0s and 1s beside the example's field, with most spikes at the peaks of its rhythm. */
function exampleTrain(seed: number): number[][] {
  const random = seededIndices(seed, "spikes");
  return Array.from({ length: 8 }, () => Array.from({ length: 16 }, (_, t) => +(random(10) < (t % 4 === 0 ? 7 : 1))));
}

/** The input without `transform`, since the windows follow the spikes, and with an example whose y is a train. */
export function withSpikes<Shape extends z.ZodRawShape>(input: Input<Shape>): Input<Omit<Shape, "transform">> {
  const { transform: _, ...shape } = input.shape;
  const groups = (input.example.groups as object[] | undefined)?.map((own, g) => ({ ...own, y: exampleTrain(g) }));
  return { ...input, shape, example: { ...input.example, ...(groups ? { groups } : { y: exampleTrain(0) }) } };
}

export const FEW_SPIKES = "fewer than 3 epochs have spikes, the field has no power, or the frequency is 0 or Nyquist";

/** A window of several cycles loses next to nothing with its trend. */
const detrendOf = ({ detrend }: DatasetRequest): Detrend => (detrend === "auto" ? "linear" : detrend);

/** For each of `frequencies`. With `shift`, each epoch's spikes are set against the field that many epochs later. */
export function groupResultants(
  { signals }: Group,
  { axes, budget }: Analysis,
  request: DatasetRequest & { cycles: number },
  frequencies = axes.frequencies ?? [],
  shift = 0,
): (Resultants | undefined)[] {
  const counts = signals.map(({ data }) => (data.kind === "ready" ? undefined : spikeCounts(data)));
  const [field, train] = counts[1] ? signals : signals.toReversed();
  const spikes = counts[1] ?? counts[0];
  if (!spikes || train.data.kind === "ready" || field.data.kind !== "sampled") {
    const detail = `Of "${signals[0].field}" and "${signals[1].field}", one must be a sampled field and the other its spikes: {"spikeTimes": …, "seconds": …}, or a count in each sample. For two fields or two trains, use coherence/spatial-signed-rank.`;
    throw new SpecstatError("invalid-request", signals[1].field, detail);
  }
  if (axes.bands) {
    const detail =
      "A spike has a phase at one frequency, not in a band. List the frequencies, and lower cycles to widen each.";
    throw new SpecstatError("invalid-request", "frequencies", detail);
  }
  const [{ count, read }, nyquist] = [field.data, field.data.sampleRate / 2];
  const later: SampledEpochs = { ...field.data, read: (epoch, out) => read((epoch + shift) % count, out) };
  const terms = TREND_TERMS[detrendOf(request)];
  const windows = { ...request, frequencies, terms, floor: 1e-12 * field.peak };
  budget.spend(spikeResultantsCost(field.data, sum(spikes), windows), "Ask for fewer frequencies, or lower cycles.");
  return spikeResultants(later, train.data, windows).map((all, row) => {
    const hasPhases = frequencies[row] > 0 && frequencies[row] < nyquist;
    return hasPhases && all.spikes.filter(Boolean).length >= 3 ? all : undefined;
  });
}

/** Visits each frequency at which every group has spikes in 3 epochs or more. */
export function forEachLocking(
  analysis: Analysis,
  request: DatasetRequest & { cycles: number },
  visit: (row: number, groups: Resultants[]) => void,
): { settings: Record<string, unknown> } {
  const each = analysis.groups.map((group) => groupResultants(group, analysis, request));
  for (let row = 0; row < analysis.axes.rows; row++) {
    const groups = each.map((rows) => rows[row]);
    if (groups.every((own) => own !== undefined)) visit(row, groups);
  }
  return { settings: { transform: undefined, detrend: detrendOf(request) } };
}
