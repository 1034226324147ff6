// Arithmetic on two lanes at once. Pointers count bytes.
// A loop reads its constants from a table, since V8 builds a literal vector anew at every use.

export const REAL: usize = 16;
export const COMPLEX: usize = 32;

export function bytes(doubles: usize): usize {
  return doubles << 3;
}
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}
export function both(value: f64): v128 {
  return f64x2.splat(value);
}
export function squares(a: v128, b: v128): v128 {
  return add(mul(a, a), mul(b, b));
}
export function total(values: v128): f64 {
  return f64x2.extract_lane(values, 0) + f64x2.extract_lane(values, 1);
}
export function real(at: usize): v128 {
  return v128.load(at);
}
export function imag(at: usize): v128 {
  return v128.load(at, 16);
}
export function tableReal(at: usize): v128 {
  return v128.load64_splat(at);
}
export function tableImag(at: usize): v128 {
  return v128.load64_splat(at, 8);
}
export function lanes(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

export function put(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

/** Stores the value times the table entry at `root`. */
export function putTurned(at: usize, re: v128, im: v128, root: usize): void {
  const c = tableReal(root),
    s = tableImag(root);
  put(at, sub(mul(re, c), mul(im, s)), add(mul(re, s), mul(im, c)));
}
