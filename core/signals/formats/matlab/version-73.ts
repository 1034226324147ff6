// MATLAB v7.3 is HDF5 after a header of 512 bytes. It gives the same values as the older versions do.
import type { Budget } from "../../../budget.ts";
import type { ByteSource } from "../../recording.ts";
import { elementCount, packedAxes, type StoredArray } from "../binary/arrays.ts";
import { ascii, readRange, viewOf } from "../binary/ranges.ts";
import { COMPLEX_ARRAY, OBJECT_BYTES } from "../faults.ts";
import { type Dataset, datasetOf } from "../hdf5/datasets.ts";
import { ADVICE, Hdf5 } from "../hdf5/file.ts";
import { membersOf } from "../hdf5/groups.ts";
import { type Hdf5Object, readObject } from "../hdf5/objects.ts";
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

const HEADER_BYTES = 512;
const PLAIN_CLASS = /^(?:double|single|logical|u?int\d+|char|cell|struct)$/;
const UNWRITTEN: MatValue = { kind: "other", fault: "has parts that were never written. Fill it, and save it again." };

export const isMat73 = (start: Uint8Array): boolean => ascii(start, 124, 4) === "\0\x02IM";

/** A field of a struct array is a list of references, one for each struct, and has no class of its own. */
const isFieldOfArray = ({ attributes }: Hdf5Object): boolean => !attributes.has("MATLAB_class");

class Reader {
  private readonly hdf5: Hdf5;
  /** Values that several cells share are read once. Undefined while one is being read. */
  private readonly known = new Map<number, MatValue | undefined>();

  constructor(hdf5: Hdf5) {
    this.hdf5 = hdf5;
  }

  /** HDF5 lists the axes in the opposite order, so its bytes are already in MATLAB's. */
  private async arrayOf({ shape, type, littleEndian, locate }: Dataset): Promise<StoredArray | undefined> {
    const place = await locate();
    const reversed = [...shape.toReversed(), 1, 1].slice(0, Math.max(2, shape.length));
    return place && { ...place, type, littleEndian, axes: packedAxes(reversed, type.width, true) };
  }

  private async firstOf({ file, offset, type, littleEndian }: StoredArray, count: number): Promise<number[]> {
    this.hdf5.budget.spend({ bytes: 8 * count, operations: 100 * count }, ADVICE);
    const view = viewOf(await readRange(file, offset, count * type.width));
    return Array.from({ length: count }, (_, i) => type.get(view, i * type.width, littleEndian));
  }

  private async referred(dataset: Dataset, depth: number): Promise<MatValue[]> {
    const array = await this.arrayOf(dataset);
    if (!array || dataset.holds !== "references") throw this.hdf5.invalid("a cell or a struct array");
    const items: MatValue[] = [];
    for (const address of await this.firstOf(array, elementCount(array))) items.push(await this.at(address, depth));
    return items;
  }

  private async struct(members: [string, number][], depth: number): Promise<MatValue> {
    const names = members.map(([name]) => name);
    const items: MatFields[] = [];
    for (const [name, address] of members.filter(([field]) => !isSkipped(field, names))) {
      const object = await readObject(this.hdf5, address);
      const list = isFieldOfArray(object) ? datasetOf(this.hdf5, object) : undefined;
      const values = list ? await this.referred(list, depth + 1) : [await this.at(address, depth + 1, object)];
      if (items.length > 0 && items.length !== values.length) throw this.hdf5.invalid("a struct array");
      for (const [i, value] of values.entries()) items[i] = (items[i] ?? new Map()).set(name, value);
    }
    return items.length > 0 ? { kind: "struct", items } : SKIPPED;
  }

  private async valueOf(object: Hdf5Object, depth: number): Promise<MatValue> {
    const { attributes } = object;
    const matlabClass = attributes.get("MATLAB_class") ?? "";
    if (attributes.get("MATLAB_empty") === "\x01") return SKIPPED;
    if (attributes.has("MATLAB_sparse")) return SPARSE;
    if (!PLAIN_CLASS.test(matlabClass)) return OBJECT;
    const members = await membersOf(this.hdf5, object);
    if (members) return this.struct(members, depth);
    const dataset = datasetOf(this.hdf5, object);
    if (!dataset) throw this.hdf5.invalid("a variable");
    if (dataset.shape.includes(0)) return SKIPPED;
    if (dataset.holds === "records") return { kind: "other", fault: COMPLEX_ARRAY };
    if (dataset.holds === "references") return { kind: "cell", items: await this.referred(dataset, depth + 1) };
    if (dataset.holds === "other") return OBJECT;
    const array = await this.arrayOf(dataset);
    if (!array) return UNWRITTEN;
    if (matlabClass !== "char") return { kind: "numbers", array, first: (await this.firstOf(array, 1))[0] };
    if (elementCount(array) > LONGEST_TEXT / 2) return SKIPPED;
    const codes = await this.firstOf(array, elementCount(array));
    return textInRows(
      codes.map((code) => String.fromCharCode(code)),
      array.axes[0].count,
    );
  }

  async at(address: number, depth: number, object?: Hdf5Object): Promise<MatValue> {
    this.hdf5.budget.spend({ bytes: 2 * OBJECT_BYTES, operations: 2e4 }, ADVICE);
    if (depth > DEEPEST) return SKIPPED;
    const known = this.known.get(address);
    if (known) return known;
    if (this.known.has(address)) throw this.hdf5.invalid("a variable that holds itself");
    this.known.set(address, undefined);
    const value = await this.valueOf(object ?? (await readObject(this.hdf5, address)), depth);
    // A struct or a cell in two places would be listed twice over at every level.
    if (value.kind !== "struct" && value.kind !== "cell") this.known.set(address, value);
    return value;
  }
}

export async function readMat73(file: ByteSource, budget: Budget): Promise<MatFields> {
  const hdf5 = new Hdf5(file, HEADER_BYTES, budget);
  const members = await membersOf(hdf5, await readObject(hdf5, await hdf5.root()));
  if (!members) throw hdf5.invalid("its list of variables");
  const reader = new Reader(hdf5);
  const variables: MatFields = new Map();
  // `#refs#` holds what cells and struct arrays refer to, and `#subsystem#` the insides of objects.
  for (const [name, address] of members) if (!name.startsWith("#")) variables.set(name, await reader.at(address, 0));
  return variables;
}
