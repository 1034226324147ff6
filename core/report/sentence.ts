// A test's result in the form that a paper reports it.
import { listed } from "../suggestions.ts";
import { type Bounds, place, rounded } from "./place.ts";

export interface Wording {
  /** "Mann-Whitney test". */
  name: string;
  /** Of the statistic: "U". */
  symbol: string;
  /** The column that holds the effect, and what a paper calls it. */
  effect?: readonly [column: string, name: string];
  /** What the reference distribution was applied to, if neither the statistic nor its F ratio. */
  referred?: readonly [symbol: string, value: number];
  /** What was tested, where the name does not say: "against a phase of 1.57". */
  hypothesis?: string;
}

export interface Findings {
  wording: Wording;
  source: string;
  settings: { alpha: number; correction: string; alternative: string; pMethod: string };
  /** The rearrangements used, the observed one among them. */
  draws?: { count: number; enumerated: boolean };
  /** How many signals were removed from x and y. */
  partialled: number;
  n: readonly number[];
  paired: boolean;
  /** How many cells have a p. */
  tested: number;
  regions: readonly (Bounds & { size: number; p?: number })[];
  /** The columns of the cell with the smallest p, and where it is. */
  strongest: Record<string, unknown> & { at: Bounds };
}

export const CORRECTIONS: Record<string, string> = {
  none: "without correction",
  bonferroni: "after Bonferroni correction",
  holm: "after Holm correction",
  bh: "after Benjamini-Hochberg correction",
  by: "after Benjamini-Yekutieli correction",
  bky: "after two-stage Benjamini-Krieger-Yekutieli correction",
  bandwidth: "under the bandwidth rule",
  max: "after maximum-statistic correction",
  cluster: "after cluster correction",
  tfce: "after threshold-free cluster enhancement",
};

const REGIONS_LISTED = 5;

export function figure(value: number): string {
  return Math.abs(value) >= 1 && Math.abs(value) < 1e9 ? rounded(Number(value.toFixed(2)), 12) : rounded(value, 3);
}

/** From the log, so that a p below the smallest double still reads right. */
export function pText(log10P: number): string {
  if (log10P === Number.NEGATIVE_INFINITY) return "< 1e-300";
  if (log10P >= -4) return `= ${rounded(10 ** log10P, 3)}`;
  const [mantissa, carry] = (10 ** (log10P - Math.floor(log10P))).toExponential(1).split("e");
  return `= ${mantissa}e${Math.floor(log10P) + Number(carry)}`;
}

function cellText({ wording: { symbol, effect, referred }, strongest, tested, settings }: Findings): string {
  const number = (column: string): number | undefined =>
    typeof strongest[column] === "number" ? strongest[column] : undefined;
  const term = (name: string, value: number | undefined): string | undefined =>
    value === undefined ? undefined : `${name} = ${figure(value)}`;
  const df = strongest.df === undefined ? "" : `(${[strongest.df as number | number[]].flat().map(figure).join(", ")})`;
  const fRatio = symbol === "F" ? undefined : number("fRatio");
  const via = referred ?? (fRatio === undefined ? undefined : (["F", fRatio] as const));
  const adjusted = tested > 1 && settings.correction !== "none" ? number("pAdjusted") : undefined;
  return [
    term(via ? symbol : symbol + df, number("statistic")),
    via && term(via[0] + df, via[1]),
    `p ${pText(number("log10P") ?? Number.NEGATIVE_INFINITY)}`,
    adjusted !== undefined && `adjusted p ${pText(Math.log10(adjusted))}`,
    effect && term(effect[1], number(effect[0])),
  ]
    .filter(Boolean)
    .join(", ");
}

/** "3 of 19 cells were significant at α = 0.05 after Holm correction (18 to 20 Hz)". */
export function significanceText(
  findings: Pick<Findings, "tested" | "regions">,
  alpha: number,
  correction: string,
): string {
  const { tested, regions } = findings;
  // A cluster's p says nothing of any one cell in it.
  const isOfClusters = correction === "cluster";
  const count = isOfClusters ? regions.length : regions.reduce((total, { size }) => total + size, 0);
  const found = isOfClusters ? `${count || "no"} ${count > 1 ? "clusters" : "cluster"} among` : `${count || "none"} of`;
  const places = regions.map(
    (region) => place(region) + (region.p === undefined ? "" : ` with cluster p ${pText(Math.log10(region.p))}`),
  );
  // A place may list channels, so commas would not part the places.
  const hasSites = regions.some(({ channels, pairs }) => channels ?? pairs);
  const others = places.length > REGIONS_LISTED ? [`and ${places.length - REGIONS_LISTED} more regions`] : [];
  const all = hasSites ? [...places.slice(0, REGIONS_LISTED), ...others].join("; ") : listed(places, REGIONS_LISTED);
  const where = count > 0 ? ` (${all})` : "";
  return `${found} ${tested} cells ${count > 1 ? "were" : "was"} significant at α = ${alpha} ${CORRECTIONS[correction]}${where}`;
}

function openingText({ wording, source, settings, n, paired, draws, partialled }: Findings): string {
  const { alternative, pMethod, correction } = settings;
  const isResampled = pMethod === "permutation" || ["max", "cluster", "tfce"].includes(correction);
  const details = [
    source,
    paired ? `n = ${n[0]}, paired` : `n = ${n.join(n.length === 2 ? " and " : ", ")}`,
    partialled > 0 && `partial, given ${partialled} ${partialled > 1 ? "signals" : "signal"}`,
    wording.hypothesis,
    alternative !== "two-sided" && `one-sided, ${alternative}`,
    pMethod === "exact" && "exact p",
    pMethod === "serial" && "allowing for serial dependence between epochs",
    isResampled &&
      draws &&
      `${draws.enumerated ? `all ${draws.count}` : draws.count - 1} ${pMethod === "serial" ? "sign flips" : "permutations"}`,
  ];
  return `${wording.name} (${details.filter(Boolean).join("; ")})`;
}

export function sentence(findings: Findings): string {
  const { tested, regions, strongest, settings } = findings;
  const { at } = strongest;
  if (tested > 1) {
    return `${openingText(findings)}: ${significanceText(findings, settings.alpha, settings.correction)}; the smallest p was at ${place(at)}, ${cellText(findings)}.`;
  }
  const where = at.fromHz === undefined ? "" : ` at ${place(at)}`;
  const rule = ["bandwidth", "cluster"].includes(settings.correction) ? ` ${CORRECTIONS[settings.correction]}` : "";
  return `${openingText(findings)}${where}: ${cellText(findings)}; ${regions.length > 0 ? "" : "not "}significant at α = ${settings.alpha}${rule}.`;
}
