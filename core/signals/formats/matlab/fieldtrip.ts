import type { Budget } from "../../../budget.ts";
import type { ByteSource, Recording, RecordingEvent } from "../../recording.ts";
import { elementCount, placementIn, readElements, type StoredArray } from "../binary/arrays.ts";
import { type Placement, type StoredChannel, storedRecording } from "../binary/stored-channels.ts";
import { readTiming } from "../clock.ts";
import { OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import { fieldTripSensors } from "./sensors.ts";
import { labelsOf, type MatFields, type MatValue, scalarOf, structsWith } from "./values.ts";

interface Trial {
  data: StoredArray;
  time: StoredArray;
  startSeconds: number;
}

export function fieldTripStructs(variables: MatFields): [string, MatFields][] {
  return structsWith(variables, ["label", "trial", "time"]).filter(
    ([, struct]) => struct.get("trial")?.kind === "cell",
  );
}

const cellsOf = (value: MatValue | undefined): MatValue[] => (value?.kind === "cell" ? value.items : []);

function trialsOf(file: ByteSource, struct: MatFields, channels: number): Trial[] {
  const times = cellsOf(struct.get("time"));
  return cellsOf(struct.get("trial")).map((data, index) => {
    const time: MatValue | undefined = times[index];
    if (data.kind === "numbers" && time?.kind === "numbers" && Number.isFinite(time.first)) {
      const shape = data.array.axes.map(({ count }) => count);
      if (shape.join() === [channels, elementCount(time.array)].join())
        return { data: data.array, time: time.array, startSeconds: time.first };
    }
    throw unreadable(
      file,
      `has a FieldTrip struct whose trial{${index + 1}} is not real numbers, one row a label and one column a time. Check it with ft_checkdata.`,
    );
  });
}

/** `fsample` is optional, and goes stale when data are resampled by hand; FieldTrip itself goes by the time axis. */
async function rateOf(file: ByteSource, struct: MatFields, { time }: Trial, budget: Budget): Promise<number | null> {
  const stamps = await readElements(time, budget, Math.min(elementCount(time), 2 ** 16));
  const { sampleRate } = readTiming(
    file,
    { name: "time", stamps, unit: "s", locate: (sample) => `element ${sample + 1}` },
    budget,
  );
  const stated = scalarOf(struct.get("fsample")) ?? 0;
  return stated > 0 && Math.abs(stated / (sampleRate ?? stated) - 1) < 1e-3 ? stated : sampleRate;
}

/** The first column of `trialinfo` is by custom each trial's condition. */
async function conditionsOf(struct: MatFields, trials: number, budget: Budget): Promise<RecordingEvent[]> {
  const info = struct.get("trialinfo");
  if (trials === 1 || info?.kind !== "numbers" || info.array.axes[0].count !== trials) return [];
  return Array.from(await readElements(info.array, budget, trials), (code, trial) => ({
    label: String(code),
    seconds: 0,
    trial,
  }));
}

/**
 * When each trial starts in the recording, from its first and last samples in `sampleinfo`. Where the numbers do not
 * rise, another recording has been appended, and its trials are placed after all the earlier ones.
 */
async function sourceStarts(struct: MatFields, lengths: readonly number[], budget: Budget): Promise<number[]> {
  const [info, count] = [struct.get("sampleinfo"), lengths.length];
  if (info?.kind !== "numbers" || info.array.axes[0].count !== count || elementCount(info.array) !== 2 * count)
    return [];
  const samples = await readElements(info.array, budget);
  // The numbers may be those from before the data were resampled.
  const rate = (samples[count] - samples[0] + 1) / lengths[0];
  let [shift, end] = [0, 0];
  const starts = lengths.map((seconds, k) => {
    if (k > 0 && !(samples[k] > samples[k - 1])) shift = end - samples[k] / rate;
    const start = shift + samples[k] / rate;
    end = Math.max(end, start + seconds);
    return start;
  });
  return rate > 0 && starts.every(Number.isFinite) ? starts : [];
}

async function channelsOf(
  file: ByteSource,
  struct: MatFields,
  prefix: string,
  budget: Budget,
): Promise<StoredChannel[]> {
  const labels = labelsOf(struct.get("label")) ?? [];
  const trials = trialsOf(file, struct, labels.length);
  budget.spend({ bytes: OBJECT_BYTES * (3 * labels.length + 2 * trials.length) }, SMALLER_FILE);
  const sampleRate = await rateOf(file, struct, trials[0], budget);
  const lengths = trials.map(({ data }) => data.axes[1].count / (sampleRate ?? Number.NaN));
  const starts = await sourceStarts(struct, lengths, budget);
  const segments = trials.map(({ data, startSeconds }, k) => ({
    startSeconds,
    samples: data.axes[1].count,
    ...(k in starts && { sourceSeconds: starts[k] }),
  }));
  const samples = segments.reduce((sum, segment) => sum + segment.samples, 0);
  const pieces = trials.length > 1 ? { segments, trials: true } : {};
  const sensorOf = await fieldTripSensors(struct, budget);
  return labels.map((label, row) => ({
    channel: { name: prefix + label, unit: null, ...sensorOf(label), sampleRate, samples, ...pieces },
    // Made on demand: channels × trials of them would outweigh the samples that are wanted.
    get parts(): Placement[] {
      return trials.map(({ data }) => placementIn(data, data.axes[1], undefined, row * data.axes[0].stride));
    },
  }));
}

/** Raw structs. With several in a file, a channel is named `struct.label`. */
export async function openFieldTrip(
  file: ByteSource,
  structs: readonly [string, MatFields][],
  budget: Budget,
): Promise<Recording> {
  const stored: StoredChannel[][] = [];
  for (const [name, struct] of structs)
    stored.push(await channelsOf(file, struct, structs.length > 1 ? `${name}.` : "", budget));
  const [[, first]] = structs;
  const events = structs.length === 1 ? await conditionsOf(first, cellsOf(first.get("trial")).length, budget) : [];
  const rateFrom = structs.every(([, struct]) => struct.has("fsample")) ? "header" : "time-column";
  const [{ startSeconds: firstSeconds }] = trialsOf(file, first, stored[0].length);
  return storedRecording(file, stored.flat(), { format: "fieldtrip", events, rateFrom, firstSeconds, warnings: [] });
}
