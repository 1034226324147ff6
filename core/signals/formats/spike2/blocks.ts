// The channels of a Spike2 .smr file (CED's SON filing system, versions 1 to 9), each a chain of blocks.
import type { Budget } from "../../../budget.ts";
import type { ByteSource } from "../../recording.ts";
import { ascii, decodeLabel, readRange, viewOf } from "../binary/ranges.ts";
import { damaged, OBJECT_BYTES, SMALLER_FILE } from "../faults.ts";

const KINDS = [
  "unused",
  "waveform",
  "falling",
  "rising",
  "level",
  "marker",
  "waveMark",
  "realMark",
  "textMark",
  "realWave",
] as const;

export interface SonBlock {
  /** Of its first item. */
  offset: number;
  items: number;
  firstTick: number;
}

export interface SonChannel {
  kind: (typeof KINDS)[number];
  title: string;
  unit: string;
  gain: number;
  offset: number;
  /** Ticks from one sample of a waveform to the next. */
  step: number;
  itemBytes: number;
  blocks: SonBlock[];
}

export interface SonFile {
  file: ByteSource;
  littleEndian: boolean;
  tickSeconds: number;
  channels: SonChannel[];
  /** False when a chain runs past the end of the file. */
  whole: boolean;
}

const [FILE_HEADER_BYTES, CHANNEL_BYTES, BLOCK_HEADER_BYTES, DISK_BLOCK_BYTES] = [512, 140, 20, 512];
const END_OF_CHAIN = -1;
/** A 16-bit sample of 6553.6 is one volt at the converter. */
const COUNTS_PER_VOLT = 6553.6;
/** A marker is a time and four codes; some kinds add data of their own. */
export const MARKER_BYTES = 8;

export const isSpike2 = (start: Uint8Array): boolean => ascii(start, 2, 10) === "(C) CED 87";

/** A string that starts with its length. */
function counted(bytes: Uint8Array, at: number, room: number): string {
  return decodeLabel(bytes.subarray(at + 1, at + 1 + Math.min(bytes[at], room - 1)))
    .replaceAll("\0", "")
    .trim();
}

function parseChannel(bytes: Uint8Array, little: boolean, ticksPerConversion: number | undefined): SonChannel {
  const view = viewOf(bytes);
  const kind = KINDS[bytes[122]] ?? "unused";
  const sizes: Partial<Record<typeof kind, number>> = { waveform: 2, realWave: 4, falling: 4, rising: 4, level: 4 };
  const isScaled = kind === "waveform";
  return {
    kind,
    title: counted(bytes, 108, 10),
    unit: counted(bytes, 132, 6).replace(/volts?$/i, "V"),
    gain: isScaled ? view.getFloat32(124, little) / COUNTS_PER_VOLT : 1,
    offset: isScaled ? view.getFloat32(128, little) : 0,
    step: ticksPerConversion ? ticksPerConversion * view.getUint16(138, little) : view.getInt32(102, little),
    itemBytes: sizes[kind] ?? MARKER_BYTES + (kind === "marker" ? 0 : view.getUint16(16, little)),
    blocks: [],
  };
}

/** The header's comments and date, and those of the channels, stay unread. */
export async function readSonFile(file: ByteSource, budget: Budget): Promise<SonFile> {
  const header = viewOf(await readRange(file, 0, FILE_HEADER_BYTES));
  // Files from the Macintosh version are big-endian.
  const littleEndian = header.getUint8(0) !== 0;
  const [version, unitsPerTick, ticksPerConversion, count] = [0, 20, 22, 30].map((at) =>
    header.getUint16(at, littleEndian),
  );
  const tickSeconds = unitsPerTick * (version < 6 ? 1e-6 : header.getFloat64(44, littleEndian));
  if (!(version >= 1 && version <= 9 && tickSeconds > 1e-10 && tickSeconds < 1e3))
    throw damaged(file, "its header has no valid version and clock");
  const table = await readRange(file, FILE_HEADER_BYTES, CHANNEL_BYTES * count);
  budget.spend({ bytes: 2 * OBJECT_BYTES * count }, SMALLER_FILE);
  const linkAt = (view: DataView, at: number): number => {
    const link = view.getInt32(at, littleEndian);
    return link === END_OF_CHAIN ? Infinity : link * (version === 9 ? DISK_BLOCK_BYTES : 1);
  };
  const chains = Array.from({ length: count }, (_, index) => {
    const bytes = table.subarray(CHANNEL_BYTES * index, CHANNEL_BYTES * (index + 1));
    const channel = parseChannel(bytes, littleEndian, version < 6 ? ticksPerConversion : undefined);
    // Spike2 shows a channel with no title by its number.
    return { channel: { ...channel, title: channel.title || String(index + 1) }, next: linkAt(viewOf(bytes), 6) };
  }).filter(({ channel, next }) => channel.kind !== "unused" && next < Infinity);

  let whole = true;
  const seen = new Set<number>();
  // Following whichever chain is furthest behind reads the file once, from start to end.
  while (chains.some(({ next }) => next < Infinity)) {
    const chain = chains.reduce((behind, other) => (other.next < behind.next ? other : behind));
    const { channel, next: at } = chain;
    if (at < FILE_HEADER_BYTES || at % DISK_BLOCK_BYTES !== 0 || seen.has(at))
      throw damaged(file, "the blocks of a channel do not form a chain");
    seen.add(at);
    budget.spend({ bytes: 2 * OBJECT_BYTES, operations: 5000 + 20 * chains.length }, SMALLER_FILE);
    const offset = at + BLOCK_HEADER_BYTES;
    const view = offset <= file.size ? viewOf(await readRange(file, at, BLOCK_HEADER_BYTES)) : undefined;
    const items = view?.getUint16(18, littleEndian) ?? 0;
    if (!view || offset + items * channel.itemBytes > file.size) {
      [whole, chain.next] = [false, Infinity];
      continue;
    }
    if (items > 0) channel.blocks.push({ offset, items, firstTick: view.getInt32(8, littleEndian) });
    chain.next = linkAt(view, 4);
  }
  const channels = chains.map(({ channel }) => channel).filter(({ blocks }) => blocks.length > 0);
  return { file, littleEndian, tickSeconds, channels, whole };
}
