// Scalp maps: heads seen from above, coloured between their sensors, with the significant ones marked.
import { type Budget, inTurn, UNLIMITED } from "../../budget.ts";
import { rounded } from "../place.ts";
import { extentOf, type Values } from "./axes.ts";
import { onHead, type Point } from "./head.ts";
import { type Colours, divergingColours, imageMark, risingColours, shadeOf } from "./heat-map.ts";
import { type Numbers, numbers } from "./lines.ts";
import { type Drawing, type Heading, type KeyEntry, page, type Spec } from "./page.ts";
import { INK, layer, type Mark, type Row, type View } from "./panel.ts";
import { DOTS, dataUrl, LEVELS, levelOf, type Picture, painted, WHITE } from "./raster.ts";
import { type Sample, surfaceThrough } from "./surface.ts";
import type { FigureOptions } from "./svg.ts";
import { FONT_SIZE, plain, wrapped } from "./text.ts";

export interface ScalpMap {
  /** Its first line is in bold. */
  title: readonly string[];
  /** One a channel. NaN is no value. */
  values: Values;
  significant?: readonly boolean[];
  colours: Colours;
}

const [RADIUS, SLOT, LINE, BAR] = [54, 132, 12, { width: 96, height: 7, room: 26 }];
export const MOST_ACROSS = 4;
/** With fewer sensors than this, nothing can be said of what lies between them, and each colours a disc. */
const [LEAST_FOR_SURFACE, DISC] = [8, 0.16];
/** The surface is worked out at this many points a side, and is linear between them. */
const MESH = 49;

const OUTLINE = [
  "M-1,0A1,1 0 1 1 1,0A1,1 0 1 1 -1,0",
  "M-0.15,-0.989L0,-1.15L0.15,-0.989",
  "M0.985,-0.17C1.13,-0.27 1.14,0.27 0.98,0.2",
  "M-0.985,-0.17C-1.13,-0.27 -1.14,0.27 -0.98,0.2",
].join("");
const POINT = { type: "point", opacity: 1, filled: true };
const HEAD: Mark = { ...POINT, filled: false, shape: OUTLINE, size: 4 * RADIUS ** 2, color: INK, strokeWidth: 1.2 };
const SENSOR: Mark = { ...POINT, size: 3, color: INK };
const MARKED: Mark = { ...POINT, size: 15, color: "#ffffff", stroke: "#000000", strokeWidth: 0.8 };
const MISSING: Mark = {
  ...POINT,
  filled: false,
  shape: "M-1,-1L1,1M-1,1L1,-1",
  size: 16,
  color: INK,
  strokeWidth: 0.8,
};

const apart = ([x0, y0]: Point, x: number, y: number): number => Math.sqrt((x - x0) ** 2 + (y - y0) ** 2);

function meshOf(at: (x: number, y: number) => number): (x: number, y: number) => number {
  const half = (MESH - 1) / 2;
  const mesh = Float64Array.from({ length: MESH * MESH }, (_, i) =>
    at((i % MESH) / half - 1, Math.floor(i / MESH) / half - 1),
  );
  return (x, y) => {
    const [u, v] = [(x + 1) * half, (y + 1) * half];
    const [i, right, up] = [Math.floor(v) * MESH + Math.floor(u), u % 1, v % 1];
    const below = mesh[i] + right * (mesh[i + 1] - mesh[i]);
    return below + up * (mesh[i + MESH] + right * (mesh[i + MESH + 1] - mesh[i + MESH]) - below);
  };
}

/** The value at each point of the head; NaN far from every sensor. */
function fieldOf(samples: readonly Sample[]): (x: number, y: number) => number {
  if (samples.length < LEAST_FOR_SURFACE) {
    const nearest = (x: number, y: number): Sample =>
      samples.reduce((a, b) => (apart(b.at, x, y) < apart(a.at, x, y) ? b : a));
    return (x, y) => (samples.length > 0 && apart(nearest(x, y).at, x, y) <= DISC ? nearest(x, y).value : Number.NaN);
  }
  const surface = meshOf(surfaceThrough(samples));
  const gap = meshOf((x, y) => samples.reduce((least, { at }) => Math.min(least, apart(at, x, y)), 2));
  const spacings = samples.map(({ at }) => extentOf([samples.map((other) => apart(other.at, ...at))], 0)[0]);
  const reach = Math.max(0.3, Math.min(0.5, 1.3 * spacings.sort((a, b) => a - b)[samples.length >> 1]));
  return (x, y) => (gap(x, y) <= reach ? surface(x, y) : Number.NaN);
}

function scalpPicture(points: readonly (Point | undefined)[], { values, colours }: ScalpMap, budget: Budget): Picture {
  const samples = points.flatMap((at, i) => (at && Number.isFinite(values[i]) ? [{ at, value: values[i] }] : []));
  const [side, count] = [2 * DOTS * RADIUS, samples.length];
  budget.spend(
    {
      bytes: 4 * side * side + 32 * count ** 2,
      operations: 300 * side * side + 100 * MESH * MESH * count + 2 * count ** 3,
    },
    "Draw fewer channels or bands, or ask for the answer as JSON or CSV.",
  );
  const [field, shade] = [fieldOf(samples), shadeOf(colours)];
  const dots = new Uint8Array(side * side).map((_, at) => {
    const [x, y] = [(2 * (at % side) + 1) / side - 1, 1 - (2 * Math.floor(at / side) + 1) / side];
    const value = x * x + y * y <= 1 ? field(x, y) : Number.NaN;
    return Number.isNaN(value) ? WHITE : levelOf(shade(value));
  });
  return { width: side, height: side, dots };
}

/** A level colour bar, centred on x, with its ends and its middle in words. */
function barRows({ axis, stops }: Colours, x: number, y: number): { image: Row; words: Row[] } {
  const picture = painted({ rows: 1, columns: LEVELS, shade: (cell) => (cell + 0.5) / LEVELS }, LEVELS, 1);
  const [low, high] = axis.domain;
  const middle = axis.type === "symlog" ? Math.expm1(Math.log1p(high) / 2) : (low + high) / 2;
  const digits = Math.min(6, 2 + Math.max(0, Math.round(Math.log10(Math.max(-low, high) / (high - low)))));
  const words = [low, middle, high].map((value, i) => ({
    x: x + ((i - 1) * BAR.width) / 2,
    y: y + BAR.height + 3,
    text: rounded(value, digits),
  }));
  return { image: { x: x - BAR.width / 2, y, url: dataUrl(picture, stops) }, words };
}

/** All the heads are one view, so that their number hardly adds to the cost of drawing. Maps that share their colours share a bar. */
export function scalpMaps(
  points: readonly (Point | undefined)[],
  maps: readonly ScalpMap[],
  budget: Budget,
  leastWidth = 0,
): Drawing {
  const rows = Math.ceil(maps.length / MOST_ACROSS);
  const across = Math.ceil(maps.length / rows);
  const isShared = maps.every(({ colours }) => colours === maps[0].colours);
  const titles = maps.map(({ title }) => title.map((line) => wrapped(plain(line, 60), SLOT - 10)));
  const above = LINE * Math.max(...titles.map((lines) => lines.flat().length)) + 1.2 * RADIUS + 2;
  const [width, pitch] = [Math.max(leastWidth, across * SLOT), above + RADIUS + 10 + (isShared ? 0 : BAR.room)];
  const centres = maps.map((_, i) => ({
    x: width / 2 + ((i % across) + 0.5 - across / 2) * SLOT,
    y: Math.floor(i / across) * pitch + above,
  }));
  const nextBudget = inTurn(budget);
  const images = maps.map((map, i) => ({
    x: centres[i].x - RADIUS,
    y: centres[i].y - RADIUS,
    url: dataUrl(scalpPicture(points, map, nextBudget()), map.colours.stops),
  }));
  const sensors = (mark: Mark): Row[] =>
    maps.flatMap(({ values, significant }, i) =>
      points.flatMap((at, channel) => {
        const own = significant?.[channel] ? MARKED : Number.isNaN(values[channel]) ? MISSING : SENSOR;
        if (!at || own !== mark) return [];
        const [x, y] = [centres[i].x + RADIUS * at[0], centres[i].y - RADIUS * at[1]];
        return [{ x: Number(x.toFixed(2)), y: Number(y.toFixed(2)) }];
      }),
    );
  const bars = isShared
    ? [barRows(maps[0].colours, width / 2, rows * pitch)]
    : maps.map(({ colours }, i) => barRows(colours, centres[i].x, centres[i].y + RADIUS + 8));
  const bottom = rows * pitch + (isShared ? BAR.room - 3 : -4);
  const lines = titles.flatMap((title, i) =>
    title.flat().map((text, line) => ({
      row: { x: centres[i].x, y: centres[i].y - above + line * LINE, text },
      isBold: line < title[0].length,
    })),
  );
  const titleRows = (isBold: boolean): Row[] => lines.flatMap((line) => (line.isBold === isBold ? [line.row] : []));
  const caption = { x: width / 2, y: bottom, text: plain(maps[0].colours.axis.title ?? "", 90) };
  const text = { type: "text", baseline: "top" };
  const marks = [SENSOR, MARKED, MISSING].map((mark) => ({ mark, rows: sensors(mark) }));
  const parts: [Mark, Row[]][] = [
    [imageMark(2 * RADIUS, 2 * RADIUS), images],
    [imageMark(BAR.width, BAR.height), bars.map(({ image }) => image)],
    [HEAD, centres],
    ...marks.map(({ mark, rows }): [Mark, Row[]] => [mark, rows]),
    [{ ...text, fontWeight: "bold" }, titleRows(true)],
    [text, [...titleRows(false), ...bars.flatMap(({ words }) => words), caption]],
  ];
  const view: View = {
    width,
    height: bottom + FONT_SIZE + 2,
    layer: parts.flatMap((part) => layer(...part, "pixels")),
  };
  const key = ["Channel", "Significant channel", "Channel with no value"].flatMap((label, i): KeyEntry[] =>
    marks[i].rows.length > 0 && (i > 0 || marks[1].rows.length > 0) ? [{ label, marks: [marks[i].mark] }] : [],
  );
  return { panels: [view], key, width };
}

export interface ScalpInput extends Heading {
  /** What the values are, with their unit. */
  quantity: string;
  /** One a channel: towards the right ear, the nose and the top of the head, in any one unit. */
  positions: readonly (readonly number[] | undefined)[];
  /** One value a channel in each. They share one scale, which diverges if any value is negative. */
  maps: readonly { title: string; values: Numbers; significant?: readonly boolean[] }[];
}

export function scalpFigure(input: ScalpInput, { budget = UNLIMITED }: FigureOptions = {}): Spec {
  const points = onHead(input.positions);
  if (!points || input.maps.length === 0) {
    throw new RangeError("A scalp map needs at least one list of values, and two positions or more on a head.");
  }
  const lists = input.maps.map(({ values }) => numbers(values));
  const all = lists.flatMap((values) => [...values]);
  const colours = extentOf([all])[0] < 0 ? divergingColours(input.quantity, all) : risingColours(input.quantity, [all]);
  const maps = input.maps.map(({ title, significant }, i) => ({
    title: [title],
    values: lists[i],
    significant,
    colours,
  }));
  return page(input, scalpMaps(points, maps, budget));
}
