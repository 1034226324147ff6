import { defineTest } from "../../pipeline/define-test.ts";
import { inGroups, PAIRED_OR_NOT, TWO, XY } from "../../pipeline/input.ts";
import { fRatio, quantity } from "../../pipeline/schema/answer.ts";
import { oneSampleHotelling, twoSampleHotelling } from "../../stats/hotelling.ts";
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

export const coherenceDifferenceHotelling = defineTest({
  id: "coherence-difference/hotelling",
  summary: "Did the coupling change, in magnitude or phase? Hotelling's T² on the normalised cross-spectra.",
  source: nasseroleslami2019("§5.2.3"),
  assumes: ["no artefacts", "epochs that are independent, or overlap as the request states"],
  input: inGroups(TWO, XY, PAIRED_OR_NOT, { leastEpochs: 3, overlap: "counted" }),
  options: normaliseOption("mean"),
  statistic: "T².",
  columns: {
    ...fRatio,
    ...differenceColumns,
    effectSize: quantity(
      "The Mahalanobis distance between the groups' means; when paired, of the mean difference from 0.",
    ),
  },
  groupColumns: groupCoherency,
  checks: [unequalRates],
  wording: { name: "Hotelling's test of coherency", symbol: "T²", effect: MAGNITUDE_DIFFERENCE },
  nullModel: (_, __, { paired }) => ({ scheme: paired ? "sign-flip" : "relabel", drawOperations: 0.6 }),
  cell(groups, { normalise }, { paired }) {
    const counts = groups.map(({ effectiveEpochs }) => effectiveEpochs);
    return onGroupSpectra(groups, (moments) =>
      comparePoints(moments, normalise, paired, {
        paired: (differences) => oneSampleHotelling(differences, Math.min(...counts)),
        separate: ([a, b]) => twoSampleHotelling(a, b, counts),
      }),
    );
  },
});
