// Inner standardisation by Newton's method, which most samples need only two passes for. Under the map z → z + ε·conj(z)
// a sign S moves by (ε·conj(S) − conj(ε)·S³)/2, so one pass gives both the ranks and their derivative.
import { zeros } from "../pool.ts";
import { signSums } from "../simd/spatial.ts";
import type { Points } from "../vectors.ts";
import type { SignSums } from "./rank-sums.ts";
import { reshape, type ShapeStep } from "./shape.ts";

/** On |ε|². The ranks that are carried over the last step err by less than half of it. */
const TOLERANCE = 1e-7;
/** Past this |ε|² the ranks are far from linear in it. */
const FARTHEST = 0.25;
/** The start pairs each point with this many others. It stops when it is near, or when their signs lie along a line. */
const PARTNERS = 4;
const [NEAR, FARTHEST_FOR_SIGNS] = [0.01, 0.7];
const MOST_STEPS = 4;
/** With fewer points a rough pass saves nothing. */
const FEWEST_FOR_ROUGH = 24;

interface Strain {
  re: number;
  im: number;
}

const sizeOf = ({ re, im }: Strain): number => re * re + im * im;

/** Round ranks have ΣR² = 0. To first order that is ΣR² + ε·Σ|R|² − conj(ε)·ΣR·R₃ = 0, where R₃ are the cubes. */
function strainToRound({ ranks: { re, im }, cubes: { re: cubeRe, im: cubeIm } }: SignSums): Strain {
  let reRe = 0;
  let imIm = 0;
  let reIm = 0;
  let bendRe = 0;
  let bendIm = 0;
  for (let i = 0; i < re.length; i++) {
    const a = re[i];
    const b = im[i];
    reRe += a * a;
    imIm += b * b;
    reIm += a * b;
    bendRe += a * cubeRe[i] - b * cubeIm[i];
    bendIm += a * cubeIm[i] + b * cubeRe[i];
  }
  const all = reRe + imIm;
  const determinant = all * all - bendRe * bendRe - bendIm * bendIm;
  return {
    re: -((all + bendRe) * (reRe - imIm) + 2 * bendIm * reIm) / determinant,
    im: -(2 * (all - bendRe) * reIm + bendIm * (reRe - imIm)) / determinant,
  };
}

/** The same map but for a rotation and a scale. */
function asStep(strain: Strain): ShapeStep {
  const along = (1 + strain.re) ** 2 + strain.im ** 2;
  return { shear: (-2 * strain.im) / along, logStretch: Math.log((1 - sizeOf(strain)) / along) };
}

function ranksAfter({ ranks, cubes }: SignSums, strain: Strain): Points {
  const [p, q] = [strain.re / 2, strain.im / 2];
  const [re, im] = [zeros(ranks.re.length), zeros(ranks.re.length)];
  for (let i = 0; i < re.length; i++) {
    re[i] = ranks.re[i] + p * (ranks.re[i] - cubes.re[i]) + q * (ranks.im[i] - cubes.im[i]);
    im[i] = ranks.im[i] + q * (ranks.re[i] + cubes.re[i]) - p * (ranks.im[i] + cubes.im[i]);
  }
  return { re, im };
}

/** The same for the signs of a few of each point's pairs, which cost no pass. */
function strainOfSomePairs({ re, im }: Points, signed: boolean): Strain {
  const n = re.length;
  let cos = 0;
  let sin = 0;
  for (let round = 1; round <= PARTNERS; round++) {
    const sign = signed && round % 2 === 0 ? 1 : -1;
    let partner = Math.ceil((round * (n - 1)) / (2 * PARTNERS));
    for (let i = 0; i < n; i++, partner = partner + 1 === n ? 0 : partner + 1) {
      const x = re[i] + sign * re[partner];
      const y = im[i] + sign * im[partner];
      const weight = 1 / (x * x + y * y + 1e-300);
      cos += (x * x - y * y) * weight;
      sin += 2 * x * y * weight;
    }
  }
  return { re: -cos / (PARTNERS * n), im: -sin / (PARTNERS * n) };
}

/**
 * Reshapes the points in place. It gives nothing if they do not come round in a few short steps, as those on or near a
 * line do not: so it never stretches rounding errors into a second dimension.
 */
export function roundRanks(points: Points, signed: boolean): Points | undefined {
  for (let step = 0, size = 1; step < MOST_STEPS && size > NEAR; step++) {
    const strain = strainOfSomePairs(points, signed);
    size = sizeOf(strain);
    if (!(size < FARTHEST_FOR_SIGNS)) return undefined;
    reshape(points, asStep(strain));
  }
  for (let pass = 0; pass < MOST_STEPS; pass++) {
    const isRough = pass === 0 && points.re.length >= FEWEST_FOR_ROUGH;
    const sums = signSums(points, signed, isRough);
    const strain = strainToRound(sums);
    if (!isRough && sizeOf(strain) < TOLERANCE) return ranksAfter(sums, strain);
    if (!(sizeOf(strain) < FARTHEST)) return undefined;
    reshape(points, asStep(strain));
  }
  return undefined;
}
