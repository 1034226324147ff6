// The centre and shape of points in the complex plane.
import { centred, dot, mapped, mean, type Points, pooledPoints } from "../numerics/vectors.ts";
import { squaredNorm } from "./complex-regression.ts";
import type { Complex } from "./spectral-moments.ts";

/** Points whose spread across their main axis is less than this share of their spread along it lie on a line. */
const COLLINEAR = 1e-9;
/** Residuals with less than this share of the points' own power are rounding error. */
const CONSTANT = 1e-24;

export function centreOf({ re, im }: Points): Complex {
  return { re: mean(re), im: mean(im) };
}

export function shifted({ re, im }: Points, origin: Complex): Points {
  return { re: mapped(re, (value) => value - origin.re), im: mapped(im, (value) => value - origin.im) };
}

/** Each point less its own group's mean, pooled; all 0 when only rounding tells the points apart. */
export function residualsOf(groups: readonly Points[]): Points {
  const residuals = pooledPoints(groups.map(({ re, im }) => ({ re: centred(re), im: centred(im) })));
  const power = groups.reduce((total, group) => total + squaredNorm(group), 0);
  return squaredNorm(residuals) > CONSTANT * power ? residuals : { re: residuals.re.fill(0), im: residuals.im.fill(0) };
}

/** The principal axes of Σ v·vᵀ: the main one's direction, and the root of each eigenvalue. */
export interface Axes {
  angle: number;
  length: number;
  width: number;
}

/** Nothing if the points lie on a line through 0. */
export function principalAxes({ re, im }: Points): Axes | undefined {
  // Turning to the main axis first keeps a thin cloud's width, which a determinant would lose to cancellation.
  const angle = Math.atan2(2 * dot(re, im), dot(re, re) - dot(im, im)) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const along = mapped(re, (value, i) => cos * value + sin * im[i]);
  const across = mapped(re, (value, i) => cos * im[i] - sin * value);
  const [length, width] = [Math.sqrt(dot(along, along)), Math.sqrt(dot(across, across))];
  return width > COLLINEAR * length ? { angle, length, width } : undefined;
}

/** The points in units of these axes. */
export function inAxes({ re, im }: Points, { angle, length, width }: Axes): Points {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return {
    re: mapped(re, (value, i) => (cos * value + sin * im[i]) / length),
    im: mapped(re, (value, i) => (cos * im[i] - sin * value) / width),
  };
}

/** The points mapped so that Σ v·vᵀ is the identity, as two components; NaN if they lie on a line through 0. */
export function whitened(points: Points): Float64Array[] {
  const axes = principalAxes(points);
  return axes ? Object.values(inAxes(points, axes)) : [mapped(points.re, () => Number.NaN)];
}

/** The Mahalanobis length of each offset, for the covariance of residuals with these axes and degrees of freedom. */
export function mahalanobis(offsets: Points, axes: Axes, residualDf: number): Float64Array {
  const { re, im } = inAxes(offsets, axes);
  return mapped(re, (value, i) => Math.sqrt(residualDf * (value * value + im[i] * im[i])));
}

/** Each point's Mahalanobis distance from the mean of them all; nothing if they lie on a line. */
export function distancesFromCentre(points: Points): Float64Array | undefined {
  const residuals = residualsOf([points]);
  const axes = principalAxes(residuals);
  return axes && mahalanobis(residuals, axes, points.re.length - 1);
}

/**
 * The cloud with each of these points drawn in towards the others, to where it would lie at Mahalanobis distance `limit`
 * if it were the only one added to them. A point right at the limit stays, so that a test sees no jump there.
 */
export function drawnIn(points: Points, positions: ReadonlySet<number>, limit: number): Points {
  const [re, im] = [points.re, points.im].map((part) => part.filter((_, i) => !positions.has(i)));
  const axes = positions.size > 0 ? principalAxes(residualsOf([{ re, im }])) : undefined;
  if (!axes) return points;
  const [centre, n] = [centreOf({ re, im }), re.length + 1];
  // The same distance, measured without the point itself. Among few points none can reach it.
  const reach = n * limit * Math.sqrt((n - 2) / (n - 1) / Math.max(0, (n - 1) ** 2 - n * limit ** 2));
  const distances = mahalanobis(shifted(points, centre), axes, n - 2);
  const drawn = (part: Float64Array, middle: number): Float64Array =>
    mapped(part, (value, i) =>
      positions.has(i) ? middle + (value - middle) * Math.min(1, reach / distances[i]) : value,
    );
  return { re: drawn(points.re, centre.re), im: drawn(points.im, centre.im) };
}

/** The largest Mahalanobis distance between two groups' means, with the covariance pooled; for one group, from 0. */
export function meanSeparation(groups: readonly Points[]): number {
  const residuals = residualsOf(groups);
  const axes = principalAxes(residuals);
  if (!axes) return Number.NaN;
  const centres = groups.map(centreOf);
  const means = { re: Float64Array.from(centres, ({ re }) => re), im: Float64Array.from(centres, ({ im }) => im) };
  const origins = groups.length > 1 ? centres : [{ re: 0, im: 0 }];
  const residualDf = residuals.re.length - groups.length;
  return Math.max(...origins.map((origin) => Math.max(...mahalanobis(shifted(means, origin), axes, residualDf))));
}
