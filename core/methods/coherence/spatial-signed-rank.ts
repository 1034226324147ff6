import { z } from "zod";
import { defineTest } from "../../pipeline/define-test.ts";
import { oneGroup, XY_PARTIAL } from "../../pipeline/input.ts";
import { df } from "../../pipeline/schema/answer.ts";
import { spatialSignedRankTest } from "../../stats/spatial-rank-tests.ts";
import { approximateP } from "../approximate-p.ts";
import { signedRankWork, spatialSignedRankNull } from "../null-models.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { coherencyColumns, onCrossSpectra, warnIfFitted } from "./effect.ts";
import { distortedEffect } from "./shared-power.ts";

/** With 8 epochs the estimated shape rejects 7% of null cells at 0.05. */
const ENOUGH_TO_ESTIMATE = 20;

export const coherenceSpatialSignedRank = defineTest({
  id: "coherence/spatial-signed-rank",
  summary: "Are x and y coupled? A rank test on each epoch's cross-spectrum; robust to artefacts.",
  source: nasseroleslami2019("§5.1"),
  assumes: ["independent epochs", "no response locked to the epoch's start in both signals"],
  input: oneGroup(XY_PARTIAL, { leastEpochs: 3, overlap: "ranked" }),
  options: {
    shape: z
      .enum(["origin", "estimated"])
      .default("origin")
      .describe("Standardise about 0, or about the Hodges-Lehmann location as R's MNM does."),
  },
  statistic: "Q, of the spatial signed ranks.",
  columns: { ...df, ...coherencyColumns },
  changes: "as-power",
  wording: { name: "Spatial signed-rank test of coherence", symbol: "Q", effect: ["magnitude", "|C|"] },
  nullModel: (sizes, { shape }) => spatialSignedRankNull(sizes, shape),
  operations: (sizes, { shape }) => signedRankWork(sizes, shape),
  cell: ([group], { shape }) =>
    onCrossSpectra(group, (z) => ({ ...spatialSignedRankTest(z, shape), cautions: [distortedEffect([z])] })),
  afterCorrection({ analysis, isResampled }, { subtractEvoked, shape }) {
    if (isResampled && shape === "estimated") {
      const message =
        'The estimated shape changes when a sign is flipped, so this resampled p is only approximate. Use shape "origin".';
      analysis.warnings.push({ code: "published-form", message });
    } else if (shape === "estimated" && analysis.groups[0].n < ENOUGH_TO_ESTIMATE) {
      analysis.warnings.push(
        approximateP('With this few epochs an estimated shape makes p too small. Use shape "origin".'),
      );
    }
    return warnIfFitted(analysis, subtractEvoked);
  },
});
