import { countAsKept } from "../numerics/kept-memory.ts";
import { zeros } from "../numerics/pool.ts";

// The first touch of fresh memory takes longer than the FFTs that fill it, so a few buffers are used again.
const MOST_SPARE_BYTES = 2 ** 23;
const MOST_SPARES = 8;
/** A buffer up to this long, such as a check asks for, says nothing of the size of the main work. */
const SMALL = 2 ** 15;

let spares: Float64Array[] = [];

const spareBytes = (): number => spares.reduce((total, spare) => total + spare.byteLength, 0);

countAsKept({
  bytes: spareBytes,
  release() {
    spares = [];
  },
});

/** At least `length` places, with arbitrary contents. */
export function borrowBuffer(length: number): Float64Array {
  const index = spares.findIndex((spare) => spare.length >= length && spare.length <= 2 * length);
  if (index >= 0) return spares.splice(index, 1)[0];
  // Spares that suit no current work would only take its memory.
  if (length > SMALL) spares = [];
  return zeros(length);
}

export function returnBuffer(buffer: Float64Array): void {
  if (spareBytes() + buffer.byteLength > MOST_SPARE_BYTES) return;
  spares.push(buffer);
  if (spares.length > MOST_SPARES) spares.shift();
}
