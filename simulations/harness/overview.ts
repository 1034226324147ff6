// The screen at the top of docs/validation.md: how the recommended tests and the corrections fared.
import { percent, table } from "./markdown.ts";
import type { Result } from "./published.ts";
import { isSilentlyLiberal } from "./suite.ts";

/** Those of docs/choosing.md. */
const RECOMMENDED = [
  "power/rank",
  "power-difference/mann-whitney",
  "power-difference/baseline",
  "coherence/spatial-signed-rank",
  "coherence-difference/spatial-rank",
  "phase/signed-rank",
  "phase-difference/mann-whitney",
  "steady-state/t2",
  "subjects/t",
];
const RECOMMENDED_CORRECTIONS = ["bh", "max", "cluster"];

const COUNTS = ["Scenarios", "Held", "Failed, and warned", "Failed silently"];

function counts(results: readonly Result[]): number[] {
  const failed = results.filter(({ verdict }) => verdict === "liberal");
  const silent = failed.filter(isSilentlyLiberal).length;
  return [results.length, results.length - failed.length, failed.length - silent, silent];
}

function medianRate(results: readonly Result[]): string {
  const rates = results.flatMap(({ rejectionRate }) => rejectionRate ?? []).sort((a, b) => a - b);
  const middle = (rates.length - 1) / 2;
  return rates.length > 0 ? `${percent((rates[Math.floor(middle)] + rates[Math.ceil(middle)]) / 2)}%` : "";
}

/** A rate of single cells is measured before the correction, and says nothing of it. */
function correctionOf({ measure, experiment }: Result): string | undefined {
  if (measure !== "family-wise" && measure !== "false-discovery") return undefined;
  return (experiment.request as { correction?: string } | undefined)?.correction ?? "bh";
}

export function overview(nulls: readonly Result[]): string {
  const row = (name: string, results: readonly Result[]): (string | number)[] => [
    name,
    medianRate(results),
    ...counts(results),
  ];
  const tests = RECOMMENDED.map((id) =>
    row(
      `[\`${id}\`](#${id.replace("/", "")})`,
      nulls.filter(({ method }) => method === id),
    ),
  );
  const corrections = RECOMMENDED_CORRECTIONS.map((name) =>
    row(
      `Any method, corrected by \`${name}\``,
      nulls.filter((result) => correctionOf(result) === name),
    ),
  );
  return `## In brief

These are the tests and corrections that [Choosing a test](choosing.md) recommends, in the scenarios with no true effect.
The nominal rate is 5%.

${table(["", "Median false positives", ...COUNTS], [...tests, ...corrections, row("Every method", nulls)])}

- **Held** means calibrated or conservative, by [the rules](#the-rules).
- **Failed, and warned** means liberal, though not in the answers that came with no warning.
- **Failed silently** means liberal in those too. The suite allows that only where the data break a stated assumption of the
  method, and the scenario's notes name it.

Many scenarios are chosen to make a method fail, so the counts do not say how often it fails in practice. For that, see the
[error rates on real recordings](real-recordings.md).`;
}
