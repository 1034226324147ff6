// What a figure reads from an answer: its fields, never its method's id.

import { groupNames, signalNames, unitText } from "../names.ts";
import { type Bounds, channelText, joined, place, sitesText } from "../place.ts";
import { CORRECTIONS, pText } from "../sentence.ts";
import type { Heading } from "./page.ts";
import { plain } from "./text.ts";

const CLUSTERS_TOLD = 5;

export type Columns = Record<string, unknown>;

export interface Answer extends Columns {
  method: string;
  settings: Columns & { alpha?: number; correction?: string; baseline?: { fromSeconds: number; toSeconds: number } };
  channels?: string[];
  pairs?: string[][];
  layout?: { positions: Record<string, number[]> };
  frequencies?: number[];
  bands?: { name: string; fromHz: number; toHz: number }[];
  times?: number[];
  unit?: string;
  n?: number[];
  groups?: (Columns & { label?: string })[];
  regions?: (Bounds & { size: number; mass?: number; p?: number })[];
  sentence?: string;
  testName?: string;
  warnings?: { code: string }[];
}

/** The signal's unit as an axis shows it. */
export function unitOf({ unit }: Answer, unknown = "units"): string {
  return unitText(unit) ?? unknown;
}

/** Lists and bands come in the order asked for, and are drawn in order of frequency. */
export function rowOrder({ frequencies }: Answer): number[] | undefined {
  return frequencies && [...frequencies.keys()].sort((a, b) => frequencies[a] - frequencies[b]);
}

/** Each channel or pair, as it is printed. */
export function siteNames({ channels = [], pairs }: Answer): string[] {
  return pairs?.map((pair) => sitesText({ pairs: [pair] })) ?? channels.map(channelText);
}

/** How many sites, frequencies and times the answer has. */
export function gridOf(answer: Answer): { sites: number; rows: number; columns: number } {
  const { frequencies, times, channels, pairs, p } = answer;
  const sites = (pairs ?? channels)?.length;
  const first =
    sites && Object.entries(answer).find(([name, values]) => isColumn(name, values) && Array.isArray(values[0]));
  const bins = first
    ? (first[1] as unknown[][])[0].length
    : Array.isArray(p)
      ? p.flat().length / (times?.length ?? 1)
      : 0;
  return { sites: sites ?? 1, rows: frequencies?.length ?? bins, columns: times?.length ?? 1 };
}

const OF_WHOLE_ANSWER = "channels pairs frequencies bands times n leftOut groups regions clusters warnings".split(" ");
export const isColumn = (name: string, values: unknown): values is unknown[] =>
  Array.isArray(values) && !OF_WHOLE_ANSWER.includes(name);

/** 0, if the times run from before an event to after it. */
export function eventSeconds({ times }: Answer): number | undefined {
  return times && times[0] < 0 && times[times.length - 1] >= 0 ? 0 : undefined;
}

/** One number a cell, in order of site, then frequency, then time. null is NaN, and true is 1. */
export function column(answer: Answer, name: string, holder: Columns = answer): Float64Array | undefined {
  const values = holder[name];
  if (!Array.isArray(values)) return undefined;
  const order = rowOrder(answer);
  const sites: unknown[][] = (answer.pairs ?? answer.channels) ? values : [values];
  const cells: number[] = [];
  const add = (value: unknown): number => cells.push(value === null ? Number.NaN : Number(value));
  for (const rows of sites) {
    for (const own of order?.map((row) => rows[row]) ?? rows) {
      if (Array.isArray(own)) own.forEach(add);
      else add(own);
    }
  }
  return new Float64Array(cells);
}

export function groupLabel({ groups = [], settings }: Answer, group: number): string {
  const names = groupNames(
    settings,
    groups.map(({ label }) => label),
  );
  return plain(names[group].replace(/^the (?=\w+ group$)/, ""), 32);
}

export const alphaOf = ({ settings }: Answer): number => settings.alpha ?? 0.05;
export const confidenceText = (answer: Answer): string => `${Number((100 - 100 * alphaOf(answer)).toPrecision(10))}%`;
export const flagged = (flags: Float64Array | undefined): number => flags?.filter((flag) => flag === 1).length ?? 0;

function verdictText(answer: Answer): string | undefined {
  const significant = column(answer, "significant");
  if (!significant) return undefined;
  const [{ correction = "none" }, { regions = [] }] = [answer.settings, answer];
  const tested = significant.filter((flag) => !Number.isNaN(flag)).length;
  if (tested === 1) return `${flagged(significant) ? "Significant" : "Not significant"} at α = ${alphaOf(answer)}.`;
  const level = `significant at α = ${alphaOf(answer)} ${CORRECTIONS[correction]}`;
  const count = correction === "cluster" ? regions.length : flagged(significant);
  if (correction !== "cluster")
    return `${count || "None"} of ${tested} comparisons ${count > 1 ? "were" : "was"} ${level}.`;
  // Scalp maps and matrices give their own clusters' p.
  const told = siteNames(answer).length > 0 ? [] : regions.slice(0, CLUSTERS_TOLD);
  const each = told.map((cluster) => `${place(cluster)}, p ${pText(Math.log10(cluster.p ?? 1))}`).join("; ");
  return `${count || "No"} ${count > 1 ? "clusters were" : "cluster was"} ${level}${each && ` (${each})`}.`;
}

/** Where outliers are dropped, each cell has its own count. */
function sizesText({ n, kept, settings, subjects }: Answer): string {
  if (!n) return "";
  const own =
    Array.isArray(kept) && kept.length === 1 && typeof kept[0]?.[0] === "number" ? (kept[0] as number[]) : undefined;
  const sizes = own ?? n;
  const isEqual = sizes.length > 1 && new Set(sizes).size === 1;
  const noun = subjects ? "subjects" : settings.transform ? "epochs" : "observations";
  const count = isEqual && settings.paired ? `${sizes[0]} paired` : joined(sizes.map(String));
  return `, ${count} ${noun}${kept && !own ? " with any outliers" : ""}`;
}

export function headingOf(answer: Answer, subject: string): Heading {
  const { settings, sentence, warnings = [] } = answer;
  const sites = siteNames(answer).length;
  const named = signalNames(settings).map((name) => plain(channelText(name)));
  const channels = sites > 0 ? [`${sites} ${answer.pairs ? "pairs" : "channels"}`, ...named] : named;
  const side = ["greater", "less"].includes(settings.alternative as string)
    ? `, one-sided (${settings.alternative})`
    : "";
  const subtitle = [
    `${answer.testName ?? (answer.significant ? "Test" : "Estimate")}${sizesText(answer)}${side}.`,
    verdictText(answer),
    warnings.length > 0 && `See the ${warnings.length > 1 ? `${warnings.length} warnings` : "warning"} in the answer.`,
  ]
    .filter(Boolean)
    .join(" ");
  const title = channels.length > 0 ? `${subject}: ${channels.join(" and ")}` : subject;
  return { title, subtitle, description: `${title}. ${sentence ?? subtitle}` };
}
