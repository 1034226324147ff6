// Nasseroleslami et al. (2019), §5.1 and §5.2.3: why the tests that are not affine invariant are set aside.
import { run } from "../../core/index.ts";
import type { Column } from "../../core/pipeline/schema/answer.ts";
import type { Random } from "../generators/random.ts";
import { average, curves, filled, type Plot, type Suite, steps } from "./suite.ts";

type Point = [re: number, im: number];
const EPOCHS = 30;
const ALPHA = 0.05;

/** Each epoch's cross-spectrum, for Gaussian signals with this coherency and a phase of 0. */
const crossSpectra = (coherency: number, { normal }: Random): Point[] =>
  Array.from({ length: EPOCHS }, () => {
    const [a, b] = [normal(), normal()];
    const [c, d] = [a, b].map((own) => coherency * own + Math.sqrt(1 - coherency ** 2) * normal());
    return [a * c + b * d, b * c - a * d];
  });

/** The points' own x against a y of 1. Every data set is one bin. */
function signals(dataSets: readonly Point[][]): object {
  const table = (value: (point: Point) => number): number[][] =>
    steps(0, 1, EPOCHS).map((epoch) => dataSets.map((points) => value(points[epoch])));
  return { x: { re: table(([re]) => re), im: table(([, im]) => im) }, y: { re: table(() => 1), im: table(() => 0) } };
}

/** `groups` is [group][data set][epoch]. */
function pValues(method: string, groups: readonly Point[][][], change: (point: Point) => Point, seed = 1): number[] {
  const changed = groups.map((dataSets) => signals(dataSets.map((points) => points.map(change))));
  // Normalising by the power of these stand-in signals would undo a part of the change.
  const request = changed.length > 1 ? { groups: changed, normalise: "none" } : changed[0];
  return filled(run(method, { ...request, seed }).p as Column<number>);
}

const turned =
  (degrees: number) =>
  ([re, im]: Point): Point => {
    const [cos, sin] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
    return [re * cos - im * sin, re * sin + im * cos];
  };
const stretched =
  (factor: number) =>
  ([re, im]: Point): Point => [re, factor * im];

const TESTS: Record<string, [method: string, groups: 1 | 2]> = {
  "Spatial signed rank": ["coherence/spatial-signed-rank", 1],
  "Marginal signed rank": ["coherence/marginal-signed-rank", 1],
  "Spatial rank": ["coherence-difference/spatial-rank", 2],
  "Marginal rank": ["coherence-difference/marginal-rank", 2],
  "Jurečková-Kalina": ["coherence-difference/jureckova-kalina", 2],
};

export const INVARIANCE: Suite = {
  name: "nasseroleslami-invariance",
  title: "Nasseroleslami et al., §5: the same data, turned or stretched",
  subtitle: "30 epochs a group. One sample has a coherency of 0.35; two samples have 0.2 and 0.7.",
  replicates: 2000,
  run(replicates, streams) {
    const drawn = (coherency: number): Point[][] =>
      steps(0, 1, replicates).map((replicate) => crossSpectra(coherency, streams(coherency, replicate)));
    const data = { 1: [drawn(0.35)], 2: [drawn(0.2), drawn(0.7)] };
    const verdicts = (change: (point: Point) => Point, seed?: number): boolean[][] =>
      Object.values(TESTS).map(([method, groups]) =>
        pValues(method, data[groups], change, seed).map((p) => p <= ALPHA),
      );
    const original = verdicts(turned(0));
    const changedFrom = (own: boolean[][]): number[] =>
      own.map((each, test) => 100 * average(each.map((verdict, i) => verdict !== original[test][i])));
    const plot = (title: string, x: number[], change: (value: number) => (point: Point) => Point): Plot => ({
      x: { title },
      y: { title: "Verdicts that change (%)" },
      series: curves(Object.keys(TESTS), x, (value) => changedFrom(verdicts(change(value)))),
    });
    return {
      plots: [
        plot("Phase added to every cross-spectrum (degrees)", steps(0, 15, 7), turned),
        plot("Stretch of the imaginary axis", [1, 1.5, 2, 3, 4], stretched),
      ],
      facts: {
        ...Object.fromEntries(Object.keys(TESTS).map((name, test) => [`${name} finds`, average(original[test])])),
        changedByAnotherSeed: (changedFrom(verdicts(turned(0), 2)).at(-1) ?? Number.NaN) / 100,
      },
    };
  },
};
