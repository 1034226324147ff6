import { df, quantity } from "../../pipeline/schema/answer.ts";
import { defineSubjectTest } from "../../pipeline/subjects/define-subject-test.ts";
import { estimateColumns } from "../../pipeline/subjects/schema.ts";
import { coefficientT } from "../../stats/linear/term-tests.ts";
import { checkOneTerm, direction, exampleValues, ifSkewed, withInterval } from "./parts.ts";

export const subjectsT = defineSubjectTest({
  id: "subjects/t",
  summary: "Does it hold across people? A t test of a mean, two conditions, two groups or a slope, with covariates.",
  source: "Winkler et al. 2014",
  assumes: [
    "independent subjects",
    "for a mean, or where the scatter differs with the effect, values that scatter symmetrically",
    "covariates that act in a straight line",
  ],
  options: direction,
  statistic: "Student's t; for two groups, Welch's.",
  columns: {
    ...df,
    ...estimateColumns,
    effectSize: quantity("Cohen's d; for a slope, the correlation. Each is of what the covariates leave."),
  },
  example: exampleValues([3]),
  check: checkOneTerm,
  prepare(sample, { scheme, alternative, pMethod }) {
    const { design, conditions } = sample.study;
    const ofMean = conditions.length === 2 ? "Paired t test" : "One-sample t test";
    return {
      name: { mean: ofMean, groups: "Welch's t test", slope: "t test of a slope" }[design.kind],
      symbols: ["t", design.kind === "slope" ? "r" : "d"],
      cell({ values }) {
        const test = coefficientT(sample.model, values, alternative, scheme);
        const { statistic: t, df, estimate, spread, errors } = test;
        const effectSize = design.kind === "slope" ? t / Math.sqrt(t * t + df) : estimate / spread;
        const cautions = ifSkewed(errors, scheme, pMethod === "asymptotic");
        return Object.assign(test, withInterval(sample, test), { effectSize, cautions });
      },
    };
  },
});
