import { z } from "zod";
import { normalInverseLogSf, normalLogSf } from "../../numerics/tails/normal.ts";
import { checkOverlap } from "../../pipeline/dataset/dependence.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO, unpaired, XY } from "../../pipeline/input.ts";
import { PUBLISHED_FORM } from "../../pipeline/schema/published-forms.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import type { Caution } from "../../pipeline/sheet.ts";
import { coherenceLogP } from "../../stats/coherence.ts";
import { couplingDifference } from "../../stats/relabelling.ts";
import { spatialSignedRankTest } from "../../stats/spatial-rank-tests.ts";
import { symmetricLogP } from "../../stats/test-result.ts";
import { approximateP } from "../approximate-p.ts";
import { counterFor, counting } from "../counting.ts";
import { signedRankWork } from "../null-models.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { differenceColumns, groupCoherency, MAGNITUDE_DIFFERENCE, onGroupSpectra } from "./effect.ts";
import { unequalRates } from "./unequal-rates.ts";

/** A group's z varies as a unit normal only with no coherence. Below this magnitude it varies more, and above it less. */
const STRONG = 0.5;

const WEAKLY_COHERENT: Caution = {
  ...approximateP(
    "When both groups are weakly coherent this test rejects up to 8% of null cells at 0.05. Confirm with coherence-difference/permutation.",
  ),
  ifSignificant: true,
};

export const coherenceDifferenceZDifference = defineTest({
  id: "coherence-difference/z-difference",
  summary: "Did the strength of the coupling change? A quick, approximate comparison of the two groups' own p-values.",
  source: nasseroleslami2019("equations 16 to 20"),
  assumes: [
    "independent epochs",
    "equally many in each group",
    "coherence that is absent or strong; in between p is somewhat too small",
  ],
  input: inGroups(TWO, XY, unpaired("coherence-difference/spatial-rank"), { leastEpochs: 3, overlap: "counted" }),
  options: {
    alternative,
    counting,
    basis: z
      .enum(["spatial-signed-rank", "parametric"])
      .default("spatial-signed-rank")
      .describe("The test that gives each group's p."),
    equalise: z
      .boolean()
      .default(true)
      .describe("Cut the larger group to the smaller by a seeded draw; false is the published form.")
      .register(PUBLISHED_FORM, { value: false }),
  },
  statistic:
    "(z₂ − z₁)/√2, where z is the normal quantile of a group's p; positive when the first group is more coherent.",
  columns: differenceColumns,
  groupColumns: groupCoherency,
  checks: [unequalRates],
  changes: "abrupt",
  wording: { name: "z-difference test of coherence", symbol: "z", effect: MAGNITUDE_DIFFERENCE },
  nullModel: () => ({ unresampled: "Use coherence-difference/permutation." }),
  operations: (sizes, { basis }) =>
    basis === "parametric" ? 0 : signedRankWork([sizes[0]]) + signedRankWork([sizes[1]]),
  cells(analysis, request, report) {
    if (request.basis !== "parametric") checkOverlap(analysis, "ranked", analysis.warnings);
    const counter = request.basis === "parametric" ? counterFor(analysis, request, !request.equalise) : undefined;
    analysis.forEachCell(({ index, groups }) => {
      const values = onGroupSpectra(groups, (moments, each) => {
        const [first, second] = groups.map((group, g) =>
          counter
            ? coherenceLogP(each[g].magnitude ** 2, counter.recount(group, g, index).count)
            : (spatialSignedRankTest(moments[g], "origin").logP ?? 0),
        );
        const difference = (normalInverseLogSf(first) - normalInverseLogSf(second)) / Math.SQRT2;
        const statistic = Number.isFinite(difference) ? difference : Number.NaN;
        const series = (): readonly Float64Array[] =>
          couplingDifference(
            moments,
            groups.map(({ count }) => count),
            "coherence",
          ).series?.() ?? [];
        const cautions = [(each[0].magnitude + each[1].magnitude) / 2 < STRONG && WEAKLY_COHERENT];
        return { statistic, logP: symmetricLogP(statistic, normalLogSf, request.alternative), cautions, series };
      });
      report(index, values);
    });
    return { settings: counter?.finish() };
  },
});
