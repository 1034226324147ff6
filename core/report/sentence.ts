// A test's result for a reader who has not seen the request: what was found where, by how much, and then how.
import { capitalised, rounded, sitesText } from "./place.ts";
import { extents, type Measured, type Place, quantityText } from "./quantity-text.ts";

export interface Wording {
  /** "Mann-Whitney test". */
  name: string;
  /** Of the statistic: "U". */
  symbol: string;
  /** The column that holds the effect, and what a paper calls it. */
  effect?: readonly [column: string, name: string];
  /** What the reference distribution was applied to, if neither the statistic nor its F ratio. */
  referred?: readonly [symbol: string, value: number];
  /** What was tested, where the name does not say: "against μ = 1 + 0i". */
  hypothesis?: string;
  /** What is tested, if not what the method's family measures: "the elongation of the scatter". */
  measure?: string;
}

/** A difference, unless it has words of its own to follow "with": "|C| =". */
export interface Amount {
  estimate: number;
  lower?: number;
  upper?: number;
  unit?: string;
  words?: string;
}

/** Connected cells whose effects have one sign. */
export interface Finding {
  where: Place;
  /** The cell that stands for it, if it has several; and whether that has its largest effect, or else its smallest p. */
  peak?: Place & { isLargest: boolean };
  /** The columns of that cell. */
  values: Record<string, unknown>;
  /** 0 if it is not significant. */
  sign: number;
  clusterP?: number;
  /** How large the effect is in that cell, where the test says. */
  size?: Amount;
}

export interface Story extends Measured {
  wording(values: Record<string, unknown>): Wording;
  source: string;
  /** From "alpha power at Oz" to what is said of it, without a full stop. `sign` is 0 when nothing was found. */
  claim(quantity: string, sign: number): string;
  amount(finding: Finding): Amount | undefined;
  /** What n counts, and then anything else that a reader must know: "30 and 30 epochs". */
  remarks: readonly (string | false | undefined)[];
  settings: { alpha: number; correction: string; alternative: string; pMethod?: string };
  /** The rearrangements used, the observed one among them. */
  draws?: { count: number; enumerated: boolean };
  /** The least p that the draws allow. */
  smallestP?: number;
  /** How many cells have a p. */
  tested: number;
  /** The columns of any cell that was tested. */
  values: Record<string, unknown>;
  /** The strongest first; or the one cell that was tested. */
  findings: readonly Finding[];
}

export const CORRECTIONS: Record<string, string> = {
  none: "without correction",
  bonferroni: "after Bonferroni correction",
  holm: "after Holm correction",
  bh: "after Benjamini-Hochberg correction",
  by: "after Benjamini-Yekutieli correction",
  bky: "after two-stage Benjamini-Krieger-Yekutieli correction",
  effective: "after correction for the effective number of tests",
  "random-field": "after random-field correction",
  "empirical-bayes": "after empirical Bayes correction",
  bandwidth: "under the bandwidth rule",
  max: "after maximum-statistic correction",
  cluster: "after cluster correction",
  tfce: "after threshold-free cluster enhancement",
};

const FINDINGS_TOLD = 3;

function figure(value: number): string {
  return Math.abs(value) >= 1 && Math.abs(value) < 1e9 ? rounded(Number(value.toFixed(2)), 12) : rounded(value, 3);
}

/** From the log, so that a p below the smallest double still reads right. */
export function pText(log10P: number): string {
  if (log10P === Number.NEGATIVE_INFINITY) return "< 1e-300";
  if (log10P >= -4) return `= ${rounded(10 ** log10P, 3)}`;
  const [mantissa, carry] = (10 ** (log10P - Math.floor(log10P))).toExponential(1).split("e");
  return `= ${mantissa}e${Math.floor(log10P) + Number(carry)}`;
}

const isLeast = ({ smallestP = -1 }: Story, log10P: number): boolean => 10 ** log10P <= smallestP * (1 + 1e-9);

function markedP(story: Story, name: string, log10P: number, isDrawn: boolean): string {
  const least = story.draws ? ", the least that the draws allow" : ", the least possible";
  return `${name} ${pText(log10P)}${isDrawn && isLeast(story, log10P) ? least : ""}`;
}

function evidenceText(story: Story, { values, clusterP }: Finding, amount: Amount | undefined): string {
  const { symbol, effect, referred } = story.wording(values);
  const { correction, pMethod = "" } = story.settings;
  const number = (column: string): number | undefined =>
    typeof values[column] === "number" ? values[column] : undefined;
  const term = (name: string, value: number | undefined): string | undefined =>
    value === undefined ? undefined : `${name} = ${figure(value)}`;
  const df = values.df === undefined ? "" : `(${[values.df as number | number[]].flat().map(figure).join(", ")})`;
  const fRatio = symbol === "F" ? undefined : number("fRatio");
  const via = referred ?? (fRatio === undefined ? undefined : (["F", fRatio] as const));
  const adjusted = story.tested > 1 && correction !== "none" ? number("pAdjusted") : undefined;
  const isTold = (value: number | undefined): boolean =>
    Math.abs(Math.abs(Number(value)) - Math.abs(Number(amount?.estimate))) < 1e-9;
  const own = number("log10P") ?? Math.log10(number("p") ?? Number.NaN);
  // A cluster's p says nothing of any one cell in it.
  const hasOwnP = clusterP === undefined && !Number.isNaN(own);
  const isDrawn = ["permutation", "exact"].includes(pMethod);
  return [
    term(via ? symbol : symbol + df, number("statistic")),
    via && term(via[0] + df, via[1]),
    effect && !isTold(number(effect[0])) && term(effect[1], number(effect[0])),
    // An adjusted p can be 0 where the log of the p itself is known.
    hasOwnP && (!adjusted || (isDrawn && isLeast(story, own))) && markedP(story, "p", own, isDrawn),
    adjusted && markedP(story, "adjusted p", Math.log10(adjusted), ["max", "tfce"].includes(correction)),
  ]
    .filter(Boolean)
    .join(", ");
}

/** ", by 2.9 dB (95% CI 1.6 to 4.2; t(16) = −4.6, …)", in the direction that the claim states. */
function amountText(story: Story, finding: Finding): string {
  const found = story.amount(finding);
  const amount = Number.isFinite(found?.estimate) ? found : undefined;
  const evidence = evidenceText(story, finding, amount);
  if (!amount) return ` (${evidence})`;
  const { estimate, lower = Number.NaN, upper = Number.NaN, unit, words } = amount;
  const isAlong = !words && finding.sign * estimate > 0;
  const [size, ...ends] = [estimate, lower, upper].map((value) => (isAlong ? finding.sign * value : value));
  const limits = ends.sort((a, b) => a - b).map((end) => rounded(end, 3));
  const interval = ends.every(Number.isFinite)
    ? `${rounded(100 - 100 * story.settings.alpha, 10)}% CI ${limits.join(" to ")}; `
    : "";
  const lead = words ? `, with ${words}` : isAlong ? ", by" : ": the estimate was";
  return `${lead} ${rounded(size, 3)}${unit ? ` ${unit}` : ""} (${interval}${evidence})`;
}

function findingText(story: Story, finding: Finding): string {
  const { where, peak, sign, clusterP } = finding;
  const cluster = clusterP === undefined ? "" : ` (${markedP(story, "cluster p", Math.log10(clusterP), true)})`;
  const [broad, narrow] = [where, peak ?? where].map((own) => [sitesText(own), ...extents(own, story.whole)]);
  const spot = narrow.filter((text, i) => text !== broad[i]).join(", ");
  const most = peak && spot ? `, most${peak.isLargest ? "" : " clearly"} at ${spot}` : "";
  return `${capitalised(story.claim(quantityText(story, where), sign))}${cluster}${most}${amountText(story, finding)}.`;
}

function testText({ wording, values, source, remarks, settings, draws, tested }: Story): string {
  const { alternative, correction, alpha, pMethod } = settings;
  const { name, hypothesis } = wording(values);
  const isCorrected = tested > 1 || ["bandwidth", "cluster"].includes(correction);
  const details = [
    ...remarks,
    hypothesis,
    alternative !== "two-sided" && `one-sided, ${alternative}`,
    pMethod === "exact" && "exact p",
    pMethod === "serial" && "allowing for serial dependence between epochs",
    draws &&
      `${draws.enumerated ? `all ${draws.count}` : draws.count - 1} ${pMethod === "serial" ? "sign flips" : "permutations"}`,
    `${tested > 1 ? `${tested} comparisons, at ` : ""}α = ${alpha}${isCorrected ? ` ${CORRECTIONS[correction]}` : ""}`,
  ];
  return `${name} (${source}): ${details.filter(Boolean).join("; ")}.`;
}

export function sentence(story: Story): string {
  const { findings, whole } = story;
  const told = findings.slice(0, FINDINGS_TOLD).map((finding) => findingText(story, finding));
  const more = findings.length - told.length;
  if (more > 0) told.push(`${more} more ${more > 1 ? "regions were" : "region was"} significant.`);
  if (findings.length === 0) told.push(`${capitalised(story.claim(quantityText(story, whole, "any of"), 0))}.`);
  return [...told, testText(story)].join(" ");
}
