// The parts of HDF5 that MATLAB files use, read by range. The HDF5 library's build for JavaScript cannot wait for a range
// from a bucket, and compiles WebAssembly at run time, which a Worker forbids.
import type { Budget } from "../../../budget.ts";
import type { ByteSource } from "../../recording.ts";
import { ascii, joinBytes, readRange, viewOf, windowed } from "../binary/ranges.ts";
import { damaged, unreadable } from "../faults.ts";

export const HDF5_SIGNATURE = "\x89HDF\r\n\x1a\n";
export const ADVICE = "Save only the variables you need.";
const [PAGE_BYTES, PAGES_KEPT] = [2 ** 16, 48];

/** Little-endian fields, one after another. */
export class Fields {
  at = 0;
  readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly file: ByteSource;

  constructor(file: ByteSource, bytes: Uint8Array) {
    this.file = file;
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  skip(length: number): this {
    if (!(length <= this.left)) throw damaged(this.file, "the description of a variable runs past its end");
    this.at += length;
    return this;
  }

  take(length: number): Uint8Array {
    this.skip(length);
    return this.bytes.subarray(this.at - length, this.at);
  }

  part(length: number): Fields {
    return new Fields(this.file, this.take(length));
  }

  /** An unsigned number; addresses and lengths have 8 bytes. An address that is not set comes out beyond any file. */
  number(width = 8): number {
    this.skip(width);
    let value = 0;
    for (let i = 1; i <= width; i++) value = 256 * value + this.view.getUint8(this.at - i);
    return value;
  }
}

export const isSet = (address: number): boolean => address < 2 ** 63;

/** Descriptions are small and scattered, so the pages that were last used are kept. */
function paged(source: ByteSource, budget: Budget): ByteSource {
  budget.spend({ bytes: Math.min(source.size, PAGE_BYTES * PAGES_KEPT) }, ADVICE);
  const pages = new Map<number, Uint8Array>();
  const pageAt = async (offset: number): Promise<Uint8Array> => {
    if (!pages.has(offset)) budget.spend({ operations: PAGE_BYTES }, ADVICE);
    const page = pages.get(offset) ?? (await readRange(source, offset, Math.min(PAGE_BYTES, source.size - offset)));
    pages.delete(offset);
    pages.set(offset, page);
    if (pages.size > PAGES_KEPT) pages.delete(pages.keys().next().value as number);
    return page;
  };
  const read = async (offset: number, length: number): Promise<Uint8Array> => {
    if (length > PAGE_BYTES) return source.read(offset, length);
    const within = offset % PAGE_BYTES;
    const first = (await pageAt(offset - within)).subarray(within, within + length);
    if (first.length === length) return first;
    return joinBytes([first, (await pageAt(offset + first.length)).subarray(0, length - first.length)]);
  };
  return { name: source.name, size: source.size, read };
}

export class Hdf5 {
  readonly file: ByteSource;
  /** The same file, for compressed samples, which are read in order. */
  readonly ahead: ByteSource;
  /** Addresses count from here. */
  readonly base: number;
  readonly budget: Budget;

  constructor(source: ByteSource, base: number, budget: Budget) {
    this.file = paged(source, budget);
    this.ahead = windowed(source);
    this.base = base;
    this.budget = budget;
  }

  invalid(what: string): Error {
    return damaged(this.file, `${what} is not valid`);
  }

  unsupported(feature: string): Error {
    return unreadable(this.file, `uses ${feature}, which MATLAB does not write. Load it and save it with -v7.`);
  }

  bytes(address: number, length: number): Promise<Uint8Array> {
    const isLong = length > PAGE_BYTES && this.base + address + length <= this.file.size;
    this.budget.spend({ bytes: isLong ? length : 0, operations: 2000 }, ADVICE);
    return readRange(this.file, this.base + address, length);
  }

  /** The fields at an address, after the signature that they must start with. */
  async fields(address: number, length: number, signature = ""): Promise<Fields> {
    const fields = new Fields(this.file, await this.bytes(address, length));
    if (ascii(fields.take(signature.length), 0, signature.length) !== signature)
      throw this.invalid(`its structure at byte ${this.base + address}`);
    return fields;
  }

  /** The address of the root group. */
  async root(): Promise<number> {
    const block = await this.fields(0, 80, HDF5_SIGNATURE);
    const version = block.number(1);
    if (version > 3) throw this.invalid("its HDF5 version");
    if (version < 2) block.skip(4);
    if (block.number(1) !== 8 || block.number(1) !== 8) throw this.unsupported("short addresses");
    block.at = [64, 68, 36, 36][version];
    return block.number();
  }
}
