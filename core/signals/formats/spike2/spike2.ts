import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Recording, RecordingEvent, Samples, Segment } from "../../recording.ts";
import { NUMBER_TYPES, type NumberType } from "../binary/number-types.ts";
import { decodeLabel, readRange, windowed } from "../binary/ranges.ts";
import { ONCE } from "../binary/scan.ts";
import { type Placement, readStored, type StoredChannel, storedRecording } from "../binary/stored-channels.ts";
import { kindByName } from "../channel-names.ts";
import { cutShort, damaged, FEWER_SAMPLES, OBJECT_BYTES, SMALLER_FILE } from "../faults.ts";
import { MARKER_BYTES, readSonFile, type SonChannel, type SonFile } from "./blocks.ts";

/** A channel of spike times, and which of its items belong to it when it is one unit among several. */
interface Train extends StoredChannel {
  keeps?: (item: number) => boolean;
}

const { i2, i4, u1, f4 } = NUMBER_TYPES;
/** An event channel with more than this is listed as a spike train only. */
const MOST_EVENTS = 50_000;

/** One field, `skip` bytes into each item. */
function fieldOf({ file, littleEndian }: SonFile, channel: SonChannel, type: NumberType, skip = 0): Placement[] {
  return channel.blocks.map(({ offset, items }) => {
    const samples = { count: items, stride: channel.itemBytes };
    return { file, type, littleEndian, offset: offset + skip, blocks: ONCE, samples };
  });
}

const itemsOf = ({ blocks }: SonChannel): number => blocks.reduce((sum, { items }) => sum + items, 0);

/** Channels are converted in turn, so each starts a few ticks after the last. A block that starts late follows a pause. */
function waveform(son: SonFile, source: SonChannel): StoredChannel {
  const { title, step, gain, offset } = source;
  const segments: Segment[] = [];
  let due = Number.NEGATIVE_INFINITY;
  for (const { firstTick, items } of source.blocks) {
    if (!(step > 0 && firstTick > due - step))
      throw damaged(son.file, `the times in ${quoted(title)} are not in order`);
    if (firstTick > due + step / 2) segments.push({ startSeconds: firstTick * son.tickSeconds, samples: 0 });
    segments[segments.length - 1].samples += items;
    due = firstTick + items * step;
  }
  const sampleRate = Number((1 / (step * son.tickSeconds)).toPrecision(14));
  const isPlain = segments.length === 1 && segments[0].startSeconds === 0;
  const described = { name: title, unit: source.unit || null, kind: kindByName(title), sampleRate };
  return {
    channel: { ...described, samples: itemsOf(source), ...(!isPlain && { segments }) },
    parts: fieldOf(son, source, source.kind === "waveform" ? i2 : f4),
    gain,
    offset,
    ...(!Number.isFinite(gain + offset) && { fault: () => damaged(son.file, `${quoted(title)} has no valid scale`) }),
  };
}

function train(son: SonFile, source: SonChannel, name: string, samples: number): Train {
  const channel = { name, unit: "s", kind: "spikes", sampleRate: null, samples } as const;
  return { channel, parts: fieldOf(son, source, i4), gain: son.tickSeconds };
}

/** Spike sorting gives each unit its own code. Several units become `title#1`, `title#2`, so that none is pooled by accident. */
function units(son: SonFile, source: SonChannel, codes: Samples["values"]): Train[] {
  const counts = new Map<number, number>();
  for (const code of codes) counts.set(code, (counts.get(code) ?? 0) + 1);
  if (counts.size === 1) return [train(son, source, source.title, codes.length)];
  const whole = train(son, source, source.title, codes.length);
  return [...counts]
    .sort(([a], [b]) => a - b)
    .map(([code, samples]) => ({
      ...whole,
      channel: { ...whole.channel, name: `${source.title}#${code}`, samples },
      keeps: (item) => codes[item] === code,
    }));
}

/** A key press shows as its letter, a text mark as its text, and any other marker as its first code. */
async function markerLabels(son: SonFile, source: SonChannel, codes: Samples["values"]): Promise<string[]> {
  if (source.kind !== "textMark") {
    const isKey = (code: number): boolean => /^key/i.test(source.title) && code > 32 && code < 127;
    return Array.from(codes, (code) => (isKey(code) ? String.fromCharCode(code) : String(code)));
  }
  const labels: string[] = [];
  for (const { offset, items } of source.blocks) {
    const block = await readRange(son.file, offset, items * source.itemBytes);
    for (let at = 0; at < block.length; at += source.itemBytes) {
      const text = block.subarray(at + MARKER_BYTES, at + source.itemBytes);
      const end = text.includes(0) ? text.indexOf(0) : text.length;
      labels.push(decodeLabel(text.subarray(0, end)).trim() || String(codes[labels.length]));
    }
  }
  return labels;
}

export async function openSpike2(source: ByteSource, budget: Budget): Promise<Recording> {
  const son = await readSonFile(windowed(source), budget);
  const warnings: Warning[] = son.whole ? [] : [cutShort(source, "whole blocks")];
  const timed = son.channels.filter(({ kind }) => kind !== "waveform" && kind !== "realWave");
  const coded = timed.filter(({ itemBytes }) => itemBytes >= MARKER_BYTES);
  const listed = timed.filter((channel) => channel.kind !== "waveMark" && itemsOf(channel) <= MOST_EVENTS);
  const fields = await readStored(
    [
      ...coded.map((channel) => ({ parts: fieldOf(son, channel, u1, 4) })),
      ...listed.map((channel) => ({ parts: fieldOf(son, channel, i4) })),
    ],
    budget,
  );
  const codesOf = (channel: SonChannel): Samples["values"] => fields[coded.indexOf(channel)].values;

  const events: RecordingEvent[][] = [];
  for (const channel of timed.filter(({ kind }) => kind !== "waveMark")) {
    if (!listed.includes(channel)) {
      const message = `${quoted(channel.title)} in ${quoted(source.name)} has more than ${MOST_EVENTS} events, so epochs cannot be cut around them. List the times that you need in epochs.eventSeconds.`;
      warnings.push({ code: "unread-events", message });
      continue;
    }
    const ticks = fields[coded.length + listed.indexOf(channel)].values;
    budget.spend({ bytes: (OBJECT_BYTES + 2 * channel.itemBytes) * ticks.length }, SMALLER_FILE);
    const labels = coded.includes(channel) ? await markerLabels(son, channel, codesOf(channel)) : undefined;
    const labelOf = (i: number): string => (labels ? `${channel.title}/${labels[i]}` : channel.title);
    events.push(Array.from(ticks, (tick, i) => ({ label: labelOf(i), seconds: tick * son.tickSeconds })));
  }

  // An event channel may hold a stimulus or a discriminated unit, so it is offered as both.
  const stored = son.channels.flatMap((channel): Train[] => {
    if (!timed.includes(channel)) return [waveform(son, channel)];
    if (channel.kind === "waveMark" || channel.kind === "realMark") return units(son, channel, codesOf(channel));
    const isTrain = channel.kind === "rising" || channel.kind === "falling";
    return isTrain ? [train(son, channel, channel.title, itemsOf(channel))] : [];
  });
  const inOrder = events.flat().sort((a, b) => a.seconds - b.seconds);
  const recording = storedRecording(source, stored, {
    format: "spike2",
    events: inOrder,
    rateFrom: "header",
    warnings,
  });
  return {
    ...recording,
    async read(indices, readBudget) {
      return (await recording.read(indices, readBudget)).map((samples, i) => {
        const { keeps, channel } = stored[indices[i]];
        if (!keeps) return samples;
        readBudget.spend({ bytes: 4 * channel.samples }, FEWER_SAMPLES);
        return { ...samples, values: samples.values.filter((_, item) => keeps(item)) };
      });
    },
  };
}
