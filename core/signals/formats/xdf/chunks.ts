// The chunks of an XDF 1.0 file, sorted into streams. Samples are left where they lie.
import type { Budget } from "../../../budget.ts";
import { type ByteSource, bytesSource } from "../../recording.ts";
import { ascii, readRange, viewOf } from "../binary/ranges.ts";
import { damaged, OBJECT_BYTES, SMALLER_FILE } from "../faults.ts";
import { readStreamHeader, type StreamHeader } from "./header.ts";

export interface SampleChunk {
  offset: number;
  length: number;
  samples: number;
}

export interface Stream extends StreamHeader {
  chunks: SampleChunk[];
  samples: number;
  /** Measurements of the sender's clock: at its time `times[i]`, the recorder's was `values[i]` ahead. */
  offsets: { times: number[]; values: number[] };
}

const TAG = { streamHeader: 2, samples: 3, clockOffset: 4 };
/** A length of up to nine bytes, a tag, a stream's id, and then a count or a clock offset. */
const LONGEST_HEAD = 9 + 2 + 4 + 16;

export const isXdf = (start: Uint8Array): boolean => ascii(start, 0, 4) === "XDF:";

/** A count of 1, 4 or 8 bytes, after a byte that says which; and where it ends. NaN if there is none. */
export function countAt(view: DataView, at: number): [count: number, end: number] {
  const width = at < view.byteLength ? view.getUint8(at) : 1;
  const end = at + 1 + width;
  if (![1, 4, 8].includes(width)) return [Number.NaN, at];
  if (end > view.byteLength) return [Number.NaN, end];
  if (width === 8) return [Number(view.getBigUint64(at + 1, true)), end];
  return [width === 1 ? view.getUint8(at + 1) : view.getUint32(at + 1, true), end];
}

/** `whole` is false for a file that ends inside a chunk, as one does when its recorder stops abruptly. */
export async function readStreams(file: ByteSource, budget: Budget): Promise<{ streams: Stream[]; whole: boolean }> {
  const streams = new Map<number, Stream>();
  let [at, longest] = [4, 0];
  while (at < file.size) {
    const head = viewOf(await readRange(file, at, Math.min(LONGEST_HEAD, file.size - at)));
    const [length, start] = countAt(head, 0);
    const end = at + start + length;
    if (start > head.byteLength || end > file.size) break;
    if (!(length >= 2)) throw damaged(file, `the chunk at byte ${at} has no valid length`);
    // One chunk at a time is held whole.
    budget.spend(
      { bytes: OBJECT_BYTES / 2 + Math.max(0, length - longest), operations: 3000 + 3 * length },
      SMALLER_FILE,
    );
    longest = Math.max(longest, length);
    const tag = head.getUint16(start, true);
    if (Object.values(TAG).includes(tag)) {
      const invalid = (): Error => damaged(file, `the chunk at byte ${at} is not valid`);
      if (length < (tag === TAG.clockOffset ? 22 : 8)) throw invalid();
      const [id, body] = [head.getUint32(start + 2, true), start + 6];
      const stream = streams.get(id);
      if ((tag === TAG.streamHeader) === Boolean(stream)) throw invalid();
      if (!stream) {
        const xml = bytesSource(file.name, await readRange(file, at + body, length - 6));
        const header = await readStreamHeader(xml, budget);
        streams.set(id, { ...header, chunks: [], samples: 0, offsets: { times: [], values: [] } });
      } else if (tag === TAG.clockOffset) {
        const [time, value] = [head.getFloat64(body, true), head.getFloat64(body + 8, true)];
        if (!(Math.abs(time) + Math.abs(value) < 1e13)) throw invalid();
        stream.offsets.times.push(time);
        stream.offsets.values.push(value);
      } else {
        const [samples, first] = countAt(head, body);
        const chunk = { offset: at + first, length: end - at - first, samples };
        if (!(samples * (1 + stream.channelCount * (stream.type?.width ?? 2)) <= chunk.length)) throw invalid();
        stream.chunks.push(chunk);
        stream.samples += samples;
      }
    }
    at = end;
  }
  return { streams: [...streams.values()], whole: at === file.size };
}
