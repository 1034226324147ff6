// A grid of coloured cells with its colour bar.
import type { Budget } from "../../budget.ts";
import { type Axis, evidenceAxis, extentOf, phaseAxis, type Values, widened } from "./axes.ts";
import { type KeyEntry, swatch } from "./page.ts";
import { type Frame, layer, type Mark, panel, type View, WIDTH } from "./panel.ts";
import { type Cells, DOTS, dataUrl, LEVELS, NO_VALUE_COLOUR, painted } from "./raster.ts";
import { FONT_SIZE, textWidth } from "./text.ts";

/** Viridis; ColorBrewer's yellow to blue, and blue to red; and a cycle that ends where it starts. */
const RISING = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];
const DEEPENING = ["#ffffe5", "#c7e9b4", "#7fcdbb", "#41b6c4", "#1d91c0", "#225ea8", "#0c2c84"];
const DIVERGING = ["#2166ac", "#67a9cf", "#d1e5f0", "#f7f7f7", "#fddbc7", "#ef8a62", "#b2182b"];
const CYCLIC = ["#2f1436", "#5e43a5", "#6f9bc4", "#f3ecd9", "#cf8a68", "#97305a", "#2f1436"];

export interface Colours {
  axis: Axis;
  stops: readonly string[];
  /** A value to mark on the bar, as a threshold. */
  level?: number;
}

export function risingColours(title: string, lists: readonly Values[]): Colours {
  return { axis: { title, domain: widened(extentOf(lists)) }, stops: RISING };
}

export function divergingColours(title: string, values: Values, centre = 0): Colours {
  const [low, high] = extentOf([values, [centre]]);
  const reach = Math.max(high - centre, centre - low) || 1;
  return { axis: { title, domain: [centre - reach, centre + reach] }, stops: DIVERGING };
}

export function evidenceColours(title: string, values: Values, level?: number): Colours {
  return { axis: evidenceAxis(title, extentOf([values, [level ?? 0]])[1]), stops: DEEPENING, level };
}

export const phaseColours = (title: string): Colours => ({ axis: phaseAxis(title), stops: CYCLIC });

export const BAR_ROOM = 50;
const [BAR, TALLEST_BAR] = [9, 240];
export const LEVEL_MARK: Mark = {
  type: "point",
  shape: "triangle-right",
  size: 50,
  filled: true,
  opacity: 1,
  color: "#000000",
};
export const gapEntry = (label: string): KeyEntry => ({ label, marks: [swatch(NO_VALUE_COLOUR)] });
export const DIMMED: Mark = swatch(RISING[2], 0.45);

export function imageMark(width: number, height: number): Mark {
  return { type: "image", width, height, aspect: false, align: "left", baseline: "top" };
}

const image = (url: string, width: number, height: number): View[] =>
  layer({ ...imageMark(width, height), x: 0, y: 0 }, [{ url }]);

/** Where a value lies along the scale, from 0 to 1. */
export function shadeOf({ axis }: Colours): (value: number) => number {
  const stretch = axis.type === "symlog" ? Math.log1p : (value: number): number => value;
  const [low, high] = axis.domain.map(stretch);
  return (value) => (stretch(value) - low) / (high - low);
}

export function affordDots(width: number, height: number, cells: number, budget: Budget): void {
  const dots = DOTS * DOTS * width * height;
  budget.spend(
    { bytes: 5 * dots, operations: 300 * (dots + cells) },
    "Draw fewer groups or channels, or ask for the answer as JSON or CSV.",
  );
}

export function paintedUrl(
  values: Values,
  grid: Omit<Cells, "shade">,
  colours: Colours,
  width: number,
  height: number,
): string {
  const along = shadeOf(colours);
  const shade = (cell: number): number => along(values[cell]);
  const priority = colours.stops === DIVERGING ? (cell: number): number => Math.abs(shade(cell) - 0.5) : shade;
  return dataUrl(painted({ priority, ...grid, shade }, DOTS * width, DOTS * height), colours.stops);
}

export function colourBar({ axis, stops, level }: Colours, height: number): View {
  const picture = painted(
    { rows: LEVELS, columns: 1, shade: (cell) => (cell + 0.5) / LEVELS },
    DOTS * BAR,
    DOTS * height,
  );
  // A short bar has room for the unit alone.
  const isLong = textWidth(axis.title ?? "", FONT_SIZE + 1) > height + 10;
  const title = (isLong && /\((.+)\)$/.exec(axis.title ?? "")?.[1]) || axis.title;
  return panel(
    { x: { domain: [0, 1], ticks: [] }, y: { ...axis, title }, width: BAR, height, isUpper: true, side: "right" },
    [
      ...image(dataUrl(picture, stops), BAR, height),
      ...layer({ ...LEVEL_MARK, x: -4 }, level === undefined ? [] : [{ y: level }]),
      // The bar keeps its place whether or not it has a marker beside it.
      ...layer({ ...LEVEL_MARK, opacity: 0 }, [{ x: -4, y: 5 }], "pixels"),
    ],
  );
}

export function heatMap(
  frame: Frame,
  values: Values,
  grid: Omit<Cells, "shade">,
  colours: Colours,
  budget: Budget,
  above: readonly View[] = [],
): View {
  const { width = WIDTH, height } = frame;
  affordDots(width, height, values.length, budget);
  const cells = image(paintedUrl(values, grid, colours, width, height), width, height);
  return {
    hconcat: [panel(frame, [...cells, ...above]), colourBar(colours, Math.min(height, TALLEST_BAR))],
    spacing: 2,
  };
}
