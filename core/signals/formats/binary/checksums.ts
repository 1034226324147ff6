/** Extends a running checksum over more bytes. */
export interface Checksum {
  initial: number;
  update(sum: number, bytes: Uint8Array): number;
}

const ADLER_MODULUS = 65521;
/** Bytes that can be added before the sums outgrow 31 bits. */
const ADLER_BLOCK = 3800;

/** RFC 1950, for the zlib streams in MATLAB files. */
export const ADLER_32: Checksum = {
  initial: 1,
  update(sum, bytes) {
    let [low, high] = [sum & 0xffff, sum >>> 16];
    for (let i = 0; i < bytes.length; ) {
      for (const end = Math.min(bytes.length, i + ADLER_BLOCK); i < end; i++) {
        low += bytes[i];
        high += low;
      }
      low %= ADLER_MODULUS;
      high %= ADLER_MODULUS;
    }
    return ((high << 16) | low) >>> 0;
  },
};

/** The remainder of each byte, followed by 0 to 7 zero bytes: eight tables, which take eight bytes a step. */
const CRC_TABLES = Int32Array.from({ length: 8 * 256 }, (_, i) => {
  let remainder = i & 255;
  for (let bit = 0; bit < 8 * (1 + (i >> 8)); bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

const remainderOfWord = (word: number, table: number): number =>
  CRC_TABLES[table + 768 + (word & 255)] ^
  CRC_TABLES[table + 512 + ((word >>> 8) & 255)] ^
  CRC_TABLES[table + 256 + ((word >>> 16) & 255)] ^
  CRC_TABLES[table + (word >>> 24)];

/** RFC 1952, for the members of a zip archive and for what a server stores. */
export const CRC_32: Checksum = {
  initial: 0,
  update(sum, bytes) {
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let remainder = ~sum;
    let i = 0;
    for (; i + 8 <= bytes.length; i += 8)
      remainder =
        remainderOfWord(remainder ^ words.getInt32(i, true), 1024) ^ remainderOfWord(words.getInt32(i + 4, true), 0);
    for (; i < bytes.length; i++) remainder = CRC_TABLES[(remainder ^ bytes[i]) & 255] ^ (remainder >>> 8);
    return ~remainder >>> 0;
  },
};
