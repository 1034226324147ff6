// The correlation of a complex series with itself, two values at a time. Arguments named for arrays are byte addresses.
import { add, both, mul, squares, sub, total } from "./parts/lanes";

/** Takes the mean from n values in place, and puts 0 after them. */
function centre(values: usize, n: usize): void {
  const end = values + n * 8;
  store<f64>(end, 0);
  let sum = both(0);
  for (let at = values; at < end; at += 16) sum = add(sum, v128.load(at));
  const mean = both(total(sum) / <f64>n);
  for (let at = values; at < end; at += 16) v128.store(at, sub(v128.load(at), mean));
  store<f64>(end, 0);
}

/** Writes the real and imaginary part of the correlation at `to`. `re` and `im` each have room for one more value. */
export function lagCorrelation(to: usize, re: usize, im: usize, n: usize, lag: usize): void {
  centre(re, n);
  centre(im, n);
  let power = both(0);
  for (let i: usize = 0; i < n * 8; i += 16) power = add(power, squares(v128.load(re + i), v128.load(im + i)));
  let sumRe = both(0);
  let sumIm = both(0);
  for (let i: usize = 0, later = lag * 8; later < n * 8; i += 16, later += 16) {
    const a = v128.load(re + later);
    const b = v128.load(im + later);
    const c = v128.load(re + i);
    const d = v128.load(im + i);
    sumRe = add(sumRe, add(mul(a, c), mul(b, d)));
    sumIm = add(sumIm, sub(mul(b, c), mul(a, d)));
  }
  store<f64>(to, total(sumRe) / total(power));
  store<f64>(to, total(sumIm) / total(power), 8);
}
