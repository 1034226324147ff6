// What the residuals of a linear model say of its assumptions.
import { median } from "../../numerics/selection.ts";
import { dot, mapped, split, sum } from "../../numerics/vectors.ts";
import { kruskalWallisH } from "../kruskal-wallis.ts";

/** Residuals that differ less than this in size do permutations no harm. */
const LEAST_RATIO = 1.25;

/** How far each residual lies from its group's median, in units of the mean of those distances. */
export function relativeDistances(errors: Float64Array, sizes: readonly number[]): Float64Array {
  const distances = mapped(errors, (value) => value);
  for (const own of split(distances, sizes)) {
    const centre = median(own);
    for (let i = 0; i < own.length; i++) own[i] = Math.abs(own[i] - centre);
  }
  const unit = sum(distances) / distances.length;
  return mapped(distances, (distance) => distance / unit);
}

/** Whether these positive sizes differ between the groups, both plainly and by enough to matter. */
export function differInSize(groups: readonly Float64Array[], level: number): boolean {
  const middles = groups.map(median);
  return (
    Math.max(...middles) > LEAST_RATIO * Math.min(...middles) && (kruskalWallisH(groups).logP ?? 0) < Math.log(level)
  );
}

/** The skewness of residuals, in units of its standard error for Gaussian ones. */
export function skewDeviate(errors: Float64Array): number {
  const n = errors.length;
  let cubes = 0;
  for (let i = 0; i < n; i++) cubes += errors[i] * errors[i] * errors[i];
  const variance = dot(errors, errors) / n;
  return cubes / (n * variance * Math.sqrt((variance * 6 * (n - 2)) / ((n + 1) * (n + 3))));
}
