import { sum } from "../../numerics/vectors.ts";
import { defineTest } from "../../pipeline/define-test.ts";
import { oneGroup, XY_PARTIAL } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { coherenceTest, scaled } from "../../stats/coherence.ts";
import { counterFor, counting } from "../counting.ts";
import { nasseroleslami2019 } from "../sources.ts";
import { coherencyColumns, onCrossSpectra, sharedThreshold, thresholdField, warnIfFitted } from "./effect.ts";
import { neededEvidence, sharedPowerCheck } from "./shared-power.ts";

export const coherenceParametric = defineTest({
  id: "coherence/parametric",
  summary: "Are x and y coupled? The classical test of coherence; with Morlet wavelets, the Gish-Cochran test.",
  source: nasseroleslami2019("equation 8"),
  assumes: [
    "epochs that are independent, or overlap as the request states",
    "stationary Gaussian signals",
    "no artefacts",
    "no response locked to the epoch's start in both signals",
  ],
  input: oneGroup(XY_PARTIAL, { leastEpochs: 1, leastCount: 1.5, overlap: "counted" }),
  options: { counting },
  statistic: "|C|².",
  columns: {
    ...coherencyColumns,
    effectiveCount: quantity("m, the independent observations: p = (1 − |C|²)^(m − 1)."),
  },
  fields: thresholdField,
  changes: "as-power",
  wording: { name: "Parametric test of coherence", symbol: "|C|²", effect: ["phase", "phase"] },
  nullModel: () => ({ scheme: "sign-flip", drawOperations: 1 }),
  cells(analysis, request, report) {
    const counter = counterFor(analysis, request);
    const sharedPower = sharedPowerCheck(analysis, neededEvidence(analysis, request));
    const counts: number[] = [];
    analysis.forEachCell(({ index, groups: [group] }) => {
      const { count } = counter.recount(group, 0, index);
      counts.push(count);
      const test = onCrossSpectra(group, (z, { magnitude }) => {
        sharedPower.add(z, group, magnitude);
        return coherenceTest(magnitude, count, () => scaled(z, Math.sqrt(sum(z.xx) * sum(z.yy))));
      });
      report(index, Object.assign(test, { effectiveCount: count }));
    });
    sharedPower.finish();
    return { threshold: sharedThreshold(counts, request.alpha), settings: counter.finish() };
  },
  afterCorrection: ({ analysis, isResampled }, { subtractEvoked }) =>
    isResampled ? warnIfFitted(analysis, subtractEvoked) : undefined,
});
