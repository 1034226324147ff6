import { linesFigure, type Spec } from "../../core/report/figures/index.ts";
import { percent } from "../calibrate/percent.ts";
import type { PlanAnswer } from "./schema.ts";

/** Past this ratio of most epochs to fewest, a plain axis would crowd the few. */
const WIDEST_PLAIN = 8;

export function figureOfPlan(answer: PlanAnswer): Spec {
  const { basis, sentence, subjects, power, powerLower, powerUpper, targetPower } = answer;
  const [counts, sizes, needed] = subjects
    ? ["Subjects", subjects, answer.subjectsNeeded ?? null]
    : ["Epochs", answer.epochs, answer.epochsNeeded];
  const label = basis === "pilot" ? "Power from the pilot (optimistic), 95% interval" : "Power, 95% interval";
  return linesFigure({
    title: `Power against the number of ${counts.toLowerCase()}`,
    subtitle: sentence.replace(answer.method, "the test"),
    x: { title: `${counts} in each group`, log: sizes[sizes.length - 1] > WIDEST_PLAIN * sizes[0] },
    y: { title: "Power", domain: [0, 1] },
    series: [{ label, x: sizes, y: power, lower: powerLower, upper: powerUpper }],
    references: [
      { y: targetPower, label: `Target, ${percent(targetPower)}` },
      ...(needed === null ? [] : [{ x: needed, label: `${needed} ${counts.toLowerCase()}` }]),
    ],
  });
}
