import type { Budget } from "../../../budget.ts";
import type { ByteSource, Samples } from "../../recording.ts";
import type { NumberType } from "../binary/number-types.ts";
import { decodeLabel, readRange, viewOf } from "../binary/ranges.ts";
import { damaged, FEWER_SAMPLES, SMALLER_FILE } from "../faults.ts";
import { countAt, type Stream } from "./chunks.ts";

/** Receives a sample whose values start at byte `at`, and its stamp, which is NaN if it has none. */
type Visit = (chunk: DataView, at: number, sample: number, stamp: number) => void;

const LONGEST_LABEL = 256;

/** Where a sample's values end; NaN if they are not valid. */
function endOfValues({ type, channelCount }: Stream, chunk: DataView, start: number): number {
  if (type) return start + channelCount * type.width;
  let at = start;
  for (let channel = 0; channel < channelCount && at <= chunk.byteLength; channel++) {
    const [length, first] = countAt(chunk, at);
    at = first + length;
  }
  return at;
}

/** Each sample may carry a stamp or not, so samples have no fixed stride. The streams are read together, in file order. */
export async function forEachSample(
  file: ByteSource,
  visits: ReadonlyMap<Stream, Visit>,
  budget: Budget,
): Promise<void> {
  const chunks = [...visits.keys()].flatMap((stream) => stream.chunks.map((chunk) => ({ stream, ...chunk })));
  const operations = chunks.reduce((sum, { length, samples }) => sum + 3000 + length / 2 + 30 * samples, 0);
  budget.spend({ operations }, SMALLER_FILE);
  const done = new Map<Stream, number>();
  for (const { stream, offset, length, samples } of chunks.sort((a, b) => a.offset - b.offset)) {
    const chunk = viewOf(await readRange(file, offset, length));
    const [visit, first] = [visits.get(stream), done.get(stream) ?? 0];
    const invalid = (): Error => damaged(file, `the samples at byte ${offset} do not fit their chunk`);
    let at = 0;
    for (let i = 0; i < samples; i++) {
      const stampBytes = at < length ? chunk.getUint8(at) : -1;
      const end = endOfValues(stream, chunk, at + 1 + stampBytes);
      if ((stampBytes !== 0 && stampBytes !== 8) || !(end <= length)) throw invalid();
      visit?.(chunk, at + 1 + stampBytes, first + i, stampBytes ? chunk.getFloat64(at + 1, true) : Number.NaN);
      at = end;
    }
    if (at !== length) throw invalid();
    done.set(stream, first + samples);
  }
}

/** A marker's values as one label, with a slash between those of several channels. */
export function labelAt({ type, channelCount }: Stream, chunk: DataView, start: number): string {
  const values: string[] = [];
  for (let [channel, at] = [0, start]; channel < channelCount; channel++) {
    const [length, first] = type ? [type.width, at] : countAt(chunk, at);
    const bytes = new Uint8Array(chunk.buffer, chunk.byteOffset + first, length);
    const value = type?.get(chunk, at, true);
    if (value === undefined) values.push(decodeLabel(bytes).trim());
    else values.push(String(Number.isInteger(value) ? value : Number(value.toPrecision(7))));
    at = first + length;
  }
  // A copy, because a slice of a string keeps all the text around it alive.
  return [...values.filter(Boolean).join("/").slice(0, LONGEST_LABEL)].join("");
}

export interface Column {
  stream: Stream;
  type: NumberType;
  index: number;
}

export async function readColumns(file: ByteSource, columns: readonly Column[], budget: Budget): Promise<Samples[]> {
  for (const { stream, type } of columns) {
    const cost = { bytes: stream.samples * type.Holder.BYTES_PER_ELEMENT, operations: 10 * stream.samples };
    budget.spend(cost, FEWER_SAMPLES);
  }
  const targets = columns.map((column) => ({ ...column, values: new column.type.Holder(column.stream.samples) }));
  const visits = new Map<Stream, Visit>();
  for (const stream of new Set(columns.map((column) => column.stream))) {
    const own = targets.filter((target) => target.stream === stream);
    visits.set(stream, (chunk, at, sample) => {
      for (const { values, type, index } of own) values[sample] = type.get(chunk, at + index * type.width, true);
    });
  }
  await forEachSample(file, visits, budget);
  return targets.map(({ values }) => ({ values, gain: 1, offset: 0 }));
}
