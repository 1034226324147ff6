// Each epoch's power in a band, as a dot beside its group's mean.
import { type Answer, rowOrder } from "./answer.ts";

/** More than this are thinned evenly, keeping the least and the greatest. */
const MOST_DOTS = 150;
/** Steps of this share never repeat, so the dots spread evenly without a random draw. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** One group's observations for each band, in order of frequency and then of size. */
export function observationsOf(answer: Answer, group: number | undefined): number[][] {
  const lists =
    group === undefined ? undefined : (answer.groups?.[group].observations as (number[] | null)[] | undefined);
  return (lists ? (rowOrder(answer) ?? []) : []).map((row) => {
    const sorted = (lists?.[row] ?? []).filter((value) => value > 0).sort((a, b) => a - b);
    if (sorted.length <= MOST_DOTS) return sorted;
    return Array.from({ length: MOST_DOTS }, (_, i) => sorted[Math.round((i * (sorted.length - 1)) / (MOST_DOTS - 1))]);
  });
}

/** In a strip of this width about each of `x`. */
export function strips(lists: readonly number[][], x: readonly number[], width: number): { x: number; y: number }[] {
  return lists.flatMap((values, band) =>
    values.map((y, i) => ({
      x: Number((x[band] + width * (((i * GOLDEN) % 1) - 0.5)).toFixed(4)),
      y: Number(y.toPrecision(5)),
    })),
  );
}
