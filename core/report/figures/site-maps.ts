// Every cell of many channels or pairs: sites against frequency, or a small time-frequency map for each.
import type { Budget } from "../../budget.ts";
import { type Answer, column, eventSeconds, gridOf, siteNames } from "./answer.ts";
import { namedAxis } from "./axes.ts";
import { type Contrast, coloursOf } from "./contrast.ts";
import type { Point } from "./head.ts";
import { affordDots, type Colours, colourBar, heatMap, imageMark, paintedUrl } from "./heat-map.ts";
import { layer, type View } from "./panel.ts";
import { EVENT } from "./series.ts";
import { rowNames, timeTitle } from "./spectrum.ts";
import { plain, SMALL_FONT, textWidth } from "./text.ts";
import { cellAxis, FLAGS, shareAlong, timeMarks } from "./time-frequency.ts";

export const WIDE = 440;
const TALLEST = 640;

/** `order` lists the sites from the top down. The other axis is frequency, or time if there is one frequency. */
export function siteRows(
  answer: Answer,
  { label, ...contrast }: Contrast,
  order: readonly number[],
  budget: Budget,
): View {
  const { rows, columns } = gridOf(answer);
  const [count, upwards, names] = [rows * columns, order.toReversed(), siteNames(answer)];
  const sorted = (cells: Float64Array): Float64Array =>
    cells.map((_, cell) => cells[upwards[Math.floor(cell / count)] * count + (cell % count)]);
  const [significant, dimmed, hatched] = FLAGS.map((name) => column(answer, name)).map(
    (flags) => flags && sorted(flags),
  );
  const isCrowded = order.length > 24;
  const height = Math.min(TALLEST, Math.max(60, order.length * (isCrowded ? SMALL_FONT : 12)));
  const width = Math.min(WIDE - 20, Math.max(120, 60 * count));
  const hertz = answer.frequencies?.toSorted((a, b) => a - b);
  const x =
    columns > 1
      ? cellAxis(timeTitle(answer), answer.times ?? [], width / 3)
      : answer.bands
        ? namedAxis("Band (Hz)", rowNames(answer), width)
        : cellAxis(hertz ? "Frequency (Hz)" : "Bin", hertz ?? [...Array(rows).keys()], width / 3);
  const y = namedAxis(
    undefined,
    upwards.map((site) => names[site]),
    height,
    isCrowded ? SMALL_FONT : undefined,
  );
  const grid = { rows: order.length, columns: count, significant, dimmed, hatched };
  const colours = coloursOf(contrast, [contrast.values]);
  return heatMap(
    { x, y, width, height, title: label },
    sorted(contrast.values),
    grid,
    colours,
    budget,
    columns > 1 ? timeMarks(answer, width, height) : [],
  );
}

/** Squares of a grid, each as near to its sensor's place on the head as the others allow; or row by row. */
function slotsOf(count: number, points: readonly (Point | undefined)[] | undefined): Point[] {
  if (!points?.every((point) => point !== undefined)) {
    const across = Math.ceil(Math.sqrt(count));
    return Array.from({ length: count }, (_, site) => [site % across, Math.floor(site / across)]);
  }
  // An odd side has a column for the midline.
  const half = Math.ceil((Math.sqrt(1.25 * count) - 1) / 2);
  const side = 2 * half + 1;
  const radii = points.map((point) => Math.hypot(...point)).sort((a, b) => a - b);
  const reach = radii[Math.floor(0.9 * (count - 1))] || 1;
  const slots = Array.from({ length: side * side }, (_, slot): Point => [slot % side, Math.floor(slot / side)]);
  const cost = (site: number, [u, v]: Point): number =>
    site < count
      ? (half + (half * points[site][0]) / reach - u) ** 2 + (half - (half * points[site][1]) / reach - v) ** 2
      : 0;
  // Site i has slot i. Each exchange lowers the total cost, so this ends.
  for (let isBetter = true; isBetter; ) {
    isBetter = false;
    for (let a = 0; a < count; a++) {
      for (let b = a + 1; b < slots.length; b++) {
        if (cost(a, slots[b]) + cost(b, slots[a]) >= cost(a, slots[a]) + cost(b, slots[b]) - 1e-9) continue;
        [slots[a], slots[b], isBetter] = [slots[b], slots[a], true];
      }
    }
  }
  const [left, top] = [0, 1].map((axis) => Math.min(...slots.slice(0, count).map((slot) => slot[axis])));
  return slots.slice(0, count).map(([u, v]) => [u - left, v - top]);
}

/** A small map for each site, without axes. */
export function smallMaps(
  answer: Answer,
  values: Float64Array,
  colours: Colours,
  points: readonly (Point | undefined)[] | undefined,
  budget: Budget,
): View {
  const [names, { rows, columns }] = [siteNames(answer), gridOf(answer)];
  const slots = slotsOf(names.length, points);
  const [across, down] = [0, 1].map((axis) => 1 + Math.max(...slots.map((slot) => slot[axis])));
  const pitch = Math.min(96, Math.floor((WIDE + 30) / across));
  const [width, height] = [pitch - 4, Math.round(0.62 * pitch)];
  affordDots(names.length * width, height, values.length, budget);
  const corners = slots.map(([u, v]) => ({ x: u * pitch, y: v * (height + 12) + 9 }));
  const flags = FLAGS.map((name) => column(answer, name));
  const images = corners.map((corner, site) => {
    const own = (cells: Float64Array): Float64Array =>
      cells.subarray(site * rows * columns, (site + 1) * rows * columns);
    const [significant, dimmed, hatched] = flags.map((cells) => cells && own(cells));
    return {
      ...corner,
      url: paintedUrl(own(values), { rows, columns, significant, dimmed, hatched }, colours, width, height),
    };
  });
  const fitted = (name: string): string =>
    plain(name, Math.floor(name.length * Math.min(1, width / textWidth(name, SMALL_FONT))));
  const event = eventSeconds(answer);
  const along = event === undefined ? [] : [width * shareAlong(answer.times ?? [], event)];
  const view = {
    width: across * pitch,
    height: down * (height + 12),
    layer: [
      ...layer(imageMark(width, height), images, "pixels"),
      ...layer(
        { ...EVENT, strokeWidth: 0.5 },
        along.flatMap((at) => corners.map(({ x, y }) => ({ x: x + at, y, y2: y + height }))),
        "pixels",
      ),
      ...layer(
        { type: "text", align: "left", baseline: "bottom", fontSize: SMALL_FONT },
        corners.map(({ x, y }, site) => ({ x, y: y - 1, text: fitted(names[site]) })),
        "pixels",
      ),
    ],
  };
  return { hconcat: [view, colourBar(colours, Math.min(120, view.height))], spacing: 2 };
}
