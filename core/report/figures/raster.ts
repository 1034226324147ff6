// Paints a grid of cells as one image, so that the size of a map's figure does not grow with its cells.
import { encode } from "fast-png";
import type { Values } from "./axes.ts";

/** Dots to a pixel of the figure: about 350 an inch at column width. */
export const DOTS = 3;
export const LEVELS = 120;
/** The palette: LEVELS colours, the same again dimmed, and then these. */
export const [NO_VALUE, BLACK, WHITE] = [2 * LEVELS, 2 * LEVELS + 1, 2 * LEVELS + 2];
export const NO_VALUE_COLOUR = "#b0b0b0";
/** Not white, which would leave the pale end of a scale undimmed. */
const FOG = "#d8d8d8";

/** Row by row from the bottom. Flags are 1 where they hold. */
export interface Cells {
  rows: number;
  columns: number;
  /** From 0 to 1 along the colour scale; NaN for no value. */
  shade(cell: number): number;
  significant?: Values;
  dimmed?: Values;
  hatched?: Values;
  /** Of the cells that share a dot, a significant one is shown, and then the one that this ranks highest. */
  priority?(cell: number): number;
  /** Mark each significant cell with a spot, in place of an outline, if there is room. */
  hasSpots?: boolean;
}

export interface Picture {
  width: number;
  height: number;
  dots: Uint8Array;
}

export const levelOf = (shade: number): number => Math.max(0, Math.min(LEVELS - 1, Math.floor(shade * LEVELS)));

/** For each dot along a side, the cells that it shows. */
function spans(cells: number, dots: number): [number, number][] {
  return Array.from({ length: dots }, (_, dot) => {
    const from = Math.floor(((cells > dots ? dot : dot + 0.5) * cells) / dots);
    return [from, cells > dots ? Math.floor(((dot + 1) * cells) / dots) : from + 1];
  });
}

function shownCell(cells: Cells, [bottom, top]: number[], [left, right]: number[]): number {
  const { columns, significant, priority = cells.shade } = cells;
  let best = bottom * columns + left;
  if (top - bottom === 1 && right - left === 1) return best;
  for (let row = bottom; row < top; row++) {
    for (let cell = row * columns + left; cell < row * columns + right; cell++) {
      const gain = +(significant?.[cell] === 1) - +(significant?.[best] === 1);
      if (gain > 0 || (gain === 0 && (priority(cell) > priority(best) || Number.isNaN(priority(best))))) best = cell;
    }
  }
  return best;
}

/** Black on white, to show on any colour, and outside the region, to cover none of it; inside only at the map's border. */
function outline({ width, height, dots }: Picture, inside: Uint8Array): void {
  for (const [reach, colour] of [
    [3, WHITE],
    [2, BLACK],
  ]) {
    for (let at = inside.indexOf(1); at >= 0; at = inside.indexOf(1, at + 1)) {
      const [x, y] = [at % width, Math.floor(at / width)];
      if (x < 2 || y < 2 || x >= width - 2 || y >= height - 2) dots[at] = BLACK;
      if (inside[at - 1] && inside[at + 1] && inside[at - width] && inside[at + width] && x > 0 && x < width - 1)
        continue;
      for (let v = Math.max(0, y - reach); v <= Math.min(height - 1, y + reach); v++) {
        for (let u = Math.max(0, x - reach); u <= Math.min(width - 1, x + reach); u++) {
          if (!inside[v * width + u]) dots[v * width + u] = colour;
        }
      }
    }
  }
}

/** `width` and `height` are in dots. */
export function painted(cells: Cells, width: number, height: number): Picture {
  const { rows, columns, significant, dimmed, hatched } = cells;
  const [across, down] = [spans(columns, width), spans(rows, height).reverse()];
  const [dots, inside] = [new Uint8Array(width * height), new Uint8Array(width * height)];
  const [cellWidth, cellHeight] = [width / columns, height / rows];
  const spot = cells.hasSpots && cellWidth >= 6 ? Math.min(6, cellWidth / 7) : 0;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++, at++) {
      const cell = shownCell(cells, down[y], across[x]);
      const level = levelOf(cells.shade(cell));
      dots[at] = Number.isNaN(level) ? NO_VALUE : level + (dimmed?.[cell] === 1 ? LEVELS : 0);
      if (hatched?.[cell] === 1 && (x + y) % 16 < 3) dots[at] = (x + y) % 16 < 2 ? WHITE : BLACK;
      if (significant?.[cell] !== 1) continue;
      inside[at] = 1;
      if (!spot) continue;
      const away = Math.hypot(((x + 0.5) % cellWidth) - cellWidth / 2, ((y + 0.5) % cellHeight) - cellHeight / 2);
      if (away <= 1.4 * spot) dots[at] = away <= spot ? BLACK : WHITE;
    }
  }
  if (!spot) outline({ width, height, dots }, inside);
  return { width, height, dots };
}

const channels = (colour: string): number[] => [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));
const mixed = (from: number[], to: number[], share: number): number[] =>
  from.map((value, i) => Math.round(value + share * (to[i] - value)));

/** A PNG whose colours run evenly through `stops`. */
export function dataUrl({ width, height, dots }: Picture, stops: readonly string[]): string {
  const scale = Array.from({ length: LEVELS }, (_, level) => {
    const along = ((level + 0.5) / LEVELS) * (stops.length - 1);
    return mixed(channels(stops[Math.floor(along)]), channels(stops[Math.ceil(along)]), along % 1);
  });
  const [black, white] = ["#000000", "#ffffff"].map(channels);
  const palette = [
    ...scale,
    ...scale.map((colour) => mixed(colour, channels(FOG), 0.6)),
    channels(NO_VALUE_COLOUR),
    black,
    white,
  ];
  const bytes = encode({ width, height, data: dots, channels: 1, depth: 8, palette }, { zlib: { level: 6 } });
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return `data:image/png;base64,${btoa(text)}`;
}
