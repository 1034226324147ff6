// Axes: their ranges and ticks.
import { rounded } from "../place.ts";
import { FONT_SIZE, plain, powerOfTen, textWidth } from "./text.ts";

export type Values = ArrayLike<number> & Iterable<number>;
export type Range = [number, number];

export interface Axis {
  title?: string;
  domain: Range;
  /** `symlog` is linear near 0 and logarithmic beyond. */
  type?: "log" | "symlog";
  /** Whether to widen the domain to round numbers. */
  nice?: boolean;
  /** In place of the usual ticks. */
  ticks?: { at: number; text: string }[];
  /** Of those ticks. */
  fontSize?: number;
}

/** The range of the finite values above `floor`; [∞, −∞] if there are none. */
export function extentOf(lists: readonly (Values | undefined)[], floor = -Infinity): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list ?? []) {
      if (value > floor && value < Infinity) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
  }
  return [low, high];
}

/** A range with some width, whatever the values were. */
export function widened([low, high]: Range, share = 0): Range {
  if (!(low <= high)) return [0, 1];
  const margin = low === high ? Math.abs(low) / 10 || 1 : share * (high - low);
  return [low - margin, high + margin];
}

export function fromZero(title: string, lists: readonly (Values | undefined)[]): Axis {
  const [low, high] = extentOf([...lists, [0]]);
  return { title, domain: [low, high > low ? high : 1], nice: true };
}

export function logAxis(title: string, lists: readonly (Values | undefined)[]): Axis {
  const [least, most] = extentOf(lists, 0);
  const [low, high] = widened([Math.log10(least), Math.log10(most)], 0.05);
  const steps = high - low > 2.5 ? [1] : high - low > 0.8 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
  const every = Math.ceil((high - low) / 7);
  const isPlain = low > -4 && high < 5;
  const ticks = [];
  for (let exponent = every * Math.floor(low / every); exponent <= high; exponent += every) {
    for (const step of steps) {
      const at = step * 10 ** exponent;
      const text = isPlain ? rounded(at, 3) : (step === 1 ? "" : `${step}×`) + powerOfTen(exponent);
      if (at >= 10 ** low && at <= 10 ** high) ticks.push({ at, text });
    }
  }
  if (ticks.length < 2) return { title, domain: widened([least, most], 0.05), nice: true };
  return { title, type: "log", domain: [10 ** low, 10 ** high], ticks };
}

/** For −log₁₀ p. Past 20 it is compressed, so that one tiny p does not flatten the threshold against the floor. */
export function evidenceAxis(title: string, most: number): Axis {
  if (most <= 20) return { title, domain: [0, 1.08 * Math.max(most, 2)] };
  const steps = most > 1000 ? [1] : [1, 3];
  const marks = Array.from({ length: Math.ceil(Math.log10(most)) + 1 }, (_, e) => steps.map((step) => step * 10 ** e));
  const ticks = [0, ...marks.flat()].filter((at) => at <= 1.2 * most).map((at) => ({ at, text: String(at) }));
  return { title, type: "symlog", domain: [0, 1.2 * most], ticks };
}

export function phaseAxis(title: string): Axis {
  const ticks = ["−π", "−π/2", "0", "π/2", "π"].map((text, i) => ({ at: ((i - 2) * Math.PI) / 2, text }));
  return { title, domain: [-Math.PI, Math.PI], ticks };
}

/** One slot a name, at 0, 1, …; names that would overlap in `pixels` are passed over. */
export function namedAxis(
  title: string | undefined,
  names: readonly string[],
  pixels: number,
  fontSize = FONT_SIZE,
): Axis {
  const every = Math.ceil((names.length * fontSize) / pixels);
  const ticks = names.flatMap((name, at) => (at % every === 0 ? [{ at, text: plain(name, 28) }] : []));
  return { title, domain: [-0.5, names.length - 0.5], ticks, fontSize };
}

export function widestTick({ ticks = [], fontSize }: Axis): number {
  return Math.max(0, ...ticks.map(({ text }) => textWidth(text, fontSize)));
}
