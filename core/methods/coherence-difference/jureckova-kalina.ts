import { seededIndices } from "../../numerics/random.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, TWO, unpaired, XY_PARTIAL } from "../../pipeline/input.ts";
import { jureckovaKalinaTest } from "../../stats/marginal-rank-tests.ts";
import { warnIfFitted } from "../coherence/effect.ts";
import { notInvariant } from "../not-invariant.ts";
import { mannWhitneyNull } from "../null-models.ts";
import {
  comparePoints,
  differenceColumns,
  groupCoherency,
  MAGNITUDE_DIFFERENCE,
  normaliseOption,
  onGroupSpectra,
} from "./effect.ts";

const INSTEAD = "coherence-difference/spatial-rank";
const FAULT = "Not affine invariant, and its p changes with the seed and with which group is first.";

export const coherenceDifferenceJureckovaKalina = defineTest({
  id: "coherence-difference/jureckova-kalina",
  summary: `Did the coupling change? Ranks of the distances from one epoch, drawn at random. ${FAULT} Prefer ${INSTEAD}.`,
  source: "Jurečková and Kalina 2012",
  assumes: ["independent epochs"],
  input: inGroups(TWO, XY_PARTIAL, unpaired(INSTEAD), { leastEpochs: 3, overlap: "ranked" }),
  options: normaliseOption("median"),
  statistic: "The second group's U, of the distances from one epoch of the first.",
  columns: differenceColumns,
  groupColumns: groupCoherency,
  wording: { name: "Jurečková-Kalina test of coherency", symbol: "U", effect: MAGNITUDE_DIFFERENCE },
  nullModel: ([first, second]) => ({
    ...mannWhitneyNull([second, first - 1]),
    sizes: [second, first - 1],
    hasOneTail: true,
  }),
  degenerate: "a signal has no power in most epochs there",
  cells(analysis, { normalise, seed }, report) {
    // One epoch serves every cell, so that a draw rearranges them all alike.
    const anchor = seededIndices(seed, "anchor")(analysis.groups[0].n);
    analysis.forEachCell(({ index, groups }) => {
      const test = onGroupSpectra(groups, (moments) =>
        comparePoints(moments, normalise, false, {
          isRobust: true,
          separate: (points) => jureckovaKalinaTest(points, anchor),
        }),
      );
      report(index, test);
    });
    return undefined;
  },
  afterCorrection({ analysis }, { subtractEvoked }) {
    analysis.warnings.push(notInvariant(FAULT, INSTEAD));
    return warnIfFitted(analysis, subtractEvoked);
  },
});
