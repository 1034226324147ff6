import { SpecstatError } from "../../errors.ts";
import { spatialRankOperations } from "../../numerics/spatial/ranks.ts";
import type { Analysis } from "../../pipeline/analysis.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, PAIRED_OR_NOT, TWO_OR_MORE, XY_PARTIAL } from "../../pipeline/input.ts";
import type { NullModel } from "../../pipeline/p-plan.ts";
import { df } from "../../pipeline/schema/answer.ts";
import { spatialRankTest, spatialSignedRankTest } from "../../stats/spatial-rank-tests.ts";
import { warnIfFitted } from "../coherence/effect.ts";
import { spatialSignedRankNull } from "../null-models.ts";
import { nasseroleslami2019 } from "../sources.ts";
import {
  comparePoints,
  differenceColumns,
  groupCoherency,
  MAGNITUDE_DIFFERENCE,
  normaliseOption,
  onGroupSpectra,
} from "./effect.ts";
import { unequalRates } from "./unequal-rates.ts";

/** What the rank tests of the groups' cross-spectra share. */
export const RANKS_IN_THE_PLANE = {
  assumes: ["independent epochs"],
  input: inGroups(TWO_OR_MORE, XY_PARTIAL, PAIRED_OR_NOT, { leastEpochs: 3, overlap: "ranked" }),
  options: normaliseOption("median"),
  columns: { ...df, ...differenceColumns },
  groupColumns: groupCoherency,
  checks: [unequalRates],
  degenerate: "a signal has no power in most epochs there, or paired groups are the same",
  nullModel(sizes: number[], _request: unknown, { paired }: Analysis): NullModel {
    if (!paired) return { scheme: "relabel", basis: "ranks", drawOperations: 0.6 * (sizes.length - 1) };
    if (sizes.length === 2) return spatialSignedRankNull(sizes);
    throw new SpecstatError(
      "invalid-request",
      "paired",
      "The paired test takes two groups. Compare them two at a time, and adjust with p-values/adjust.",
    );
  },
};

export const coherenceDifferenceSpatialRank = defineTest({
  ...RANKS_IN_THE_PLANE,
  id: "coherence-difference/spatial-rank",
  summary: "Did the coupling change, in magnitude or phase? A rank test for two or more groups; robust to artefacts.",
  source: nasseroleslami2019("§5.2.3"),
  statistic: "Q, of the spatial ranks; when paired, of the signed ranks of the differences.",
  changes: "as-power",
  wording: { name: "Spatial rank test of coherency", symbol: "Q", effect: MAGNITUDE_DIFFERENCE },
  operations: (sizes) =>
    spatialRankOperations(
      sizes.reduce((a, b) => a + b),
      false,
    ),
  cell: (groups, { normalise }, { paired }) =>
    onGroupSpectra(groups, (moments) =>
      comparePoints(moments, normalise, paired, {
        isRobust: true,
        paired: (differences) => spatialSignedRankTest(differences, "origin"),
        separate: spatialRankTest,
      }),
    ),
  afterCorrection: ({ analysis }, { subtractEvoked }) => warnIfFitted(analysis, subtractEvoked),
});
