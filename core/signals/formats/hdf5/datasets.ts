import { unzlibSync } from "fflate";
import { type ByteSource, bytesSource } from "../../recording.ts";
import { ADLER_32 } from "../binary/checksums.ts";
import { NUMBER_TYPES, type NumberType, numberType } from "../binary/number-types.ts";
import { readRange, viewOf } from "../binary/ranges.ts";
import { type Tile, TiledArray } from "../binary/tiles.ts";
import { damaged, OBJECT_BYTES } from "../faults.ts";
import { ADVICE, type Fields, type Hdf5, isSet } from "./file.ts";
import { forEachLeaf, type Hdf5Object, MESSAGE, messageIn } from "./objects.ts";

export interface Dataset {
  /** The last index runs fastest. */
  shape: number[];
  holds: "numbers" | "references" | "records" | "other";
  type: NumberType;
  littleEndian: boolean;
  /** Where its elements lie, end to end; undefined if some were never written. */
  locate(): Promise<{ file: ByteSource; offset: number } | undefined>;
}

const CLASS = { integer: 0, float: 1, compound: 6, reference: 7 };
const LAYOUT = { compact: 0, contiguous: 1, chunked: 2 };
const FILTER = { deflate: 1, shuffle: 2, fletcher: 3 };
const MOST_DIMENSIONS = 32;
/** DEFLATE expands at most this many times. */
const MOST_EXPANSION = 1032;

function parseShape(hdf5: Hdf5, space: Fields): number[] {
  const [version, rank] = [space.number(1), space.number(1)];
  if (rank > MOST_DIMENSIONS) throw hdf5.invalid("the shape of a variable");
  space.skip(version === 1 ? 6 : 2);
  return Array.from({ length: rank }, () => space.number());
}

function parseType(fields: Fields): Pick<Dataset, "holds" | "type" | "littleEndian"> {
  const [kind, bits, width] = [fields.number(1) & 15, fields.number(3), fields.number(4)];
  const letter = kind === CLASS.float ? "f" : bits & 8 ? "i" : "u";
  const type = kind <= CLASS.float ? numberType(`${letter}${width}`) : undefined;
  if (type) return { holds: "numbers", type, littleEndian: !(bits & 1) };
  const holds = kind === CLASS.reference && width === 8 ? "references" : kind === CLASS.compound ? "records" : "other";
  return { holds, type: NUMBER_TYPES.u8, littleEndian: true };
}

/** In the order in which they were applied. */
function parseFilters(hdf5: Hdf5, fields: Fields | undefined): number[] {
  if (!fields) return [];
  const [isOld, count] = [fields.number(1) === 1, fields.number(1)];
  if (isOld) fields.skip(6);
  return Array.from({ length: count }, () => {
    const id = fields.number(2);
    if (!Object.values(FILTER).includes(id)) throw hdf5.unsupported("a compression other than gzip");
    const nameBytes = isOld ? fields.number(2) : 0;
    const values = fields.skip(2).number(2);
    fields.skip(nameBytes + 4 * (isOld ? values + (values % 2) : values));
    return id;
  });
}

function inflate(file: ByteSource, packed: Uint8Array, size: number): Uint8Array {
  let bytes: Uint8Array;
  try {
    // A checksum that was added before compression follows the samples.
    bytes = unzlibSync(packed, { out: new Uint8Array(size + 4) });
  } catch {
    throw damaged(file, "its compressed data cannot be unpacked");
  }
  if (ADLER_32.update(ADLER_32.initial, bytes) !== viewOf(packed).getUint32(packed.length - 4))
    throw damaged(file, "its compressed data fail their checksum");
  return bytes;
}

/** Shuffling stores the first byte of every element, then the second of every element, and so on. */
function unshuffle(shuffled: Uint8Array, width: number): Uint8Array {
  const [bytes, count] = [Uint8Array.from(shuffled), Math.floor(shuffled.length / width)];
  for (let byte = 0; byte < width; byte++)
    for (let i = 0; i < count; i++) bytes[i * width + byte] = shuffled[byte * count + i];
  return bytes;
}

async function chunkedArray(
  hdf5: Hdf5,
  layout: Fields,
  { shape, type }: Omit<Dataset, "locate">,
  filters: readonly number[],
): Promise<TiledArray | undefined> {
  const file = hdf5.ahead;
  const [rank, tree] = [layout.number(1) - 1, layout.number()];
  const tileShape = shape.map(() => layout.number(4));
  if (rank !== shape.length || tileShape.includes(0)) throw hdf5.invalid("the layout of a variable");
  const tileBytes = tileShape.reduce((a, b) => a * b, type.width);
  const unpack = async (offset: number, length: number, skipped: number): Promise<Uint8Array> => {
    let bytes = await readRange(file, offset, length);
    for (const [k, filter] of [...filters.entries()].reverse()) {
      if ((skipped >>> k) & 1) continue;
      if (filter === FILTER.fletcher) bytes = bytes.subarray(0, -4);
      else bytes = filter === FILTER.deflate ? inflate(file, bytes, tileBytes) : unshuffle(bytes, type.width);
    }
    if (bytes.length !== tileBytes) throw damaged(file, "a part of a variable has the wrong size");
    return bytes;
  };
  const [tiles, origins] = [[] as Tile[], new Set<string>()];
  const add = (key: Fields, address: number): void => {
    const [length, skipped, offset] = [key.number(4), key.number(4), hdf5.base + address];
    const origin = shape.map(() => key.number());
    if (offset + length > file.size) throw damaged(file, "it ends before its last sample");
    const isOnGrid = origin.every((index, axis) => index % tileShape[axis] === 0 && index < shape[axis]);
    if (!isOnGrid || origins.has(origin.join()) || tileBytes > MOST_EXPANSION * length || length > 2 * tileBytes + 1024)
      throw hdf5.invalid("the index of a variable");
    hdf5.budget.spend({ bytes: 1.5 * OBJECT_BYTES, operations: 3000 }, ADVICE);
    origins.add(origin.join());
    tiles.push({ origin, offset, unpack: () => unpack(offset, length, skipped) });
  };
  if (isSet(tree)) await forEachLeaf(hdf5, tree, 8 + 8 * (rank + 1), add);
  const wanted = shape.reduce((product, size, axis) => product * Math.ceil(size / tileShape[axis]), 1);
  if (tiles.length !== wanted) return undefined;
  return new TiledArray(file.name, { shape, tileShape, width: type.width }, tiles, hdf5.budget);
}

/** Undefined when the object is not a dataset. */
export function datasetOf(hdf5: Hdf5, object: Hdf5Object): Dataset | undefined {
  const [space, datatype, layout] = [MESSAGE.dataspace, MESSAGE.datatype, MESSAGE.layout].map((type) =>
    messageIn(object, type),
  );
  if (!space || !datatype || !layout) return undefined;
  const described = { shape: parseShape(hdf5, space), ...parseType(datatype) };
  const bytes = described.shape.reduce((a, b) => a * b, described.type.width);
  const locate: Dataset["locate"] = async () => {
    const version = layout.number(1);
    const kind = version < 3 ? undefined : layout.number(1);
    if (kind === LAYOUT.compact) {
      if (layout.number(2) !== bytes) throw hdf5.invalid("the size of a variable");
      hdf5.budget.spend({ bytes }, ADVICE);
      // A copy, which lets go of the page around it.
      return { file: bytesSource(hdf5.file.name, Uint8Array.from(layout.take(bytes))), offset: 0 };
    }
    if (kind === LAYOUT.contiguous) {
      const address = layout.number();
      if (!isSet(address)) return undefined;
      if (layout.number() !== bytes) throw hdf5.invalid("the size of a variable");
      if (hdf5.base + address + bytes > hdf5.file.size) throw damaged(hdf5.file, "it ends before its last sample");
      return { file: hdf5.file, offset: hdf5.base + address };
    }
    if (kind !== LAYOUT.chunked || version !== 3) throw hdf5.unsupported("a layout of another HDF5 version");
    const file = await chunkedArray(hdf5, layout, described, parseFilters(hdf5, messageIn(object, MESSAGE.filters)));
    return file && { file, offset: 0 };
  };
  return { ...described, locate };
}
