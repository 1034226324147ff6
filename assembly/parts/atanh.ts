// tanh⁻¹ of small values by its series, since SIMD has no logarithm.
import { add, mul, tableReal } from "./lanes";

/** Up to here, the twelve terms of `smallAtanh` are exact to the last bit. */
export const MOST_SMALL: f64 = 0.25;
const ODD_INVERSES = memory.data<f64>([
  1,
  1.0 / 3,
  1.0 / 5,
  1.0 / 7,
  1.0 / 9,
  1.0 / 11,
  1.0 / 13,
  1.0 / 15,
  1.0 / 17,
  1.0 / 19,
  1.0 / 21,
  1.0 / 23,
]);

/** Two terms of the series, from this one. */
function twoTerms(term: usize, second: v128): v128 {
  return add(tableReal(ODD_INVERSES + 8 * term), mul(second, tableReal(ODD_INVERSES + 8 * term + 8)));
}

function fourTerms(term: usize, second: v128, fourth: v128): v128 {
  return add(inline.always(twoTerms(term, second)), mul(fourth, inline.always(twoTerms(term + 2, second))));
}

/** Up to here, the four terms of `tinyAtanh` are too. */
export const MOST_TINY: f64 = 0.01;

export function tinyAtanh(value: v128): v128 {
  const second = mul(value, value);
  return mul(value, inline.always(fourTerms(0, second, mul(second, second))));
}

export function smallAtanh(value: v128): v128 {
  const second = mul(value, value);
  const fourth = mul(second, second);
  const eighth = mul(fourth, fourth);
  const late = add(
    inline.always(fourTerms(4, second, fourth)),
    mul(eighth, inline.always(fourTerms(8, second, fourth))),
  );
  return mul(value, add(inline.always(fourTerms(0, second, fourth)), mul(eighth, late)));
}
