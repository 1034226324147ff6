import { defineTest } from "../../pipeline/define-test.ts";
import { ONE_OR_MORE } from "../../pipeline/input.ts";
import { quantity } from "../../pipeline/schema/answer.ts";
import { criticalConditionIndex } from "../../stats/circular-anova.ts";
import { baker2021 } from "../sources.ts";
import { circularityOf } from "./circularity.ts";
import { NO_SCATTER, steadyStateInput } from "./input.ts";
import { forEachCloud, responseColumns } from "./responses.ts";

export const steadyStateConditionIndex = defineTest({
  id: "steady-state/condition-index",
  summary: "Is the scatter too elongated for the circular tests? Of k groups, each is tested at alpha/k.",
  source: baker2021(),
  assumes: ["independent Gaussian observations, with no outliers"],
  input: { ...steadyStateInput(ONE_OR_MORE, 3), feelsArtefacts: true },
  statistic: "√(λ₁/λ₂) of the covariance; of several groups, that of the one with the smallest p.",
  columns: { group: quantity("The group that the statistic is from, counted from 0.") },
  groupColumns: { conditionIndex: quantity("√(λ₁/λ₂)."), p: quantity("For this group alone."), ...responseColumns },
  fields: {
    critical: quantity(
      "The index whose p is alpha, before the correction across cells; null when the groups differ in size.",
    ).nullable(),
  },
  wording: { name: "Condition index test", symbol: "index", measure: "the elongation of the scatter" },
  nullModel: () => ({ unresampled: "Its p is already exact for Gaussian points.", comparesGroups: false }),
  degenerate: NO_SCATTER,
  cells(analysis, { alpha }, report) {
    const { groups } = analysis;
    forEachCloud(analysis, alpha, (clouds, { index }, describe) => {
      const circularity = circularityOf(clouds);
      if (!circularity) return;
      report(index, {
        statistic: circularity.worst.conditionIndex,
        logP: circularity.worst.logP + Math.log(groups.length),
        group: circularity.worst.group,
        groups: circularity.each.map(({ conditionIndex, logP }, g) => ({
          conditionIndex,
          p: Math.exp(logP),
          ...describe(clouds[g], g),
        })),
      });
    });
    const isOneSize = groups.every(({ n }) => n === groups[0].n);
    return { critical: isOneSize ? criticalConditionIndex(alpha / groups.length, groups[0].n - 1) : null };
  },
});
