// A calibration's sentence and warnings.
import type { Warning } from "../../core/index.ts";
import type { Calibration } from "./calibration.ts";
import { percent, percentWithInterval } from "./percent.ts";
import type { CalibrateAnswer } from "./schema.ts";
import type { Subject } from "./subject.ts";

type Findings = Omit<CalibrateAnswer, "warnings" | "sentence">;

/** The warnings of those entries that apply. */
export function raised(entries: readonly [applies: boolean, code: string, message: string][]): Warning[] {
  return entries.filter(([applies]) => applies).map(([, code, message]) => ({ code, message }));
}

/** `where` names the liberal cells, if there are any to pick out. */
export function warningsFor(
  { subject: { answer }, blindSpots }: Calibration,
  findings: Findings,
  where: string,
): Warning[] {
  const { method, verdict, interval, alpha, anySignificant, n } = findings;
  const size = (sizes: readonly number[]): number => sizes.reduce((a, b) => a + b);
  const own = raised([
    [
      verdict === "liberal",
      "liberal",
      `${method} finds effects that are not there in these data${where && `, most plainly at ${where}`}. Do not rely on it here: GET /v1/methods lists the others of its family, which you can calibrate in turn.`,
    ],
    [
      verdict !== "liberal" && anySignificant.verdict === "liberal",
      "liberal-correction",
      'The single cells hold their rate, but the correction lets a false one through too often. Try correction "holm", or "max" where the test offers it.',
    ],
    [
      verdict === "calibrated" && interval[1] > 2 * alpha,
      "inconclusive",
      `No excess of false positives was found, but the rate could be as high as ${percent(interval[1])}. More replicates narrow the interval, down to a width that the number of epochs sets.`,
    ],
    [
      blindSpots.length > 0,
      "blind-surrogate",
      `${blindSpots.join(" ")} A low rate here does not vouch for the result: heed the warnings that follow.`,
    ],
    [
      size(n) < size(answer.n),
      "smaller-groups",
      `The surrogates have ${n.join(" and ")} epochs, and the request has ${answer.n.join(" and ")}. Errors that come from having few epochs are overstated.`,
    ],
  ]);
  return [...own, ...answer.warnings];
}

function ratesText({ request: { correction } }: Subject, findings: Findings, where: string): string {
  const { method, replicates, rejectionRate, interval, alpha, verdict, anySignificant, cells } = findings;
  const rates = cells.rejectionRate.flat(2).filter((rate) => rate !== null);
  const start = `In ${replicates} surrogates of these data with no effect, ${method} rejected ${percentWithInterval(rejectionRate, interval)}`;
  const judgement = verdict === "unknown" ? "the real rate is unknown" : verdict;
  if (rates.length <= 1) return `${start} at a nominal ${percent(alpha)}: ${judgement}.`;
  const worst = where && ` at ${where}, with up to ${percent(rates.reduce((a, b) => Math.max(a, b)))} in a cell`;
  const after = correction === "none" ? "With no correction" : `After the ${correction} correction`;
  const any = percentWithInterval(anySignificant.rejectionRate, anySignificant.interval);
  return `${start} of ${rates.length} cells at a nominal ${percent(alpha)}: ${judgement}${worst}. ${after}, ${any} had a significant cell.`;
}

export function sentenceFor({ subject, blindSpots }: Calibration, findings: Findings, where: string): string {
  return [ratesText(subject, findings, where), ...blindSpots].join(" ");
}
