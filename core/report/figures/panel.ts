// One set of axes and its marks. Rows have fixed field names and marks have constant styles, so a spec needs no expression.
import { type Axis, widestTick } from "./axes.ts";
import { FONT_SIZE, plain } from "./text.ts";

export type View = Record<string, unknown>;
export type Mark = { type: string } & Record<string, unknown>;
export interface Row {
  x?: number;
  y?: number | null;
  x2?: number;
  y2?: number | null;
  text?: string;
  url?: string;
}

/** With its axes, a figure is about as wide as a journal's column. */
export const WIDTH = 330;
export const INK = "#222222";
export const GREY = "#777777";
const TICK_REACH = 6;

/** Positions are in the axes' units, or in pixels from the top left. There is no layer without rows. */
export function layer(mark: Mark, rows: readonly Row[], units: "data" | "pixels" = "data"): View[] {
  if (rows.length === 0) return [];
  const channel = (field: string): View => {
    if (field === "text" || field === "url") return { field, type: "nominal" };
    if (field.endsWith("2")) return { field };
    return { field, type: "quantitative", stack: null, ...(units === "pixels" && { scale: null }) };
  };
  const encoding = Object.fromEntries(Object.keys(rows[0]).map((field) => [field, channel(field)]));
  return [{ mark, data: { values: rows }, encoding }];
}

export interface Frame {
  x: Axis;
  y: Axis;
  height: number;
  width?: number;
  title?: string;
  /** For a panel above another with the same x: ticks, but no words. */
  isUpper?: boolean;
  /** For a colour bar. */
  side?: "right";
}

function needsExponent({ domain }: Axis): boolean {
  const size = Math.max(...domain.map(Math.abs));
  return size < 1e-2 || size >= 1e5;
}

/** One distance for most y axes, so that the titles of stacked panels line up. */
function titleReach(axis: Axis): number {
  if (axis.ticks) return Math.max(36, widestTick(axis) + 11);
  return needsExponent(axis) ? 54 : 36;
}

function guide(axis: Axis, own: View): View {
  const { title, domain, type = "linear", nice = false, ticks } = axis;
  const format = needsExponent(axis) ? ".3~e" : "~f";
  const labels = ticks ? { values: ticks.map(({ at }) => at), tickCount: ticks.length + 1, labels: false } : { format };
  return {
    type: "quantitative",
    scale: { type, domain, nice, ...(type !== "log" && { zero: false }) },
    axis: { title: title === undefined ? null : plain(title, 70), ...own, ...labels },
  };
}

export function panel({ x, y, height, width = WIDTH, title, isUpper, side }: Frame, layers: readonly View[]): View {
  const isUpright = widestTick(x) + 4 > width / (x.ticks?.length ?? 1);
  const names = ({ ticks = [], fontSize = FONT_SIZE }: Axis, along: "x" | "y", style: View): View[] =>
    layer(
      { type: "text", fontSize, ...style },
      ticks.map(({ at, text }) => ({ [along]: at, text })),
    );
  const xStyle = isUpright ? { angle: 270, align: "right", baseline: "middle" } : { baseline: "top" };
  const yStyle = side ? { x: width + TICK_REACH, align: "left" } : { x: -TICK_REACH, align: "right" };
  const xGuide = guide(x, {
    ...(x.ticks && { titlePadding: 6 + (isUpright ? widestTick(x) : FONT_SIZE) }),
    tickCount: Math.round(width / 50),
    ...(isUpper && { labels: false, title: null }),
  });
  const yGuide = guide(y, {
    titleX: side ? titleReach(y) : -titleReach(y),
    tickCount: Math.max(4, Math.round(height / 36)),
    orient: side ?? "left",
  });
  const encoding = { x: { field: "x", ...xGuide }, y: { field: "y", ...yGuide } };
  return {
    width,
    height,
    ...(title !== undefined && {
      title: { text: plain(title, 70), fontSize: FONT_SIZE, frame: "group", offset: 4 },
    }),
    layer: [
      { mark: "point", data: { values: [] }, encoding },
      ...layers,
      ...(isUpper ? [] : names(x, "x", { y: height + TICK_REACH, ...xStyle })),
      ...names(y, "y", { baseline: "middle", ...yStyle }),
    ],
  };
}

/** Panels in rows of `across`. */
export function tiled(panels: readonly View[], across: number): View[] {
  const rows = Math.ceil(panels.length / across);
  return Array.from({ length: rows }, (_, row) => ({ hconcat: panels.slice(row * across, (row + 1) * across) }));
}
