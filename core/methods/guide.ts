// What helps to choose a method: the question that each family answers, and the textbook rival of each robust test.
import type { methods } from "./catalogue.ts";

type Id = (typeof methods)[number]["id"];
type FamilyOf<Path> = Path extends `${infer Family}/${string}` ? Family : never;

export const QUESTIONS: Record<FamilyOf<Id>, string> = {
  power: "Is there an oscillation?",
  "power-difference": "Did power change?",
  coherence: "Are two signals coupled?",
  "coherence-difference": "Did the coupling change?",
  phase: "Is the phase what I expect?",
  "phase-difference": "Did the phase change?",
  "steady-state": "Is there a phase-locked response, and does it differ?",
  subjects: "Does it hold across people?",
  "p-values": "What holds across many tests?",
};

/** For a rank or permutation test, the parametric test that asks the same of the same data. */
export const PARAMETRIC_COUNTERPARTS: Partial<Record<Id, Id>> = {
  "power/rank": "power/z-score",
  "power-difference/mann-whitney": "power-difference/t",
  "coherence/spatial-signed-rank": "coherence/parametric",
  "coherence/permutation": "coherence/parametric",
  "coherence-difference/spatial-rank": "coherence-difference/hotelling",
  "phase-difference/mann-whitney": "phase-difference/t",
  "phase-difference/fisher": "phase-difference/watson-williams",
  "subjects/rank": "subjects/t",
};
