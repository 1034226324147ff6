import { add, both, bytes, COMPLEX, imag, mul, put, putTurned, REAL, real, sub, tableImag, tableReal } from "./lanes";

// In each butterfly the inputs are `gap` apart from x, the outputs `step` apart from y, and output k is turned by the
// root at roots + k × turn. Everything is inlined, since a call would spill every register.

/** cos 60° and sin 60°. */
const THIRDS = memory.data<f64>([0.5, 0.8660254037844386]);
/** The mean and half the difference of cos 72° and cos 144°, then the two sines. */
const FIFTHS = memory.data<f64>([-0.25, 0.5590169943749475, 0.9510565162951535, 0.5877852522924731]);

function putOutput(at: usize, re: v128, im: v128, turned: bool, root: usize): void {
  if (turned) inline.always(putTurned(at, re, im, root));
  else put(at, re, im);
}

/** An input, times its entry in the taper if `tapered`. The table has half as many bytes, so that is at `taper` + at/2. */
function input(at: usize, tapered: bool, taper: usize): v128 {
  return tapered ? mul(real(at), tableReal(taper + (at >> 1))) : real(at);
}

function butterfly2(
  y: usize,
  x: usize,
  gap: usize,
  step: usize,
  turned: bool,
  roots: usize,
  turn: usize,
  tapered: bool,
  taper: usize,
): void {
  const ar = inline.always(input(x, tapered, taper)),
    ai = inline.always(input(x + REAL, tapered, taper)),
    br = inline.always(input(x + gap, tapered, taper)),
    bi = inline.always(input(x + gap + REAL, tapered, taper));
  put(y, add(ar, br), add(ai, bi));
  inline.always(putOutput(y + step, sub(ar, br), sub(ai, bi), turned, roots + turn));
}

function butterfly3(y: usize, x: usize, gap: usize, step: usize, turned: bool, roots: usize, turn: usize): void {
  const half = tableReal(THIRDS),
    sine = tableImag(THIRDS);
  const ar = real(x),
    ai = imag(x),
    b = x + gap,
    c = b + gap;
  const sr = add(real(b), real(c)),
    si = add(imag(b), imag(c));
  const dr = mul(sine, sub(real(b), real(c))),
    di = mul(sine, sub(imag(b), imag(c)));
  const mr = sub(ar, mul(half, sr)),
    mi = sub(ai, mul(half, si));
  put(y, add(ar, sr), add(ai, si));
  inline.always(putOutput(y + step, add(mr, di), sub(mi, dr), turned, roots + turn));
  inline.always(putOutput(y + 2 * step, sub(mr, di), add(mi, dr), turned, roots + 2 * turn));
}

function butterfly4(
  y: usize,
  x: usize,
  gap: usize,
  step: usize,
  turned: bool,
  roots: usize,
  turn: usize,
  tapered: bool,
  taper: usize,
): void {
  const b = x + gap,
    c = b + gap,
    d = c + gap;
  const ar = inline.always(input(x, tapered, taper)),
    ai = inline.always(input(x + REAL, tapered, taper)),
    cr = inline.always(input(c, tapered, taper)),
    ci = inline.always(input(c + REAL, tapered, taper));
  const pr = add(ar, cr),
    pi = add(ai, ci),
    qr = sub(ar, cr),
    qi = sub(ai, ci);
  const br = inline.always(input(b, tapered, taper)),
    bi = inline.always(input(b + REAL, tapered, taper)),
    dr = inline.always(input(d, tapered, taper)),
    di = inline.always(input(d + REAL, tapered, taper));
  const sr = add(br, dr),
    si = add(bi, di),
    tr = sub(br, dr),
    ti = sub(bi, di);
  put(y, add(pr, sr), add(pi, si));
  inline.always(putOutput(y + step, add(qr, ti), sub(qi, tr), turned, roots + turn));
  inline.always(putOutput(y + 2 * step, sub(pr, sr), sub(pi, si), turned, roots + 2 * turn));
  inline.always(putOutput(y + 3 * step, sub(qr, ti), add(qi, tr), turned, roots + 3 * turn));
}

function butterfly5(y: usize, x: usize, gap: usize, step: usize, turned: bool, roots: usize, turn: usize): void {
  const mean = tableReal(FIFTHS),
    spread = tableImag(FIFTHS);
  const sine1 = tableReal(FIFTHS + 16),
    sine2 = tableImag(FIFTHS + 16);
  const b = x + gap,
    c = b + gap,
    d = c + gap,
    e = d + gap;
  const ar = real(x),
    pr = add(real(b), real(e)),
    qr = add(real(c), real(d));
  const ur = sub(real(b), real(e)),
    vr = sub(real(c), real(d));
  const sr = add(pr, qr),
    mr = add(ar, mul(mean, sr)),
    nr = mul(spread, sub(pr, qr));
  const fr = add(mul(sine1, ur), mul(sine2, vr)),
    gr = sub(mul(sine2, ur), mul(sine1, vr));
  const ai = imag(x),
    pi = add(imag(b), imag(e)),
    qi = add(imag(c), imag(d));
  const ui = sub(imag(b), imag(e)),
    vi = sub(imag(c), imag(d));
  const si = add(pi, qi),
    mi = add(ai, mul(mean, si)),
    ni = mul(spread, sub(pi, qi));
  put(y, add(ar, sr), add(ai, si));
  const fi = add(mul(sine1, ui), mul(sine2, vi)),
    gi = sub(mul(sine2, ui), mul(sine1, vi));
  const hr = add(mr, nr),
    hi = add(mi, ni),
    kr = sub(mr, nr),
    ki = sub(mi, ni);
  inline.always(putOutput(y + step, add(hr, fi), sub(hi, fr), turned, roots + turn));
  inline.always(putOutput(y + 4 * step, sub(hr, fi), add(hi, fr), turned, roots + 4 * turn));
  inline.always(putOutput(y + 2 * step, add(kr, gi), sub(ki, gr), turned, roots + 2 * turn));
  inline.always(putOutput(y + 3 * step, sub(kr, gi), add(ki, gr), turned, roots + 3 * turn));
}

/** Any odd radix. Outputs k and radix − k share their cosine and sine sums. */
function butterflyOdd(radix: usize, y: usize, x: usize, gap: usize, step: usize, roots: usize, turn: usize): void {
  const last = x + (radix - 1) * gap,
    circle = (radix * gap) >> 1;
  for (let k: usize = 0; k + k < radix; k++) {
    let cr = real(x),
      ci = imag(x),
      sr = both(0),
      si = both(0),
      angle: usize = 0;
    for (let a = x + gap, b = last; a < b; a += gap, b -= gap) {
      angle += (k * gap) >> 1;
      angle = select<usize>(angle - circle, angle, angle >= circle);
      const c = tableReal(roots + angle),
        s = tableImag(roots + angle);
      cr = add(cr, mul(c, add(real(a), real(b))));
      ci = add(ci, mul(c, add(imag(a), imag(b))));
      sr = add(sr, mul(s, sub(real(a), real(b))));
      si = add(si, mul(s, sub(imag(a), imag(b))));
    }
    inline.always(putTurned(y + k * step, sub(cr, si), add(ci, sr), roots + k * turn));
    if (k > 0) inline.always(putTurned(y + (radix - k) * step, add(cr, si), sub(ci, sr), roots + (radix - k) * turn));
  }
}

function butterfly(
  radix: usize,
  y: usize,
  x: usize,
  gap: usize,
  step: usize,
  turned: bool,
  roots: usize,
  turn: usize,
): void {
  if (radix === 4) inline.always(butterfly4(y, x, gap, step, turned, roots, turn, false, 0));
  else if (radix === 5) inline.always(butterfly5(y, x, gap, step, turned, roots, turn));
  else if (radix === 2) inline.always(butterfly2(y, x, gap, step, turned, roots, turn, false, 0));
  else if (radix === 3) inline.always(butterfly3(y, x, gap, step, turned, roots, turn));
  else inline.always(butterflyOdd(radix, y, x, gap, step, roots, turn));
}

function pass(radix: usize, to: usize, from: usize, roots: usize, groups: usize, step: usize): void {
  const gap = groups * step,
    skip = (radix - 1) * step;
  let x = from,
    y = to;
  // The roots of the first group are all 1.
  for (; x < from + step; x += COMPLEX, y += COMPLEX) inline.always(butterfly(radix, y, x, gap, step, false, roots, 0));
  for (let turn = step >> 1; x < from + gap; turn += step >> 1) {
    y += skip;
    const end = x + step;
    do {
      inline.always(butterfly(radix, y, x, gap, step, true, roots, turn));
      x += COMPLEX;
      y += COMPLEX;
    } while (x < end);
  }
}

export function butterflies(to: usize, from: usize, roots: usize, radix: usize, groups: usize, stride: usize): void {
  const y = bytes(to),
    x = bytes(from),
    table = bytes(roots),
    step = stride * COMPLEX;
  // A constant radix gives each its own loop.
  if (radix === 4) inline.always(pass(4, y, x, table, groups, step));
  else if (radix === 5) inline.always(pass(5, y, x, table, groups, step));
  else if (radix === 2) inline.always(pass(2, y, x, table, groups, step));
  else if (radix === 3) inline.always(pass(3, y, x, table, groups, step));
  else inline.always(pass(radix, y, x, table, groups, step));
}

export function taperedButterflies(
  to: usize,
  from: usize,
  taper: usize,
  roots: usize,
  radix: usize,
  groups: usize,
): void {
  const gap = groups * COMPLEX,
    end = bytes(from) + gap,
    table = bytes(roots),
    weights = bytes(taper) - (bytes(from) >> 1);
  let x = bytes(from),
    y = bytes(to);
  if (radix === 4)
    for (let turn: usize = 0; x < end; x += COMPLEX, y += 4 * COMPLEX, turn += 16)
      inline.always(butterfly4(y, x, gap, COMPLEX, true, table, turn, true, weights));
  else
    for (let turn: usize = 0; x < end; x += COMPLEX, y += 2 * COMPLEX, turn += 16)
      inline.always(butterfly2(y, x, gap, COMPLEX, true, table, turn, true, weights));
}
