// A series of values as a line or as points, with its interval.
import type { Values } from "./axes.ts";
import { GREY, layer, type Mark, type Row, type View, WIDTH } from "./panel.ts";

/** Okabe and Ito's colours. Each has its own dash and shape too, for print in grey. */
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const DASHES = [[], [6, 2], [2, 2], [7, 2, 2, 2]];
const SHAPES = ["circle", "square", "triangle-up", "diamond", "triangle-down"];

export interface Pen {
  colour: string;
  line: Mark;
  point: Mark;
}

export function pen(index: number, colour = COLOURS[index % COLOURS.length]): Pen {
  return {
    colour,
    line: {
      type: "line",
      color: colour,
      strokeWidth: 1.3,
      strokeDash: DASHES[index % DASHES.length],
      strokeJoin: "round",
    },
    point: { type: "point", color: colour, filled: true, opacity: 1, size: 30, shape: SHAPES[index % SHAPES.length] },
  };
}

export const REFERENCE: Mark = { type: "rule", color: GREY, strokeDash: [4, 3], strokeWidth: 1 };
export const EVENT: Mark = { ...REFERENCE, color: "#000000", strokeDash: [3, 2] };

/** In order of x. NaN is a gap. */
export interface Series {
  x: Values;
  y: Values;
  lower?: Values;
  upper?: Values;
}

export type Style = "line" | "points" | "both";

/** A longer series is cut into this many stretches, each half a pixel wide. */
export const STRETCHES = 2 * WIDTH;

/** The indices to draw: of each stretch, the least and greatest of every list, and a gap if it has one. */
function thinned(length: number, lists: readonly Values[]): number[] {
  if (length <= 2 * STRETCHES) return Array.from({ length }, (_, i) => i);
  const kept = new Set<number>();
  for (let stretch = 0; stretch < STRETCHES; stretch++) {
    const [from, to] = [stretch, stretch + 1].map((end) => Math.floor((end * length) / STRETCHES));
    for (const list of lists) {
      let [least, most, gap] = [-1, -1, -1];
      for (let i = from; i < to; i++) {
        if (!Number.isFinite(list[i])) gap = i;
        else [least, most] = [list[least] <= list[i] ? least : i, list[most] >= list[i] ? most : i];
      }
      for (const i of [least, most, gap]) if (i >= 0) kept.add(i);
    }
  }
  return [...kept].sort((a, b) => a - b);
}

const orGap = (value: number): number | null => (Number.isFinite(value) ? Number(value.toPrecision(7)) : null);

/** A band for a line, and bars for points. */
export function intervalLayers({ x, lower, upper }: Omit<Series, "y">, colour: string, style: Style): View[] {
  if (!lower || !upper) return [];
  const rows = thinned(x.length, [lower, upper]).map((i) => {
    const isKnown = Number.isFinite(lower[i] + upper[i]);
    return { x: x[i], y: isKnown ? orGap(lower[i]) : null, y2: isKnown ? orGap(upper[i]) : null };
  });
  if (style === "line") return layer({ type: "area", color: colour, opacity: 0.22 }, rows);
  const bars = rows.filter(({ y }) => y !== null);
  return layer({ type: "rule", color: colour, strokeWidth: bars.length > 60 ? 0.6 : 1.1 }, bars);
}

export function seriesLayers(series: Series, { colour, line, point }: Pen, style: Style): View[] {
  const rows: Row[] = thinned(series.x.length, [series.y]).map((i) => ({ x: series.x[i], y: orGap(series.y[i]) }));
  // A value between two gaps is on no line, so it needs a point.
  const isAlone = (i: number): boolean => (rows[i - 1]?.y ?? rows[i + 1]?.y ?? null) === null;
  const points = rows.filter(({ y }, i) => y !== null && (style !== "line" || isAlone(i)));
  const isDense = style === "line" || series.x.length > 40;
  return [
    ...intervalLayers(series, colour, style),
    ...(style === "points" ? [] : layer({ ...line, ...(rows.length > WIDTH && { strokeWidth: 0.8 }) }, rows)),
    ...layer({ ...point, ...(isDense && { size: 10 }) }, points),
  ];
}

export function glyphs({ line, point }: Pen, style: Style): Mark[] {
  return { line: [line], points: [point], both: [line, point] }[style];
}
