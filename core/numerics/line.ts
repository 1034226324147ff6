// The least-squares line through equally spaced samples.

export interface Line {
  /** Its value in the middle. */
  level: number;
  /** How far it climbs from one end to the other. */
  rise: number;
  /** Of the samples about it. */
  variance: number;
}

/** From sums of the samples less `origin`: plain, times their distance from the middle, and squared. */
export function lineFromSums(length: number, origin: number, total: number, moment: number, squares: number): Line {
  const slope = (12 * moment) / (length * length * length - length);
  const variance = Math.max(0, squares - (total * total) / length - slope * moment) / length;
  return { level: origin + total / length, rise: slope * length, variance };
}

/** Of the first `length` samples. */
export function lineThrough(samples: Float64Array, length: number): Line {
  const [origin, middle] = [samples[0], (length - 1) / 2];
  let total = 0;
  let moment = 0;
  let squares = 0;
  for (let t = 0; t < length; t++) {
    const value = samples[t] - origin;
    total += value;
    moment += value * (t - middle);
    squares += value * value;
  }
  return lineFromSums(length, origin, total, moment, squares);
}
