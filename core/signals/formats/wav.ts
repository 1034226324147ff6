import type { Budget } from "../../budget.ts";
import type { Warning } from "../../errors.ts";
import type { ByteSource, Recording } from "../recording.ts";
import { numberType } from "./binary/number-types.ts";
import { ascii, readRange, viewOf, windowed } from "./binary/ranges.ts";
import { ONCE } from "./binary/scan.ts";
import { type StoredChannel, storedRecording } from "./binary/stored-channels.ts";
import { cutShort, damaged, OBJECT_BYTES, SMALLER_FILE, unreadable } from "./faults.ts";

export const isWav = (start: Uint8Array): boolean =>
  /^(?:RIFF|RIFX|RF64|BW64)$/.test(ascii(start, 0, 4)) && ascii(start, 8, 4) === "WAVE";

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
/** What a recorder writes while it does not yet know the length. */
const UNKNOWN_LENGTHS = [0, 0x7fffffff, 0xffffffff];

interface Chunks {
  littleEndian: boolean;
  format: DataView;
  dataOffset: number;
  dataBytes: number;
}

async function findChunks(file: ByteSource, budget: Budget): Promise<Chunks> {
  const littleEndian = ascii(await readRange(file, 0, 4), 0, 4) !== "RIFX";
  let format: DataView | undefined;
  let longLength: number | undefined;
  for (let at = 12; ; ) {
    budget.spend({ operations: 2000 }, SMALLER_FILE);
    const head = await readRange(file, at, 8);
    const [id, length] = [ascii(head, 0, 4), viewOf(head).getUint32(4, littleEndian)];
    if (id === "fmt " && length >= 16) format = viewOf(await readRange(file, at + 8, Math.min(length, 40)));
    // RF64 has no room for a length in the data chunk, and gives it here.
    if (id === "ds64" && length >= 16)
      longLength = Number(viewOf(await readRange(file, at + 16, 8)).getBigUint64(0, true));
    if (id === "data") {
      if (!format) throw damaged(file, "it does not say how its samples are stored");
      const dataBytes = UNKNOWN_LENGTHS.includes(length) ? (longLength ?? length) : length;
      return { littleEndian, format, dataOffset: at + 8, dataBytes };
    }
    at += 8 + length + (length % 2);
  }
}

/** Whole numbers are scaled so that full scale is ±1, as floating-point WAV files have it. */
export async function openWav(file: ByteSource, budget: Budget): Promise<Recording> {
  const { littleEndian, format, dataOffset, dataBytes } = await findChunks(windowed(file), budget);
  const [tag, count, frameBytes, bits] = [0, 2, 12, 14].map((at) => format.getUint16(at, littleEndian));
  const sampleRate = format.getUint32(4, littleEndian);
  const coding = tag === EXTENSIBLE && format.byteLength === 40 ? format.getUint32(24, littleEndian) : tag;
  if (coding !== PCM && coding !== FLOAT)
    throw unreadable(file, "holds compressed sound. Save it as PCM or floating-point WAV.");
  const width = frameBytes / count;
  const type = numberType(coding === FLOAT ? `f${width}` : width === 1 ? "u1" : `i${width}`);
  if (!type || bits > 8 * width || sampleRate === 0)
    throw damaged(file, "its channels, sample size and rate do not fit together");

  const present = file.size - dataOffset;
  const known = !UNKNOWN_LENGTHS.includes(dataBytes);
  const samples = Math.floor((known ? Math.min(dataBytes, present) : present) / frameBytes);
  const warnings: Warning[] = known && dataBytes > present ? [cutShort(file, `${samples} whole samples`)] : [];
  const gain = coding === PCM ? 2 ** (1 - 8 * width) : 1;
  budget.spend({ bytes: 3 * OBJECT_BYTES * count }, SMALLER_FILE);
  const stored = Array.from(
    { length: count },
    (_, index): StoredChannel => ({
      channel: { name: String(index), unit: null, kind: "signal", sampleRate, samples },
      parts: [
        {
          file,
          type,
          littleEndian,
          offset: dataOffset + index * width,
          blocks: ONCE,
          samples: { count: samples, stride: frameBytes },
        },
      ],
      gain,
      offset: width === 1 ? -1 : 0,
    }),
  );
  return storedRecording(file, stored, { format: "wav", events: [], rateFrom: "header", warnings });
}
