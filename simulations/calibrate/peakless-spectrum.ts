// A spectrum without its peaks. It assumes no formula, so that it does not share the faults of a fitted background.

/** The log of power at one frequency, or the mean of a few neighbouring ones. */
interface Point {
  /** In bins. */
  at: number;
  log: number;
  variance: number;
}

/** Under a Hann window a sum of neighbouring bins' logs varies this many times as much as if they were independent. */
const HANN_SHARING = 1.7;
/** A peak stands this many standard errors above the troughs on both sides. */
const LEAST_PROMINENCE = 2.5;
/** A high-pass filter's shoulder lies this low, in bins, and is no peak. */
const LOWEST_PEAK = 3;

/** Bins from 1 on, averaged over a fiftieth of their frequency, so that a long epoch gives a few hundred points. */
function pointsOf(logs: Float64Array, variance: number): Point[] {
  const points: Point[] = [];
  for (let first = 1, size = 1; first < logs.length; first += size) {
    size = Math.min(Math.ceil(first / 50), logs.length - first);
    const log = logs.subarray(first, first + size).reduce((a, b) => a + b) / size;
    points.push({ at: first + (size - 1) / 2, log, variance: variance * Math.min(1, HANN_SHARING / size) });
  }
  return points;
}

/** A peak rises and falls again within an octave each way. A knee, a floor and a roll-off never rise. */
function withoutPeaks(points: readonly Point[]): Point[] {
  const peaks = points.flatMap((peak, i) => {
    const [below, above] = [points.slice(0, i).toReversed(), points.slice(i + 1)].map((side) =>
      side.filter(({ at }) => at >= peak.at / 2 - 1 && at <= 2 * peak.at),
    );
    if (peak.at < LOWEST_PEAK || above.length === 0 || Math.max(below[0].log, above[0].log) > peak.log) return [];
    const trough = Math.max(...[below, above].map((side) => Math.min(...side.map(({ log }) => log))));
    if (peak.log - trough < LEAST_PROMINENCE * Math.sqrt(2 * peak.variance)) return [];
    const halfway = below.find(({ log }) => log < (peak.log + trough) / 2) as Point;
    return { at: peak.at, reach: 2 * (peak.at - halfway.at) + 0.5 };
  });
  const isEnd = (i: number): boolean => i < 2 || i === points.length - 1;
  return points.filter(({ at }, i) => isEnd(i) || peaks.every((peak) => Math.abs(at - peak.at) > peak.reach));
}

/** The weighted polynomial in log frequency through the points near one: its value there, and whether it fits them. */
function localFit(
  points: readonly Point[],
  centre: Point,
  width: number,
  degree: number,
): { log: number; fits: boolean } {
  const shares = points.map(({ at }) => Math.exp(-((Math.log(at / centre.at) / width) ** 2) / 2));
  const inner = (a: number[], b: number[]): number =>
    a.reduce((total, value, i) => total + (shares[i] * value * b[i]) / points[i].variance, 0);
  const without = (values: number[], basis: number[]): number[] => {
    const slope = inner(values, basis) / inner(basis, basis) || 0;
    return values.map((value, i) => value - slope * basis[i]);
  };
  const bases: number[][] = [];
  for (let power = 0; power <= degree; power++)
    bases.push(
      bases.reduce(
        without,
        points.map(({ at }) => Math.log(at / centre.at) ** power),
      ),
    );
  const residuals = bases.reduce(
    without,
    points.map(({ log }) => log),
  );
  const count = shares.reduce((a, b) => a + b);
  return {
    log: centre.log - residuals[points.indexOf(centre)],
    fits: inner(residuals, residuals) < count + (degree < 2 ? 2 : 0.5) * Math.sqrt(2 * count),
  };
}

/** Each point takes the smoothest curve that its neighbours allow, since a wiggle left by chance would be a peak. */
function smoothed(points: readonly Point[]): Point[] {
  const whole = 4 * Math.log(points[points.length - 1].at);
  const trials = [0, 1].map((degree) => ({ width: whole, degree }));
  for (let width = whole / 4; width > 0.02; width /= Math.SQRT2) trials.push({ width, degree: 2 });
  return points.map((point) => {
    for (const { width, degree } of trials) {
      const { log, fits } = localFit(points, point, width, degree);
      if (fits) return { ...point, log };
    }
    return point;
  });
}

/**
 * `logs` is the mean log power in each bin from 0, and `variance` that of one such mean. Gives the log power at any
 * frequency in bins, with each peak bridged by a power law.
 */
export function peaklessSpectrum(logs: Float64Array, variance: number): (bin: number) => number {
  const points = smoothed(withoutPeaks(pointsOf(logs, variance)));
  return (bin) => {
    const at = Math.min(Math.max(bin, 1), points[points.length - 1].at);
    const next = Math.max(
      1,
      points.findIndex((point) => point.at >= at),
    );
    const [a, b] = [points[next - 1], points[next]];
    return a.log + ((b.log - a.log) * Math.log(at / a.at)) / Math.log(b.at / a.at);
  };
}
