/** Below this many, moving each index to its place beats counting. */
const FEW = 40;

function insertInOrder(order: Int32Array, from: number, to: number, keys: Float64Array): void {
  for (let i = from + 1; i < to; i++) {
    const index = order[i];
    let at = i;
    for (; at > from && keys[order[at - 1]] > keys[index]; at--) order[at] = order[at - 1];
    order[at] = index;
  }
}

/** Memory for each key. */
export const ORDERER_KEY_BYTES = 8;

/**
 * Gives a function that sorts the first `count` indices in `order` by their keys, which are not negative; ties keep their
 * order. A radix sort on the keys in single precision does nearly all of it, in a time that does not depend on them.
 */
export function orderer(keys: Float64Array): (order: Int32Array, count: number) => void {
  if (keys.length < FEW) return (order, count) => insertInOrder(order, 0, count, keys);
  const singles = new Float32Array(keys.length);
  const [words, spare] = [new Int32Array(singles.buffer), new Int32Array(keys.length)];
  // An even number of passes ends in `order`. They cover a single's highest bits.
  const [passes, bits] = keys.length < 1024 ? [4, 6] : keys.length < 16384 ? [2, 11] : [2, 13];
  const [starts, mask] = [new Int32Array((1 << bits) + 1), (1 << bits) - 1];
  const ignored = 31 - passes * bits;
  const pass = (from: Int32Array, to: Int32Array, count: number, shift: number): void => {
    starts.fill(0);
    for (let i = 0; i < count; i++) starts[((words[from[i]] >> shift) & mask) + 1]++;
    for (let digit = 1; digit <= mask; digit++) starts[digit] += starts[digit - 1];
    for (let i = 0; i < count; i++) to[starts[(words[from[i]] >> shift) & mask]++] = from[i];
  };
  return (order, count) => {
    singles.set(keys);
    for (let shift = ignored; shift < 31; shift += 2 * bits) {
      pass(order, spare, count, shift);
      pass(spare, order, count, shift + bits);
    }
    for (let from = 0, to = 1; from < count; from = to++) {
      const leading = words[order[from]] >> ignored;
      while (to < count && words[order[to]] >> ignored === leading) to++;
      if (to - from > FEW) order.subarray(from, to).sort((a, b) => keys[a] - keys[b]);
      else if (to - from > 1) insertInOrder(order, from, to, keys);
    }
  };
}
