// From each cell's test to its p, and to what the corrections across cells need of it.
import { zeros } from "../numerics/pool.ts";
import { type DrawnMaps, passMark } from "../stats/drawn-maps.ts";
import { type Draws, drawsBetween } from "../stats/draws.ts";
import { criticalEvidence, evidenceOf, permutationP } from "../stats/resampling.ts";
import type { Alternative, TestResult } from "../stats/test-result.ts";
import type { CellMap } from "./cell-map.ts";
import { affordExact, type PPlan } from "./p-plan.ts";
import type { InferenceRequest } from "./schema/request.ts";

/** One value a cell. A cell with no test has NaN. */
export type CellTests = Record<
  | "p"
  | "logP"
  | "statistic"
  /** The direction of its effect, so that the bandwidth rule joins only cells that agree. */
  | "sign"
  /** With `max`, its evidence. With `cluster` and `tfce`, its score if the evidence passes `threshold`, or else 0. */
  | "height"
  | "threshold",
  Float64Array
>;

export interface Testing {
  map: CellMap;
  plan: PPlan;
  request: InferenceRequest;
  /** `greater` for a test with no direction. */
  tail: Alternative;
  isDirectional: boolean;
}

/** The maps of the first draws, which the walk that tests the cells fills as it goes. */
export interface FirstDraws {
  count: number;
  maps: DrawnMaps;
}

/** `add` records the test of the cell at this place, and answers whether it has a p. */
export function cellTester(
  { map, plan, request, tail, isDirectional }: Testing,
  cells: number,
  first: FirstDraws | undefined,
): { tests: CellTests; add(place: number, test: TestResult & { effectSize?: unknown }): boolean } {
  const { pMethod, cellDraws, familyDraws } = plan;
  const { correction, clusterAlpha, alternative } = request;
  const unknown = (length: number): Float64Array => zeros(length).fill(Number.NaN);
  const [p, logP, statistic, sign] = [0, 1, 2, 3].map(() => unknown(cells));
  const [height, threshold] = [0, 1].map(() => unknown(familyDraws ? cells : 0));
  const [scoreRoom, room] = [0, 1].map(() => zeros((cellDraws ?? familyDraws)?.count ?? 0));
  const fewest = familyDraws && drawsBetween(familyDraws, 0, first?.count ?? 1);
  const afford = (operations: number): void => affordExact(map, operations);

  const drawsFor = (test: TestResult): Draws | undefined =>
    cellDraws ?? (correction === "cluster" && !test.criticalScore ? familyDraws : fewest);
  const thresholdOf = (test: TestResult, evidence: Float64Array): number => {
    if (correction !== "cluster") return 0;
    const share = isDirectional && alternative === "two-sided" ? clusterAlpha / 2 : clusterAlpha;
    return Math.max(0, test.criticalScore?.(share) ?? criticalEvidence(evidence, clusterAlpha));
  };

  return {
    tests: { p, logP, statistic, sign, height, threshold },
    add(place, test) {
      if (Number.isNaN(test.statistic)) return false;
      const draws = drawsFor(test);
      const scores = draws && test.scores?.(draws, scoreRoom);
      const evidence = scores && evidenceOf(scores, tail, room);
      if (evidence && !Number.isFinite(evidence[0])) return false;
      if (cellDraws && evidence) {
        p[place] = Math.max(permutationP(evidence), Math.exp(test.leastLogP ?? Number.NEGATIVE_INFINITY));
        logP[place] = Math.log(p[place]);
      } else {
        logP[place] = Math.min(0, (pMethod === "exact" ? test.exactLogP?.(afford) : test.logP) ?? Number.NaN);
        p[place] = Math.exp(logP[place]);
      }
      if (Number.isNaN(p[place])) return false;
      statistic[place] = test.statistic;
      sign[place] = isDirectional && Number(test.effectSize ?? test.statistic) < 0 ? -1 : 1;
      if (!familyDraws || !scores || !evidence) return true;
      threshold[place] = thresholdOf(test, evidence);
      if (correction === "max") height[place] = evidence[0];
      else height[place] = evidence[0] > passMark(threshold[place]) ? scores[0] : 0;
      first?.maps.add(place, scores, evidence, threshold[place]);
      return true;
    },
  };
}
