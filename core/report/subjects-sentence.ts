// A test across subjects in words, for a reader who has not seen the request.
import { type Bounds, rounded, sitesText } from "./place.ts";
import { CORRECTIONS, figure, pText } from "./sentence.ts";

type Place = Bounds & { bands?: string[] };

/** Connected cells whose effects have one sign. */
export interface Finding {
  where: Place;
  /** Its strongest cell, if it has several. */
  peak?: Place;
  /** The columns of that cell. */
  values: Record<string, unknown>;
  isSignificant: boolean;
  clusterP?: number;
}

export interface StudyFindings {
  name: string;
  /** Of the statistic, and of the effect size; the second is empty if they are the same. */
  symbols: readonly [string, string];
  source: string;
  study: {
    measure: { name: string; unit?: string };
    hasBaseline: boolean;
    /** The names of x and y, where each is one channel. */
    signals: string[];
    conditions: string[];
    effect?: { name: string; levels?: string[] };
    covariates: string[];
    n: number[];
    isEqualised: boolean;
    /** All that was searched. */
    whole: Place;
  };
  settings: { alpha: number; correction: string; alternative: string; pMethod: string };
  draws?: { count: number; enumerated: boolean };
  /** The least p that the draws allow. */
  smallestP?: number;
  tested: number;
  /** The strongest first. */
  findings: Finding[];
}

const FINDINGS_TOLD = 3;

const joined = (items: readonly string[]): string =>
  items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items[0];
const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
const between = (from: number, to: number, unit: string): string =>
  `${from === to ? "" : `${rounded(from, 5)} to `}${rounded(to, 5)} ${unit}`;

function extentText({ fromHz, toHz = 0, fromSeconds, toSeconds = 0 }: Place): string[] {
  return [
    ...(fromHz === undefined ? [] : [between(fromHz, toHz, "Hz")]),
    ...(fromSeconds === undefined ? [] : [between(fromSeconds, toSeconds, "s")]),
  ];
}

/** "alpha power (8 to 13 Hz) at O1, Oz". */
function quantityText({ study }: StudyFindings, where: Place, sites = sitesText(where, 6)): string {
  const { measure, signals, conditions, effect, hasBaseline, whole } = study;
  const isPlain = hasBaseline && conditions.length === 1 && !effect;
  const [, change = "", name] = /^(change in )?(.*)/.exec(isPlain ? "power" : measure.name) ?? [];
  const bins = where.fromHz === undefined && (whole.bins?.length ?? 0) > 1 ? where.bins : undefined;
  const extent = [
    ...(bins ? [`${bins.length > 1 ? "bins" : "bin"} ${bins[0]}${bins.length > 1 ? ` to ${bins.at(-1)}` : ""}`] : []),
    ...extentText(where),
  ];
  const named = [sites, ...signals].filter(Boolean);
  const place = named.length > 1 ? `between ${named.join(" and ")}` : named.length > 0 && `at ${named[0]}`;
  const article = change || name === "value" || name.startsWith("weighted") ? "the " : "";
  const text = [
    `${article}${change}${where.bands ? `${joined(where.bands)} ` : ""}${name}`,
    extent.length > 0 && `(${extent.join(", ")})`,
    place,
  ]
    .filter(Boolean)
    .join(" ");
  if (!effect || conditions.length === 1) return text;
  return conditions.length === 2
    ? `the difference in ${text}, ${conditions.join(" minus ")},`
    : `the pattern of ${text} across ${joined(conditions)}`;
}

/** `sign` is 0 when nothing was found. */
function claimText({ study: { effect, conditions, hasBaseline }, symbols }: StudyFindings, sign: number): string {
  const [verb, level] = [sign ? "differed" : "did not differ significantly", sign > 0 ? "higher" : "lower"];
  if (effect && !effect.levels) {
    if (sign === 0) return `was not significantly related to ${effect.name}`;
    return `${sign > 0 ? "rose" : "fell"} with ${effect.name}`;
  }
  const compared = effect?.levels?.map((own) => `the ${own} group`) ?? conditions;
  const of = effect ? ` by ${effect.name}` : "";
  if (compared.length === 1) {
    const zero = hasBaseline ? "its baseline" : "0";
    return sign ? `was ${sign > 0 ? "above" : "below"} ${zero}` : `${verb} from ${zero}`;
  }
  if (sign === 0 || symbols[0] === "F")
    return effect?.levels ? `${verb}${of} (${joined(effect.levels)})` : `${verb} between ${joined(compared)}`;
  return effect?.levels
    ? `was ${level} where ${effect.name} is ${effect.levels[0]} than where it is ${effect.levels[1]}`
    : `was ${level} in ${compared[0]} than in ${compared[1]}`;
}

function drawnP({ smallestP }: StudyFindings, name: string, log10P: number, isDrawn: boolean): string {
  const isLeast = isDrawn && smallestP !== undefined && 10 ** log10P <= smallestP * (1 + 1e-9);
  return `${name} ${pText(log10P)}${isLeast ? ", the least that the permutations allow" : ""}`;
}

function evidenceText(all: StudyFindings, { values, clusterP }: Finding): string {
  const { symbols, settings, tested } = all;
  const df = values.df === undefined ? "" : `(${[values.df as number | number[]].flat().map(figure).join(", ")})`;
  const isAdjusted = tested > 1 && settings.correction !== "none" && typeof values.pAdjusted === "number";
  const isAcross = ["max", "tfce"].includes(settings.correction);
  return [
    `${symbols[0]}${df} = ${figure(values.statistic as number)}`,
    symbols[1] && typeof values.effectSize === "number" && `${symbols[1]} = ${figure(values.effectSize)}`,
    clusterP === undefined &&
      !isAdjusted &&
      drawnP(all, "p", values.log10P as number, settings.pMethod !== "asymptotic"),
    isAdjusted && drawnP(all, "adjusted p", Math.log10(values.pAdjusted as number), isAcross),
  ]
    .filter(Boolean)
    .join(", ");
}

/** ", by 2.9 dB (95% CI 1.6 to 4.2; t(16) = −4.6, …)", in the direction that the claim states. */
function amountText(all: StudyFindings, finding: Finding, sign: number): string {
  const { measure, effect } = all.study;
  const [estimate, ...ends] = ["estimate", "estimateLower", "estimateUpper"].map(
    (name) => finding.values[name] as number | undefined,
  );
  if (estimate === undefined) return ` (${evidenceText(all, finding)})`;
  const isAlong = sign * estimate > 0;
  const text = (value: number): string => rounded(isAlong ? sign * value : value, 3);
  const unit =
    (measure.unit ? ` ${measure.unit}` : "") + (effect && !effect.levels ? ` for each unit of ${effect.name}` : "");
  const limits = ends.includes(undefined) ? [] : ((isAlong && sign < 0 ? ends.reverse() : ends) as number[]);
  const interval =
    limits.length > 0 ? `${rounded(100 - 100 * all.settings.alpha, 10)}% CI ${limits.map(text).join(" to ")}; ` : "";
  return `${isAlong ? ", by" : ": the estimate was"} ${text(estimate)}${unit} (${interval}${evidenceText(all, finding)})`;
}

function findingText(all: StudyFindings, finding: Finding): string {
  const { where, peak, values, isSignificant, clusterP } = finding;
  const sign = isSignificant ? Math.sign(Number(values.effectSize)) || 1 : 0;
  const cluster = clusterP === undefined ? "" : ` (${drawnP(all, "cluster p", Math.log10(clusterP), true)})`;
  const narrower = (own: Place): string[] => extentText(own).filter((text, i) => text !== extentText(where)[i]);
  const sites = peak && sitesText(peak) !== sitesText(where) ? [sitesText(peak)] : [];
  const spot = peak ? [...sites, ...narrower(peak)].join(", ") : "";
  const most = peak ? `, most clearly ${spot ? `at ${spot}` : `in bin ${peak.bins}`}` : "";
  return `${capitalised(quantityText(all, where))} ${claimText(all, sign)}${cluster}${most}${amountText(all, finding, sign)}.`;
}

function methodText({ name, source, study, settings, draws, tested }: StudyFindings): string {
  const { alternative, correction, alpha, pMethod } = settings;
  const details = [
    `${study.n.join(study.n.length === 2 ? " and " : ", ")} subjects`,
    study.covariates.length > 0 && `allowing for ${joined(study.covariates)}`,
    study.isEqualised && "equal numbers of epochs",
    alternative !== "two-sided" && `one-sided, ${alternative}`,
    draws
      ? `${draws.enumerated ? `all ${draws.count}` : draws.count - 1} permutations`
      : pMethod === "exact" && "exact p",
    tested > 1 ? `α = ${alpha} ${CORRECTIONS[correction]} of ${tested} comparisons` : `α = ${alpha}`,
  ];
  return `${name} (${source}): ${details.filter(Boolean).join("; ")}.`;
}

export function subjectsSentence(all: StudyFindings): string {
  const { findings, study } = all;
  const told = findings.slice(0, FINDINGS_TOLD).map((finding) => findingText(all, finding));
  const more = findings.length - told.length;
  if (more > 0) told.push(`${more} more ${more > 1 ? "regions were" : "region was"} significant.`);
  if (findings.length === 0) {
    const { channels, pairs } = study.whole;
    const count = (pairs ?? channels ?? []).length;
    const sites = count > 3 ? `any of ${count} ${pairs ? "pairs" : "channels"}` : undefined;
    told.push(`${capitalised(quantityText(all, study.whole, sites))} ${claimText(all, 0)}.`);
  }
  return [...told, methodText(all)].join(" ");
}
