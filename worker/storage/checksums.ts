// What lets a reader tell that an object is as it was written. Version 1 stored no checksums; version 2 has two forms:
//   a record   JSON whose last field, "checksum", is that of the text before it. An older release can still read its version
//   data       the bytes, then a little-endian checksum for each block of them, so that a range is checked by itself
// A checksum is CRC-32. It also covers the object's key and the block's place, so whole bytes in the wrong place fail too.
import type { z } from "zod";
import { CRC_32 } from "../../core/signals/formats/binary/checksums.ts";
import { viewOf } from "../../core/signals/formats/binary/ranges.ts";
import { Damage } from "./faults.ts";
import type { ByteRange, Vault } from "./object-store.ts";

const BLOCK_BYTES = 2 ** 16;
const SUM_BYTES = 4;

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

/** The owner is left out, so that an operator can move objects from one to another. */
function checksumOf(key: string, place: string, bytes: Uint8Array): number {
  const [shelf, , ...rest] = key.split("/");
  return CRC_32.update(CRC_32.update(CRC_32.initial, encode(`${[shelf, ...rest].join("/")} ${place}`)), bytes);
}

function reported({ onDamage }: Vault, damage: Damage): Damage {
  onDamage?.(damage);
  return damage;
}

function withChecksum(key: string, start: string): string {
  return `${start},"checksum":"${checksumOf(key, "record", encode(start)).toString(16).padStart(8, "0")}"}`;
}

export const recordBytes = (key: string, record: { version: number }): Uint8Array =>
  encode(withChecksum(key, JSON.stringify(record).slice(0, -1)));

export interface RecordFormat {
  /** The version that this release writes. */
  latest: number;
  /** All that can be checked of a record with no checksum. */
  versionOne: z.ZodType;
}

function recordIn(key: string, text: string, { latest, versionOne }: RecordFormat): unknown {
  try {
    const { checksum, ...record } = JSON.parse(text);
    const isWhole =
      checksum === undefined
        ? record.version > latest || versionOne.safeParse(record).success
        : text === withChecksum(key, text.slice(0, text.lastIndexOf(',"checksum":')));
    return isWhole ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined if there is none. Of a later version than `latest`, only `version` is certain. */
export async function readRecord<Value>(vault: Vault, key: string, format: RecordFormat): Promise<Value | undefined> {
  const bytes = await vault.store.get(key);
  if (!bytes) return undefined;
  const record = recordIn(key, new TextDecoder().decode(bytes), format);
  if (!record) throw reported(vault, new Damage(key));
  return record as Value;
}

/** Data that belong to a recording or a job, and are stored in its version. */
export interface DataObject {
  key: string;
  version: number;
}

const blocksIn = (size: number): number => Math.max(1, Math.ceil(size / BLOCK_BYTES));

/** Of each block of `bytes`, which begin at block `first` of data of this size. */
function checksumsOf(key: string, size: number, first: number, bytes: Uint8Array): number[] {
  return Array.from({ length: blocksIn(bytes.length) }, (_, i) =>
    checksumOf(key, `${first + i} of ${size}`, bytes.subarray(i * BLOCK_BYTES, (i + 1) * BLOCK_BYTES)),
  );
}

function matches(stored: Uint8Array, first: number, sums: number[]): boolean {
  const view = viewOf(stored);
  return sums.every((sum, i) => view.getUint32(SUM_BYTES * (first + i), true) === sum);
}

/** What to store. It is a copy, so it takes as much memory again. */
export function dataBytes({ key, version }: DataObject, bytes: Uint8Array): Uint8Array {
  if (version === 1) return bytes;
  const stored = new Uint8Array(bytes.length + SUM_BYTES * blocksIn(bytes.length));
  stored.set(bytes);
  const view = viewOf(stored.subarray(bytes.length));
  for (const [i, sum] of checksumsOf(key, bytes.length, 0, bytes).entries()) view.setUint32(SUM_BYTES * i, sum, true);
  return stored;
}

async function readExactly(vault: Vault, key: string, range?: ByteRange): Promise<Uint8Array> {
  const bytes = await vault.store.get(key, range);
  if (!bytes) throw reported(vault, new Damage(key, "missing"));
  if (range && bytes.length !== range.length) throw reported(vault, new Damage(key));
  return bytes;
}

export async function readData(vault: Vault, { key, version }: DataObject): Promise<Uint8Array> {
  const stored = await readExactly(vault, key);
  if (version === 1) return stored;
  const size = stored.length - SUM_BYTES * Math.ceil(stored.length / (BLOCK_BYTES + SUM_BYTES));
  const [bytes, sums] = [stored.subarray(0, size), stored.subarray(size)];
  if (sums.length === SUM_BYTES * blocksIn(size) && matches(sums, 0, checksumsOf(key, size, 0, bytes))) return bytes;
  throw reported(vault, new Damage(key));
}

/** Reads ranges of data whose size is known, and fetches their checksums once. */
export function rangeReader(
  vault: Vault,
  { key, version }: DataObject,
  size: number,
): (range: ByteRange) => Promise<Uint8Array> {
  let sums: Uint8Array | undefined;
  return async ({ offset, length }) => {
    if (length === 0) return new Uint8Array(0);
    if (version === 1) return readExactly(vault, key, { offset, length });
    sums ??= await readExactly(vault, key, { offset: size, length: SUM_BYTES * blocksIn(size) });
    const first = Math.floor(offset / BLOCK_BYTES);
    const [from, to] = [first * BLOCK_BYTES, Math.min(size, blocksIn(offset + length) * BLOCK_BYTES)];
    const blocks = await readExactly(vault, key, { offset: from, length: to - from });
    if (!matches(sums, first, checksumsOf(key, size, first, blocks))) throw reported(vault, new Damage(key));
    // A few bytes that a reader keeps must not keep their whole block.
    const wanted = blocks.subarray(offset - from, offset - from + length);
    return length < BLOCK_BYTES ? new Uint8Array(wanted) : wanted;
  };
}
