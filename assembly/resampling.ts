// The sums that every draw of a permutation test takes, with one draw in each lane. Arguments named for arrays are
// byte addresses. Each lane adds in the order of its plain twin, so the two agree to the last bit.
import { add, both, lanes, mul, sub } from "./parts/lanes";

const TABLE_BYTES: usize = 8 * 256;

/** The 256 subset sums of eight values. */
function tabulate(table: usize, values: usize): void {
  store<f64>(table, 0);
  store<f64>(table + 8, load<f64>(values));
  for (let size: usize = 16, next = values + 8; size < TABLE_BYTES; size *= 2, next += 8) {
    const value = v128.load64_splat(next);
    for (let at = table; at < table + size; at += 16) v128.store(at + size, add(v128.load(at), value));
  }
}

function lookUp(table: usize, bits: usize): v128 {
  return lanes(table + 8 * <usize>load<u8>(bits), table + 8 * <usize>load<u8>(bits, 1));
}

/** Adds `octets` eights of values to the sums of `count` subsets, four at a time: up to three spare sums are written. */
export function addSubsetSums(
  sums: usize,
  values: usize,
  bits: usize,
  tables: usize,
  octets: usize,
  count: usize,
): void {
  for (let i: usize = 0; i < octets; i++) tabulate(tables + i * TABLE_BYTES, values + 64 * i);
  const end = tables + octets * TABLE_BYTES;
  for (let subset: usize = 0; subset < count; subset += 4, sums += 32) {
    let first = v128.load(sums);
    let second = v128.load(sums, 16);
    for (let table = tables, at = bits + subset; table < end; table += TABLE_BYTES, at += count) {
      first = add(first, inline.always(lookUp(table, at)));
      second = add(second, inline.always(lookUp(table, at + 2)));
    }
    v128.store(sums, first);
    v128.store(sums, second, 16);
  }
}

/**
 * Writes four sums for each of `count` draws, and for a spare one if that is odd. `x` and `y` each hold their real
 * parts and then their imaginary parts.
 */
export function pairingSums(
  sums: usize,
  x: usize,
  y: usize,
  partners: usize,
  n: usize,
  parts: usize,
  count: usize,
  isUnit: bool,
): void {
  const epoch = 8 * parts;
  const half = n * epoch;
  for (let draw: usize = 0; draw < count; draw += 2, sums += 64) {
    const toSecond = draw + 1 < count ? 4 * n : 0;
    let sumRe = both(0);
    let sumIm = both(0);
    let absoluteLag = both(0);
    let phases = both(0);
    for (let i = x, partner = partners + 4 * n * draw; i < x + half; partner += 4) {
      let a = y + epoch * load<u32>(partner);
      let b = y + epoch * load<u32>(partner + toSecond);
      let re = both(0);
      let im = both(0);
      const end = i + epoch;
      do {
        const xRe = v128.load64_splat(i);
        const xIm = v128.load64_splat(i + half);
        const yRe = lanes(a, b);
        const yIm = lanes(a + half, b + half);
        re = add(re, add(mul(xRe, yRe), mul(xIm, yIm)));
        im = add(im, sub(mul(xIm, yRe), mul(xRe, yIm)));
        a += 8;
        b += 8;
        i += 8;
      } while (i < end);
      if (isUnit) {
        const hasPhase = f64x2.ne(v128.or(re, im), both(0));
        const weight = v128.and(hasPhase, f64x2.div(both(1), f64x2.sqrt(add(mul(re, re), mul(im, im)))));
        re = mul(re, weight);
        im = mul(im, weight);
        phases = add(phases, v128.and(hasPhase, both(1)));
      }
      sumRe = add(sumRe, re);
      sumIm = add(sumIm, im);
      absoluteLag = add(absoluteLag, f64x2.abs(im));
    }
    storeLanes(sums, sumRe);
    storeLanes(sums + 8, sumIm);
    storeLanes(sums + 16, absoluteLag);
    storeLanes(sums + 24, phases);
  }
}

function storeLanes(at: usize, values: v128): void {
  store<f64>(at, f64x2.extract_lane(values, 0));
  store<f64>(at, f64x2.extract_lane(values, 1), 32);
}

/** Turns each draw's sum of the terms that it negates into t, in place. Up to one spare value is written. */
export function flippedT(sums: usize, count: usize, total: f64, squares: f64, freedom: f64, least: f64): void {
  for (let at = sums; at < sums + 8 * count; at += 16) {
    const projection = sub(both(total), mul(both(2), v128.load(at)));
    const unexplained = f64x2.pmax(sub(both(squares), mul(projection, projection)), both(least));
    v128.store(at, mul(projection, f64x2.sqrt(f64x2.div(both(freedom), unexplained))));
  }
}

/** Turns each draw's sum of the first group's centred values into Welch's t, in place. Up to one spare value is written. */
export function relabelledT(
  sums: usize,
  squares: usize,
  count: usize,
  all: f64,
  shareA: f64,
  shareB: f64,
  weightA: f64,
  weightB: f64,
  least: f64,
): void {
  for (let i: usize = 0; i < count * 8; i += 16) {
    const first = v128.load(sums + i);
    const squared = mul(first, first);
    const scatterA = sub(v128.load(squares + i), mul(squared, both(shareA)));
    const scatterB = sub(sub(both(all), v128.load(squares + i)), mul(squared, both(shareB)));
    const error = f64x2.pmax(add(mul(scatterA, both(weightA)), mul(scatterB, both(weightB))), both(least));
    v128.store(sums + i, f64x2.div(mul(first, both(shareA + shareB)), f64x2.sqrt(error)));
  }
}
