import { zipSync } from "fflate";
import { columnMajor, pack, shapeOf } from "./numbers.ts";

/** A version 1 file around data that are already packed. */
export function npyOf(dtype, shape, data, fortran = false) {
  const text = `{'descr': '${dtype}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape.join(", ")}${shape.length === 1 ? "," : ""}), }`;
  const header = `${text.padEnd(117)}\n`;
  return Buffer.concat([
    Buffer.from("\x93NUMPY\x01\0", "latin1"),
    pack([header.length], "u2"),
    Buffer.from(header),
    data,
  ]);
}

/** A number, a nested array of numbers, or a list of strings. */
export function writeNpy(array, { dtype = "<f8", fortran = false } = {}) {
  if (typeof array[0] === "string") {
    const codes = array.flatMap((label) => [...label.padEnd(8, "\0")].map((letter) => letter.codePointAt(0)));
    return npyOf("<U8", [array.length], pack(codes, "u4"));
  }
  const values = fortran ? columnMajor(array) : [array].flat(Infinity);
  return npyOf(dtype, shapeOf(array), pack(values, dtype.slice(1), dtype[0] !== ">"), fortran);
}

export function writeNpz(arrays, { compressed = false } = {}) {
  const members = Object.entries(arrays).map(([name, array]) => [`${name}.npy`, writeNpy(array)]);
  return Buffer.from(zipSync(Object.fromEntries(members), { level: compressed ? 6 : 0, mtime: new Date(2020, 0, 1) }));
}

/** The same archive with its sizes and offsets in the fields of ZIP64, as NumPy writes one of over 2 GB. */
export function asZip64(zip) {
  const [count, start] = [zip.readUInt16LE(zip.length - 12), zip.readUInt32LE(zip.length - 6)];
  const entries = [];
  for (let at = start; entries.length < count; at += 46 + zip.readUInt16LE(at + 28)) {
    const entry = Buffer.from(zip.subarray(at, at + 46 + zip.readUInt16LE(at + 28)));
    const sizes = [24, 20, 42].map((field) => entry.readUInt32LE(field));
    for (const field of [24, 20, 42]) entry.writeInt32LE(-1, field);
    entry.writeUInt16LE(28, 30);
    entries.push(Buffer.concat([entry, pack([1, 24], "u2"), pack(sizes, "i8")]));
  }
  const directory = Buffer.concat(entries);
  return Buffer.concat([
    zip.subarray(0, start),
    directory,
    pack([0x06064b50, 44, 0, 0, 0, 0], "u4"),
    pack([count, count, directory.length, start], "i8"),
    pack([0x07064b50, 0, start + directory.length, 0, 1], "u4"),
    pack([0x06054b50, 0, -1, -1, -1], "i4"),
    Buffer.alloc(2),
  ]);
}
