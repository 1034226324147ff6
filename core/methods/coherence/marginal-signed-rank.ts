import { defineTest } from "../../pipeline/define-test.ts";
import { oneGroup, XY_PARTIAL } from "../../pipeline/input.ts";
import { df } from "../../pipeline/schema/answer.ts";
import { marginalSignedRankTest } from "../../stats/marginal-rank-tests.ts";
import { DEPENDS_ON_PHASE, notInvariant } from "../not-invariant.ts";
import { spatialSignedRankNull } from "../null-models.ts";
import { coherencyColumns, onCrossSpectra, warnIfFitted } from "./effect.ts";
import { distortedEffect } from "./shared-power.ts";

const INSTEAD = "coherence/spatial-signed-rank";

export const coherenceMarginalSignedRank = defineTest({
  id: "coherence/marginal-signed-rank",
  summary: `Are x and y coupled? Signed ranks of the real and imaginary parts. ${DEPENDS_ON_PHASE} Prefer ${INSTEAD}.`,
  source: "Sen and Puri 1967",
  assumes: ["independent epochs", "no response locked to the epoch's start in both signals"],
  input: oneGroup(XY_PARTIAL, { leastEpochs: 3, overlap: "ranked" }),
  statistic: "Q, of the marginal signed ranks.",
  columns: { ...df, ...coherencyColumns },
  wording: { name: "Signed-rank test of coherence on marginal ranks", symbol: "Q", effect: ["magnitude", "|C|"] },
  nullModel: (sizes) => spatialSignedRankNull(sizes),
  cell: ([group]) => onCrossSpectra(group, (z) => ({ ...marginalSignedRankTest(z), cautions: [distortedEffect([z])] })),
  afterCorrection({ analysis }, { subtractEvoked }) {
    analysis.warnings.push(notInvariant(DEPENDS_ON_PHASE, INSTEAD));
    return warnIfFitted(analysis, subtractEvoked);
  },
});
