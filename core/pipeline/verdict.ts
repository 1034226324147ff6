// From every cell's p, and the draws, to the corrected verdict.
import { SpecstatError } from "../errors.ts";
import { adjustP, countPresent } from "../stats/adjust.ts";
import { clustersOf, type Neighbourhood } from "../stats/clusters.ts";
import { criticalEvidence, pAgainst } from "../stats/resampling.ts";
import { enhancer } from "../stats/tfce.ts";
import { clumpAlong, type TwoGroups, twoGroups } from "../stats/two-groups.ts";
import { rounded } from "../transforms/grid.ts";
import type { CellMap } from "./cell-map.ts";
import type { CellTests, Testing } from "./cell-tests.ts";
import { checkEnoughTests } from "./mixture.ts";
import { siteCount } from "./montage.ts";
import { regionOf, regionsOf, wideRuns } from "./regions.ts";
import type { Region } from "./schema/answer.ts";
import type { InferenceRequest } from "./schema/request.ts";
import { bySmoothness, correlationsFrom, isSmoothCorrection } from "./smooth-corrections.ts";

export interface Verdict {
  pAdjusted: Float64Array;
  /** 1 or 0. */
  significant: Float64Array;
  regions: Region[];
  clusters?: Region[];
  /** With `max`: the score that a cell must pass. */
  threshold?: number;
  /** With `tfce`. */
  enhanced?: Float64Array;
  /** With `effective` and `random-field`. */
  effectiveTests?: number;
  /** With `empirical-bayes`. */
  mixture?: TwoGroups;
}

export function checkCorrection(map: CellMap, { correction }: InferenceRequest): void {
  const { axes } = map;
  if (isSmoothCorrection(correction)) correlationsFrom(map, correction);
  if (correction === "empirical-bayes") checkEnoughTests(axes.cells, "theoretical", "correction");
  if (correction !== "bandwidth" || !(axes.ready || axes.bands)) return;
  const detail = 'The bandwidth rule needs a spectrum of single frequencies. Ask for a range, or use "bh".';
  throw new SpecstatError("invalid-request", "correction", detail);
}

function byBandwidth({ map, request }: Testing, { p, sign }: CellTests): Float64Array {
  const wide = (marks: Float64Array): Float64Array =>
    wideRuns(marks, map.axes, (row) => map.transform?.bandwidthHz(row) ?? 0);
  const significant = wide(p.map((value, cell) => (value <= request.alpha ? sign[cell] : 0)));
  if (!significant.includes(1) && !wide(p.map((value) => +!Number.isNaN(value))).includes(1)) {
    const message =
      "No run of neighbouring frequencies here is wider than the bandwidth, so the bandwidth rule finds nothing, however strong the effect. Ask for a wider range, or use another correction.";
    map.warnings.push({ code: "narrow-range", message });
  }
  return significant;
}

/** `largest` is the most extreme value in each draw, for a correction that resamples. */
export function verdictOf(
  testing: Testing,
  tests: CellTests,
  neighbourhood: Neighbourhood,
  largest: Float64Array,
): Verdict {
  const { alpha, correction } = testing.request;
  const { axes } = testing.map;
  const { p, height } = tests;
  const unadjusted = (): Float64Array => new Float64Array(p.length).fill(Number.NaN);
  const byCell = (
    pAdjusted: Float64Array,
    significant: Float64Array = pAdjusted.map((value) => +(value <= alpha)),
  ): Verdict => ({
    pAdjusted,
    significant,
    regions: regionsOf(significant, neighbourhood, axes),
  });
  if (correction === "bandwidth") return byCell(unadjusted(), byBandwidth(testing, tests));
  if (isSmoothCorrection(correction)) {
    const { pAdjusted, effectiveTests } = bySmoothness(testing, p, correction);
    return { ...byCell(pAdjusted), effectiveTests };
  }
  if (correction === "empirical-bayes") {
    checkEnoughTests(countPresent(p), "theoretical", "correction");
    testing.map.budget.spend({ bytes: 100 * p.length }, 'Ask for fewer cells, or use the correction "bh".');
    // Channels may be all but copies of one another.
    const clump = siteCount(axes.montage) * clumpAlong(p, 1, axes.columns) * clumpAlong(p, axes.columns, axes.rows);
    const mixture = twoGroups(p, alpha, { clump });
    return { ...byCell(mixture.pAdjusted), mixture };
  }
  if (correction !== "max" && correction !== "cluster" && correction !== "tfce")
    return byCell(adjustP(p, correction, alpha));

  const pOf = pAgainst(largest);
  if (correction === "max") {
    const pAdjusted = height.map((own, cell) => Math.max(pOf(own), p[cell]));
    return { ...byCell(pAdjusted), threshold: criticalEvidence(largest, alpha) };
  }
  if (correction === "tfce") {
    const enhanced = enhancer(neighbourhood)(height);
    return { ...byCell(enhanced.map((own, cell) => (Number.isNaN(p[cell]) ? p[cell] : pOf(Math.abs(own))))), enhanced };
  }
  // Positive and negative scores form separate clusters and share one null distribution.
  const found = clustersOf(
    height.map((own) => own || 0),
    neighbourhood,
  ).sort((a, b) => Math.abs(b.mass) - Math.abs(a.mass));
  const significant = new Float64Array(p.length);
  const clusters = found.map(({ cells, mass }) => {
    const own = pOf(Math.abs(mass));
    if (own <= alpha) for (const cell of cells) significant[cell] = 1;
    return { ...regionOf(cells, axes), mass, p: own };
  });
  return { pAdjusted: unadjusted(), significant, clusters, regions: clusters.filter((cluster) => cluster.p <= alpha) };
}

/** Warns when the lack of observations or of draws, rather than the data, may have settled the verdict. */
export function warnOfLimits({ map, plan, request }: Testing, { p }: CellTests, verdict: Verdict): void {
  const { significant, effectiveTests = 1 } = verdict;
  const { smallestP, ownDraws, cellDraws = ownDraws, familyDraws } = plan;
  const { alpha, correction } = request;
  const tested = countPresent(p);
  const needed = correction === "bonferroni" || correction === "holm" ? alpha / tested : alpha / effectiveTests;
  const heldBack = (floor: number): boolean =>
    floor > needed ||
    (!familyDraws &&
      correction !== "bandwidth" &&
      p.some((value, cell) => value <= floor * (1 + 1e-9) && !significant[cell]));
  const draws = cellDraws ?? familyDraws;
  if (smallestP > 0 && heldBack(smallestP)) {
    const { observations = "epochs" } = map;
    const message = `With so few ${observations} no valid p can be below ${rounded(smallestP, 2)}, which is too large to be significant here, however strong the effect. Use more ${observations}, or test fewer frequencies.`;
    map.warnings.push(map.observations ? { code: "few-subjects", message } : { code: "few-epochs", message });
  } else if (draws && !draws.enumerated && (cellDraws ? heldBack(1 / draws.count) : 1 / draws.count > alpha)) {
    const message = `With ${draws.count - 1} draws no p can be below ${rounded(1 / draws.count, 2)}, which is too large to be significant here. Raise resamples, or use the max or cluster correction.`;
    map.warnings.push({ code: "few-resamples", message });
  }
}
