// The evidence for a term in each draw. With several variances the degrees of freedom change from draw to draw, so t or F
// becomes the normal deviate with about the same tail. Otherwise a small group with a wide scatter, which has few degrees
// of freedom as observed, would be judged against draws that have many.
import { zeros } from "../../numerics/pool.ts";
import { flippedT } from "../../numerics/simd/resampling.ts";
import { dot, mapped } from "../../numerics/vectors.ts";
import type { Draws } from "../draws.ts";
import { LEAST_UNEXPLAINED } from "../test-result.ts";
import { added, addProducts, type DrawnFit, drawnFit, type ModelScheme } from "./drawn-fits.ts";
import type { LinearModel } from "./model.ts";

/** In each draw, the variance of the term, and the sum that Satterthwaite's rule divides its square by. */
function termVariances({ groups }: LinearModel, unexplained: readonly Float64Array[], scatter: number): Float64Array[] {
  const [variances, uncertainty] = [0, 1].map(() => zeros(unexplained[0].length));
  const least = (LEAST_UNEXPLAINED * scatter) / groups.length;
  for (const [g, { weight, freedom }] of groups.entries()) {
    const [own, factor, inverse] = [unexplained[g], weight / freedom, 1 / freedom];
    for (let draw = 0; draw < own.length; draw++) {
      if (own[draw] < least) own[draw] = least;
      const share = factor * own[draw];
      variances[draw] += share;
      uncertainty[draw] += share * share * inverse;
    }
  }
  return [variances, uncertainty];
}

/** t, or with several variances its deviate by Wallace's (1959) formula. `scatter` is the values' sum of squares. */
export function tScores(
  model: LinearModel,
  { projections: [scores], unexplained }: DrawnFit,
  scatter: number,
): Float64Array {
  if (model.groups.length === 1) {
    const [own, freedom, least] = [unexplained[0], model.groups[0].freedom, LEAST_UNEXPLAINED * scatter];
    for (let draw = 0; draw < scores.length; draw++) scores[draw] *= Math.sqrt(freedom / Math.max(own[draw], least));
    return scores;
  }
  const [variances, uncertainty] = termVariances(model, unexplained, scatter);
  for (let draw = 0; draw < scores.length; draw++) {
    const variance = variances[draw];
    const df = (variance * variance) / uncertainty[draw];
    const score = scores[draw];
    const size = (Math.sqrt(df * Math.log1p((score * score) / (variance * df))) * (8 * df + 1)) / (8 * df + 3);
    scores[draw] = Math.sign(score) * size;
  }
  return scores;
}

/** `tScores` in each draw, for the residuals of the model without the term. The test of a mean alone has a kernel. */
export function drawnT(
  model: LinearModel,
  values: Float64Array,
  scheme: ModelScheme,
  draws: Draws,
  room?: Float64Array,
): Float64Array {
  const { basis, groups } = model;
  const squares = dot(values, values);
  if (scheme !== "sign-flip" || basis.length > 1 || groups.length > 1)
    return tScores(model, drawnFit(model, values, scheme, draws), squares);
  const scores = room?.subarray(0, draws.count) ?? zeros(draws.count);
  const terms = mapped(values, (value, i) => value * basis[0][i]);
  flippedT(
    terms,
    draws.members[0],
    { squares, freedom: groups[0].freedom, least: LEAST_UNEXPLAINED * squares },
    scores,
  );
  return scores;
}

/** F's deviate by Paulson's (1942) formula, from the fit of each contrast. */
export function fScores(model: LinearModel, fits: readonly DrawnFit[], scatter: number): Float64Array {
  const { groups, overlaps } = model;
  const unexplained = groups.map((_, g) => added(fits.map((fit) => fit.unexplained[g])));
  const [variances, uncertainty] = termVariances(model, unexplained, scatter);
  const [scores, between] = [0, 1].map(() => zeros(variances.length));
  for (const projection of fits.flatMap(({ projections }) => projections))
    addProducts(scores, projection, projection, 1);
  for (const [g, a] of groups.entries()) {
    for (const [h, b] of groups.entries())
      addProducts(between, unexplained[g], unexplained[h], overlaps[g][h] / (a.freedom * b.freedom));
  }
  for (let draw = 0; draw < scores.length; draw++) {
    const unit = 2 / (9 * fits.length * variances[draw] * variances[draw]);
    const first = unit * between[draw];
    const second = unit * uncertainty[draw];
    const root = Math.cbrt(scores[draw] / variances[draw]);
    scores[draw] = ((1 - second) * root - (1 - first)) / Math.sqrt(first + second * root * root);
  }
  return scores;
}
