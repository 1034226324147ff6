// One value for each pair of channels.
import { type Budget, UNLIMITED } from "../../budget.ts";
import { extentOf, namedAxis } from "./axes.ts";
import { BAR_ROOM, type Colours, divergingColours, gapEntry, heatMap, risingColours } from "./heat-map.ts";
import { type Heading, type KeyEntry, page, type Spec } from "./page.ts";
import { INK, type View } from "./panel.ts";
import { pen } from "./series.ts";
import type { FigureOptions } from "./svg.ts";
import { FONT_SIZE, SMALL_FONT } from "./text.ts";

export interface MatrixInput extends Heading {
  /** What the values are, for the colour bar. */
  quantity: string;
  /** A pair fills row x, column y; and its mirror image, unless that is given too. null is a pair that failed. */
  pairs: readonly { x: string; y: string; value: number | null; significant?: boolean | null }[];
  /** Their order; by default, as they first appear. */
  channels?: readonly string[];
  /** The mirror image has the opposite sign, as for phase. */
  antisymmetric?: boolean;
}

const MOST_SIDE = 640;
export const SPOT: KeyEntry = { label: "Significant", marks: [{ ...pen(0, INK).point, size: 16 }] };

type Pairs = Pick<MatrixInput, "pairs" | "channels" | "antisymmetric">;

const channelsOf = ({ channels = [], pairs }: Pairs): string[] => [
  ...new Set([...channels, ...pairs.flatMap(({ x, y }) => [x, y])]),
];
const fontFor = (size: number): number => (size > 16 ? SMALL_FONT : FONT_SIZE);
const sideFor = (size: number, least: number): number => Math.max(least, Math.min(MOST_SIDE, fontFor(size) * size));

export function matrixView(
  input: Pairs,
  colours: Colours,
  { title, leastSide }: { title?: string; leastSide: number },
  budget: Budget,
): View {
  const channels = channelsOf(input);
  const size = channels.length;
  budget.spend({ bytes: 9 * size * size }, "Draw fewer channels, or ask for the result as JSON or CSV.");
  const index = new Map(channels.map((name, i) => [name, i]));
  const [values, significant] = [new Float64Array(size * size).fill(Number.NaN), new Uint8Array(size * size)];
  const put = (row: string, column: string, value: number, isSignificant: boolean): void => {
    const cell = (size - 1 - (index.get(row) as number)) * size + (index.get(column) as number);
    [values[cell], significant[cell]] = [value, +isSignificant];
  };
  const sign = input.antisymmetric ? -1 : 1;
  for (const pair of input.pairs) put(pair.y, pair.x, sign * (pair.value ?? Number.NaN), !!pair.significant);
  for (const pair of input.pairs) put(pair.x, pair.y, pair.value ?? Number.NaN, !!pair.significant);
  const side = sideFor(size, leastSide);
  const [across, up] = input.antisymmetric ? ["Channel y", "Channel x"] : [];
  const frame = {
    x: namedAxis(across, channels, side, fontFor(size)),
    y: namedAxis(up, channels.toReversed(), side, fontFor(size)),
    width: side,
    height: side,
    title,
  };
  return heatMap(frame, values, { rows: size, columns: size, significant, hasSpots: true }, colours, budget);
}

export function matrixFigure(input: MatrixInput, { budget = UNLIMITED }: FigureOptions = {}): Spec {
  const { quantity, pairs, antisymmetric } = input;
  const values = pairs.map(({ value }) => value ?? Number.NaN);
  const isSigned = antisymmetric || extentOf([values])[0] < 0;
  const colours = isSigned ? divergingColours(quantity, values) : risingColours(quantity, [values, [0]]);
  const leastSide = 240;
  return page(input, {
    panels: [matrixView(input, colours, { leastSide }, budget)],
    key: [...(pairs.some(({ significant }) => significant) ? [SPOT] : []), gapEntry("No value")],
    width: sideFor(channelsOf(input).length, leastSide) + BAR_ROOM,
  });
}
