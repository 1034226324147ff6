import type { Points } from "../vectors.ts";

/** Added to every squared length, so that a zero vector has the sign 0 without a branch. */
const TINY = 1e-300;

/** For each point, with S(v) = v/|v| as a complex number. */
export interface SignSums {
  /** Σⱼ S(zᵢ − zⱼ), plus Σⱼ S(zᵢ + zⱼ) if they are signed. */
  ranks: Points;
  /** The same sums of S³, which say how the ranks change with the points' shape. */
  cubes: Points;
}

/** The plain twin of the SIMD kernel. */
export function plainSignSums({ re, im }: Points, signed: boolean): SignSums {
  const [ranks, cubes] = [0, 1].map(() => ({ re: new Float64Array(re.length), im: new Float64Array(re.length) }));
  for (const sign of signed ? [-1, 1] : [-1]) {
    for (let i = 0; i < re.length; i++) {
      for (let j = 0; j < re.length; j++) {
        const [x, y] = [re[i] + sign * re[j], im[i] + sign * im[j]];
        const length = Math.sqrt(x * x + y * y + TINY);
        const [c, s] = [x / length, y / length];
        ranks.re[i] += c;
        ranks.im[i] += s;
        cubes.re[i] += c * c * c - 3 * c * s * s;
        cubes.im[i] += 3 * c * c * s - s * s * s;
      }
    }
  }
  return { ranks, cubes };
}
