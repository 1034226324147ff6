import { expect, test } from "vitest";
import { run } from "../../core/index.ts";
import { clustersOf, gridNeighbourhood, pairNeighbourhood } from "../../core/stats/clusters.ts";
import { drawnClusters, drawnMaxima } from "../../core/stats/drawn-maps.ts";
import { criticalEvidence, evidenceOf, pAgainst } from "../../core/stats/resampling.ts";
import { createRandom } from "../../simulations/generators/random.ts";
import { noise } from "../methods/signals.ts";
import { suiteFile } from "../reference/cases.ts";

test("clusters join cells of one sign that touch by a side, and stop at a gap in frequency", () => {
  const weights = Float64Array.of(...[1, 2, -3], ...[0, 4, 0], ...[5, 6, 0]);
  expect(clustersOf(weights, gridNeighbourhood([false, true, false], 3))).toEqual([
    { cells: [0, 1, 4], mass: 7 },
    { cells: [2], mass: -3 },
    { cells: [6, 7], mass: 11 },
  ]);
  expect(clustersOf(Float64Array.of(1, 1, 1), pairNeighbourhood(3, [[2, 0]])).map(({ cells }) => cells)).toEqual([
    [0, 2],
    [1],
  ]);
});

const [CELLS, DRAWS] = [30, 200];
const scores = noise("scores", CELLS, DRAWS).map((row) => Float64Array.from(row));
const inDraw = (draw) => scores.map((row) => row[draw]);
const shareAtLeast = (values, observed) => values.filter((value) => value >= observed).length / DRAWS;

test("the max correction compares a cell with the largest of all cells in each draw", () => {
  const correction = drawnMaxima(DRAWS);
  for (const [cell, row] of scores.entries()) correction.add(cell, row, row, 0);
  const largest = Array.from({ length: DRAWS }, (_, draw) => Math.max(...inDraw(draw)));
  expect(inDraw(0).map(pAgainst(correction.largest()))).toEqual(
    inDraw(0).map((observed) => shareAtLeast(largest, observed)),
  );
  expect(largest.filter((value) => value > criticalEvidence(correction.largest(), 0.05))).toHaveLength(10);
});

test("the cluster correction compares a cluster with the largest of all clusters in each draw", () => {
  const masses = (row) => {
    const found = [];
    for (const [i, value] of row.entries()) {
      if (Math.abs(value) <= 0.8) continue;
      if (Math.abs(row[i - 1]) > 0.8 && row[i - 1] * value > 0) found[found.length - 1] += value;
      else found.push(value);
    }
    return found;
  };
  const correction = drawnClusters(gridNeighbourhood(Array(CELLS).fill(true), 1), DRAWS);
  for (const [cell, row] of scores.entries()) correction.add(cell, row, evidenceOf(row, "two-sided"), 0.8);
  const largest = Array.from({ length: DRAWS }, (_, draw) => Math.max(...masses(inDraw(draw)).map(Math.abs)));
  expect(masses(inDraw(0)).map(Math.abs).map(pAgainst(correction.largest()))).toEqual(
    masses(inDraw(0)).map((mass) => shareAtLeast(largest, Math.abs(mass))),
  );
});

test("cluster masses are MNE's", () => {
  const { x1, x2 } = suiteFile("rank").signals;
  const request = {
    sampleRate: 100,
    frequencies: { min: 6, max: 24 },
    groups: [{ x: x1 }, { x: x2 }],
    correction: "cluster",
    clusterAlpha: 0.2,
  };
  const { clusters } = run("power-difference/t", request);
  const { clusterMasses } = suiteFile("further");
  expect(clusters).toHaveLength(clusterMasses.length);
  for (const [i, mass] of clusterMasses.entries()) expect(clusters[i].mass).toBeCloseTo(mass, 9);
});

test("smooth noise over a ring of electrodes gives a cluster in about 5% of runs", () => {
  const [runs, electrodes] = [1000, 24];
  const adjacency = Array.from({ length: electrodes }, (_, i) => [i, (i + 1) % electrodes]);
  const { normal } = createRandom("smooth scalp");
  const smooth = () =>
    Array.from({ length: 15 }, () => Array.from({ length: electrodes }, normal)).map((row) =>
      row.map((value, i) => row.at(i - 2) + row.at(i - 1) + value),
    );
  let found = 0;
  for (let seed = 0; seed < runs; seed++) {
    const request = { x: { re: smooth(), im: smooth() }, adjacency, correction: "cluster", resamples: 99, seed };
    found += +(run("steady-state/t2circ", request).regions.length > 0);
  }
  expect(Math.abs(found / runs - 0.05)).toBeLessThan(3 * Math.sqrt((0.05 * 0.95) / runs));
});
