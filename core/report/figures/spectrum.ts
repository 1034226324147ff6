// Cells along one axis: the effect, its phase, and the evidence, one above the other.
import { rounded } from "../place.ts";
import { type Answer, column, confidenceText, eventSeconds, flagged, rowOrder } from "./answer.ts";
import { type Axis, evidenceAxis, extentOf, fromZero, logAxis, namedAxis, phaseAxis } from "./axes.ts";
import { type Curve, type Effect, phasesOf } from "./effects.ts";
import { type Evidence, evidenceOf } from "./evidence.ts";
import { observationsOf, strips } from "./observations.ts";
import { type Drawing, type KeyEntry, swatch } from "./page.ts";
import { GREY, INK, layer, panel, type View, WIDTH } from "./panel.ts";
import {
  EVENT,
  glyphs,
  intervalLayers,
  type Pen,
  pen,
  REFERENCE,
  STRETCHES,
  type Style,
  seriesLayers,
} from "./series.ts";

/** Up to the first, frequencies get a slot each; up to the second, a list of them is not joined by a line. */
const [MOST_SLOTS, LONGEST_SHORT_LIST] = [12, 30];

interface Track {
  axis: Axis;
  x: number[];
  style: Style;
  hasSlots?: boolean;
}

interface Part {
  y: Axis;
  height: number;
  layers: View[];
  key: KeyEntry[];
}

export function rowNames(answer: Answer): string[] {
  const { frequencies = [], bands } = answer;
  return (rowOrder(answer) ?? []).map((row) =>
    bands ? `${bands[row].name} ${bands[row].fromHz}–${bands[row].toHz}` : rounded(frequencies[row], 5),
  );
}

/** Ready values may have times and no frequencies. */
export const timeTitle = (answer: Answer): string =>
  answer.frequencies ? `Time (s), at ${rowNames(answer)[0]} Hz` : "Time (s)";

function trackOf(answer: Answer, cells: number): Track {
  const { frequencies, times, bands, settings } = answer;
  const along = (title: string, x: number[], style: Style): Track => {
    const margin = style === "line" ? 0 : 0.02 * (x[x.length - 1] - x[0]);
    return { axis: { title, domain: [x[0] - margin, x[x.length - 1] + margin] }, x, style };
  };
  if (times && times.length > 1) return along(timeTitle(answer), times, "line");
  const title = frequencies
    ? `${bands ? "Band" : "Frequency"} (Hz)${times ? `, at ${rounded(times[0], 5)} s` : ""}`
    : answer.n
      ? "Bin"
      : "Test";
  const slots = Array.from({ length: cells }, (_, cell) => cell);
  if (bands || cells <= MOST_SLOTS) {
    const names = frequencies ? rowNames(answer) : slots.map(String);
    return { axis: namedAxis(title, names, WIDTH), x: slots, style: "points", hasSlots: true };
  }
  if (!frequencies) return along(title, slots, "points");
  const isShortList = Array.isArray(settings.frequencies) && cells <= LONGEST_SHORT_LIST;
  return along(title, [...(column(answer, "frequencies") ?? [])], isShortList ? "points" : "line");
}

/** The flagged cells' stretches of the axis. None is narrower than a pixel, and those that then touch are one. */
function flaggedSpans(
  { x, axis: { domain }, style, hasSlots }: Track,
  flags: Float64Array,
): { x: number; x2: number }[] {
  const pixel = (domain[1] - domain[0]) / WIDTH;
  const spans: { x: number; x2: number }[] = [];
  for (const [cell, at] of x.entries()) {
    if (flags[cell] !== 1) continue;
    const reach = (neighbour = at): number =>
      hasSlots
        ? 0.5
        : Math.max(pixel / 2, Math.min(Math.abs(neighbour - at) / 2, style === "line" ? Infinity : 8 * pixel));
    const [from, to] = [Math.max(domain[0], at - reach(x[cell - 1])), Math.min(domain[1], at + reach(x[cell + 1]))];
    const last = spans.at(-1);
    if (last && from <= last.x2 + 1e-6 * pixel) last.x2 = to;
    else spans.push({ x: from, x2: to });
  }
  return spans;
}

const SHADES = [
  { name: "edge", label: "Edge", colour: GREY, opacity: 0.2 },
  { name: "unreliable", label: "Unreliable", colour: "#cc79a7", opacity: 0.25 },
  { name: "significant", label: "Significant", colour: "#f0c808", opacity: 0.28 },
];

const penOf = ({ group }: Curve, curves: readonly Curve[]): Pen =>
  group === undefined && curves.length > 1 ? pen(0, INK) : pen(group ?? 0);

const DOT = { size: 8, opacity: 0.35 };
const spacing = (count: number): number => Math.min(0.3, 0.8 / count);

/** Groups stand side by side in a slot. */
function positions({ x, hasSlots }: Track, index: number, count: number): number[] {
  return hasSlots ? x.map((at) => at + (index - (count - 1) / 2) * spacing(count)) : x;
}

function effectPart(answer: Answer, track: Track, { title, isLog, curves, reference }: Effect): Part {
  const { style } = track;
  const drawn = reference ? [...curves, reference] : curves;
  const observed = drawn.map(({ group }) => observationsOf(answer, group));
  const lists = [...drawn.flatMap(({ values, lower, upper }) => [values, lower, upper]), ...observed.flat()];
  const y = isLog && extentOf(lists, 0)[1] > 0 ? logAxis(title, lists) : fromZero(title, lists);
  const referencePen = { ...pen(0, "#999999"), point: pen(1, "#999999").point };
  const pens = drawn.map((curve) => (curve === reference ? referencePen : penOf(curve, curves)));
  const layers = drawn.flatMap(({ values, lower, upper }, i) => {
    const x = positions(track, i, drawn.length);
    const inRange = values.map((value) => (value >= y.domain[0] ? value : Number.NaN));
    const dots = layer({ ...pens[i].point, ...DOT }, strips(observed[i], x, 0.7 * spacing(drawn.length)));
    // A mean must show among its own dots.
    const own =
      dots.length > 0
        ? { ...pens[i], colour: INK, point: { ...pens[i].point, stroke: INK, strokeWidth: 0.8 } }
        : pens[i];
    return [
      ...dots,
      ...seriesLayers({ x, y: inRange, lower: lower?.map((end) => Math.max(end, y.domain[0])), upper }, own, style),
    ];
  });
  const key = drawn.length > 1 ? drawn.map(({ label }, i) => ({ label, marks: glyphs(pens[i], style) })) : [];
  if (observed.flat().length > 0) key.push({ label: "Epoch", marks: [{ ...pen(0, GREY).point, ...DOT }] });
  if (curves[0].lower) {
    const colour = curves.length > 1 ? GREY : pens[0].colour;
    const mark = style === "line" ? swatch(colour, 0.22) : { type: "rule", color: colour };
    key.push({
      label: `${confidenceText(answer)} interval`,
      marks: [mark],
    });
  }
  return { y, height: 140, layers, key };
}

function phasePart(answer: Answer, track: Track, curves: readonly Curve[]): Part {
  const layers = curves.flatMap((curve, i) => {
    const [x, own] = [positions(track, i, curves.length), penOf(curve, curves)];
    // What passes ±π comes back in on the other side.
    const bars = [-2 * Math.PI, 0, 2 * Math.PI].flatMap((turn) => {
      const upper = curve.upper?.map((end) => Math.min(end + turn, Math.PI));
      const lower = curve.lower
        ?.map((end) => Math.max(end + turn, -Math.PI))
        .map((end, cell) => (upper && end < upper[cell] ? end : Number.NaN));
      return intervalLayers({ x, lower, upper }, own.colour, "points");
    });
    return [...bars, ...seriesLayers({ x, y: curve.values }, own, "points")];
  });
  const { expectedPhase } = answer.settings;
  const y = phaseAxis("Phase (rad)");
  if (typeof expectedPhase !== "number") return { y, height: 80, layers, key: [] };
  const mark = { ...REFERENCE, strokeDash: [1, 2] };
  const expected = layer(mark, [{ y: Math.atan2(Math.sin(expectedPhase), Math.cos(expectedPhase)) }]);
  return { y, height: 80, layers: [...expected, ...layers], key: [{ label: "Expected phase", marks: [mark] }] };
}

function evidencePart({ x, style }: Track, { title, values, threshold, isStatistic }: Evidence, height: number): Part {
  const most = extentOf([values, [threshold?.level ?? 0]])[1];
  const y = isStatistic ? fromZero(title, [[most]]) : evidenceAxis(title, most);
  const beyond = { ...pen(2, INK), point: { ...pen(2, INK).point, filled: false } };
  const tops = values.map((value) => (value === Infinity ? y.domain[1] : Number.NaN));
  const layers = [
    ...layer(REFERENCE, threshold ? [{ y: threshold.level }] : []),
    ...seriesLayers({ x, y: values }, pen(0, INK), style),
    ...seriesLayers({ x, y: tops }, beyond, "points"),
  ];
  const key = threshold ? [{ label: threshold.label, marks: [REFERENCE] }] : [];
  if (values.includes(Infinity)) key.push({ label: "p = 0, off the scale", marks: [beyond.point] });
  return { y, height, layers, key };
}

export function spectrum(answer: Answer, effect: Effect | undefined): Drawing {
  const [evidence, phases] = [evidenceOf(answer), phasesOf(answer)];
  const track = trackOf(answer, (effect?.curves[0].values ?? evidence?.values ?? []).length);
  const parts = [
    effect && effectPart(answer, track, effect),
    phases.length > 0 && phasePart(answer, track, phases),
    evidence && evidencePart(track, evidence, effect ? 90 : 150),
  ].filter((part) => !!part);
  const shades = SHADES.flatMap(({ name, label, colour, opacity }) => {
    const flags = column(answer, name);
    if (!flags || flagged(flags) === 0) return [];
    const layers = layer({ type: "rect", color: colour, opacity }, flaggedSpans(track, flags));
    return [{ label, marks: [swatch(colour, opacity)], layers }];
  });
  const event = eventSeconds(answer);
  if (event !== undefined) shades.push({ label: "Event", marks: [EVENT], layers: layer(EVENT, [{ x: event }]) });
  const backdrop = shades.flatMap(({ layers }) => layers);
  return {
    panels: parts.map(({ y, height, layers }, i) =>
      panel({ x: track.axis, y, height, isUpper: i < parts.length - 1 }, [...backdrop, ...layers]),
    ),
    key: [...parts.flatMap(({ key }) => key), ...shades],
    notes: [
      phases.some(({ values }) => values.some(Number.isNaN)) && "Phase is drawn only where it is consistent.",
      track.x.length > 2 * STRETCHES &&
        `Of ${track.x.length} points, each half pixel shows the extremes, and any shading.`,
    ].filter((note) => note !== false),
  };
}
