// −log₁₀ p in each cell, and the threshold that the correction applied to it.
import { rounded } from "../place.ts";
import { type Answer, alphaOf, column, flagged } from "./answer.ts";

export interface Evidence {
  title: string;
  /** Infinite where p is 0 and its log is unknown. */
  values: Float64Array;
  threshold?: { level: number; label: string };
  /** Whether the values are a statistic, for a test without p. */
  isStatistic?: boolean;
}

/** The critical value at the step where the procedure stopped: a p is significant exactly when it is at most this. */
function criticalP(answer: Answer, p: Float64Array): number | undefined {
  const [alpha, rejected] = [alphaOf(answer), flagged(column(answer, "significant"))];
  const tests = p.length;
  const stepUp = (alpha * Math.max(rejected, 1)) / tests;
  switch (answer.settings.correction ?? "none") {
    case "none":
      return alpha;
    case "bonferroni":
      return alpha / tests;
    case "holm":
      return alpha / Math.max(tests - rejected, 1);
    case "effective":
    case "random-field":
      return alpha / Math.max(Math.min(tests - rejected, answer.effectiveTests as number), 1);
    case "bh":
      return stepUp;
    case "by":
      return stepUp / p.reduce((harmonic, _, i) => harmonic + 1 / (i + 1), 0);
    case "bky": {
      const first = p.toSorted().findLastIndex((value, i) => value * (tests / (i + 1)) * (1 + alpha) <= alpha) + 1;
      return (stepUp / (1 + alpha)) * (first === tests ? 1 : tests / (tests - first));
    }
    default:
      return undefined;
  }
}

function thresholdOf(answer: Answer, p: Float64Array): Evidence["threshold"] {
  const { correction = "none", clusterAlpha } = answer.settings;
  const at = (value: number, name: string): Evidence["threshold"] => ({
    level: -Math.log10(value),
    label: `${name}, p = ${value < 1e-4 ? value.toExponential(1) : rounded(value, 2)}`,
  });
  if (correction === "cluster") return at(clusterAlpha as number, "Nominal cluster-forming level");
  if (correction === "bandwidth") return at(alphaOf(answer), "Level for a run wider than the bandwidth");
  const tested = p.filter((value) => !Number.isNaN(value));
  const critical = criticalP(answer, tested);
  return critical === undefined || tested.length === 0 ? undefined : at(critical, "Threshold");
}

export function evidenceOf(answer: Answer): Evidence | undefined {
  const [p, adjusted, statistic] = ["p", "pAdjusted", "statistic"].map((name) => column(answer, name));
  if (!p) {
    if (!statistic || typeof answer.threshold !== "number") return undefined;
    const threshold = { level: answer.threshold, label: `Threshold, ${rounded(answer.threshold, 3)}` };
    return { title: "Statistic", values: statistic, threshold, isStatistic: true };
  }
  // These corrections fix no level of the unadjusted p that parts the significant cells from the rest.
  if (["max", "tfce", "empirical-bayes"].includes(answer.settings.correction ?? "") && adjusted) {
    const threshold = { level: -Math.log10(alphaOf(answer)), label: `α = ${alphaOf(answer)}` };
    return { title: "−log₁₀ adjusted p", values: adjusted.map((value) => 0 - Math.log10(value)), threshold };
  }
  const log10P = column(answer, "log10P");
  const values = p.map((value, cell) => 0 - (log10P && !Number.isNaN(log10P[cell]) ? log10P[cell] : Math.log10(value)));
  return { title: "−log₁₀ p", values, threshold: thresholdOf(answer, p) };
}
