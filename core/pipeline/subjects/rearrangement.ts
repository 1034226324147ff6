// How subjects may be rearranged. Exchanging them is exact if they scatter alike, whatever the shape of the scatter.
// Flipping the signs of their residuals holds whatever the size of each one's scatter, if it is symmetric.
import { split } from "../../numerics/vectors.ts";
import type { ModelScheme } from "../../stats/linear/drawn-fits.ts";
import { contrastsOf, residuals } from "../../stats/linear/model.ts";
import { differInSize, relativeDistances } from "../../stats/linear/scatter.ts";
import type { Sample } from "./sample.ts";

export type Spread = "equal" | "unequal";

/** Enough to know each subject's scatter well. */
const MOST_CELLS = 1000;

/** Each subject's distance from the fit, averaged over cells. */
function scatterBySubject({ axes, at, model, study }: Sample): Float64Array {
  const { sizes, subjects } = study.design;
  const totals = new Float64Array(subjects.length);
  const step = Math.max(1, axes.cells / MOST_CELLS);
  for (let place = 0; place < axes.cells; place += step) {
    const cell = at(Math.floor(place));
    if (!cell) continue;
    for (const values of cell.conditions.length > 2 ? contrastsOf(cell.conditions) : [cell.values]) {
      const distances = relativeDistances(residuals(values, model.basis), sizes);
      for (let s = 0; s < totals.length; s++) totals[s] += distances[s] || 0;
    }
  }
  return totals;
}

/** The subjects' numbers in the lowest, middle and highest third of the effect. Ties stay together. */
function inThirds(values: Float64Array, effect: Float64Array): Float64Array[] {
  const sorted = effect.toSorted();
  const [low, high] = [1, 2].map((third) => sorted[Math.ceil((third * sorted.length) / 3) - 1]);
  const thirds = [0, 1, 2].map((third) => values.filter((_, s) => +(effect[s] > low) + +(effect[s] > high) === third));
  return thirds.filter(({ length }) => length > 0);
}

/** The evidence is gathered over the whole map, so it is strongest where a correction across cells needs it most. */
export function spreadOf(sample: Sample): Spread {
  const { kind, sizes, effect } = sample.study.design;
  const scatter = scatterBySubject(sample);
  if (kind === "groups" || !effect) return differInSize(split(scatter, sizes), 0.01) ? "unequal" : "equal";
  // A slope's t has one variance, so it is more easily misled. Fewer epochs are a known cause of a wider scatter.
  const noise = sample.reduced?.map(({ epochs }) => Math.sqrt(epochs.reduce((total, n) => total + 1 / n, 0)));
  const signs = [scatter, ...(noise ? [Float64Array.from(noise)] : [])];
  return signs.some((own) => differInSize(inThirds(own, effect.columns[0]), 0.05)) ? "unequal" : "equal";
}

export function schemeOf(
  { study: { design } }: Sample,
  spread: Spread | undefined,
): { scheme: ModelScheme; sizes: number[] } {
  const all = [design.subjects.length];
  if (design.kind === "mean" || spread === "unequal") return { scheme: "sign-flip", sizes: all };
  const isPlain = design.kind === "groups" && design.covariates.length === 0;
  return isPlain ? { scheme: "relabel", sizes: design.sizes } : { scheme: "re-pair", sizes: all };
}
