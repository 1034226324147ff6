// A smooth surface through values at scattered points: the thin-plate spline (Duchon 1977).
import { LuDecomposition, Matrix } from "ml-matrix";
import { extentOf } from "./axes.ts";
import type { Point } from "./head.ts";

export interface Sample {
  at: Point;
  value: number;
}

/** Points nearer than this, on a head of radius 1, are one: an MEG system has three sensors in each place. */
const SAME_PLACE = 0.02;
/** Keeps the equations solvable when the points lie on a line. */
const RIDGE = 1e-9;

function bending([x0, y0]: Point, x: number, y: number): number {
  const square = (x - x0) ** 2 + (y - y0) ** 2;
  return square > 0 ? square * Math.log(square) : 0;
}

function merged(samples: readonly Sample[]): Sample[] {
  const places: (Sample & { count: number })[] = [];
  for (const { at, value } of samples) {
    const same = places.find((place) => Math.hypot(place.at[0] - at[0], place.at[1] - at[1]) < SAME_PLACE);
    if (same) same.value += (value - same.value) / ++same.count;
    else places.push({ at, value, count: 1 });
  }
  return places;
}

/** It is cut off at the least and the greatest value, so that it shows no extreme that was not measured. */
export function surfaceThrough(samples: readonly Sample[]): (x: number, y: number) => number {
  const points = merged(samples);
  const plane = [0, 1, 2].map((term) => points.map(({ at }) => [1, ...at][term]));
  const equations = [
    ...points.map(({ at }) => [...points.map((other) => bending(other.at, ...at)), 1, ...at]),
    ...plane.map((row, term) => [...row, ...plane.map((_, other) => (term === other ? -RIDGE : 0))]),
  ];
  const values = points.map(({ value }) => value);
  const weights = new LuDecomposition(equations).solve(Matrix.columnVector([...values, 0, 0, 0])).to1DArray();
  const [[low, high], [level, tiltX, tiltY]] = [extentOf([values]), weights.slice(-3)];
  return (x, y) => {
    let total = level + tiltX * x + tiltY * y;
    for (let i = 0; i < points.length; i++) total += weights[i] * bending(points[i].at, x, y);
    return Math.max(low, Math.min(high, total));
  };
}
