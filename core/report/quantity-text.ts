// What was measured, and where: the subject of a sentence.
import { type Bounds, channelText, joined, span } from "./place.ts";

export type Place = Bounds & { bands?: string[] };

export interface Measured {
  /** "power", or with its article: "the phase". */
  measure: string;
  /** The names of x and y, where each is one channel. */
  signals: readonly string[];
  /** Where all the cells that were tested lie. */
  whole: Place;
}

const SITES_NAMED = 6;

export function extents({ fromHz, toHz = 0, fromSeconds, toSeconds = 0, bins = [] }: Place, whole: Place): string[] {
  const inBins = bins.length > 1 ? `${bins.length} bins from ${bins[0]} to ${bins.at(-1)}` : `bin ${bins[0]}`;
  return [
    fromHz === undefined ? (whole.bins?.length ?? 0) > 1 && inBins : span(fromHz, toHz, "Hz"),
    fromSeconds !== undefined && span(fromSeconds, toSeconds, "s"),
  ].filter((text) => text !== false);
}

/** "O1 and Oz", "40 of 64 channels". */
function sitesIn(where: Place, whole: Place, all: string): string | undefined {
  const [own, every] = [where, whole].map(({ pairs, channels }) => pairs ?? channels ?? []);
  if (own.length === 0) return undefined;
  if (own.length <= SITES_NAMED) return joined(own.map((site) => [site].flat().map(channelText).join("–")));
  return `${own.length < every.length ? `${own.length} of` : all} ${every.length} ${where.pairs ? "pairs" : "channels"}`;
}

/** "alpha power (8 to 13 Hz) at Oz". */
export function quantityText({ measure, signals, whole }: Measured, where: Place, all = "all"): string {
  const [, article = "", name] = /^(the (?:change in )?)?(.*)/.exec(measure) ?? [];
  const [extent, sites] = [extents(where, whole), sitesIn(where, whole, all)];
  const [first, second] = [sites ?? [], signals.map(channelText)].flat();
  const both = sites ? `of ${second} with ${first}` : `between ${first} and ${second}`;
  return [
    `${article}${where.bands ? `${joined(where.bands)} ` : ""}${name}`,
    extent.length > 0 && `(${extent.join(", ")})`,
    second ? both : first && `${where.pairs ? "in" : "at"} ${first}`,
  ]
    .filter(Boolean)
    .join(" ");
}
