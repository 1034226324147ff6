// The shapes that a background's log power is a sum of, each with a weight that is not negative. Filters multiply power,
// so a power law, knees, floors and roll-offs in any combination are such a sum. None of them rises, except a high-pass.
import type { Term } from "../../numerics/non-negative-fit.ts";
import { countBelow } from "../../numerics/ranks.ts";
import { median } from "../../numerics/selection.ts";
import { sharedCache } from "../../numerics/sized-cache.ts";
import { dot, mean } from "../../numerics/vectors.ts";
import { robustLine } from "../robust-line.ts";

/** A shape less its mean, of unit length. `values` + `offset` is the shape itself, over `length`. */
export interface Shape extends Term {
  offset: number;
  length: number;
}

export function shapeOf(raw: Float64Array): Shape {
  const centre = mean(raw);
  for (let i = 0; i < raw.length; i++) raw[i] -= centre;
  const length = Math.sqrt(dot(raw, raw)) || 1;
  for (let i = 0; i < raw.length; i++) raw[i] /= length;
  return { values: raw, offset: centre / length, length };
}

const softPlus = (value: number): number => (value > 30 ? value : Math.log1p(Math.exp(value)));
const smoothStep = (t: number): number => (t <= 0 ? 0 : t >= 1 ? 1 : t * t * (3 - 2 * t));
const step = (value: number): number => 1 / (1 + Math.exp(-value));

/** Each is a function of sharpness × ln(f / corner). A Butterworth filter of order k is a knee of sharpness 2k. */
const BENDS = {
  knee: { sharpness: [1, 2, 4, 8, 32], at: (t: number) => -softPlus(t) },
  floor: { sharpness: [1, 2, 4], at: (t: number) => softPlus(-t) },
  // A knee that a floor brings back to level, sooner or later, with a round corner or a sharp one.
  roundStep: { sharpness: [2, 4, 6], at: (t: number) => -step(t - 1.5) },
  longStep: { sharpness: [2, 3, 4.5], at: (t: number) => softPlus(t - 4) - softPlus(t) },
  longerStep: { sharpness: [3, 4.5], at: (t: number) => softPlus(t - 7) - softPlus(t) },
  sharpStep: { sharpness: [16], at: (t: number) => Math.exp(-Math.max(0, t) / 10) },
  cliff: { sharpness: [6, 16, 48, 150], at: (t: number) => -step(t) },
  // It ends at its corner: any tail beyond would let falling bends cancel it and make any shape.
  rise: { sharpness: [2, 8], at: (t: number) => -smoothStep(-t / 4) },
};

interface Bend extends Shape {
  kind: keyof typeof BENDS;
  /** In ln Hz. */
  corner: number;
  sharpness: number;
}

/** Corners this far apart, over the sharpness, make up any between them to within a hundredth of a bend. */
const SPACING = 1.3;

/** No closer together than the frequencies themselves. */
function corners(logHz: Float64Array, sharpness: number): number[] {
  const found = [logHz[0]];
  for (let i = 1; i < logHz.length; i++) {
    const [last, gap] = [found[found.length - 1], SPACING / sharpness];
    if (logHz[i] - last > 1.5 * gap) found.push((logHz[i - 1] + logHz[i]) / 2);
    if (logHz[i] - last >= 0.75 * gap || i === logHz.length - 1) found.push(logHz[i]);
  }
  return found;
}

function allBends(logHz: Float64Array): Bend[] {
  const bends: Bend[] = [{ ...shapeOf(logHz.map((value) => -value)), kind: "knee", corner: logHz[0], sharpness: 0 }];
  for (const kind of Object.keys(BENDS) as Bend["kind"][])
    for (const sharpness of BENDS[kind].sharpness)
      for (const corner of corners(logHz, sharpness))
        bends.push({
          ...shapeOf(logHz.map((value) => BENDS[kind].at(sharpness * (value - corner)))),
          kind,
          corner,
          sharpness,
        });
  return bends;
}

const known = sharedCache<Bend[]>(2 ** 21, (bends) => bends.length * (300 + bends[0].values.byteLength));

/** How many bends there are among these frequencies. */
export function bendCount(logHz: Float64Array): number {
  const each = Object.values(BENDS).flatMap(({ sharpness }) => sharpness.map((value) => corners(logHz, value).length));
  return each.reduce((a, b) => a + b);
}

/** Amplifiers' high-pass filters put the spectrum's summit below this. */
const USUAL_SUMMIT_HZ = 4;
/** In ln Hz. The top of a rise is flat, so noise can put its summit this much too low. */
const PAST_SUMMIT = 0.4;

/**
 * In ln Hz, the top of a rise from the lowest frequency that is a filter's and not a peak's: it ends early, or it is
 * still rising far below its summit, where a peak's flank would have levelled out.
 */
function highPassSummit(logHz: Float64Array, levels: Float64Array, error: number): number {
  const rowAt = (value: number): number => countBelow(logHz, value + 1e-9) - 1;
  const highest = levels.indexOf(levels.reduce((a, b) => Math.max(a, b)));
  // Leakage can lift the very lowest frequencies above a filter's stop band.
  let start = 0;
  for (let i = 1; i <= rowAt(logHz[highest] - Math.log(3)); i++) if (levels[i] < levels[start]) start = i;
  let top = start;
  while (median(levels.subarray(top + 1, Math.max(top + 1, rowAt(logHz[top] + Math.LN2)) + 1)) > levels[top]) top++;
  // A very strong tone has skirts that rise from the lowest frequency too, but it stands far above both its sides.
  const beside = (away: number): number => levels[Math.max(0, rowAt(logHz[highest] + away))];
  const isTone = logHz[highest] < logHz[top] + 1 && levels[highest] - Math.max(beside(-0.3), beside(0.4)) > 3;
  if (top === start || isTone) return Number.NEGATIVE_INFINITY;
  if (levels[Math.max(start, rowAt(logHz[top] - Math.LN2))] - levels[start] > 3.5 * error)
    return logHz[top] + PAST_SUMMIT;
  return logHz[top] <= Math.log(USUAL_SUMMIT_HZ) ? logHz[top] : Number.NEGATIVE_INFINITY;
}

/** Power that falls faster than 1/f to this power is being filtered. */
const STEEP = 3.5;
/** Low-pass filters cut above this, so from here a gentle cliff needs no other sign. */
const USUAL_CUT_HZ = 20;

/** In ln Hz, where the least power so far starts to fall faster than 1/f^`steepness`. A peak's far side only returns to that level. */
function cliffEdge(logHz: Float64Array, levels: Float64Array, error: number, steepness: number): number {
  let [least, edge, highest] = [Number.POSITIVE_INFINITY, 0, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < levels.length; i++) {
    least = Math.min(least, levels[i]);
    const tilted = least + steepness * logHz[i];
    if (tilted > highest) [highest, edge] = [tilted, i];
    if (tilted < highest - 0.3 - 3 * error) return logHz[edge];
  }
  return Number.POSITIVE_INFINITY;
}

/** In ln Hz, over its sharpness: a round step has made a fiftieth of its fall this far before its corner. */
const LEAD = 2.5;

/** In ln Hz, the last frequency before log power first falls by this much. A step starts before it has fallen far. */
function beforeFall(logHz: Float64Array, levels: Float64Array, fall: number): number {
  const end = levels.findIndex((level) => level < levels[0] - fall);
  return end < 0 ? Number.POSITIVE_INFINITY : logHz[end - 1];
}

/** Power that falls more slowly than 1/f to this power is near its floor. */
const LEVEL = 1.2;

/** With a smaller error than this in its levels, a peak stands out from any step, and a step left out would pass for one. */
const PRECISE = 0.095;

/** Whether a floor shows in the top octave. */
function levelsOut(logHz: Float64Array, levels: Float64Array): boolean {
  const from = Math.min(countBelow(logHz, logHz[logHz.length - 1] - Math.LN2), logHz.length - 3);
  return robustLine(logHz.subarray(from), levels.subarray(from)).slope > -LEVEL;
}

/**
 * The bends that this spectrum may have. Steps, cliffs and rises could take in any broad peak, so they are offered only
 * where a knee, a floor or a filter shows. `error` is the standard error of a level.
 */
export function bendsFor(logHz: Float64Array, levels: Float64Array, error: number): Shape[] {
  const summit = highPassSummit(logHz, levels, error);
  const top = countBelow(logHz, summit - PAST_SUMMIT);
  const [gentlest] = BENDS.cliff.sharpness;
  const edges = new Map(
    BENDS.cliff.sharpness.map((sharpness) => {
      const edge =
        cliffEdge(logHz.subarray(top), levels.subarray(top), error, Math.max(STEEP, sharpness / 4)) - 1.5 / sharpness;
      return [sharpness, sharpness === gentlest ? Math.min(edge, Math.log(USUAL_CUT_HZ)) : edge];
    }),
  );
  const [slight, early, late] = [0.2, 0.35, 1].map((fall) =>
    beforeFall(logHz.subarray(top), levels.subarray(top), fall + 2 * error),
  );
  const maySharplyStep = error < PRECISE || levelsOut(logHz, levels);
  return known(logHz.join(), () => allBends(logHz)).filter(({ kind, corner, sharpness }) => {
    if (kind === "rise") return corner <= summit;
    if (kind === "cliff") return corner >= (edges.get(sharpness) ?? 0);
    if (kind === "sharpStep") return maySharplyStep && corner <= slight;
    // A step leaves from the level. One that came after a fall and a shelf would be the far side of a peak.
    return kind === "knee" || kind === "floor" || corner <= Math.min(late, early + LEAD / sharpness);
  });
}
