import type { Budget } from "../../../budget.ts";
import { isBadLabel } from "../../bad-labels.ts";
import type { RecordingEvent, Segment } from "../../recording.ts";
import { packedAxes, placementIn, type StoredArray } from "../binary/arrays.ts";
import { readRange, viewOf } from "../binary/ranges.ts";
import { readStored, type StoredChannel } from "../binary/stored-channels.ts";
import { COMPLEX_ARRAY, damaged, OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import type { FifInfo } from "./info.ts";
import { type Block, type Fif, TAG_TYPES, tagIn } from "./tags.ts";

const EVENTS = 361;
const TAG = { names: 206, firstSample: 208, data: 302, events: 3561, rawRate: 3803 };
const MATRIX = 0x40000000;
/** A matrix ends with its sizes, last axis first, and their number. */
const SHAPE_BYTES = 16;
/** Fewer shared samples than this cannot show whether they are the same. */
const SHORTEST_CHECK = 32;

/** Epochs × channels × samples. */
async function findData(fif: Fif, block: Block, channels: number): Promise<StoredArray> {
  const { file } = fif;
  const tag = tagIn(block, TAG.data);
  if (!tag || tag.length < SHAPE_BYTES) throw damaged(file, "its epochs have no samples");
  if (tag.type - MATRIX === 20 || tag.type - MATRIX === 21) throw unreadable(file, COMPLEX_ARRAY);
  const type = TAG_TYPES[tag.type - MATRIX];
  const view = viewOf(await readRange(file, tag.offset + tag.length - SHAPE_BYTES, SHAPE_BYTES));
  const shape = [8, 4, 0].map((at) => view.getUint32(at));
  if (!type || shape[1] !== channels || shape.reduce((a, b) => a * b, type.width) !== tag.length - SHAPE_BYTES)
    throw damaged(file, "its samples do not fit its channels and epochs");
  return { file, type, littleEndian: false, offset: tag.offset, axes: packedAxes(shape, type.width, false) };
}

/**
 * Epochs made from an array have made-up event samples, such as 0, 1, 2. So the two epochs that claim to overlap most
 * must also rise and fall together where they do.
 */
async function areTrueStarts(data: StoredArray, row: number, starts: number[], budget: Budget): Promise<boolean> {
  const [epochs, rows, time] = data.axes;
  const lags = starts.slice(1).map((start, k) => Math.round(start - starts[k]));
  const nearest = lags.reduce((best, lag, k) => (lag < lags[best] ? k : best), 0);
  const shared = time.count - (lags[nearest] ?? time.count);
  if (shared > time.count - 2) return false;
  if (shared < SHORTEST_CHECK) return true;
  const stretch = (epoch: number, first: number): Omit<StoredChannel, "channel"> => {
    const skip = epoch * epochs.stride + row * rows.stride + first * time.stride;
    return { parts: [placementIn(data, { ...time, count: shared }, undefined, skip)] };
  };
  const [a, b] = await readStored([stretch(nearest, lags[nearest]), stretch(nearest + 1, 0)], budget);
  let [aa, bb, ab] = [0, 0, 0];
  for (let i = 1; i < shared; i++) {
    const [riseA, riseB] = [a.values[i] - a.values[i - 1], b.values[i] - b.values[i - 1]];
    [aa, bb, ab] = [aa + riseA ** 2, bb + riseB ** 2, ab + riseA * riseB];
  }
  return !(ab < 0.5 * Math.sqrt(aa * bb));
}

export async function readEpochs(
  fif: Fif,
  block: Block,
  { sampleRate, channels }: FifInfo,
  annotations: readonly RecordingEvent[],
  budget: Budget,
): Promise<{ stored: StoredChannel[]; events: RecordingEvent[]; firstSeconds: number }> {
  const data = await findData(fif, block, channels.length);
  const [epochs, rows, time] = data.axes;
  const list = await fif.numbers(tagIn(fif.block(EVENTS), TAG.events));
  const startSeconds = ((await fif.number(block, TAG.firstSample)) ?? Number.NaN) / sampleRate;
  // Events count the samples of the raw data, which may have been faster.
  const rawRate = (await fif.number(block, TAG.rawRate)) ?? sampleRate;
  if (list.length !== 3 * epochs.count || !Number.isFinite(startSeconds) || !(rawRate > 1e-9))
    throw damaged(fif.file, "its epochs do not each have an event and a time");
  const bad = annotations.filter(({ label }) => isBadLabel(label));
  budget.spend({ bytes: 3 * OBJECT_BYTES * epochs.count, operations: 20 * epochs.count * bad.length }, SMALLER_FILE);

  const zeros = Array.from({ length: epochs.count }, (_, trial) => list[3 * trial] / rawRate);
  const row = channels.findIndex(({ channel }) => channel.kind === "signal" && !channel.bad);
  const starts = zeros.map((zero) => zero * sampleRate);
  const isPlaced = await areTrueStarts(data, Math.max(0, row), starts, budget);
  const segments = zeros.map(
    (zero): Segment => ({ startSeconds, samples: time.count, ...(isPlaced && { sourceSeconds: zero + startSeconds }) }),
  );
  const pairs = (await fif.text(fif.block(EVENTS), TAG.names)).split(";").map((pair) => /^(.*):(-?\d+)$/s.exec(pair));
  const names = new Map(pairs.flatMap((pair) => (pair ? [[Number(pair[2]), pair[1]] as const] : [])));
  const events = zeros.flatMap((zero, trial): RecordingEvent[] => {
    const code = list[3 * trial + 2];
    const [from, to] = [zero + startSeconds, zero + startSeconds + time.count / sampleRate];
    const touching = bad.filter(({ seconds, durationSeconds = 0 }) => seconds < to && seconds + durationSeconds > from);
    budget.spend({ bytes: OBJECT_BYTES * touching.length }, SMALLER_FILE);
    return [
      { label: names.get(code) ?? String(code), seconds: 0, trial },
      ...touching.map((event) => ({ ...event, seconds: event.seconds - zero, trial })),
    ];
  });
  const stored = channels.map(
    ({ channel, calibration }, index): StoredChannel => ({
      channel: { ...channel, samples: epochs.count * time.count, segments, trials: true },
      parts: [placementIn(data, time, epochs, index * rows.stride)],
      gain: calibration,
    }),
  );
  return { stored, events, firstSeconds: startSeconds };
}
