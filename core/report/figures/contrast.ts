// The one number a cell that a map of many channels shows.
import { type Answer, column, unitOf } from "./answer.ts";
import { extentOf, type Values } from "./axes.ts";
import type { Effect } from "./effects.ts";
import { evidenceOf } from "./evidence.ts";
import { type Colours, divergingColours, evidenceColours, risingColours } from "./heat-map.ts";

export interface Contrast {
  /** With its unit. */
  title: string;
  /** Whose values they are: "closed − open", or one of several groups. */
  label?: string;
  values: Float64Array;
  /** `level` has no natural zero, and falls with frequency. */
  scale: "signed" | "positive" | "level" | "evidence";
}

export const decibels = (values: Float64Array): Float64Array => values.map((value) => 10 * Math.log10(value));

/** The first of two groups less the second, or the effect less what it is judged against. */
export function differenceOf({ subject, title, isLog, curves, reference }: Effect): Contrast | undefined {
  const groups = curves.filter(({ group }) => group !== undefined);
  const [first, second] = groups.length === 2 ? groups : [curves[0], curves.length === 1 ? reference : undefined];
  if (!second) return undefined;
  const [a, b] = [first, second].map(({ values }) => (isLog ? decibels(values) : values));
  return {
    title: isLog ? `${second === reference ? subject : `Ratio of mean ${subject.toLowerCase()}`} (dB)` : title,
    label: second === reference ? `Relative to the ${second.label.toLowerCase()}` : `${first.label} − ${second.label}`,
    values: a.map((value, cell) => value - b[cell]),
    scale: "signed",
  };
}

/** Each of the effect's curves as it stands, with power in decibels. */
export function levelsOf(answer: Answer, { subject, title, isLog, isSigned, curves }: Effect): Contrast[] {
  return curves.map(({ label, values }) => ({
    title: isLog ? `${subject} (dB re 1 ${unitOf(answer, "unit")}²/Hz)` : title,
    label: curves.length > 1 ? label : undefined,
    values: isLog ? decibels(values) : values,
    scale: isLog ? "level" : isSigned || extentOf([values])[0] < 0 ? "signed" : "positive",
  }));
}

/** What the test asked about, if it is one number; otherwise how strong the evidence is. An estimate gives each group. */
export function contrastsOf(answer: Answer, effect: Effect | undefined): Contrast[] {
  const evidence = evidenceOf(answer);
  const levels = effect ? levelsOf(answer, effect) : [];
  if (!evidence) return levels;
  if (effect && !effect.isBesideTest) {
    const difference = differenceOf(effect);
    const own = levels.find((_, i) => effect.curves[i].group === undefined);
    if (own && !effect.reference) return [own];
    if (difference) return [difference];
  }
  const size = effect?.name !== "plv" && column(answer, "effectSize");
  if (size) return [{ title: "Effect size", values: size, scale: extentOf([size])[0] < 0 ? "signed" : "positive" }];
  return [{ title: evidence.title, values: evidence.values, scale: "evidence" }];
}

/** One scale for all these lists of its values. */
export function coloursOf({ title, scale }: Contrast, lists: readonly Values[]): Colours {
  const ends = extentOf(lists).filter(Number.isFinite);
  if (scale === "signed") return divergingColours(title, ends);
  if (scale === "evidence") return evidenceColours(title, ends);
  return risingColours(title, scale === "level" ? [ends] : [ends, [0]]);
}
