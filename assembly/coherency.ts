// What the coherency of a cell and its jackknife need, two epochs at a time. Arguments named for arrays are byte addresses.
// A signal is a block of cells: the real parts as [cell][epoch][part], the imaginary parts `apart` further on, and with one
// part an epoch the weights as far again.
import { MOST_SMALL, smallAtanh } from "./parts/atanh";
import { add, both, lanes, mul, squares, sub, tableReal, total } from "./parts/lanes";

/** The cross-spectra and the two powers of two epochs. */
const MOMENTS_BYTES: usize = 64;
/** The nine sums of a cell, and its two scatters. */
const SUMS_BYTES: usize = 88;
const LAG: usize = 3 * MOMENTS_BYTES;
const ONE = memory.data<f64>([1]);

function endOf(moments: usize, n: usize): usize {
  return moments + MOMENTS_BYTES * ((n + 1) >> 1);
}

/** For each cell of one part an epoch: 1/|z| of each epoch, or 0 where z is; then the sum of |z|², and the least. */
export function weigh(signal: usize, apart: usize, cells: usize, n: usize): void {
  const one = tableReal(ONE);
  for (let at = signal, to = signal + 2 * apart; cells > 0; cells--, to += 16) {
    let power = both(0);
    let least = both(Infinity);
    if (n & 1) {
      const own = squares(v128.load64_splat(at), v128.load64_splat(at + apart));
      v128.store(to, v128.and(f64x2.ne(own, both(0)), f64x2.div(one, f64x2.sqrt(own))));
      power = f64x2.replace_lane(own, 1, 0);
      least = own;
      at += 8;
      to += 8;
    }
    for (const end = at + 8 * (n & ~1); at < end; at += 16, to += 16) {
      const own = squares(v128.load(at), v128.load(at + apart));
      v128.store(to, v128.and(f64x2.ne(own, both(0)), f64x2.div(one, f64x2.sqrt(own))));
      power = add(power, own);
      least = f64x2.pmin(least, own);
    }
    store<f64>(to, total(power));
    store<f64>(to, Math.min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)), 8);
  }
}

function epochsWithPhase(xWeights: usize, yWeights: usize, n: usize): f64 {
  let count = n;
  if (load<f64>(xWeights + 8 * n, 8) > 0 && load<f64>(yWeights + 8 * n, 8) > 0) return <f64>count;
  for (let i: usize = 0; i < 8 * n; i += 8) if (load<f64>(xWeights + i) * load<f64>(yWeights + i) === 0) count--;
  return <f64>count;
}

/** With the weights of both signals, a cross-spectrum's direction takes neither a root nor a division. */
function writeWeightedTotals(
  sums: usize,
  x: usize,
  y: usize,
  apart: usize,
  xWeights: usize,
  yWeights: usize,
  n: usize,
): void {
  let sumRe = both(0);
  let sumIm = both(0);
  let weight = both(0);
  let i: usize = 0;
  if (n & 1) {
    const a = v128.load64_zero(x);
    const b = v128.load64_zero(x + apart);
    sumRe = add(mul(a, v128.load64_zero(y)), mul(b, v128.load64_zero(y + apart)));
    sumIm = sub(mul(b, v128.load64_zero(y)), mul(a, v128.load64_zero(y + apart)));
    weight = mul(v128.load64_zero(xWeights), v128.load64_zero(yWeights));
    i = 8;
  }
  let unitRe = mul(sumRe, weight);
  let unitIm = mul(sumIm, weight);
  let absoluteLag = f64x2.abs(sumIm);
  let absoluteReal = f64x2.abs(sumRe);
  for (const xIm = x + apart, yIm = y + apart, end = n * 8; i < end; i += 16) {
    const a = v128.load(x + i);
    const b = v128.load(xIm + i);
    const c = v128.load(y + i);
    const d = v128.load(yIm + i);
    const re = add(mul(a, c), mul(b, d));
    const im = sub(mul(b, c), mul(a, d));
    weight = mul(v128.load(xWeights + i), v128.load(yWeights + i));
    sumRe = add(sumRe, re);
    sumIm = add(sumIm, im);
    unitRe = add(unitRe, mul(re, weight));
    unitIm = add(unitIm, mul(im, weight));
    absoluteLag = add(absoluteLag, f64x2.abs(im));
    absoluteReal = add(absoluteReal, f64x2.abs(re));
  }
  inline.always(putCrossTotals(sums, sumRe, sumIm, unitRe, unitIm, absoluteLag, absoluteReal));
  store<f64>(sums, load<f64>(xWeights + 8 * n), 16);
  store<f64>(sums, load<f64>(yWeights + 8 * n), 24);
  store<f64>(sums, epochsWithPhase(xWeights, yWeights, n), 64);
}

function putCrossTotals(sums: usize, re: v128, im: v128, unitRe: v128, unitIm: v128, lag: v128, real: v128): void {
  store<f64>(sums, total(re));
  store<f64>(sums, total(im), 8);
  store<f64>(sums, total(unitRe), 32);
  store<f64>(sums, total(unitIm), 40);
  store<f64>(sums, total(lag), 48);
  store<f64>(sums, total(real), 56);
}

function putMoments(at: usize, re: v128, im: v128, xx: v128, yy: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
  v128.store(at, xx, 32);
  v128.store(at, yy, 48);
}

/** An odd epoch out is paired with zeros. */
function writeMoments(moments: usize, x: usize, y: usize, apart: usize, n: usize, parts: usize): void {
  const epoch = parts * 8;
  const weight = both(1 / <f64>parts);
  let to = moments;
  for (let i: usize = 0; i < n * epoch; i += epoch, to += MOMENTS_BYTES) {
    if (parts === 1) {
      const a = v128.load(x + i);
      const b = v128.load(x + apart + i);
      const c = v128.load(y + i);
      const d = v128.load(y + apart + i);
      inline.always(putMoments(to, add(mul(a, c), mul(b, d)), sub(mul(b, c), mul(a, d)), squares(a, b), squares(c, d)));
      i += 8;
      continue;
    }
    let re = both(0);
    let im = both(0);
    let xx = both(0);
    let yy = both(0);
    for (const end = i + epoch; i < end; i += 8) {
      const a = lanes(x + i, x + i + epoch);
      const b = lanes(x + apart + i, x + apart + i + epoch);
      const c = lanes(y + i, y + i + epoch);
      const d = lanes(y + apart + i, y + apart + i + epoch);
      re = add(re, add(mul(a, c), mul(b, d)));
      im = add(im, sub(mul(b, c), mul(a, d)));
      xx = add(xx, squares(a, b));
      yy = add(yy, squares(c, d));
    }
    putMoments(to, mul(re, weight), mul(im, weight), mul(xx, weight), mul(yy, weight));
  }
  if (n & 1) for (let at = to - MOMENTS_BYTES + 8; at < to; at += 16) store<f64>(at, 0);
}

function writeTotals(sums: usize, moments: usize, end: usize): void {
  const one = tableReal(ONE);
  let sumRe = both(0);
  let sumIm = both(0);
  let sumXx = both(0);
  let sumYy = both(0);
  let unitRe = both(0);
  let unitIm = both(0);
  let absoluteLag = both(0);
  let absoluteReal = both(0);
  let phases = both(0);
  for (let at = moments; at < end; at += MOMENTS_BYTES) {
    const re = v128.load(at);
    const im = v128.load(at, 16);
    const length = f64x2.sqrt(squares(re, im));
    const hasPhase = f64x2.ne(length, both(0));
    const weight = v128.and(hasPhase, f64x2.div(one, length));
    sumRe = add(sumRe, re);
    sumIm = add(sumIm, im);
    sumXx = add(sumXx, v128.load(at, 32));
    sumYy = add(sumYy, v128.load(at, 48));
    unitRe = add(unitRe, mul(re, weight));
    unitIm = add(unitIm, mul(im, weight));
    absoluteLag = add(absoluteLag, f64x2.abs(im));
    absoluteReal = add(absoluteReal, f64x2.abs(re));
    phases = add(phases, v128.and(hasPhase, one));
  }
  inline.always(putCrossTotals(sums, sumRe, sumIm, unitRe, unitIm, absoluteLag, absoluteReal));
  store<f64>(sums, total(sumXx), 16);
  store<f64>(sums, total(sumYy), 24);
  store<f64>(sums, total(phases), 64);
}

/** The sums of each cell. `moments` is room for one cell's epochs. */
export function crossSums(
  sums: usize,
  x: usize,
  y: usize,
  apart: usize,
  moments: usize,
  cells: usize,
  n: usize,
  parts: usize,
): void {
  for (let cell: usize = 0; cell < cells; cell++, sums += SUMS_BYTES) {
    const first = cell * n * parts * 8;
    const weights = apart * 2 + cell * (n + 2) * 8;
    if (parts === 1) writeWeightedTotals(sums, x + first, y + first, apart, x + weights, y + weights, n);
    else {
      writeMoments(moments, x + first, y + first, apart, n, parts);
      writeTotals(sums, moments, endOf(moments, n));
    }
  }
}

/** About the mean; NaN where the subtraction would lose digits. */
function scatter(values: v128, squared: v128, n: usize): f64 {
  const own = total(squared) - (total(values) * total(values)) / <f64>n;
  return own >= 0.01 * total(squared) ? own : f64.NaN;
}

/**
 * The scatter of tanh⁻¹|C| and of the sine of the phase's shift, as each epoch of one cell is left out. The difference of
 * two tanh⁻¹ is the tanh⁻¹ of something small, which needs no logarithm. Where it is not small, or digits would be lost, it
 * gives NaN.
 */
export function leftOutScatters(
  sums: usize,
  x: usize,
  y: usize,
  apart: usize,
  moments: usize,
  n: usize,
  parts: usize,
): void {
  writeMoments(moments, x, y, apart, n, parts);
  const end = endOf(moments, n);
  const one = tableReal(ONE);
  const allRe = v128.load64_splat(sums);
  const allIm = v128.load64_splat(sums, 8);
  const allXx = v128.load64_splat(sums, 16);
  const allYy = v128.load64_splat(sums, 24);
  const allLength = f64x2.sqrt(squares(allRe, allIm));
  const magnitude = f64x2.div(allLength, f64x2.sqrt(mul(allXx, allYy)));
  let isSafe = f64x2.lt(magnitude, both(0.999));
  let turns = both(0);
  let turnSquares = both(0);
  let shifts = both(0);
  let shiftSquares = both(0);
  let largest = both(0);
  // The roots, the divisions and the series each work on other epochs, so that none waits for the one before.
  for (let lead = moments; lead < end + 2 * LAG; lead += MOMENTS_BYTES) {
    if (lead < end) {
      const xx = sub(allXx, v128.load(lead, 32));
      const yy = sub(allYy, v128.load(lead, 48));
      isSafe = v128.and(isSafe, v128.and(f64x2.ge(xx, v128.load(lead, 32)), f64x2.ge(yy, v128.load(lead, 48))));
      v128.store(lead, f64x2.sqrt(squares(sub(allRe, v128.load(lead)), sub(allIm, v128.load(lead, 16)))), 32);
      v128.store(lead, f64x2.sqrt(mul(xx, yy)), 48);
    }
    const at = lead - LAG;
    if (at - moments < end - moments) {
      const re = sub(allRe, v128.load(at));
      const im = sub(allIm, v128.load(at, 16));
      const length = v128.load(at, 32);
      const scale = v128.load(at, 48);
      v128.store(at, f64x2.div(sub(length, mul(magnitude, scale)), sub(scale, mul(magnitude, length))));
      const across = sub(mul(im, allRe), mul(re, allIm));
      const sign = sub(v128.and(f64x2.gt(across, both(0)), one), v128.and(f64x2.lt(across, both(0)), one));
      const isAlong = f64x2.gt(add(mul(re, allRe), mul(im, allIm)), both(0));
      v128.store(at, v128.bitselect(f64x2.div(across, mul(allLength, length)), sign, isAlong), 16);
    }
    const last = at - LAG;
    if (last - moments < end - moments) {
      const shift = inline.always(smallAtanh(v128.load(last)));
      const turn = v128.load(last, 16);
      largest = f64x2.pmax(largest, f64x2.abs(v128.load(last)));
      shifts = add(shifts, shift);
      shiftSquares = add(shiftSquares, mul(shift, shift));
      turns = add(turns, turn);
      turnSquares = add(turnSquares, mul(turn, turn));
    }
  }
  isSafe = v128.and(isSafe, f64x2.le(largest, both(MOST_SMALL)));
  store<f64>(sums, i64x2.all_true(isSafe) ? scatter(shifts, shiftSquares, n) : f64.NaN, 72);
  store<f64>(sums, scatter(turns, turnSquares, n), 80);
}
