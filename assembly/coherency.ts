// What the coherency of a cell and its jackknife need, two epochs at a time. Arguments named for arrays are byte addresses.
import { add, both, lanes, mul, sub } from "./fft/lanes";

/** The cross-spectra and the two powers of two epochs. */
const MOMENTS_BYTES: usize = 64;
/** Up to here, the twelve terms of `smallAtanh` are exact to the last bit. */
const MOST_SHIFT: f64 = 0.25;

function total(values: v128): f64 {
  return f64x2.extract_lane(values, 0) + f64x2.extract_lane(values, 1);
}

function endOf(moments: usize, n: usize): usize {
  return moments + MOMENTS_BYTES * ((n + 1) >> 1);
}

function smallAtanh(value: v128): v128 {
  const second = mul(value, value);
  const fourth = mul(second, second);
  let even = add(both(1.0 / 17), mul(fourth, both(1.0 / 21)));
  let odd = add(both(1.0 / 19), mul(fourth, both(1.0 / 23)));
  even = add(both(1.0 / 13), mul(fourth, even));
  odd = add(both(1.0 / 15), mul(fourth, odd));
  even = add(both(1.0 / 9), mul(fourth, even));
  odd = add(both(1.0 / 11), mul(fourth, odd));
  even = add(both(1.0 / 5), mul(fourth, even));
  odd = add(both(1.0 / 7), mul(fourth, odd));
  even = add(both(1), mul(fourth, even));
  odd = add(both(1.0 / 3), mul(fourth, odd));
  return mul(value, add(even, mul(second, odd)));
}

function putMoments(at: usize, re: v128, im: v128, xx: v128, yy: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
  v128.store(at, xx, 32);
  v128.store(at, yy, 48);
}

/** The four arrays of coefficients lie `apart` from each other. An odd epoch out is paired with zeros. */
function writeMoments(moments: usize, from: usize, apart: usize, n: usize, parts: usize): void {
  const epoch = 8 * parts;
  const weight = both(1 / <f64>parts);
  let to = moments;
  for (let at = from; at < from + n * epoch; at += epoch, to += MOMENTS_BYTES) {
    if (parts === 1) {
      const a = v128.load(at);
      const b = v128.load(at + apart);
      const c = v128.load(at + 2 * apart);
      const d = v128.load(at + 3 * apart);
      const re = add(mul(a, c), mul(b, d));
      inline.always(
        putMoments(to, re, sub(mul(b, c), mul(a, d)), add(mul(a, a), mul(b, b)), add(mul(c, c), mul(d, d))),
      );
      at += 8;
      continue;
    }
    let re = both(0);
    let im = both(0);
    let xx = both(0);
    let yy = both(0);
    for (const end = at + epoch; at < end; at += 8) {
      const a = lanes(at, at + epoch);
      const b = lanes(at + apart, at + apart + epoch);
      const c = lanes(at + 2 * apart, at + 2 * apart + epoch);
      const d = lanes(at + 3 * apart, at + 3 * apart + epoch);
      re = add(re, add(mul(a, c), mul(b, d)));
      im = add(im, sub(mul(b, c), mul(a, d)));
      xx = add(xx, add(mul(a, a), mul(b, b)));
      yy = add(yy, add(mul(c, c), mul(d, d)));
    }
    putMoments(to, mul(re, weight), mul(im, weight), mul(xx, weight), mul(yy, weight));
  }
  if (n & 1) for (let at = to - MOMENTS_BYTES + 8; at < to; at += 16) store<f64>(at, 0);
}

function writeTotals(sums: usize, moments: usize, end: usize): void {
  let sumRe = both(0);
  let sumIm = both(0);
  let sumXx = both(0);
  let sumYy = both(0);
  let unitRe = both(0);
  let unitIm = both(0);
  let absoluteLag = both(0);
  let size = both(0);
  let phases = both(0);
  for (let at = moments; at < end; at += MOMENTS_BYTES) {
    const re = v128.load(at);
    const im = v128.load(at, 16);
    const length = f64x2.sqrt(add(mul(re, re), mul(im, im)));
    const hasPhase = f64x2.ne(length, both(0));
    const weight = v128.and(hasPhase, f64x2.div(both(1), length));
    sumRe = add(sumRe, re);
    sumIm = add(sumIm, im);
    sumXx = add(sumXx, v128.load(at, 32));
    sumYy = add(sumYy, v128.load(at, 48));
    unitRe = add(unitRe, mul(re, weight));
    unitIm = add(unitIm, mul(im, weight));
    absoluteLag = add(absoluteLag, f64x2.abs(im));
    size = add(size, length);
    phases = add(phases, v128.and(hasPhase, both(1)));
  }
  store<f64>(sums, total(sumRe));
  store<f64>(sums, total(sumIm), 8);
  store<f64>(sums, total(sumXx), 16);
  store<f64>(sums, total(sumYy), 24);
  store<f64>(sums, total(unitRe), 32);
  store<f64>(sums, total(unitIm), 40);
  store<f64>(sums, total(absoluteLag), 48);
  store<f64>(sums, total(size), 56);
  store<f64>(sums, total(phases), 64);
}

/** About the mean; NaN where the subtraction would lose digits. */
function scatter(values: v128, squares: v128, n: usize): f64 {
  const own = total(squares) - (total(values) * total(values)) / <f64>n;
  return own >= 0.01 * total(squares) ? own : f64.NaN;
}

/**
 * The scatter of tanh⁻¹|C| and of the sine of the phase's shift, as each epoch is left out. The difference of two tanh⁻¹
 * is the tanh⁻¹ of something small, which needs no logarithm. Where it is not small, or digits would be lost, it gives NaN.
 */
export function leftOutScatters(sums: usize, moments: usize, n: usize): void {
  const end = endOf(moments, n);
  const allRe = v128.load64_splat(sums);
  const allIm = v128.load64_splat(sums, 8);
  const allXx = v128.load64_splat(sums, 16);
  const allYy = v128.load64_splat(sums, 24);
  const allLength = f64x2.sqrt(add(mul(allRe, allRe), mul(allIm, allIm)));
  const magnitude = f64x2.div(allLength, f64x2.sqrt(mul(allXx, allYy)));
  let isSafe = f64x2.lt(magnitude, both(0.999));
  let shifts = both(0);
  let shiftSquares = both(0);
  let turns = both(0);
  let turnSquares = both(0);
  for (let at = moments; at < end; at += MOMENTS_BYTES) {
    const re = sub(allRe, v128.load(at));
    const im = sub(allIm, v128.load(at, 16));
    const xx = sub(allXx, v128.load(at, 32));
    const yy = sub(allYy, v128.load(at, 48));
    const length = f64x2.sqrt(add(mul(re, re), mul(im, im)));
    const scale = f64x2.sqrt(mul(xx, yy));
    const small = f64x2.div(sub(length, mul(magnitude, scale)), sub(scale, mul(magnitude, length)));
    isSafe = v128.and(isSafe, f64x2.le(f64x2.abs(small), both(MOST_SHIFT)));
    isSafe = v128.and(isSafe, v128.and(f64x2.ge(xx, v128.load(at, 32)), f64x2.ge(yy, v128.load(at, 48))));
    const shift = inline.always(smallAtanh(small));
    shifts = add(shifts, shift);
    shiftSquares = add(shiftSquares, mul(shift, shift));
    const across = sub(mul(im, allRe), mul(re, allIm));
    const sign = v128.and(f64x2.ne(across, both(0)), v128.bitselect(across, both(1), both(-0.0)));
    const isAlong = f64x2.gt(add(mul(re, allRe), mul(im, allIm)), both(0));
    const turn = v128.bitselect(f64x2.div(across, mul(allLength, length)), sign, isAlong);
    turns = add(turns, turn);
    turnSquares = add(turnSquares, mul(turn, turn));
  }
  store<f64>(sums, i64x2.all_true(isSafe) ? scatter(shifts, shiftSquares, n) : f64.NaN, 72);
  store<f64>(sums, scatter(turns, turnSquares, n), 80);
}

/** `values` holds x's real parts as [epoch][part], then its imaginary parts, then y's, then room for one epoch. */
export function crossSums(sums: usize, values: usize, moments: usize, n: usize, parts: usize): void {
  writeMoments(moments, values, 8 * n * parts, n, parts);
  writeTotals(sums, moments, endOf(moments, n));
}
