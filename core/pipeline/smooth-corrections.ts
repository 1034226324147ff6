// The corrections that take the likeness of neighbouring cells from the transform, and so need no draws.
import { SpecstatError } from "../errors.ts";
import { countPresent } from "../stats/adjust.ts";
import { adjustSmooth, effectiveTests, type Field } from "../stats/adjust-smooth.ts";
import { byEulerCharacteristic, byNeighbours, statisticAngle } from "../stats/smooth-map.ts";
import type { Transform } from "../transforms/transform.ts";
import type { CellMap } from "./cell-map.ts";
import type { Testing } from "./cell-tests.ts";

const COUNTERS = { effective: byNeighbours, "random-field": byEulerCharacteristic };
type SmoothCorrection = keyof typeof COUNTERS;

export const isSmoothCorrection = (correction: string): correction is SmoothCorrection => correction in COUNTERS;

/** With fewer degrees of freedom than this an F field has no finite maximum over an area. */
const LEAST_RESIDUAL_DF = 3;

export function correlationsFrom(map: CellMap, correction: SmoothCorrection): Transform["neighbourCorrelations"] {
  if (map.transform?.neighbourCorrelations) return map.transform.neighbourCorrelations;
  const reason = map.observations
    ? "which does not tell how alike the subjects' values are"
    : "and ready coefficients have none";
  const detail = `The ${correction} correction takes the likeness of neighbouring cells from the transform, ${reason}. Use "max", which measures it, or "holm".`;
  throw new SpecstatError("invalid-request", "correction", detail);
}

/** A test with no direction compares points in the plane, or needs fewer degrees of freedom than that would. */
function fieldOf({ map: { groups, paired }, isDirectional, tail }: Testing): Field {
  return {
    df: isDirectional ? 1 : 2 * Math.max(1, groups.length - 1),
    residualDf: (paired ? groups.slice(0, 1) : groups).reduce((total, { n }) => total + n - 1, 0),
    isOneSided: isDirectional && tail !== "two-sided",
  };
}

export function bySmoothness(
  testing: Testing,
  p: Float64Array,
  correction: SmoothCorrection,
): ReturnType<typeof adjustSmooth> {
  const { axes, budget, changes, warnings } = testing.map;
  const afford = (operations: number): void => budget.spend({ operations }, 'Use fewer tapers, or correction "holm".');
  const { rows, times } = correlationsFrom(testing.map, correction)(afford);
  afford(300 * axes.cells + 1000 * axes.rows);
  const angle = (correlation: number): number => statisticAngle(correlation, changes);
  const map = { ...axes, p, acrossRows: rows.map(angle), acrossTimes: times.map(angle) };
  const [field, tests] = [fieldOf(testing), countPresent(p)];
  const reason =
    changes === "abrupt"
      ? "This test's statistic changes abruptly from cell to cell"
      : field.residualDf < LEAST_RESIDUAL_DF && "With so few epochs a map of tests is not smooth";
  if (reason)
    warnings.push({ code: "not-smooth", message: `${reason}, so the ${correction} correction is Holm's here.` });
  const testsAt = reason ? (): number => tests : effectiveTests(COUNTERS[correction](map, field), field, tests);
  return adjustSmooth(p, testsAt, testing.request.alpha);
}
