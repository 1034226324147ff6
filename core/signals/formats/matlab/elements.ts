import type { Budget } from "../../../budget.ts";
import type { ByteSource } from "../../recording.ts";
import { packedAxes, type StoredArray } from "../binary/arrays.ts";
import { ADLER_32 } from "../binary/checksums.ts";
import { Inflater } from "../binary/inflate.ts";
import { NUMBER_TYPES, type NumberType } from "../binary/number-types.ts";
import { ascii, decodeLabel, readRange, viewOf, windowed } from "../binary/ranges.ts";
import { COMPLEX_ARRAY, damaged, OBJECT_BYTES } from "../faults.ts";
import {
  DEEPEST,
  isSkipped,
  LONGEST_TEXT,
  type MatFields,
  type MatValue,
  OBJECT,
  SKIPPED,
  SPARSE,
  textInRows,
} from "./values.ts";
import { isMat73, readMat73 } from "./version-73.ts";

/** Layout and codes follow MathWorks, "MAT-File Format", chapter 1. */
const HEADER_BYTES = 128;
const { i1, u1, i2, u2, i4, u4, f4, f8, i8, u8 } = NUMBER_TYPES;
const ELEMENT = { matrix: 14, compressed: 15, utf8: 16 };
const NUMBERS: Record<number, NumberType | undefined> = {
  1: i1,
  2: u1,
  3: i2,
  4: u2,
  5: i4,
  6: u4,
  7: f4,
  9: f8,
  12: i8,
  13: u8,
  17: u2,
  18: u4,
};
const CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, double: 6, uint64: 15, opaque: 17 };
const COMPLEX_FLAG = 0x800;

const MOST_DIMENSIONS = 32;
const LONGEST_NAME = 2048;
const ADVICE = "Save only the variables you need.";

export function isMat(start: Uint8Array): boolean {
  return ["\0\x01IM", "\x01\0MI"].includes(ascii(start, 124, 4)) || isMat73(start);
}

interface Element {
  type: number;
  offset: number;
  length: number;
}

/** The elements that lie between two offsets, one after another. */
class Elements {
  readonly file: ByteSource;
  readonly littleEndian: boolean;
  private at: number;
  private readonly end: number;

  constructor(file: ByteSource, littleEndian: boolean, offset: number, length: number) {
    this.file = file;
    this.littleEndian = littleEndian;
    this.at = offset;
    this.end = Math.min(file.size, offset + length);
  }

  get done(): boolean {
    return this.at >= this.end;
  }

  async next(): Promise<Element> {
    const tag = viewOf(await readRange(this.file, this.at, 8));
    const first = tag.getUint32(0, this.littleEndian);
    // Up to four bytes of data share the tag, with their length in the upper half of its first word.
    const small = first >>> 16 !== 0;
    const type = first & 0xffff;
    const [offset, length] = small ? [this.at + 4, first >>> 16] : [this.at + 8, tag.getUint32(4, this.littleEndian)];
    if (offset + length > this.end || (small && length > 4)) throw damaged(this.file, "a variable runs past its end");
    this.at = small ? offset + 4 : offset + (type === ELEMENT.compressed ? length : 8 * Math.ceil(length / 8));
    return { type, offset, length };
  }

  within({ offset, length }: Element): Elements {
    return new Elements(this.file, this.littleEndian, offset, length);
  }

  bytes({ offset, length }: Element, most: number): Promise<Uint8Array> {
    if (length > most) throw damaged(this.file, "the description of a variable is too long");
    return readRange(this.file, offset, length);
  }

  async numbers(element: Element, most: number): Promise<number[]> {
    const type = NUMBERS[element.type];
    if (!type) throw damaged(this.file, "a variable has an unknown type");
    const view = viewOf(await this.bytes(element, most * type.width));
    return Array.from({ length: Math.floor(element.length / type.width) }, (_, i) =>
      type.get(view, i * type.width, this.littleEndian),
    );
  }
}

async function readNumbers(parts: Elements, shape: number[], count: number): Promise<MatValue> {
  const { file, littleEndian } = parts;
  const data = await parts.next();
  const type = NUMBERS[data.type];
  if (!type || data.length !== count * type.width) throw damaged(file, "the size of a variable does not fit its shape");
  const array: StoredArray = {
    file,
    type,
    littleEndian,
    offset: data.offset,
    axes: packedAxes(shape, type.width, true),
  };
  const [first] = await parts.numbers({ ...data, length: type.width }, 1);
  return { kind: "numbers", array, first };
}

async function readText(parts: Elements, rowCount: number, count: number, budget: Budget): Promise<MatValue> {
  const data = await parts.next();
  if (data.length > LONGEST_TEXT || count > data.length) return SKIPPED;
  budget.spend({ bytes: 2 * data.length + 32 * rowCount, operations: 200 * data.length }, ADVICE);
  const bytewise = data.type === ELEMENT.utf8 || NUMBERS[data.type]?.width === 1;
  const characters = bytewise
    ? [...decodeLabel(await parts.bytes(data, LONGEST_TEXT))]
    : (await parts.numbers(data, LONGEST_TEXT)).map((code) => String.fromCharCode(code));
  return textInRows(characters, rowCount);
}

async function readStruct(parts: Elements, count: number, depth: number, budget: Budget): Promise<MatValue> {
  const [nameBytes] = await parts.numbers(await parts.next(), 1);
  const table = await parts.bytes(await parts.next(), 2 ** 20);
  if (table.length === 0) return SKIPPED;
  if (!(nameBytes >= 1 && nameBytes <= LONGEST_NAME))
    throw damaged(parts.file, "the field names of a struct are not valid");
  const fieldCount = Math.ceil(table.length / nameBytes);
  budget.spend({ bytes: 32 * fieldCount + table.length, operations: 200 * table.length }, ADVICE);
  const names = Array.from({ length: fieldCount }, (_, i) => ascii(table, i * nameBytes, nameBytes).split("\0")[0]);
  const items: MatFields[] = [];
  while (items.length < count) {
    const fields: MatFields = new Map();
    for (const name of names) {
      const element = await parts.next();
      fields.set(name, (await readMatrix(parts, element, isSkipped(name, names) ? Infinity : depth + 1, budget)).value);
    }
    items.push(fields);
  }
  return { kind: "struct", items };
}

async function readCell(parts: Elements, count: number, depth: number, budget: Budget): Promise<MatValue> {
  const items: MatValue[] = [];
  while (items.length < count) items.push((await readMatrix(parts, await parts.next(), depth + 1, budget)).value);
  return { kind: "cell", items };
}

async function readMatrix(
  outer: Elements,
  element: Element,
  depth: number,
  budget: Budget,
): Promise<{ name: string; value: MatValue }> {
  budget.spend({ bytes: 1.5 * OBJECT_BYTES, operations: 2e4 }, ADVICE);
  if (element.type !== ELEMENT.matrix) throw damaged(outer.file, "it holds something other than a variable");
  if (element.length === 0 || depth > DEEPEST) return { name: "", value: SKIPPED };
  const parts = outer.within(element);
  const [flags] = await parts.numbers(await parts.next(), 2);
  const matlabClass = flags & 0xff;
  const shape = matlabClass === CLASS.opaque ? [1] : await parts.numbers(await parts.next(), MOST_DIMENSIONS);
  if (shape.length === 0 || !shape.every((size) => Number.isInteger(size) && size >= 0))
    throw damaged(outer.file, "a variable has no valid shape");
  const name = decodeLabel(await parts.bytes(await parts.next(), LONGEST_NAME));
  const count = shape.reduce((a, b) => a * b, 1);
  const named = (value: MatValue): { name: string; value: MatValue } => ({ name, value });

  if (!(count > 0)) return named(SKIPPED);
  if (matlabClass === CLASS.cell) return named(await readCell(parts, count, depth, budget));
  if (matlabClass === CLASS.struct) return named(await readStruct(parts, count, depth, budget));
  if (matlabClass === CLASS.char) return named(await readText(parts, shape[0], count, budget));
  if (matlabClass === CLASS.sparse) return named(SPARSE);
  if (matlabClass < CLASS.double || matlabClass > CLASS.uint64) return named(OBJECT);
  return named(flags & COMPLEX_FLAG ? { kind: "other", fault: COMPLEX_ARRAY } : await readNumbers(parts, shape, count));
}

/** The variables of a file from v5 to v7.3. Numeric arrays are found, and left where they lie. */
export async function readMatFile(source: ByteSource, budget: Budget): Promise<MatFields> {
  const file = windowed(source);
  const header = await readRange(file, 0, HEADER_BYTES);
  if (isMat73(header)) return readMat73(source, budget);
  const littleEndian = ascii(header, 126, 2) === "IM";
  const top = new Elements(file, littleEndian, HEADER_BYTES, file.size);
  const inflater = new Inflater(file);
  const variables: MatFields = new Map();
  while (!top.done) {
    let [outer, element] = [top, await top.next()];
    if (element.type === ELEMENT.compressed) {
      // A zlib stream is two bytes of header, the DEFLATE data, and a checksum of four.
      const expected = viewOf(await readRange(file, element.offset + element.length - 4, 4)).getUint32(0);
      const part = {
        offset: element.offset + 2,
        length: Math.max(0, element.length - 6),
        checksum: ADLER_32,
        expected,
      };
      const contents = await inflater.open(part, budget);
      outer = new Elements(contents, littleEndian, 0, contents.size);
      element = await outer.next();
    }
    const { name, value } = await readMatrix(outer, element, 0, budget);
    // MATLAB keeps the insides of its objects in a variable with no name.
    if (name) variables.set(name, value);
  }
  return variables;
}
