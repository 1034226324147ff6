// A study as its sentence and its Methods tell it.
import type { DescribedStudy } from "../../report/subject-claims.ts";
import { measureAnswer } from "./answer.ts";
import type { Sample } from "./sample.ts";

export function describedStudy(sample: Sample): DescribedStudy {
  const { study, reduced } = sample;
  const { design, conditions, request } = study;
  const stretches = new Set(
    reduced?.flatMap(({ stretch, epochs }) => (epochs.some((n) => n !== stretch) && stretch) || []),
  );
  return {
    measure: measureAnswer(sample),
    hasBaseline: request.baseline !== undefined,
    conditions: conditions.map(({ label }) => label),
    effect: design.effect && { name: design.effect.name, levels: design.effect.levels },
    covariates: design.covariates.map(({ name }) => name),
    n: design.sizes,
    isEqualised: stretches.size > 0,
  };
}
