import type { Budget } from "../../../budget.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Channel, Recording, RecordingEvent } from "../../recording.ts";
import { elementCount, packedAxes, placementIn, readElements, type StoredArray } from "../binary/arrays.ts";
import { NUMBER_TYPES } from "../binary/number-types.ts";
import { type StoredChannel, storedRecording } from "../binary/stored-channels.ts";
import { brokenAt } from "../breaks.ts";
import { damaged, missingCompanion, OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import { eeglabSensor } from "./sensors.ts";
import { type MatFields, scalarOf, structsOf, structsWith, textOf } from "./values.ts";

interface Dimensions {
  channels: number;
  points: number;
  trials: number;
  sampleRate: number;
  /** Of each trial, from its event. */
  startSeconds: number;
}

/** Where data were cut out or joined. Sets with numeric event types use -99. */
const BOUNDARY = /^(?:boundary|-99)$/i;

export function eeglabSets(variables: MatFields): MatFields[] {
  const sets = structsWith(variables, ["data", "srate", "nbchan", "pnts"]);
  // A saved workspace holds EEG, and ALLEEG with a copy of it.
  const current = sets.filter(([name]) => name === "EEG");
  return (current.length > 0 ? current : sets).map(([, set]) => set);
}

/** The name of the file that holds the samples, unless the set holds them itself. */
export function eeglabDataFile(set: MatFields): string | undefined {
  const data = set.get("data");
  return data?.kind === "text" ? data.rows[0] : undefined;
}

function dimensionsOf(file: ByteSource, set: MatFields): Dimensions {
  const [channels = 0, points = 0, trials = 1, sampleRate = 0, startSeconds = 0] = [
    "nbchan",
    "pnts",
    "trials",
    "srate",
    "xmin",
  ].map((field) => scalarOf(set.get(field)));
  if (![channels, points, trials].every((count) => Number.isInteger(count) && count > 0))
    throw damaged(file, "nbchan, pnts and trials are not all counts");
  if (!(sampleRate > 1e-9 && sampleRate < 1e9 && Number.isFinite(startSeconds)))
    throw damaged(file, "srate or xmin is not valid");
  return { channels, points, trials, sampleRate, startSeconds };
}

/** The samples as channels × time, with the trials end to end. */
function dataOf(file: ByteSource, set: MatFields, companion: ByteSource | undefined, size: Dimensions): StoredArray {
  const shape = [size.channels, size.points * size.trials];
  const [data, named] = [set.get("data"), eeglabDataFile(set)];
  if (named === undefined) {
    if (
      data?.kind !== "numbers" ||
      data.array.axes[0].count !== shape[0] ||
      elementCount(data.array) !== shape[0] * shape[1]
    ) {
      throw damaged(file, "its data are not nbchan × pnts × trials real numbers");
    }
    return { ...data.array, axes: packedAxes(shape, data.array.type.width, true) };
  }
  if (!companion) throw missingCompanion(file, named);
  const type = NUMBER_TYPES.f4;
  const bytes = shape[0] * shape[1] * type.width;
  if (companion.size !== bytes) {
    throw unreadable(
      companion,
      `has ${companion.size} bytes, and ${quoted(file.name)} describes ${bytes}. Send the whole data file that was saved with it.`,
    );
  }
  // The .dat files of early versions hold one channel after another.
  return {
    file: companion,
    type,
    littleEndian: true,
    offset: 0,
    axes: packedAxes(shape, type.width, !/\.dat$/i.test(named)),
  };
}

/** A latency counts samples from 1, through all the trials, and may be fractional. */
function eventsOf(
  set: MatFields,
  { points, trials, sampleRate, startSeconds }: Dimensions,
): { events: RecordingEvent[]; breaks: number[] } {
  const events: RecordingEvent[] = [];
  const breaks: number[] = [];
  for (const fields of structsOf(set.get("event"))) {
    const [latency = Number.NaN, duration = Number.NaN, epoch, id] = ["latency", "duration", "epoch", "urevent"].map(
      (field) => scalarOf(fields.get(field)),
    );
    const label = textOf(fields.get("type"));
    if (label === undefined || !Number.isFinite(latency)) continue;
    const event: RecordingEvent = { label, seconds: (latency - 1) / sampleRate };
    // A boundary's duration is that of the data removed.
    if (BOUNDARY.test(label)) breaks.push(Math.ceil(latency - 1));
    else if (duration >= 0 && duration < Infinity) event.durationSeconds = duration / sampleRate;
    if (trials > 1) {
      event.trial = epoch === undefined ? Math.floor((latency - 0.5) / points) : epoch - 1;
      event.seconds = startSeconds + (latency - 1 - event.trial * points) / sampleRate;
      if (id !== undefined) event.id = id;
      if (!(Number.isInteger(event.trial) && event.trial >= 0 && event.trial < trials)) continue;
    }
    events.push(event);
  }
  return { events: events.sort((a, b) => (a.trial ?? 0) - (b.trial ?? 0) || a.seconds - b.seconds), breaks };
}

/** Where EEGLAB notes the trials that are marked for rejection, until they are removed. */
const REJECTIONS = /^(?:ica)?rej(?:manual|thresh|const|jp|kurt|freq|global)$/;

async function rejectedTrials(set: MatFields, size: Dimensions, budget: Budget): Promise<RecordingEvent[]> {
  const marked = new Set<number>();
  for (const [field, marks] of structsOf(set.get("reject"))[0] ?? []) {
    if (!REJECTIONS.test(field) || marks.kind !== "numbers" || elementCount(marks.array) !== size.trials) continue;
    for (const [trial, mark] of (await readElements(marks.array, budget)).entries()) if (mark > 0) marked.add(trial);
  }
  budget.spend({ bytes: OBJECT_BYTES * marked.size }, SMALLER_FILE);
  const [seconds, durationSeconds] = [size.startSeconds, size.points / size.sampleRate];
  return [...marked].sort((a, b) => a - b).map((trial) => ({ label: "BAD_rejected", seconds, durationSeconds, trial }));
}

export async function openEeglab(
  file: ByteSource,
  set: MatFields,
  companion: ByteSource | undefined,
  budget: Budget,
): Promise<Recording> {
  const size = dimensionsOf(file, set);
  const { points, trials, sampleRate, startSeconds } = size;
  const data = dataOf(file, set, companion, size);
  const locations = structsOf(set.get("chanlocs"));
  if (locations.length > 0 && locations.length !== size.channels) {
    throw unreadable(
      file,
      `names ${locations.length} channels and holds ${size.channels}. Mend chanlocs in EEGLAB, and save it again.`,
    );
  }
  budget.spend({ bytes: 3 * OBJECT_BYTES * size.channels + 8 * trials }, SMALLER_FILE);
  const { events: listed, breaks } = eventsOf(set, size);
  const events = trials > 1 ? [...listed, ...(await rejectedTrials(set, size, budget))] : listed;
  const pieces: Pick<Channel, "segments" | "trials"> =
    trials > 1
      ? { segments: new Array(trials).fill({ startSeconds, samples: points }), trials: true }
      : brokenAt(breaks, points, sampleRate);
  const [rows, time] = data.axes;
  const stored = Array.from({ length: size.channels }, (_, index): StoredChannel => {
    // Unnamed channels get the names that MNE gives them.
    const name = textOf(locations[index]?.get("labels")) ?? `EEG ${String(index).padStart(3, "0")}`;
    return {
      channel: {
        name,
        unit: "µV",
        ...eeglabSensor(name, locations[index], set),
        sampleRate,
        samples: time.count,
        ...pieces,
      },
      parts: [placementIn(data, time, undefined, index * rows.stride)],
    };
  });
  return storedRecording(file, stored, { format: "eeglab", events, rateFrom: "header", warnings: [] });
}
