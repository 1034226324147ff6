// The SIMD form of the kernels that core/numerics/fft-kernel.ts describes. Arguments count doubles.
import {
  add,
  both,
  bytes,
  COMPLEX,
  imag,
  lanes,
  mul,
  put,
  putTurned,
  REAL,
  real,
  squares,
  sub,
  tableImag,
  tableReal,
} from "./parts/lanes";

export { butterflies, taperedButterflies } from "./parts/butterflies";

export function detrend(to: usize, first: usize, second: usize, length: usize, terms: i32): void {
  const start = bytes(to),
    end = start + length * REAL,
    count = <f64>length,
    one = both(1);
  let a = bytes(first),
    b = bytes(second);
  // Taking off the first sample first is exact, so a constant gives zeros and an offset costs no precision.
  const origin = terms > 0 ? lanes(a, b) : both(0);
  let total = both(0);
  for (let at = start; at < end; at += REAL, a += 8, b += 8) {
    const value = sub(lanes(a, b), origin);
    v128.store(at, value);
    total = add(total, value);
  }
  if (terms === 0) return;
  const mean = f64x2.div(total, both(count));
  let moment = both(0),
    position = both((1 - count) / 2);
  if (terms === 1) {
    for (let at = start; at < end; at += REAL) v128.store(at, sub(real(at), mean));
    return;
  }
  for (let at = start; at < end; at += REAL, position = add(position, one))
    moment = add(moment, mul(real(at), position));
  const slope = f64x2.div(moment, both((count * (count * count - 1)) / 12));
  position = both((1 - count) / 2);
  for (let at = start; at < end; at += REAL, position = add(position, one)) {
    v128.store(at, sub(sub(real(at), mean), mul(slope, position)));
  }
}

export function taper(to: usize, from: usize, table: usize, length: usize, spacing: usize): void {
  const step = spacing * REAL,
    end = bytes(from) + length * REAL;
  for (let x = bytes(from), y = bytes(to), t = bytes(table); x < end; x += REAL, y += step, t += 8) {
    v128.store(y, mul(real(x), tableReal(t)));
  }
}

export function multiply(to: usize, from: usize, table: usize, length: usize, sign: f64): void {
  const end = bytes(from) + length * COMPLEX,
    flip = both(sign);
  for (let x = bytes(from), y = bytes(to), t = bytes(table); x < end; x += COMPLEX, y += COMPLEX, t += 16) {
    inline.always(putTurned(y, real(x), mul(flip, imag(x)), t));
  }
}

function binOf(probe: usize): usize {
  // Adding 2⁵² leaves a whole number in the low bits, without the checks of a conversion.
  return <usize>reinterpret<u64>(load<f64>(probe) + 4503599627370496.0);
}

export function untangle(to: usize, from: usize, points: usize, probes: usize, count: usize): void {
  const z = bytes(from),
    size = points * COMPLEX,
    end = bytes(to) + count * COMPLEX,
    half = both(0.5);
  for (let y = bytes(to), probe = bytes(probes); y < end; y += COMPLEX, probe += 32) {
    const offset = binOf(probe) * COMPLEX;
    const a = z + select<usize>(0, offset, offset === size),
      b = z + select<usize>(0, size - offset, offset === 0);
    const oddRe = add(imag(a), imag(b)),
      oddIm = sub(real(b), real(a));
    const gain = mul(half, tableImag(probe)),
      c = tableReal(probe + 16),
      s = tableImag(probe + 16);
    const re = add(add(real(a), real(b)), sub(mul(oddRe, c), mul(oddIm, s)));
    const im = add(sub(imag(a), imag(b)), add(mul(oddRe, s), mul(oddIm, c)));
    put(y, mul(gain, re), mul(gain, im));
  }
}

/** Horner's rule, four samples a step so that the steps overlap in the processor. */
export function project(to: usize, from: usize, length: usize, probes: usize, count: usize): void {
  const start = bytes(from),
    end = bytes(to) + count * COMPLEX;
  for (let y = bytes(to), probe = bytes(probes); y < end; y += COMPLEX, probe += 32) {
    const c1 = tableReal(probe + 16),
      s1 = tableImag(probe + 16);
    const c2 = sub(mul(c1, c1), mul(s1, s1)),
      s2 = mul(add(c1, c1), s1);
    const c3 = sub(mul(c2, c1), mul(s2, s1)),
      s3 = add(mul(c2, s1), mul(s2, c1));
    const c4 = sub(mul(c2, c2), mul(s2, s2)),
      s4 = mul(add(c2, c2), s2);
    let re = both(0),
      im = both(0);
    for (let x = start + length * REAL; x > start; ) {
      x -= 4 * REAL;
      const x1 = v128.load(x, 16),
        x2 = v128.load(x, 32),
        x3 = v128.load(x, 48);
      const blockRe = add(add(real(x), mul(x1, c1)), add(mul(x2, c2), mul(x3, c3)));
      const blockIm = add(mul(x1, s1), add(mul(x2, s2), mul(x3, s3)));
      const next = add(sub(mul(re, c4), mul(im, s4)), blockRe);
      im = add(add(mul(re, s4), mul(im, c4)), blockIm);
      re = next;
    }
    put(y, mul(re, tableImag(probe)), mul(im, tableImag(probe)));
  }
}

export function addPower(to: usize, from: usize, length: usize): void {
  const end = bytes(from) + length * COMPLEX;
  for (let x = bytes(from), y = bytes(to); x < end; x += COMPLEX, y += REAL) {
    v128.store(y, add(real(y), squares(real(x), imag(x))));
  }
}

export function addBinPowers(to: usize, from: usize, points: usize, roots: usize, first: usize, end: usize): void {
  const z = bytes(from);
  let a = z + first * COMPLEX,
    b = z + (points - first) * COMPLEX,
    low = bytes(to) + first * REAL,
    high = bytes(to) + (points - first) * REAL;
  for (let root = bytes(roots) + first * 16, last = bytes(roots) + end * 16; root < last; root += 16) {
    const mirror = select<usize>(z, b, a === z);
    const evenRe = add(real(a), real(mirror)),
      evenIm = sub(imag(a), imag(mirror));
    const oddRe = add(imag(a), imag(mirror)),
      oddIm = sub(real(mirror), real(a));
    const c = tableReal(root),
      s = tableImag(root);
    const re = sub(mul(oddRe, c), mul(oddIm, s)),
      im = add(mul(oddRe, s), mul(oddIm, c));
    // Both are read before either is written, since in the middle they are one bin.
    const below = add(real(low), squares(add(evenRe, re), add(evenIm, im))),
      above = add(real(high), squares(sub(evenRe, re), sub(evenIm, im)));
    v128.store(high, above);
    v128.store(low, below);
    a += COMPLEX;
    b -= COMPLEX;
    low += REAL;
    high -= REAL;
  }
}

export function pickPowers(to: usize, from: usize, probes: usize, count: usize): void {
  const quarter = both(0.25);
  for (let y = bytes(to), end = y + count * REAL, probe = bytes(probes); y < end; y += REAL, probe += 32) {
    const gain = tableImag(probe);
    v128.store(y, mul(mul(quarter, mul(gain, gain)), real(bytes(from) + binOf(probe) * REAL)));
  }
}

export function fold(to: usize, points: i32, from: usize, length: i32, gains: usize, first: i32, count: usize): void {
  let bin = ((first % length) + length) % length,
    place = ((-first % points) + points) % points;
  for (let t = bytes(gains), end = t + bytes(count); t < end; t += 8) {
    const gain = tableReal(t),
      y = bytes(to) + <usize>place * COMPLEX;
    if (2 * bin > length) {
      const x = bytes(from) + <usize>(length - bin) * COMPLEX;
      put(y, add(real(y), mul(gain, real(x))), sub(imag(y), mul(gain, imag(x))));
    } else {
      const x = bytes(from) + <usize>bin * COMPLEX;
      put(y, add(real(y), mul(gain, real(x))), add(imag(y), mul(gain, imag(x))));
    }
    if (++bin === length) bin = 0;
    if (--place < 0) place += points;
  }
}
