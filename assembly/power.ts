// The jackknife of a mean power, two epochs at a time. Arguments named for arrays are byte addresses.
import { MOST_SMALL, smallAtanh } from "./parts/atanh";
import { add, both, mul, sub, total } from "./parts/lanes";

/**
 * The scatter of the log of the others' power, as each of n epochs is left out; NaN if one holds two fifths of it. That log
 * is −2·tanh⁻¹(p/(2·sum − p)) less a constant. `power` has room for one more.
 */
export function leftOutScatter(power: usize, n: usize, sum: f64): f64 {
  const average = sum / <f64>n;
  store<f64>(power + n * 8, average);
  const twice = both(2 * sum);
  // About the value of an average epoch, so that the squares lose no digits, and an odd place out adds nothing.
  const usual = inline.always(smallAtanh(f64x2.div(both(average), sub(twice, both(average)))));
  let shifts = both(0);
  let squared = both(0);
  let largest = both(0);
  for (let at = power; at < power + n * 8; at += 16) {
    const small = f64x2.div(v128.load(at), sub(twice, v128.load(at)));
    const shift = sub(inline.always(smallAtanh(small)), usual);
    largest = f64x2.pmax(largest, small);
    shifts = add(shifts, shift);
    squared = add(squared, mul(shift, shift));
  }
  if (!i64x2.all_true(f64x2.le(largest, both(MOST_SMALL)))) return f64.NaN;
  return 4 * Math.max(0, total(squared) - (total(shifts) * total(shifts)) / <f64>n);
}
