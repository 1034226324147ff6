// The jackknife of a mean power, two epochs at a time. Arguments named for arrays are byte addresses.
import { MOST_SMALL, MOST_TINY, smallAtanh, tinyAtanh } from "./parts/atanh";
import { add, both, mul, sub, total } from "./parts/lanes";

function atanhOf(power: v128, twice: v128, isTiny: bool): v128 {
  const value = f64x2.div(power, sub(twice, power));
  return isTiny ? inline.always(tinyAtanh(value)) : inline.always(smallAtanh(value));
}

function scatterOf(power: usize, n: usize, sum: f64, isTiny: bool): f64 {
  const average = sum / <f64>n;
  store<f64>(power + n * 8, average);
  const twice = both(2 * sum);
  // About the value of an average epoch, so that the squares lose no digits, and an odd place out adds nothing.
  const usual = inline.always(atanhOf(both(average), twice, isTiny));
  let shifts = both(0);
  let squared = both(0);
  for (let at = power; at < power + n * 8; at += 16) {
    const shift = sub(inline.always(atanhOf(v128.load(at), twice, isTiny)), usual);
    shifts = add(shifts, shift);
    squared = add(squared, mul(shift, shift));
  }
  return 4 * Math.max(0, total(squared) - (total(shifts) * total(shifts)) / <f64>n);
}

/**
 * The scatter of the log of the others' power, as each of n epochs is left out; NaN if one holds two fifths of it. That log
 * is −2·tanh⁻¹(p/(2·sum − p)) less a constant. `power` has room for one more.
 */
export function leftOutScatter(power: usize, n: usize, sum: f64): f64 {
  store<f64>(power + n * 8, 0);
  let largest = both(0);
  for (let at = power; at < power + n * 8; at += 16) largest = f64x2.pmax(largest, v128.load(at));
  const most = Math.max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1));
  const value = most / (2 * sum - most);
  if (value <= MOST_TINY) return inline.always(scatterOf(power, n, sum, true));
  return value <= MOST_SMALL ? inline.always(scatterOf(power, n, sum, false)) : f64.NaN;
}
