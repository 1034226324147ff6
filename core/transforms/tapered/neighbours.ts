import { realSpectrumCost } from "../../numerics/fft-real.ts";
import type { Bins } from "../bins.ts";
import type { Tapers } from "../tapers.ts";
import type { Transform } from "../transform.ts";
import type { Windows } from "../windows.ts";
import { ambiguity } from "./count.ts";

/** Bands count as unrelated to one another. In time, one bin stands for its band, whose power changes no faster. */
export function taperedCorrelations(
  tapers: Tapers,
  { length, step, count }: Windows,
  { bins, grid }: Bins,
): Transform["neighbourCorrelations"] {
  const gapBefore = (row: number): number => (row > 0 && !grid.bands ? Math.abs(bins[row] - bins[row - 1]) : Infinity);
  return (afford) => {
    const gaps = [...new Set(grid.frequencies.map((_, row) => gapBefore(row)))].filter(
      (gap) => gap <= 2 * tapers.halfBandwidth,
    );
    const correlations = (lag: number, offsets: number[]): Float64Array => {
      const { operations } = realSpectrumCost(length, offsets.length, offsets.every(Number.isInteger));
      afford(Math.ceil(tapers.count / 2) * (tapers.count + 4) * operations);
      return ambiguity(tapers.values(length), length, [[lag, 1 / tapers.count]], offsets);
    };
    const near = new Map(gaps.length > 0 ? Array.from(correlations(0, gaps), (value, i) => [gaps[i], value]) : []);
    return {
      rows: Float64Array.from(grid.frequencies, (_, row) => near.get(gapBefore(row)) ?? 0),
      times: new Float64Array(grid.frequencies.length).fill(
        count > 1 && step < length ? correlations(step, [0])[0] : 0,
      ),
    };
  };
}
