// Equation 8 counts every epoch alike. Where large epochs of x go with large epochs of y, as with artefacts, a few of
// them decide the coherency, and it varies more than the equation allows.
import { dot, sum } from "../../numerics/vectors.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import type { Observations } from "../../pipeline/cells.ts";
import type { InferenceRequest } from "../../pipeline/schema/request.ts";
import type { Caution } from "../../pipeline/sheet.ts";
import { coherenceLogP } from "../../stats/coherence.ts";
import type { Moments } from "../../stats/spectral-moments.ts";

/** An excess variance of a tenth already turns 5% false positives into about 7%. */
const MOST_EXCESS = 0.1;
/** Neighbouring cells repeat one another, so about this many make one independent look. */
const CELLS_A_LOOK = 4;

/** How many times more the mean coherency varies than if the two powers were independent; 1 + |C|² for Gaussian signals. */
function varianceFactor({ xx, yy }: Moments): number {
  return (xx.length * dot(xx, yy)) / (sum(xx) * sum(yy));
}

const DISTORTED: Caution = {
  code: "distorted-effect",
  message:
    "A few large epochs dominate the mean spectra, from which `magnitude` and `phase` come. The rank test withstands their size, but not an artefact whose waveform enters both signals: that is a true coupling, and makes p too small. Leave the epochs out with epochs.maxPeakToPeak.",
  leastShare: 0.1,
};

/** For a rank test, whose p withstands the large epochs that distort its reported coherency. */
export function distortedEffect(groups: readonly Moments[]): Caution | false {
  return groups.some((moments) => varianceFactor(moments) > 4) && DISTORTED;
}

const INSTEAD = "coherence/spatial-signed-rank";
const SHARED = `The power of x and y rises and falls together from epoch to epoch, as with artefacts, so this test gives too many false positives. Use ${INSTEAD}.`;
const DECIDED = `The strongest coupling rests on a few epochs that are large in both x and y, and is not significant once that is allowed for. Confirm it with ${INSTEAD}.`;

/** About the −ln p that one cell needs to be significant by itself. */
export const neededEvidence = ({ familyCells }: Analysis, { alpha, correction }: InferenceRequest): number =>
  Math.log((correction === "none" ? 1 : familyCells) / alpha);

/**
 * Watches a test's cells, and warns afterwards if the two signals' power rises and falls together. A few cells cannot
 * show that, so with `needed` it also warns where their own excess of variance decides the result.
 */
export function sharedPowerCheck(
  { warnings }: Analysis,
  needed = Number.POSITIVE_INFINITY,
): {
  add(moments: Moments, group: Observations, magnitude: number): void;
  finish(): void;
} {
  let [cells, excess, chance, strongest, surest] = [0, 0, 0, 0, 0];
  return {
    add(moments, { n, x, count }, magnitude) {
      cells++;
      // Coupling itself ties the two powers together, by |C|² for each taper.
      const own = varianceFactor(moments) - 1 - magnitude ** 2 / x.parts;
      excess += own;
      chance += (1 + 2 * magnitude ** 2) / Math.sqrt(n * x.parts);
      const evidence = -coherenceLogP(magnitude ** 2, count) || 0;
      strongest = Math.max(strongest, evidence);
      surest = Math.max(surest, own > MOST_EXCESS ? evidence / (1 + own) : evidence);
    },
    finish() {
      const isShared =
        excess / cells > MOST_EXCESS + (3 * chance) / cells / Math.sqrt(Math.max(1, cells / CELLS_A_LOOK));
      if (isShared || (strongest > needed && surest <= needed))
        warnings.push({ code: "non-gaussian", message: isShared ? SHARED : DECIDED });
    },
  };
}
