// Signs that a fitted background does not describe its spectrum.
import { beneath, type Fit, likeliestPeaks, type Place, type Resolution } from "./peaks.ts";

/** In log power, a departure from the background that is large enough to mislead. */
const PLAIN = 0.2;

/** Where the power stays above the background up to an end of the range, or nearly everywhere, nothing holds it in place. */
function unanchored({ hz, narrowest, flatHz }: Resolution, isRaised: (index: number) => boolean): number[] {
  const all = [...hz.keys()];
  const raised = all.filter(isRaised);
  if (raised.length > 0.7 * hz.length) return raised;
  return [all, all.toReversed()].flatMap((order) => {
    const end = order.findIndex((i) => !isRaised(i));
    // A tone at the very end is no wider than this.
    const isWide = end > 0 && Math.abs(hz[order[end - 1]] - hz[order[0]]) > 8 * narrowest[order[0]] + 2 * flatHz;
    return isWide ? order.slice(0, end) : [];
  });
}

/** The frequencies, by index, of those signs. `excess` is what the peaks add; `isReal` judges a trough against noise. */
export function misfits(
  resolution: Resolution,
  fit: Fit,
  excess: Float64Array,
  isReal: (trough: Place & { promise: number }) => boolean,
): number[] {
  const troughs = likeliestPeaks(resolution, fit, -1)
    .filter(isReal)
    // A strong tone is not quite Gaussian, which leaves a trough at its foot and does the background no harm.
    .filter((place) => beneath(resolution, place, 3).every((i) => excess[i] < 1))
    .flatMap((place) => beneath(resolution, place, 1.5).filter((i) => fit.residual[i] < -PLAIN));
  const isRaised = (i: number): boolean => excess[i] > PLAIN / 4 && excess[i] + fit.residual[i] > PLAIN;
  return [...new Set([...troughs, ...unanchored(resolution, isRaised)])].sort((a, b) => a - b);
}
