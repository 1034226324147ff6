// Spatial ranks and signed ranks with inner standardisation (Oja and Randles 2004).
import { zeros } from "../pool.ts";
import { midRanks } from "../ranks.ts";
import { rankSums } from "../simd/spatial.ts";
import { centred, dot, mapped, type Points } from "../vectors.ts";
import { standardisedAboutLocation } from "./estimated-shape.ts";
import { alignedFrame, atWorkingSize, binaryScale } from "./frame.ts";
import { roundRanks } from "./newton.ts";
import { limitingRanks, reshape, roughlyStandardise, type ShapeStep } from "./shape.ts";
import { standardise } from "./standardise.ts";

/** Ranks whose sum of R·Rᵀ is the identity in their first `dimensions` coordinates; any other coordinate is 0. */
export interface Scores extends Points {
  dimensions: 0 | 1 | 2;
}

/** Scales to unit length in place, unless the squared length is `negligible`: then it gives zeros and false. */
function normalise(values: Float64Array, negligible: number): boolean {
  const squares = dot(values, values);
  if (squares <= negligible) {
    values.fill(0);
    return false;
  }
  const scale = 1 / Math.sqrt(squares);
  for (let i = 0; i < values.length; i++) values[i] *= scale;
  return true;
}

/** Gram-Schmidt, in place. It makes Q a proper quadratic form even where the ranks could not be made round. */
function whitened({ re, im }: Points): Scores {
  const negligible = 1e-20 * dot(im, im);
  if (!normalise(re, 0)) return { re: im, im: re, dimensions: normalise(im, 0) ? 1 : 0 };
  const overlap = dot(re, im);
  for (let i = 0; i < re.length; i++) im[i] -= overlap * re[i];
  return { re, im, dimensions: normalise(im, negligible) ? 2 : 1 };
}

/** Wilcoxon's, with zeros dropped. */
function signedRanksOnLine(values: Float64Array): Float64Array {
  const zeroCount = values.filter((value) => value === 0).length;
  return mapped(midRanks(mapped(values, Math.abs)), (rank, i) => Math.sign(values[i]) * (rank - zeroCount));
}

/** MNM divides by the mean squared rank and does not whiten, although ranks about the origin are not round here. */
function scaledAsMnm({ re, im }: Points): Scores {
  const scale = Math.sqrt(2 / (dot(re, re) + dot(im, im)));
  return { re: mapped(re, (value) => value * scale), im: mapped(im, (value) => value * scale), dimensions: 2 };
}

function scores(points: Points, kind: "unsigned" | "origin" | "estimated"): Scores {
  const n = points.re.length;
  const scale = binaryScale(points);
  if (scale === 0) return { re: zeros(n), im: zeros(n), dimensions: 0 };
  if (!Number.isFinite(scale)) return { re: zeros(n).fill(Number.NaN), im: zeros(n).fill(Number.NaN), dimensions: 2 };

  const signed = kind !== "unsigned";
  const ordinary = kind !== "estimated" && roundRanks(atWorkingSize(points, scale), signed);
  if (ordinary) return whitened(ordinary);
  const frame = alignedFrame(atWorkingSize(points, scale), signed);
  if (frame.onAxis === n) {
    return whitened({ re: signed ? signedRanksOnLine(frame.re) : centred(midRanks(frame.re)), im: zeros(n) });
  }
  const limit = limitingRanks(frame, signed);
  if (limit) return whitened(limit);
  const reshaped = kind === "estimated" && standardisedAboutLocation(frame);
  if (reshaped) return scaledAsMnm(rankSums(reshaped, true));
  roughlyStandardise(frame);
  const ranksAfter = (step: ShapeStep): Points => {
    reshape(frame, step);
    return rankSums(frame, signed);
  };
  return whitened(standardise(ranksAfter).ranks);
}

/**
 * Signed ranks about the origin. The "estimated" shape is that of the points about their own location, as in R's MNM:
 * only the trace of its sum of R·Rᵀ is fixed, at 2, and where no such shape exists it gives way to "origin".
 */
export function spatialSignedRanks(re: Float64Array, im: Float64Array, shape: "origin" | "estimated"): Scores {
  return scores({ re, im }, shape);
}

export function spatialRanks(re: Float64Array, im: Float64Array): Scores {
  return scores({ re, im }, "unsigned");
}

/** About how many nanoseconds one call takes; the "estimated" shape takes 10 to 20 times as long. */
export function spatialRankOperations(n: number, signed: boolean): number {
  return 5000 + 200 * n + (signed ? 6 : 3) * n * n;
}
