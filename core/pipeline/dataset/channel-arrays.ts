// Many channels sent as one array. Samples become a recording, so that they take the same path as a file's.
import type { Budget } from "../../budget.ts";
import { SpecstatError } from "../../errors.ts";
import { concatenated } from "../../numerics/vectors.ts";
import type { Channel, Samples } from "../../signals/recording.ts";
import { isList, type NumberArray, toDoubles } from "../../signals/series.ts";
import { MOST_CHANNELS } from "../schema/channels.ts";
import { type CoefficientRequest, coefficientParts } from "../schema/signal.ts";
import type { Loaded } from "./recordings.ts";

type Nested = ArrayLike<unknown>;

/** The names for these rows: those given, or their places counted from 0. */
function namesFor(
  rows: readonly unknown[],
  names: readonly string[] | undefined,
  field: string,
  form: string,
): string[] {
  const count = names?.length ?? (rows[0] as Nested | undefined)?.length ?? 0;
  const odd = rows.find((row) => !isList(row) || row.length !== count);
  if (rows.length > 0 && odd === undefined && count > 0 && count <= MOST_CHANNELS)
    return [...(names ?? Array.from({ length: count }, (_, i) => String(i)))];
  const found = isList(odd) ? odd.length : odd === undefined && rows.length > 0 ? count : "no list of";
  const wanted = names ? `channels names ${count}` : `every epoch needs the same number, from 1 to ${MOST_CHANNELS}`;
  const detail = `"${field}" holds ${found} channels, but ${wanted}. Send it as ${form}.`;
  throw new SpecstatError("shape-mismatch", field, detail);
}

/** Rows that are doubles already need no copy. */
function inPlace(bySegment: readonly Float64Array[]): Samples {
  let joined: Float64Array | undefined;
  return {
    get values() {
      joined ??= concatenated(bySegment);
      return joined;
    },
    gain: 1,
    offset: 0,
    bySegment,
  };
}

export function arrayRecording(
  array: NumberArray,
  names: readonly string[] | undefined,
  field: string,
  budget: Budget,
): Loaded {
  const trials = isList(array[0]) && isList(array[0][0]);
  const epochs = (trials ? Array.from(array as Nested) : [array]) as Nested[];
  const form = "epochs × channels × samples, or as channels × samples if it is continuous";
  const all = namesFor(isList(array[0]) ? epochs : [], names, field, form);
  const segments = epochs.map((epoch) => ({ startSeconds: 0, samples: (epoch[0] as Nested | null)?.length ?? 0 }));
  const total = segments.reduce((sum, { samples }) => sum + samples, 0);
  budget.spend({ bytes: all.length * (8 * total + 400) }, "Send fewer samples, or send them as a file.");
  const samples = new Map<number, Samples>();
  for (const channel of all.keys()) {
    const rows = epochs.map((epoch) => epoch[channel]);
    if (rows.every((row, i) => row instanceof Float64Array && row.length === segments[i].samples)) {
      samples.set(channel, inPlace(rows as Float64Array[]));
      continue;
    }
    const values = new Float64Array(total);
    let first = 0;
    for (const [i, epoch] of epochs.entries()) {
      const place = trials ? `${field}.${i}.${channel}` : `${field}.${channel}`;
      const row = toDoubles(epoch[channel], place, { spend: () => {} });
      if (row.length !== segments[i].samples) {
        const detail = `"${place}" has ${row.length} samples, and the first channel has ${segments[i].samples}. Make every channel equally long.`;
        throw new SpecstatError("shape-mismatch", place, detail);
      }
      values.set(row, first);
      first += row.length;
    }
    samples.set(channel, { values, gain: 1, offset: 0 });
  }
  const channels = all.map(
    (name): Channel => ({ name, unit: null, kind: "signal", sampleRate: null, samples: total, segments, trials }),
  );
  const read = async (indices: readonly number[]): Promise<Samples[]> => indices.map((i) => samples.get(i) as Samples);
  const recording = { format: "array", channels, events: [], rateFrom: "nowhere" as const, warnings: [], read };
  return { name: field, isArray: true, recording, samples, labels: new Map() };
}

/** Ready coefficients, as observations × channels or observations × channels × bins, taken apart by channel. */
export function coefficientsByChannel(
  request: CoefficientRequest,
  names: readonly string[] | undefined,
  field: string,
): Map<string, CoefficientRequest> {
  const parts = coefficientParts(request).map(([part, values]) => ({
    part,
    rows: (isList(values) ? Array.from(values as Nested) : []) as Nested[],
  }));
  const form = "observations × channels, or observations × channels × bins";
  const all = parts.reduce((known, { part, rows }) => namesFor(rows, known, `${field}.${part}`, form), names) ?? [];
  const of = (channel: number): object =>
    Object.fromEntries(parts.map(({ part, rows }) => [part, rows.map((row) => row[channel])]));
  return new Map(all.map((name, channel) => [name, { ...request, ...of(channel) }]));
}
