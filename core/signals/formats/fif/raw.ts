import type { RecordingEvent, Segment } from "../../recording.ts";
import type { Placement, StoredChannel } from "../binary/stored-channels.ts";
import { COMPLEX_ARRAY, damaged, unreadable } from "../faults.ts";
import type { FifInfo } from "./info.ts";
import { type Block, type Fif, TAG_BYTES, TAG_TYPES } from "./tags.ts";

const TAG = { firstSample: 208, buffer: 300, skipBuffers: 301, skipSamples: 303 };
const COMPLEX_TYPES = [20, 21];
/** Where MNE has joined two recordings. */
const JOIN = /^(?:bad|edge) boundary$/i;

/** Samples that were recorded without a pause; `first` counts from the start of the acquisition. */
interface Stretch {
  first: number;
  samples: number;
}

/** Where the first channel's samples lie, with equal buffers that follow one another as one placement. */
async function findBuffers(
  fif: Fif,
  block: Block,
  count: number,
): Promise<{ parts: Placement[]; stretches: Stretch[] }> {
  const { file } = fif;
  const [parts, stretches] = [[] as Placement[], [] as Stretch[]];
  let [next, skippedBuffers] = [(await fif.number(block, TAG.firstSample)) ?? 0, 0];
  for (const tag of block.tags) {
    if (tag.kind === TAG.skipBuffers || tag.kind === TAG.skipSamples) {
      const [skipped] = await fif.numbers(tag);
      if (!(skipped >= 0)) throw damaged(file, "a pause in it has no valid length");
      if (tag.kind === TAG.skipBuffers) skippedBuffers += skipped;
      else next += skipped;
    }
    if (tag.kind !== TAG.buffer || tag.length === 0) continue;
    if (COMPLEX_TYPES.includes(tag.type)) throw unreadable(file, COMPLEX_ARRAY);
    const type = TAG_TYPES[tag.type];
    const samples = tag.length / (count * (type?.width ?? 0));
    if (!type || !Number.isInteger(samples))
      throw damaged(file, "a buffer does not hold whole samples of each channel");
    next += skippedBuffers * samples;
    skippedBuffers = 0;
    if (!Number.isSafeInteger(next)) throw damaged(file, "its first sample has no valid number");
    const [stretch, part] = [stretches.at(-1), parts.at(-1)];
    if (stretch && stretch.first + stretch.samples === next) stretch.samples += samples;
    else stretches.push({ first: next, samples });
    next += samples;
    const isAlike = part?.type === type && part.samples.count === samples;
    if (isAlike && part.offset + part.blocks.count * part.blocks.stride === tag.offset) part.blocks.count++;
    else {
      const blocks = { count: 1, stride: tag.length + TAG_BYTES };
      const along = { count: samples, stride: count * type.width };
      parts.push({ file, type, littleEndian: false, offset: tag.offset, blocks, samples: along });
    }
  }
  return { parts, stretches };
}

export async function readRaw(
  fif: Fif,
  block: Block,
  { sampleRate, channels }: FifInfo,
  annotations: readonly RecordingEvent[],
): Promise<{ stored: StoredChannel[]; events: RecordingEvent[]; firstSeconds: number }> {
  const { parts, stretches } = await findBuffers(fif, block, channels.length);
  const origin = stretches[0]?.first ?? 0;
  const joins = annotations.filter(({ label }) => JOIN.test(label)).map(({ seconds }) => seconds * sampleRate);
  const cuts = [...new Set(joins.map(Math.round))].sort((a, b) => a - b);
  const segments = stretches.flatMap(({ first, samples }): Segment[] => {
    const starts = [first, ...cuts.filter((at) => at > first && at < first + samples)];
    return starts.map((start, k) => ({
      startSeconds: (start - origin) / sampleRate,
      samples: (starts[k + 1] ?? first + samples) - start,
    }));
  });
  const samples = stretches.reduce((sum, stretch) => sum + stretch.samples, 0);
  const stored = channels.map(
    ({ channel, range, calibration }, index): StoredChannel => ({
      channel: { ...channel, samples, ...(segments.length > 1 && { segments }) },
      gain: range * calibration,
      get parts(): Placement[] {
        return parts.map((part) => ({ ...part, offset: part.offset + index * part.type.width }));
      },
    }),
  );
  const firstSeconds = origin / sampleRate;
  const events = annotations.map((event) => ({ ...event, seconds: event.seconds - firstSeconds }));
  return { stored, events, firstSeconds };
}
