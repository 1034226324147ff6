import { listed } from "../suggestions.ts";

/** The bounds of some cells. */
export interface Bounds {
  channels?: string[];
  pairs?: string[][];
  fromHz?: number;
  toHz?: number;
  fromSeconds?: number;
  toSeconds?: number;
  bins?: number[];
}

/** To this many significant digits, with a true minus sign. */
export function rounded(value: number, digits: number): string {
  return String(Number(value.toPrecision(digits))).replace(/^-/, "−");
}

/** "a, b and c". */
export function joined(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : (items[0] ?? "");
}

export function span(from: number, to: number, unit: string): string {
  return `${from === to ? "" : `${rounded(from, 5)} to `}${rounded(to, 5)} ${unit}`;
}

/** Without the dots that some files pad names with. */
export const channelText = (name: string): string => name.replace(/(?<=[^.\s])[.\s]+$/, "");

/** "C3, Cz and 4 more", or "C3–C4". */
export function sitesText({ channels = [], pairs }: Pick<Bounds, "channels" | "pairs">, most = 4): string {
  return listed(pairs?.map((pair) => pair.map(channelText).join("–")) ?? channels.map(channelText), most);
}

/** In words: "18 to 22 Hz", "10 Hz at 0.3 s", "bin 4", "8 to 13 Hz in O1, Oz". */
export function place(bounds: Bounds): string {
  const { fromHz, toHz = 0, fromSeconds, toSeconds = 0, bins = [] } = bounds;
  const where = (bounds.channels ?? bounds.pairs) ? ` in ${sitesText(bounds)}` : "";
  if (fromHz === undefined && fromSeconds !== undefined) return span(fromSeconds, toSeconds, "s") + where;
  if (fromHz === undefined) return (bins.length === 1 ? `bin ${bins[0]}` : `${bins.length} bins`) + where;
  return (
    span(fromHz, toHz, "Hz") + (fromSeconds === undefined ? "" : ` at ${span(fromSeconds, toSeconds, "s")}`) + where
  );
}

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
