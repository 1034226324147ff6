// Decides whether a signal drifts, and by how much in each epoch.

import type { Budget } from "../../budget.ts";
import { zeros } from "../../numerics/pool.ts";
import { epochLines, unitDrifts, unitWaves } from "../../signals/epoch-lines.ts";
import type { SampledEpochs } from "../../signals/epochs.ts";
import {
  bendsAlong,
  changePerEpoch,
  FALSE_DRIFT,
  FEWEST_IN_A_ROW,
  levelsMarch,
  slopesPersist,
} from "../../stats/drift/persistence.ts";
import { slopesBesideResponses } from "../../stats/drift/slopes.ts";
import { planTransform } from "../../transforms/plan.ts";
import type { Group } from "../dataset/dataset.ts";
import { epochsApart } from "../dataset/dependence.ts";

/** These hold 98% of a ramp. */
const LOWEST_BINS = 32;
/** The p of a shared slope that is worth a warning. */
const SUSPECT = 0.01;
const BUFFER_BYTES = 2 ** 22;
export const LESS_WORK = 'Use fewer epochs, or set detrend to "linear".';

export interface DriftSearch {
  /** For a steady-state method, the frequencies at which a response is expected; nothing for any other. */
  responses: readonly number[] | undefined;
  group: Group;
  /** The signal's largest absolute value. */
  peak: number;
}

/** Each epoch's lowest bins, as one vector of real and imaginary parts. */
function lowestBins(epochs: SampledEpochs, budget: Budget): Float64Array[] {
  const bins = Math.min(LOWEST_BINS, Math.ceil(epochs.length / 2) - 1);
  const transform = planTransform(
    {
      transform: { type: "fourier", taper: "rectangular" },
      frequencies: { max: (bins * epochs.sampleRate) / epochs.length },
      detrend: "mean",
      scaling: "amplitude",
    },
    [epochs],
  );
  const { bytes, operations } = transform.cost(epochs, BUFFER_BYTES);
  budget.spend(
    { bytes: bytes + epochs.count * (48 * bins + 400), operations: operations + 100 * bins * epochs.count },
    LESS_WORK,
  );
  const vectors = Array.from({ length: epochs.count }, () => zeros(2 * bins));
  const rows = transform.rows(epochs, BUFFER_BYTES);
  for (let bin = 0; bin < bins; bin++) {
    const { re, im } = rows.next().value;
    for (let epoch = 0; epoch < vectors.length; epoch++) {
      vectors[epoch][2 * bin] = re[epoch];
      vectors[epoch][2 * bin + 1] = im[epoch];
    }
  }
  rows.return?.();
  return vectors;
}

function fittedRises(
  epochs: SampledEpochs,
  levels: Float64Array,
  { responses = [], group: { timing }, peak }: DriftSearch,
  budget: Budget,
): ReturnType<typeof slopesBesideResponses> {
  const near = responses.filter((hz) => (hz * epochs.length) / epochs.sampleRate < 2 * LOWEST_BINS);
  const isFew = near.length > 0 && near.length < LOWEST_BINS;
  const inARow =
    timing?.known === "times" &&
    (timing.tiling?.longestRun ?? 0) >= FEWEST_IN_A_ROW &&
    levels.length >= FEWEST_IN_A_ROW;
  return slopesBesideResponses({
    epochs: lowestBins(epochs, budget),
    ramp: lowestBins(unitDrifts(epochs), budget)[0],
    expected: isFew ? lowestBins(unitWaves(epochs, near), budget) : [],
    fromLevels: inARow
      ? changePerEpoch(
          levels,
          timing.starts.map((start) => start / timing.seconds),
        )
      : undefined,
    roundingError: 1e-10 * peak,
  });
}

export interface FoundDrift {
  /** How far the baseline rises across each epoch. */
  rises: Float64Array;
  /** How much that changes across it. */
  bends: Float64Array;
  /** Whether there is evidence enough to change the numbers, and not only to warn. */
  isCertain: boolean;
}

export function findDrift(epochs: SampledEpochs, search: DriftSearch, budget: Budget): FoundDrift | undefined {
  // Any shorter, and a line would leave nothing to test.
  if (epochs.length < 5) return undefined;
  budget.spend(
    { bytes: 8 * epochs.length + 64 * epochs.count, operations: 3 * epochs.length * epochs.count },
    LESS_WORK,
  );
  const { levels, rises } = epochLines(epochs);
  const needsFit = search.responses !== undefined || epochs.count < FEWEST_IN_A_ROW;
  const { slopes, logP } = needsFit ? fittedRises(epochs, levels, search, budget) : { slopes: rises, logP: 0 };
  const isCertain =
    logP < Math.log(2 * FALSE_DRIFT) || levelsMarch(levels) || slopesPersist(levels, slopes, epochsApart(search.group));
  const isSuspect = search.responses !== undefined && logP < Math.log(SUSPECT);
  return isCertain || isSuspect ? { rises: slopes, bends: bendsAlong(levels, slopes), isCertain } : undefined;
}
