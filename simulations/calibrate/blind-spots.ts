// Causes of false positives that a surrogate destroys together with the effect. Where one is present, finding no excess
// says nothing, so the verdict is `unknown`.

import type { Budget } from "../../core/budget.ts";
import { midRanks } from "../../core/numerics/ranks.ts";
import { normalInverseLogSf } from "../../core/numerics/tails/normal.ts";
import { centred, dot } from "../../core/numerics/vectors.ts";
import { planAnalysis } from "../../core/pipeline/analysis.ts";
import { spendOnCells } from "../../core/pipeline/define-analysis.ts";
import { isOrderKnown } from "../../core/pipeline/time-order.ts";
import { epochPower } from "../../core/stats/spectral-moments.ts";
import { familyOf } from "./choice.ts";
import type { Subject } from "./subject.ts";

const COMPARISONS = ["power-difference", "coherence-difference", "phase-difference"];
const SHARED_ARTEFACTS =
  "Re-pairing parts the large epochs that x and y share here, so the real rate is higher than this one.";

/** By the code of the request's own warning: the families whose surrogate is blind to it, and why. */
const BLIND_TO: [code: string, families: string[], why: string][] = [
  ["non-gaussian", ["coherence"], SHARED_ARTEFACTS],
  ["shared-artefacts", ["coherence"], "Re-pairing parts the artefacts whose waveform x and y share."],
  ["shared-reference", ["coherence"], "Re-pairing parts what x and y share through a reference or the scalp."],
  [
    "steady-line",
    ["coherence", "steady-state", "power"],
    "A surrogate cannot tell a steady line, such as mains, from the effect.",
  ],
  ["drift", ["steady-state"], "A surrogate cannot tell all of a drift that is left in from a response."],
  ["not-phase-locked", ["steady-state"], "A surrogate cannot tell a rhythm with no steady phase from a response."],
  ["overlapping-epochs", ["power", "steady-state"], "The surrogate's epochs share no samples, and the real ones do."],
  [
    "hidden-overlap",
    ["power", "coherence", "steady-state", ...COMPARISONS],
    "The surrogate takes the epochs to share no samples, and they do.",
  ],
  [
    "slow-change",
    [...COMPARISONS, "steady-state"],
    "No surrogate can show a slow change that coincides with the conditions.",
  ],
  [
    "serial-dependence",
    [...COMPARISONS, "steady-state"],
    "The surrogates are too short to show all that serial dependence does to this p.",
  ],
  ["unequal-artefacts", COMPARISONS, "Splitting one condition cannot show that another has more artefacts."],
  ["unequal-rates", COMPARISONS, "Splitting one condition cannot show that another fires at a different rate."],
  ["unequal-coherence", COMPARISONS, "Splitting one condition cannot show that another's phases are tighter."],
];

const UNKNOWN_ORDER =
  'Each epoch\'s power resembles that of the one sent before it, and a random split cannot show what that does. If the conditions came in blocks or separate recordings, set pMethod to "serial".';

/** The chance of taking independent epochs for serially dependent ones. */
const FALSE_ALARM = 0.01;

/** The correlation of each value with the next, times √n: about standard normal when their order is no matter. */
function lagOne(values: Float64Array): number {
  const n = values.length;
  return (dot(values.subarray(1), values) / dot(values, values) + 1 / n) * Math.sqrt(n) || 0;
}

/** Whether power persists from epoch to epoch within the groups: in some cell of the first site, or in all together. */
function powerPersists({ dataset, request, test }: Subject, budget: Budget): boolean {
  const analysis = planAnalysis(dataset, request, test.stages.input, budget, []);
  spendOnCells(analysis, 0);
  const combined = (each: readonly Float64Array[]): number =>
    each.reduce((total, ranks) => total + lagOne(ranks), 0) / Math.sqrt(each.length);
  const totals = dataset.groups.map(({ n }) => new Float64Array(n));
  let largest = 0;
  analysis.forEachCell(({ groups }) => {
    const ranks = groups.map(({ x }) => centred(midRanks(epochPower(x))));
    for (const [g, own] of ranks.entries()) for (const [i, rank] of own.entries()) totals[g][i] += rank;
    largest = Math.max(largest, combined(ranks));
  });
  const critical = (tests: number): number => normalInverseLogSf(Math.log(FALSE_ALARM / 2 / tests));
  return largest > critical(analysis.axes.cells) || combined(totals) > critical(1);
}

/** Why the surrogate cannot vouch for this request, if it cannot. */
export function blindSpotsOf(subject: Subject, budget: Budget): string[] {
  const { test, answer, dataset, request } = subject;
  const family = familyOf(test.id);
  const found = BLIND_TO.filter(
    ([code, families]) => families.includes(family) && answer.warnings.some((own) => own.code === code),
  );
  const hasNoClock = dataset.groups.length > 1 && request.pMethod !== "serial" && !isOrderKnown(dataset);
  const isInDoubt = family === "power-difference" && hasNoClock && powerPersists(subject, budget);
  return [...new Set(found.map(([, , why]) => why)), ...(isInDoubt ? [UNKNOWN_ORDER] : [])];
}
