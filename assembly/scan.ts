import { add, both, squares, sub, total } from "./parts/lanes";

/**
 * Reads `length` doubles from byte 0, a multiple of 4, and writes five after them: the least, the greatest, and, about the
 * first sample, their sum, the sum of each times its place, and the sum of their squares.
 */
export function scan(length: usize): void {
  const end = length * 8;
  const origin = v128.load64_splat(0);
  let low = origin;
  let high = origin;
  let early = both(0);
  let late = both(0);
  let running = both(0);
  let energy = both(0);
  // From the end, so that a sum of the running totals counts each four samples as often as there are fours before them.
  for (let at = end; at > 0; ) {
    at -= 32;
    const first = v128.load(at);
    const second = v128.load(at, 16);
    low = f64x2.pmin(low, f64x2.pmin(first, second));
    high = f64x2.pmax(high, f64x2.pmax(first, second));
    const a = sub(first, origin);
    const b = sub(second, origin);
    running = add(running, add(early, late));
    early = add(early, a);
    late = add(late, b);
    energy = add(energy, squares(a, b));
  }
  store<f64>(end, Math.min(f64x2.extract_lane(low, 0), f64x2.extract_lane(low, 1)));
  store<f64>(end, Math.max(f64x2.extract_lane(high, 0), f64x2.extract_lane(high, 1)), 8);
  store<f64>(end, total(add(early, late)), 16);
  store<f64>(end, 4 * total(running) + 2 * total(late) + f64x2.extract_lane(add(early, late), 1), 24);
  store<f64>(end, total(energy), 32);
}
