// Where sensors fall on a head seen from above: nose up, the right ear to the right, and the outline at radius 1.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { extentOf } from "./axes.ts";

export type Point = [x: number, y: number];
type Position = readonly number[];

/** Sensors whose distances from the centre vary by more than this share are in the brain or on the body, not on a scalp. */
const ROUGHEST = 0.15;
/** The outermost sensors of a flat layout lie here, as the ring through Fpz and Oz does. */
const FLAT_REACH = 0.8;

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0) / values.length;

function roughness(positions: readonly Position[], centre: Position): number {
  const radii = positions.map((position) => Math.hypot(...position.map((value, i) => value - centre[i])));
  const radius = mean(radii);
  return Math.sqrt(mean(radii.map((own) => (own / radius - 1) ** 2)));
}

/** Of the least-squares sphere, on which |p|² = 2c·p + k. Points in one plane fix none. */
function fittedCentre(positions: readonly Position[]): Position | undefined {
  if (positions.length < 6) return undefined;
  const middle = [0, 1, 2].map((i) => mean(positions.map((position) => position[i])));
  const moved = positions.map((position) => position.map((value, i) => value - middle[i]));
  const decomposition = new SingularValueDecomposition(moved.map((position) => position.map((value) => 2 * value)));
  if (!(decomposition.condition < 30)) return undefined;
  const squares = Matrix.columnVector(moved.map((position) => Math.hypot(...position) ** 2));
  return decomposition
    .solve(squares)
    .to1DArray()
    .map((value, i) => value + middle[i]);
}

/** Positions that were projected already. */
function fromFlat(positions: readonly Position[]): Point[] | undefined {
  const ranges = [0, 1].map((i) => extentOf([positions.map((position) => position[i])]));
  const isAboutOrigin = ranges.every(([low, high]) => low <= 0 && high >= 0);
  const [x0, y0] = ranges.map(([low, high]) => (isAboutOrigin ? 0 : (low + high) / 2));
  const reach = Math.max(...positions.map(([x, y]) => Math.hypot(x - x0, y - y0))) / FLAT_REACH;
  return reach > 0 ? positions.map(([x, y]) => [(x - x0) / reach, (y - y0) / reach]) : undefined;
}

/** Azimuthal and equidistant about the top of the head, and shrunk if any sensor lies below the equator. */
function fromSphere(positions: readonly Position[]): Point[] | undefined {
  const origin = [0, 0, 0];
  const centre = roughness(positions, origin) < 0.01 ? origin : (fittedCentre(positions) ?? origin);
  if (!(roughness(positions, centre) <= ROUGHEST)) return undefined;
  const polar = positions.map((position) => {
    const [x, y, z] = position.map((value, i) => value - centre[i]);
    return { radius: Math.atan2(Math.hypot(x, y), z) / (Math.PI / 2), turn: Math.atan2(y, x) };
  });
  const reach = Math.max(1, ...polar.map(({ radius }) => radius));
  return polar.map(({ radius, turn }) => [(radius * Math.cos(turn)) / reach, (radius * Math.sin(turn)) / reach]);
}

/** A point for each sensor that has a position. Nothing, if they are not on a scalp. */
export function onHead(positions: readonly (Position | undefined)[]): (Point | undefined)[] | undefined {
  const placed = positions.flatMap((position) => (position ? [[position[0], position[1], position[2] ?? 0]] : []));
  if (placed.length < 2) return undefined;
  // 10-05 places on one ring, such as O1 and O2, share their height too.
  const isRing = placed[0][2] !== 0 && roughness(placed, [0, 0, 0]) < 1e-4;
  const isFlat = !isRing && placed.every(([, , z]) => z === placed[0][2]);
  const points = isFlat ? fromFlat(placed) : fromSphere(placed);
  let next = 0;
  return points && positions.map((position) => position && points[next++]);
}

/** Places in the list, contour by contour from the front of the head, and along each from the left. The unplaced come last. */
export function frontToBack(points: readonly (Point | undefined)[]): number[] {
  const contours = points.map((point) => {
    if (!point) return Number.MAX_SAFE_INTEGER;
    const towardsNose = Math.sin((Math.hypot(...point) * Math.PI) / 2) * Math.sin(Math.atan2(point[1], point[0]));
    return -Math.round((10 * Math.asin(towardsNose)) / Math.PI);
  });
  return [...points.keys()].sort((a, b) => contours[a] - contours[b] || (points[a]?.[0] ?? 0) - (points[b]?.[0] ?? 0));
}
