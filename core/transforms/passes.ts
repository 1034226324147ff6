import { zeros } from "../numerics/pool.ts";
import { borrowBuffer, returnBuffer } from "./buffers.ts";
import type { Row } from "./transform.ts";

/** Rows `first` up to `end`, made in one reading of the epochs. They hold `size` values. */
export interface Pass {
  first: number;
  end: number;
  size: number;
}

/** As many rows a pass as fit in `room` values, and always at least one. `canJoin` may keep a row from the one before. */
export function splitIntoPasses(
  rows: number,
  sizeOf: (row: number) => number,
  room: number,
  canJoin: (row: number, pass: Pass) => boolean = () => true,
): Pass[] {
  const passes: Pass[] = [];
  for (let row = 0, pass: Pass | undefined; row < rows; row++) {
    const size = sizeOf(row);
    if (!pass || pass.size + size > room || !canJoin(row, pass)) {
      pass = { first: row, end: row, size: 0 };
      passes.push(pass);
    }
    pass.end++;
    pass.size += size;
  }
  return passes;
}

export function largestPass(passes: readonly Pass[]): number {
  return passes.reduce((most, { size }) => Math.max(most, size), 0);
}

export function emptyRow(size: number): Row {
  return { re: zeros(size), im: zeros(size) };
}

/** Fills one buffer pass after pass, and yields its rows. If they are `real`, the buffer has no imaginary parts to fill. */
export function* rowsByPass<Own extends Pass>(
  passes: readonly Own[],
  sizeOf: (row: number) => number,
  fill: (pass: Own, buffer: Row) => void,
  real = false,
): Generator<Row> {
  const size = largestPass(passes);
  const memory = borrowBuffer(real ? size : 2 * size);
  const buffer = { re: memory.subarray(0, size), im: memory.subarray(size, real ? size : 2 * size) };
  let blank = buffer.im;
  try {
    for (const pass of passes) {
      fill(pass, buffer);
      for (let row = pass.first, start = 0; row < pass.end; row++) {
        const end = start + sizeOf(row);
        if (real) blank = blank.length === end - start ? blank.fill(0) : zeros(end - start);
        yield { re: buffer.re.subarray(start, end), im: real ? blank : buffer.im.subarray(start, end) };
        start = end;
      }
    }
  } finally {
    returnBuffer(memory);
  }
}

/** Multiplies `count` coefficients from `start` by exp(−2πi·turns). */
export function delay({ re, im }: Row, start: number, count: number, turns: number): void {
  const angle = 2 * Math.PI * (turns % 1);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  for (let i = start; i < start + count; i++) {
    const real = re[i];
    re[i] = real * cos + im[i] * sin;
    im[i] = im[i] * cos - real * sin;
  }
}
