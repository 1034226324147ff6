import { expect, test } from "vitest";
import { UNLIMITED } from "../../core/budget.ts";
import { findMethod, run } from "../../core/index.ts";
import { NO_RECORDINGS } from "../../core/pipeline/dataset/recordings.ts";
import { siteNeighbours } from "../../core/pipeline/montage.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { acrossSites, clustersOf, gridNeighbourhood } from "../../core/stats/clusters.ts";
import { enhancer } from "../../core/stats/tfce.ts";
import { noise } from "../methods/signals.ts";

const channels = ["C3", "Cz", "C4", "Oz"];
/** Noise, with a 10 Hz rhythm in the chosen channels. */
const scalp = (seed, rhythmic = []) =>
  Array.from({ length: 14 }, (_, e) =>
    noise(`${seed} ${e}`, 4, 32).map((row, c) =>
      row.map((value, t) => value + (rhythmic.includes(c) ? 2 * Math.cos((2 * Math.PI * 10 * t) / 32 + e) : 0)),
    ),
  );
const base = { sampleRate: 32, channels, resamples: 199, groups: [{ x: scalp(1, [0, 1, 3]) }, { x: scalp(2) }] };

test("enhancement is the integral of its definition, each sign apart", () => {
  const neighbourhood = acrossSites(gridNeighbourhood([false, true, true, true], 3), [[1], [0, 2], [1]]);
  // Rounded, so that heights tie.
  const heights = Float64Array.from(noise("heights", 1, 36)[0], (value) => Math.round(4 * value) / 2);
  const want = new Float64Array(36);
  for (let low = 0; low < 10; low += 0.5) {
    const above = heights.map((height) => (Math.abs(height) > low ? Math.sign(height) : 0));
    for (const { cells } of clustersOf(above, neighbourhood))
      for (const cell of cells)
        want[cell] += (above[cell] * Math.sqrt(cells.length) * ((low + 0.5) ** 3 - low ** 3)) / 3;
  }
  for (const [cell, value] of enhancer(neighbourhood)(heights).entries()) expect(value).toBeCloseTo(want[cell], 10);
});

test.each(["max", "cluster", "tfce"])("with %s, regions join neighbouring channels and no others", (correction) => {
  const regionsWith = (layout) =>
    run("power-difference/t", { ...base, correction, layout })
      .regions.map((region) => region.channels.join())
      .sort();
  expect(regionsWith(undefined)).toEqual(["C3,Cz", "Oz"]);
  expect(regionsWith({ neighbours: [["C3", "Oz"]] })).toEqual(["C3,Oz", "Cz"]);
});

test("two pairs are neighbours if they share a channel and their others are neighbours", () => {
  const pairs = [
    [0, 1],
    [0, 2],
    [0, 3],
    [1, 2],
    [1, 3],
    [2, 3],
  ];
  expect(siteNeighbours({ channels, pairs, neighbours: [[0, 1]] })).toEqual([[], [3], [4], [1], [2], []]);
});

const CASES = [
  ["power-difference/mann-whitney", base],
  ["coherence/permutation", { ...base, groups: undefined, x: scalp(1, [0, 1]), pairs: "all" }],
  ["power/rank", { ...base, groups: undefined, x: scalp(1, [2]), background: "fit" }],
  [
    "power-difference/baseline",
    { ...base, groups: undefined, x: scalp(3), transform: { windowSeconds: 0.5 }, baseline: { toSeconds: 0.25 } },
  ],
].flatMap(([id, request]) =>
  ["bh", "max", "cluster", "tfce"].map((correction) => [id, correction, { ...request, correction }]),
);

const SMOOTH = ["effective", "random-field", "empirical-bayes"].map((correction) => {
  const [id, , request] = CASES[0];
  const map = { transform: { type: "morlet", cycles: 5, stepSeconds: 1 / 32 }, frequencies: [6, 6.5, 7] };
  return [id, correction, { ...request, ...map, correction }];
});

test.each([...CASES, ...SMOOTH])("%s with %s gives one answer however its work is divided", (id, _, request) => {
  const { stages, request: schema } = findMethod(id);
  const parsed = parseRequest(schema, request);
  const division = () => {
    const warnings = [];
    const dataset = stages.dataset(parsed, { budget: UNLIMITED, find: NO_RECORDINGS }, warnings);
    return stages.divide(dataset, parsed, UNLIMITED, warnings);
  };
  const { sites, draws } = division();
  const parts = [
    { from: 0, to: 1 },
    { from: 1, to: sites },
  ].map((range) => structuredClone(division().part(range)));
  const thresholds = Float64Array.from(parts.flatMap(({ numbers }) => [...numbers.threshold]));
  const ranges =
    draws > 0
      ? [
          { from: 0, to: 71 },
          { from: 71, to: draws },
        ]
      : [];
  const largest = Float64Array.from(ranges.flatMap((range) => [...division().largest(range, thresholds)]));
  const whole = run(id, request);
  expect(division().answer(parts, largest)).toEqual(whole);
  // With no memory to spare, nothing is kept and the draws go in the smallest blocks.
  expect(run(id, request, { budget: { spend() {}, spareBytes: () => 0 } })).toEqual(whole);
});
