/** For each of some places, how far off its neighbours are: `steps` from `starts[place]` up to `starts[place + 1]`. */
interface Steps {
  starts: Int32Array;
  steps: Int32Array;
  /** The most neighbours that a place has. */
  most: number;
}

/** Which cells touch which. Every site has `each` cells, with the same neighbours among them. */
export interface Neighbourhood {
  cells: number;
  each: number;
  within: Steps;
  across: Steps;
}

function stepsOf(places: number, around: (place: number) => readonly number[], stride = 1): Steps {
  const [starts, steps] = [new Int32Array(places + 1), [] as number[]];
  let most = 0;
  for (let place = 0; place < places; place++) {
    for (const neighbour of around(place)) steps.push((neighbour - place) * stride);
    starts[place + 1] = steps.length;
    most = Math.max(most, steps.length - starts[place]);
  }
  return { starts, steps: new Int32Array(steps), most };
}

const ALONE = stepsOf(1, () => []);

function oneSite(cells: number, around: (cell: number) => readonly number[]): Neighbourhood {
  return { cells, each: cells, within: stepsOf(cells, around), across: ALONE };
}

/** Cells laid out as [row][column]; `adjacent[row]` says whether a row touches the one before it. The column `afterGap` does not. */
export function gridNeighbourhood(adjacent: readonly boolean[], columns: number, afterGap = 0): Neighbourhood {
  return oneSite(adjacent.length * columns, (cell) => {
    const row = Math.floor(cell / columns);
    const column = cell - row * columns;
    const own = [];
    if (column > 0 && column !== afterGap) own.push(cell - 1);
    if (column + 1 < columns && column + 1 !== afterGap) own.push(cell + 1);
    if (row > 0 && adjacent[row]) own.push(cell - columns);
    if (row + 1 < adjacent.length && adjacent[row + 1]) own.push(cell + columns);
    return own;
  });
}

export function pairNeighbourhood(cells: number, pairs: readonly (readonly [number, number])[]): Neighbourhood {
  const neighbours = Array.from({ length: cells }, (): number[] => []);
  for (const [a, b] of pairs) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  return oneSite(cells, (cell) => neighbours[cell]);
}

/** A copy of one site's neighbourhood for each site. A cell also touches the same cell of each neighbouring site. */
export function acrossSites({ each, within }: Neighbourhood, sites: readonly (readonly number[])[]): Neighbourhood {
  return { cells: each * sites.length, each, within, across: stepsOf(sites.length, (site) => sites[site], each) };
}

/** Room for `alikeAround` to write in. */
export const roomForNeighbours = ({ within, across }: Neighbourhood): Int32Array =>
  new Int32Array(within.most + across.most);

/**
 * Lists the cell's neighbours that have this mark, and says how many there are. It has no branch that depends on the
 * marks, which a processor would often guess wrongly.
 */
export function alikeAround(
  { each, within, across }: Neighbourhood,
  cell: number,
  marks: Int8Array,
  mark: number,
  alike: Int32Array,
): number {
  const site = (cell / each) | 0;
  const own = cell - site * each;
  let count = 0;
  for (let i = within.starts[own], end = within.starts[own + 1]; i < end; i++) {
    const neighbour = cell + within.steps[i];
    alike[count] = neighbour;
    count += +(marks[neighbour] === mark);
  }
  for (let i = across.starts[site], end = across.starts[site + 1]; i < end; i++) {
    const neighbour = cell + across.steps[i];
    alike[count] = neighbour;
    count += +(marks[neighbour] === mark);
  }
  return count;
}

/** Receives a cluster's summed weight, and its cells in the first `size` places of an array that is then reused. */
export type ClusterVisitor = (mass: number, cells: Int32Array, size: number) => void;

/** Finds the connected sets, among the cells listed, whose weights have the same sign. One finder serves draw after draw. */
export function clusterFinder(
  neighbourhood: Neighbourhood,
  weights: Float64Array,
): (cells: Int32Array, found: ClusterVisitor) => void {
  const [members, alike] = [new Int32Array(neighbourhood.cells), roomForNeighbours(neighbourhood)];
  /** Of the cells that are in no cluster yet. */
  const signs = new Int8Array(neighbourhood.cells);
  return (cells, found) => {
    for (let i = 0; i < cells.length; i++) signs[cells[i]] = +(weights[cells[i]] > 0) - +(weights[cells[i]] < 0);
    for (let i = 0; i < cells.length; i++) {
      const sign = signs[cells[i]];
      if (sign === 0) continue;
      signs[cells[i]] = 0;
      members[0] = cells[i];
      let size = 1;
      let mass = 0;
      for (let next = 0; next < size; next++) {
        mass += weights[members[next]];
        const count = alikeAround(neighbourhood, members[next], signs, sign, alike);
        for (let j = 0; j < count; j++) {
          // A neighbour may be listed twice.
          if (signs[alike[j]] !== 0) members[size++] = alike[j];
          signs[alike[j]] = 0;
        }
      }
      found(mass, members, size);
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
  const marked = [];
  for (let cell = 0; cell < weights.length; cell++) if (weights[cell]) marked.push(cell);
  if (marked.length === 0) return clusters;
  clusterFinder(neighbourhood, weights)(new Int32Array(marked), (mass, cells, size) => {
    clusters.push({ mass, cells: Array.from(cells.slice(0, size).sort()) });
  });
  return clusters;
}
