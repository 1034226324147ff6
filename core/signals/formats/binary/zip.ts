import type { Budget } from "../../../budget.ts";
import type { ByteSource } from "../../recording.ts";
import { damaged, OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import { CRC_32 } from "./checksums.ts";
import { Inflater } from "./inflate.ts";
import { ascii, decodeLabel, readRange, viewOf, windowed } from "./ranges.ts";

export const isZip = (start: Uint8Array): boolean => ["PK\x03\x04", "PK\x05\x06"].includes(ascii(start, 0, 4));

/** The members of an archive by name. Each is unpacked only when it is opened. */
export type Archive = Map<string, () => Promise<ByteSource>>;

/** An entry of the central directory (PKWARE APPNOTE, §4.3.12). */
interface Member {
  method: number;
  crc: number;
  length: number;
  headerOffset: number;
}

const SIGNATURE = { entry: 0x02014b50, end: 0x06054b50, locator: 0x07064b50 };
const [END_BYTES, LOCATOR_BYTES, END_64_BYTES, ENTRY_BYTES, LOCAL_BYTES, LONGEST_COMMENT] = [22, 20, 56, 46, 30, 65535];
const [STORED, DEFLATED] = [0, 8];
/** In ZIP64, a field with this value has its real one among the entry's extra fields. */
const [ELSEWHERE, ZIP64_FIELD] = [0xffffffff, 1];

const long = (view: DataView, at: number): number => Number(view.getBigUint64(at, true));

async function findDirectory(file: ByteSource): Promise<{ offset: number; count: number }> {
  const tailBytes = Math.min(file.size, LOCATOR_BYTES + END_BYTES + LONGEST_COMMENT);
  const tail = viewOf(await readRange(file, file.size - tailBytes, tailBytes));
  let end = tailBytes - END_BYTES;
  while (end >= 0 && tail.getUint32(end, true) !== SIGNATURE.end) end--;
  if (end < 0) throw damaged(file, "the archive's list of contents is missing");
  const locator = end - LOCATOR_BYTES;
  if (locator < 0 || tail.getUint32(locator, true) !== SIGNATURE.locator)
    return { offset: tail.getUint32(end + 16, true), count: tail.getUint16(end + 10, true) };
  const record = viewOf(await readRange(file, long(tail, locator + 8), END_64_BYTES));
  return { offset: long(record, 48), count: long(record, 32) };
}

/** The unpacked size, the packed size and the header's offset, in the order in which ZIP64 lists those that overflow. */
function sizesOf(entry: DataView, extra: DataView): number[] {
  let at = 0;
  while (at + 4 <= extra.byteLength && extra.getUint16(at, true) !== ZIP64_FIELD)
    at += 4 + extra.getUint16(at + 2, true);
  at -= 4;
  return [24, 20, 42].map((field) => {
    const value = entry.getUint32(field, true);
    if (value !== ELSEWHERE) return value;
    at += 8;
    return at + 8 <= extra.byteLength ? long(extra, at) : value;
  });
}

async function contentsOf(file: ByteSource, member: Member, inflater: Inflater, budget: Budget): Promise<ByteSource> {
  const { method, length, crc, headerOffset } = member;
  const local = viewOf(await readRange(file, headerOffset, LOCAL_BYTES));
  const offset = headerOffset + LOCAL_BYTES + local.getUint16(26, true) + local.getUint16(28, true);
  if (offset + length > file.size) throw damaged(file, "it ends before its last member does");
  if (method === DEFLATED) return inflater.open({ offset, length, checksum: CRC_32, expected: crc }, budget);
  if (method !== STORED)
    throw unreadable(file, "is compressed in a way that NumPy and Excel do not use. Save it again from its program.");
  return { name: file.name, size: length, read: (from, count) => file.read(offset + from, count) };
}

export async function readArchive(source: ByteSource, budget: Budget): Promise<Archive> {
  const file = windowed(source);
  const inflater = new Inflater(file);
  const archive: Archive = new Map();
  const { offset, count } = await findDirectory(file);
  for (let [at, done] = [offset, 0]; done < count; done++) {
    const entry = viewOf(await readRange(file, at, ENTRY_BYTES));
    if (entry.getUint32(0, true) !== SIGNATURE.entry)
      throw damaged(file, "the archive's list of contents is not valid");
    const [method, nameBytes, extraBytes, commentBytes] = [10, 28, 30, 32].map((field) => entry.getUint16(field, true));
    budget.spend({ bytes: 4 * OBJECT_BYTES + 2 * nameBytes, operations: 1e5 }, SMALLER_FILE);
    const rest = await readRange(file, at + ENTRY_BYTES, nameBytes + extraBytes);
    const [, length, headerOffset] = sizesOf(entry, viewOf(rest.subarray(nameBytes)));
    const member = { method, crc: entry.getUint32(16, true), length, headerOffset };
    archive.set(decodeLabel(rest.subarray(0, nameBytes)), () => contentsOf(file, member, inflater, budget));
    at += ENTRY_BYTES + nameBytes + extraBytes + commentBytes;
  }
  return archive;
}
