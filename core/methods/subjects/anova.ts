import { refuse } from "../../errors.ts";
import { fRatio, quantity } from "../../pipeline/schema/answer.ts";
import { defineSubjectTest } from "../../pipeline/subjects/define-subject-test.ts";
import { contrastsOf } from "../../stats/linear/model.ts";
import { termF } from "../../stats/linear/term-tests.ts";
import { exampleValues, ifSkewed } from "./parts.ts";

export const subjectsAnova = defineSubjectTest({
  id: "subjects/anova",
  summary: "Do three or more groups or conditions differ, or does the pattern across conditions differ between groups?",
  source: "Brunner et al. 1997",
  assumes: [
    "independent subjects",
    "for conditions alone, or where the groups scatter differently, values that scatter symmetrically",
    "covariates that act in a straight line",
  ],
  options: {},
  statistic: "F, which assumes neither equal variances nor sphericity.",
  columns: { df: fRatio.df, effectSize: quantity("Partial η².") },
  example: {
    ...exampleValues([0, 2, 5]),
    variables: { dose: ["none", "low", "high"].flatMap((level) => Array(4).fill(level)) },
    effect: "dose",
  },
  takesLevels: true,
  check({ conditions, design }) {
    if (conditions.length === 1 && !design.effect)
      refuse("effect", 'There is nothing to compare. Give "conditions", or an "effect" whose levels are the groups.');
  },
  prepare({ model, study: { design, conditions } }, { scheme, pMethod }) {
    const withinSubjects = design.effect ? "Mixed ANOVA of the interaction" : "Repeated-measures ANOVA";
    return {
      name:
        conditions.length > 1
          ? `${withinSubjects}, with Greenhouse-Geisser correction`
          : "Brown-Forsythe ANOVA of means",
      symbols: ["F", "partial η²"],
      cell(cell) {
        const test = termF(model, conditions.length > 1 ? contrastsOf(cell.conditions) : [cell.values], scheme);
        return Object.assign(test, { cautions: ifSkewed(test.errors, scheme, pMethod === "asymptotic") });
      },
    };
  },
});
