// Spike2's export: a struct for each channel, with its title and either a waveform or the times of events.
import type { Budget } from "../../../budget.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Recording, RecordingEvent } from "../../recording.ts";
import { elementCount, placementIn, readElements } from "../binary/arrays.ts";
import { NUMBER_TYPES } from "../binary/number-types.ts";
import { type StoredChannel, storedRecording } from "../binary/stored-channels.ts";
import { kindByName } from "../channel-names.ts";
import { damaged, OBJECT_BYTES, SMALLER_FILE } from "../faults.ts";
import { labelsOf, type MatFields, scalarOf, structsWith, textOf } from "./values.ts";

type Named = [variable: string, struct: MatFields];

export function spike2Waveforms(variables: MatFields): Named[] {
  return structsWith(variables, ["title", "interval", "values"]).filter(([, struct]) => {
    const values = struct.get("values");
    // A WaveMark channel has an interval too, and a row of values for each spike.
    const isVector = values?.kind === "numbers" && values.array.axes.filter(({ count }) => count > 1).length === 1;
    return isVector && !struct.has("resolution");
  });
}

function waveform(file: ByteSource, [variable, struct]: Named, origin: number): StoredChannel[] {
  const values = struct.get("values");
  if (values?.kind !== "numbers") return [];
  const name = textOf(struct.get("title")) || variable;
  const [interval = 0, scale = 1, offset = 0, start = origin] = ["interval", "scale", "offset", "start"].map((field) =>
    scalarOf(struct.get(field)),
  );
  if (!(interval > 1e-9 && interval < 1e9 && Number.isFinite(scale + offset + start - origin)))
    throw damaged(file, `${quoted(name)} has no valid interval, scale, offset and start`);
  const { array } = values;
  const samples = elementCount(array);
  const channel: StoredChannel["channel"] = {
    name,
    aliases: [variable, `${variable}.values`],
    unit: textOf(struct.get("units")) || null,
    kind: kindByName(name),
    sampleRate: Number((1 / interval).toPrecision(12)),
    samples,
    ...(start > origin && { segments: [{ startSeconds: start - origin, samples }] }),
  };
  const parts = [placementIn(array, { count: samples, stride: array.type.width })];
  // Floating-point values are in their units already, and still come with the scale.
  return [array.type === NUMBER_TYPES.i2 ? { channel, parts, gain: scale, offset } : { channel, parts }];
}

/** An event is named after its channel; a marker's code or text follows, as in `Keyboard/a`. */
async function eventsOf([variable, struct]: Named, origin: number, budget: Budget): Promise<RecordingEvent[]> {
  const [times, codes, level] = ["times", "codes", "level"].map((field) => struct.get(field));
  if (times?.kind !== "numbers") return [];
  const count = elementCount(times.array);
  budget.spend({ bytes: OBJECT_BYTES * count }, SMALLER_FILE);
  const title = textOf(struct.get("title")) || variable;
  const firstColumn = async (value: typeof codes): Promise<Float64Array | undefined> =>
    value?.kind === "numbers" && elementCount(value.array) >= count
      ? readElements(value.array, budget, count)
      : undefined;
  const [texts, numbers, levels] = [labelsOf(struct.get("text")), await firstColumn(codes), await firstColumn(level)];
  const detail = (i: number): string | number | undefined => {
    if (levels) return levels[i] ? "high" : "low";
    const isKey = numbers && /^keyboard$/i.test(title) && numbers[i] > 32 && numbers[i] < 127;
    return texts?.[i] || (isKey ? String.fromCharCode(numbers[i]) : numbers?.[i]);
  };
  return Array.from(await readElements(times.array, budget), (time, i) => ({
    label: detail(i) === undefined ? title : `${title}/${detail(i)}`,
    seconds: time - origin,
  })).filter(({ seconds }) => Number.isFinite(seconds));
}

export async function openSpike2(file: ByteSource, variables: MatFields, budget: Budget): Promise<Recording> {
  const waveforms = spike2Waveforms(variables);
  const origin = waveforms.reduce((least, [, struct]) => Math.min(least, scalarOf(struct.get("start")) ?? 0), Infinity);
  const stored = waveforms.flatMap((named) => waveform(file, named, origin));
  const events: RecordingEvent[][] = [];
  for (const named of structsWith(variables, ["title", "resolution", "times"]))
    events.push(await eventsOf(named, origin, budget));
  return storedRecording(file, stored, {
    format: "matlab",
    events: events.flat().sort((a, b) => a.seconds - b.seconds),
    rateFrom: "export",
    firstSeconds: origin,
    warnings: [],
  });
}
