// Maps of frequency against time: the effect, how it differs, and the evidence.
import type { Budget } from "../../budget.ts";
import { rounded } from "../place.ts";
import { type Answer, column, eventSeconds, gridOf } from "./answer.ts";
import { type Axis, namedAxis } from "./axes.ts";
import { coloursOf, differenceOf, levelsOf } from "./contrast.ts";
import { type Effect, phasesOf } from "./effects.ts";
import { evidenceOf } from "./evidence.ts";
import {
  BAR_ROOM,
  type Colours,
  DIMMED,
  divergingColours,
  evidenceColours,
  gapEntry,
  heatMap,
  LEVEL_MARK,
  phaseColours,
  risingColours,
} from "./heat-map.ts";
import type { Drawing, KeyEntry } from "./page.ts";
import { INK, layer, type Mark, type View, WIDTH } from "./panel.ts";
import { DOTS } from "./raster.ts";
import { EVENT } from "./series.ts";
import { rowNames } from "./spectrum.ts";

const [MAP_WIDTH, HEIGHT] = [WIDTH - 30, 110];
const OUTLINE = { type: "point", shape: "square", size: 90, color: INK, opacity: 1, strokeWidth: 1 };
const HATCHING = { ...OUTLINE, shape: "M-1,0L0,-1M-1,1L1,-1M0,1L1,0" };
const BASELINE: Mark = { type: "rule", color: "#000000", strokeWidth: 3 };
/** The columns that outline, dim and hatch a map's cells. */
export const FLAGS = ["significant", "edge", "unreliable"];

interface Layout {
  title?: string;
  values: Float64Array;
  colours: Colours;
}

/** Cells are all one size, so unevenly spaced values are named one by one. */
export function cellAxis(title: string, centres: readonly number[], pixels: number): Axis {
  const step = (centres[centres.length - 1] - centres[0]) / (centres.length - 1);
  const isEven = centres.length > 5 && centres.every((at, i) => Math.abs(at - centres[0] - i * step) < step / 4);
  return isEven
    ? { title, domain: [centres[0] - step / 2, centres[centres.length - 1] + step / 2] }
    : namedAxis(
        title,
        centres.map((at) => rounded(at, 4)),
        pixels,
      );
}

function effectMaps(answer: Answer, effect: Effect): Layout[] {
  const [levels, difference] = [levelsOf(answer, effect), differenceOf(effect)];
  const colours = coloursOf(
    levels[0],
    levels.map(({ values }) => values),
  );
  const maps = levels.map(({ label, values }) => ({ title: label, values, colours }));
  if (!difference) return maps;
  const { label, title, values } = difference;
  return [
    ...maps,
    { title: label, values, colours: divergingColours(title.replace(/^[^(]*[^( ]/, "Difference"), values) },
  ];
}

function phaseMaps(answer: Answer): Layout[] {
  const phases = phasesOf(answer);
  const colours = phaseColours("Phase (rad)");
  const difference = column(answer, "phaseDifference");
  if (difference && phases.length === 2) {
    const values = difference.map((value, cell) => value + 0 * (phases[0].values[cell] + phases[1].values[cell]));
    return values.some(Number.isFinite)
      ? [{ title: "Phase difference, where both are consistent", values, colours }]
      : [];
  }
  const whose = (label: string): string => (phases.length > 1 ? ` of ${label}` : "");
  return phases.map(({ label, values }) => ({
    title: `Phase${whose(label)}, where it is consistent`,
    values,
    colours,
  }));
}

/** How far across a map this time lies, from 0 to 1. Each time has a cell of the same width. */
export function shareAlong(times: readonly number[], seconds: number): number {
  const after = times.findIndex((time) => time >= seconds);
  const at = Math.max(1, after < 0 ? times.length - 1 : after);
  const place = at + 0.5 - (times[at] - seconds) / (times[at] - times[at - 1]);
  return Math.max(0, Math.min(1, place / times.length));
}

/** The event's line, and a bar along the baseline. */
export function timeMarks(answer: Answer, width: number, height: number): View[] {
  const across = (seconds: number): number => width * shareAlong(answer.times ?? [], seconds);
  const [event, { baseline }] = [eventSeconds(answer), answer.settings];
  return [
    ...layer(EVENT, event === undefined ? [] : [{ x: across(event), y: 0, y2: height }], "pixels"),
    ...layer(
      BASELINE,
      baseline ? [{ x: across(baseline.fromSeconds), x2: across(baseline.toSeconds), y: height - 1.5 }] : [],
      "pixels",
    ),
  ];
}

interface TimeMap extends Layout {
  width: number;
  height: number;
  isUpper?: boolean;
  /** Whose flags to draw, in an answer with several channels or pairs. */
  site?: number;
}

/** With the significant cells outlined. */
export function timeMap(answer: Answer, { values, colours, site = 0, ...frame }: TimeMap, budget: Budget): View {
  const { times = [], bands, frequencies = [] } = answer;
  const { width, height } = frame;
  const x = cellAxis("Time (s)", times, width / 3);
  const y = bands
    ? namedAxis("Band (Hz)", rowNames(answer), height)
    : cellAxis(
        "Frequency (Hz)",
        frequencies.toSorted((a, b) => a - b),
        height / 1.4,
      );
  const [significant, dimmed, hatched] = FLAGS.map((name) =>
    column(answer, name)?.subarray(site * values.length, (site + 1) * values.length),
  );
  const grid = { rows: frequencies.length, columns: times.length, significant, dimmed, hatched };
  return heatMap({ ...frame, x, y }, values, grid, colours, budget, timeMarks(answer, width, height));
}

/** What the marks on maps of these values mean. */
export function mapKey(answer: Answer, lists: readonly Float64Array[], hasTimeMarks = true): KeyEntry[] {
  const isDrawn = (flag: number, cell: number): boolean => flag === 1 && !Number.isNaN(lists[0]?.[cell]);
  const [significant, dimmed, hatched] = FLAGS.map((name) => column(answer, name)?.some(isDrawn) ?? false);
  const { correction, baseline } = answer.settings;
  return [
    significant && { label: correction === "cluster" ? "Significant cluster" : "Significant", marks: [OUTLINE] },
    hasTimeMarks && eventSeconds(answer) !== undefined && { label: "Event", marks: [EVENT] },
    hasTimeMarks && baseline !== undefined && { label: "Baseline", marks: [BASELINE] },
    dimmed && { label: "Dimmed: past the epoch's edge", marks: [DIMMED] },
    hatched && { label: "Unreliable", marks: [HATCHING] },
    lists.some((values) => values.some(Number.isNaN)) && gapEntry("No value"),
  ].filter((entry) => entry !== false);
}

export function timeFrequency(answer: Answer, effect: Effect | undefined, budget: Budget): Drawing {
  const { rows, columns } = gridOf(answer);
  const evidence = evidenceOf(answer);
  const { level, label } = evidence?.threshold ?? {};
  const maps = [...(effect ? effectMaps(answer, effect) : []), ...phaseMaps(answer)];
  if (evidence) {
    const { title, values, isStatistic } = evidence;
    const colours = isStatistic
      ? { ...risingColours(title, [values, [0, level ?? 0]]), level }
      : evidenceColours(title, values, level);
    maps.push({ values, colours });
  }
  const isPooled = rows > DOTS * HEIGHT || columns > DOTS * MAP_WIDTH;
  return {
    panels: maps.map((map, i) =>
      timeMap(answer, { ...map, width: MAP_WIDTH, height: HEIGHT, isUpper: i < maps.length - 1 }, budget),
    ),
    key: [
      ...mapKey(
        answer,
        maps.map(({ values }) => values),
      ),
      ...(label === undefined ? [] : [{ label, marks: [LEVEL_MARK] }]),
    ],
    notes: isPooled
      ? [`Where values share a dot, it shows the largest${answer.significant ? ", the significant first" : ""}.`]
      : [],
    width: MAP_WIDTH + BAR_ROOM,
  };
}
