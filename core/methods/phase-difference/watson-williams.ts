import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO_OR_MORE, XY } from "../../pipeline/input.ts";
import { fRatio } from "../../pipeline/schema/answer.ts";
import type { Caution } from "../../pipeline/sheet.ts";
import { watsonWilliamsF } from "../../stats/watson-williams.ts";
import { NO_PHASES, phaseColumns } from "../phase/angles.ts";
import { onPhases, PHASE_DIFFERENCE, phaseDifference, phaseRules, phaseWork, SEPARATE } from "./effect.ts";

/** Below this mean resultant length the F approximation is not to be trusted. */
const LEAST_PLV = 0.45;

const LOOSE: Caution = {
  code: "low-concentration",
  message: `The phases are too loose for the F approximation, which needs a phase-locking value of ${LEAST_PLV}. Set pMethod to "permutation", or use phase-difference/mann-whitney.`,
};

export const phaseDifferenceWatsonWilliams = defineTest({
  id: "phase-difference/watson-williams",
  summary: "Did the mean phase change among two or more groups? The circular analogue of one-way ANOVA.",
  source: "Watson and Williams 1956",
  assumes: ["von Mises phases, equally tight in every group", `a phase-locking value of at least ${LEAST_PLV}`],
  input: inGroups(TWO_OR_MORE, XY, SEPARATE, phaseRules("counted")),
  statistic: "F, with Stephens's correction.",
  columns: { df: fRatio.df, ...phaseDifference },
  groupColumns: phaseColumns,
  changes: "abrupt",
  wording: { name: "Watson-Williams test of phase", symbol: "F", effect: PHASE_DIFFERENCE },
  nullModel: (sizes) => ({ scheme: "relabel", drawOperations: sizes.length }),
  operations: phaseWork,
  degenerate: NO_PHASES,
  cell: (groups, { pMethod }) =>
    onPhases(groups, (angles, phases) => {
      const count = groups.reduce((total, { effectiveEpochs }) => total + effectiveEpochs, 0);
      const isApproximate = pMethod !== "permutation" && pMethod !== "exact";
      return {
        ...watsonWilliamsF(angles, count),
        cautions: [isApproximate && phases.some(({ plv }) => plv < LEAST_PLV) && LOOSE],
      };
    }),
});
