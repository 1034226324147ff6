/** Which cells touch which. */
export interface Neighbourhood {
  cells: number;
  /** Calls `visit` with each neighbour of the cell. */
  around(cell: number, visit: (neighbour: number) => void): void;
}

/** Cells laid out as [row][column]; `adjacent[row]` says whether a row touches the one before it. The column `afterGap` does not. */
export function gridNeighbourhood(adjacent: readonly boolean[], columns: number, afterGap = 0): Neighbourhood {
  return {
    cells: adjacent.length * columns,
    around(cell, visit) {
      const row = Math.floor(cell / columns);
      const column = cell - row * columns;
      if (column > 0 && column !== afterGap) visit(cell - 1);
      if (column + 1 < columns && column + 1 !== afterGap) visit(cell + 1);
      if (row > 0 && adjacent[row]) visit(cell - columns);
      if (row + 1 < adjacent.length && adjacent[row + 1]) visit(cell + columns);
    },
  };
}

export function pairNeighbourhood(cells: number, pairs: readonly (readonly [number, number])[]): Neighbourhood {
  const neighbours = Array.from({ length: cells }, (): number[] => []);
  for (const [a, b] of pairs) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return {
    cells,
    around(cell, visit) {
      for (const neighbour of neighbours[cell]) visit(neighbour);
    },
  };
}

/** A copy of `within` for each site. A cell also touches the same cell of each neighbouring site. */
export function acrossSites(within: Neighbourhood, sites: readonly (readonly number[])[]): Neighbourhood {
  const each = within.cells;
  const steps = Array.from({ length: each }, (_, cell) => {
    const own: number[] = [];
    within.around(cell, (neighbour) => own.push(neighbour - cell));
    return own;
  });
  return {
    cells: each * sites.length,
    around(cell, visit) {
      const site = Math.floor(cell / each);
      const own = cell - site * each;
      const [near, others] = [steps[own], sites[site]];
      for (let i = 0; i < near.length; i++) visit(cell + near[i]);
      for (let i = 0; i < others.length; i++) visit(others[i] * each + own);
    },
  };
}

/** Receives a cluster's summed weight, and its cells in the first `size` places of an array that is then reused. */
export type ClusterVisitor = (mass: number, cells: Int32Array, size: number) => void;

/**
 * Finds the connected sets of cells whose weights have the same sign, starting from each of the `seeds`. It sets the
 * weights it has used to 0, so one array serves draw after draw.
 */
export function clusterFinder(
  neighbourhood: Neighbourhood,
  weights: Float64Array,
): (seeds: Iterable<number>, found: ClusterVisitor) => void {
  const members = new Int32Array(neighbourhood.cells);
  const cluster = { size: 0, sign: 0, mass: 0 };
  const join = (cell: number): void => {
    if (!(weights[cell] * cluster.sign > 0)) return;
    cluster.mass += weights[cell];
    weights[cell] = 0;
    members[cluster.size++] = cell;
  };
  return (seeds, found) => {
    for (const seed of seeds) {
      if (weights[seed] === 0) continue;
      cluster.size = 0;
      cluster.mass = 0;
      cluster.sign = Math.sign(weights[seed]);
      join(seed);
      for (let next = 0; next < cluster.size; next++) neighbourhood.around(members[next], join);
      found(cluster.mass, members, cluster.size);
    }
  };
}

export interface Cluster {
  cells: number[];
  mass: number;
}

/** Every cluster of the cells with a weight other than 0, in the order of their first cells. */
export function clustersOf(weights: Float64Array, neighbourhood: Neighbourhood): Cluster[] {
  const clusters: Cluster[] = [];
  clusterFinder(neighbourhood, weights.slice())(weights.keys(), (mass, cells, size) => {
    clusters.push({ mass, cells: Array.from(cells.slice(0, size).sort()) });
  });
  return clusters;
}
