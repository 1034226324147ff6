import { betaLogCdfAtOdds } from "./beta.ts";
import { inverseOf } from "./inverse.ts";
import { normalLogSf } from "./normal.ts";

/** log P(T > t). `df` may be infinite. */
export function tLogSf(t: number, df: number): number {
  if (df === Number.POSITIVE_INFINITY) return normalLogSf(t);
  // The odds are df to t², written so that t² cannot overflow.
  const size = Math.abs(t);
  const logSmaller = betaLogCdfAtOdds(df / size, size, df / 2, 0.5) - Math.LN2;
  return t >= 0 ? logSmaller : Math.log1p(0 - Math.exp(logSmaller));
}

const sizeInverseSf = inverseOf((t, df) => tLogSf(t, df) + Math.LN2, Number.POSITIVE_INFINITY);

/** The t with P(T > t) = p. */
export function tInverseSf(p: number, df: number): number {
  return p > 0.5 ? -sizeInverseSf(2 * (1 - p), df) : sizeInverseSf(2 * p, df);
}

/** `tInverseSf` of one p under a half, for many df that need not be whole: from its neighbours, by the secant method. */
export function tQuantiles(p: number): (df: number) => number {
  const known: number[] = [];
  const atWhole = (df: number): number => {
    known[df] ??= tInverseSf(p, df);
    return known[df];
  };
  return (df) => {
    if (!(df >= 1 && df < 1e6)) return tInverseSf(p, df);
    const below = Math.floor(df);
    if (below === df) return atWhole(df);
    const miss = (logT: number): number => tLogSf(Math.exp(logT), df) - Math.log(p);
    let [earlier, later] = [Math.log(atWhole(below)), Math.log(atWhole(below + 1))];
    let earlierMiss = miss(earlier);
    while (Math.abs(later - earlier) > 1e-9) {
      const laterMiss = miss(later);
      [earlier, earlierMiss, later] = [
        later,
        laterMiss,
        later - (laterMiss * (later - earlier)) / (laterMiss - earlierMiss),
      ];
    }
    return Math.exp(later);
  };
}
