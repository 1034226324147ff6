import { defineTest } from "../../pipeline/define-test.ts";
import { marginalRankTest, marginalSignedRankTest } from "../../stats/marginal-rank-tests.ts";
import { warnIfFitted } from "../coherence/effect.ts";
import { DEPENDS_ON_PHASE, notInvariant } from "../not-invariant.ts";
import { comparePoints, MAGNITUDE_DIFFERENCE, onGroupSpectra } from "./effect.ts";
import { RANKS_IN_THE_PLANE } from "./spatial-rank.ts";

const INSTEAD = "coherence-difference/spatial-rank";

export const coherenceDifferenceMarginalRank = defineTest({
  ...RANKS_IN_THE_PLANE,
  id: "coherence-difference/marginal-rank",
  summary: `Did the coupling change? Ranks of the real and imaginary parts. ${DEPENDS_ON_PHASE} Prefer ${INSTEAD}.`,
  source: "Puri and Sen 1971",
  statistic: "Q, of the marginal ranks; when paired, of the marginal signed ranks of the differences.",
  wording: { name: "Rank test of coherency on marginal ranks", symbol: "Q", effect: MAGNITUDE_DIFFERENCE },
  cell: (groups, { normalise }, { paired }) =>
    onGroupSpectra(groups, (moments) =>
      comparePoints(moments, normalise, paired, {
        isRobust: true,
        paired: marginalSignedRankTest,
        separate: marginalRankTest,
      }),
    ),
  afterCorrection({ analysis }, { subtractEvoked }) {
    analysis.warnings.push(notInvariant(DEPENDS_ON_PHASE, INSTEAD));
    return warnIfFitted(analysis, subtractEvoked);
  },
});
