import type { Position } from "./electrodes.ts";

/** A sensor lies between two others if it sees them at more than this angle. At 105° a square keeps both diagonals. */
const BETWEEN = Math.cos((105 * Math.PI) / 180);
/** Two sensors are no neighbours if each has another this many times nearer. */
const REACH = 2 * (1 + 1e-9);

export const distance = (a: Position, b: Position): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/**
 * The pairs of sensors that are close and have none between them. Unlike a triangulation, the rule has no ties to
 * break, so a symmetric cap gets symmetric neighbours; and it needs no projection, so it serves grids and shafts too.
 */
export function neighbouringSensors(positions: readonly (Position | undefined)[]): [number, number][] {
  const apart = positions.map((a) => Float64Array.from(positions, (b) => (a && b ? distance(a, b) : Number.NaN)));
  // Sensors may share a place, as an MEG system's magnetometers and gradiometers do.
  const nearest = apart.map((row) =>
    row.reduce((least, length) => (length > 0 && length < least ? length : least), Number.POSITIVE_INFINITY),
  );
  const pairs: [number, number][] = [];
  for (let a = 0; a < positions.length; a++) {
    for (let b = a + 1; b < positions.length; b++) {
      const length = apart[a][b];
      if (!(length <= REACH * Math.max(nearest[a], nearest[b]))) continue;
      const isBetween = (toA: number, c: number): boolean =>
        toA > 0 && apart[b][c] > 0 && toA ** 2 + apart[b][c] ** 2 - length ** 2 < 2 * BETWEEN * toA * apart[b][c];
      if (!apart[a].some(isBetween)) pairs.push([a, b]);
    }
  }
  return pairs;
}
