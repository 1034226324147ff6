import { z } from "zod";
import { mapped } from "../../numerics/vectors.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { oneGroup, XY } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { alternative } from "../../pipeline/schema/request.ts";
import type { Caution } from "../../pipeline/sheet.ts";
import { wrapped } from "../../stats/circular.ts";
import { phaseSize } from "../../stats/effect-intervals.ts";
import { NO_RESULT } from "../../stats/test-result.ts";
import { wilcoxonSignedRank } from "../../stats/wilcoxon.ts";
import { wilcoxonNull } from "../null-models.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { NO_COHERENCE, NO_PHASES, phaseColumns, phasesOf } from "./angles.ts";

const OPPOSITE: Caution = {
  code: "opposite-phase",
  message:
    "The phase is nearer the opposite of expectedPhase than to it, and this test is blind to an exactly opposite phase. Read `phase`, or its interval from coherence/estimate.",
};

const TURN = 2 * Math.PI + 0.01;

export const phaseSignedRank = defineTest({
  id: "phase/signed-rank",
  summary: "Does the phase between x and y differ from the one expected?",
  source: nasseroleslami2019("§5.1"),
  assumes: ["independent epochs", "the signals are coherent", "the phase is not opposite to the one expected"],
  input: oneGroup(XY, { leastEpochs: 2, overlap: "ranked", dropsFlatEpochs: true }),
  options: {
    alternative,
    expectedPhase: z
      .number()
      .refine((phase) => Math.abs(phase) <= TURN, "It is in radians, from −2π to 2π: multiply degrees by π/180.")
      .default(0)
      .describe("Radians; positive when x leads y."),
  },
  statistic: "Wilcoxon's W⁺ of the phases minus the one expected.",
  columns: {
    ...phaseColumns,
    effectSize: quantity("The rank-biserial correlation; positive when the phase is ahead of the one expected."),
  },
  changes: "abrupt",
  wording: { name: "Signed-rank test of phase", symbol: "W", effect: ["effectSize", "r"] },
  nullModel: wilcoxonNull,
  operations: ([n]) => 200 * n,
  degenerate: NO_PHASES,
  cell([group], { expectedPhase, alternative: direction }) {
    const phases = phasesOf(group);
    if (!phases) return NO_RESULT;
    const isOpposite = Math.abs(wrapped(phases.phase - expectedPhase)) > Math.PI / 2;
    return {
      ...wilcoxonSignedRank(
        mapped(phases.angles, (angle) => wrapped(angle - expectedPhase)),
        direction,
      ),
      ...phases,
      size: (alpha: number) => phaseSize(phases.angles, group.effectiveEpochs, alpha),
      cautions: [phases.coherent ? isOpposite && OPPOSITE : NO_COHERENCE],
    };
  },
});
