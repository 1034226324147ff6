// Each epoch's scores against a fitted background, with the fit's own error among them.
import { zeros } from "../../numerics/pool.ts";
import { median } from "../../numerics/selection.ts";
import { mapped, mean, scatter, variance } from "../../numerics/vectors.ts";
import type { BackgroundFit } from "../../stats/background/fit.ts";
import type { Measured, RelativePower, Scoring } from "./measured-power.ts";

/**
 * Beneath a peak a bend can make the background's error look boundless, though a background that never rises is held by
 * its flanks. It counts for at most this many times a cell's own; `mostEvidence` covers the rest.
 */
const MOST_ERROR = 1.5;

/** A cell that the fit follows keeps its own scatter, which is the larger: the bends were chosen by looking at it. */
function net(own: Float64Array, shifts: Float64Array, noiseScatter: number): Float64Array {
  const share = Math.min(1, MOST_ERROR * Math.sqrt(noiseScatter / scatter(shifts)) || 1);
  const scores = mapped(own, (value, i) => value - share * shifts[i]);
  if (scatter(scores) >= scatter(own)) return scores;
  const shift = share * mean(shifts);
  return mapped(own, (value) => value - shift);
}

/** Lowers the scores until their mean is no more than this many standard errors. */
function capped(scores: Float64Array, most: number): Float64Array {
  const over = mean(scores) - most * Math.sqrt(variance(scores) / scores.length);
  return over > 0 ? mapped(scores, (value) => value - over) : scores;
}

/**
 * Scores each epoch against the fit, and takes from each score what the fit would have made of that epoch's noise. The
 * scatter across epochs then holds the background's error as well as the cell's own, with their correlations.
 */
export function scored(cells: readonly Measured[], fit: BackgroundFit, { centre, score }: Scoring): RelativePower[] {
  const gain = mapped(fit.excess, Math.exp);
  const expected = mapped(fit.background, (value, i) => Math.exp(value) * cells[i].white);
  const level = median(mapped(expected, (value, i) => cells[i].level / (value * gain[i])));
  const divisors = mapped(expected, (value, i) => value * (centre === "median" ? cells[i].medianShare : 1));
  const n = cells[0].power.length;
  const [own, shifts] = [0, 1].map(() => cells.map(() => zeros(n)));
  let noiseScatter = 0;
  for (let epoch = 0; epoch < n; epoch++) {
    const values = mapped(divisors, (divisor, i) => cells[i].power[epoch] / divisor);
    const noise = fit.peaks.length > 0 ? mapped(values, (value, i) => value / gain[i]) : values;
    const scores = score(values, noise);
    const noiseScores = noise === values ? scores : score(noise, noise);
    const shift = fit.response(noiseScores);
    noiseScatter += scatter(noiseScores) / cells.length;
    for (let i = 0; i < cells.length; i++) {
      own[i][epoch] = scores[i];
      shifts[i][epoch] = shift[i];
    }
  }
  return cells.map(({ cell, power }, i) => ({
    cell,
    power: mean(power),
    background: level * expected[i],
    scores: capped(net(own[i], shifts[i], noiseScatter), fit.mostEvidence[i]),
  }));
}

/** A cell in a notch, or whose window takes in 0 Hz, has no background but its own level, so it gives no evidence. */
export function unjudged({ cell, power, level }: Measured): RelativePower {
  return {
    cell,
    power: mean(power),
    background: level,
    // As many above 0 as below, and too small to count in a band.
    scores: mapped(power, (_, i) => 1e-9 * Math.sign(2 * i + 1 - power.length)),
  };
}
