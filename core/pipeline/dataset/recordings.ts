// The only step of an analysis that waits: opening the recordings that a request names and reading its channels.
import type { Budget } from "../../budget.ts";
import { SpecstatError } from "../../errors.ts";
import { findChannel, findReferences } from "../../signals/channels.ts";
import { hasEvents, markerChannels } from "../../signals/events.ts";
import { baseName } from "../../signals/formats/faults.ts";
import { groupFiles, openRecording } from "../../signals/formats/open.ts";
import type { ByteSource, ReadOptions, Recording, Samples } from "../../signals/recording.ts";
import { listed, quoted, suggestion } from "../../suggestions.ts";
import { asList } from "../schema/fields.ts";
import type { DatasetRequest } from "../schema/request.ts";
import { asChannel, type ChannelRequest, coefficientParts, isCoefficients } from "../schema/signal.ts";
import { planChannels } from "./channel-plans.ts";
import type { GroupPlan } from "./groups.ts";

export interface RecordingSource {
  /** The recordings sent with the request. If there is one, it is the default. */
  sent: readonly string[];
  open(name: string, read: ReadOptions, budget: Budget): Promise<Recording>;
  /** For a study's tables, which are not recordings. */
  tables?: {
    open(name: string, field: string): Promise<ByteSource>;
    /** What to ask `open` for, to get a file that this table names. */
    beside(table: string, name: string): string;
  };
}

/** The recordings in these files, by file name. Any other name goes to `fallback`. */
export async function sentRecordings(
  files: readonly ByteSource[],
  fallback?: RecordingSource["open"],
): Promise<RecordingSource> {
  const groups = await groupFiles(files);
  const sent = groups.map(([main]) => main.name);
  return {
    sent,
    tables: {
      async open(name, field) {
        const file = files.find((own) => own.name === name);
        if (file) return file;
        throw new SpecstatError("not-found", field, `No table ${quoted(name)} was sent. ${suggestion(name, sent)}`);
      },
      // A file that is sent loses its folder.
      beside: (_, name) => (files.some((file) => file.name === name) ? name : baseName(name)),
    },
    async open(name, read, budget) {
      const found = groups.filter((group) => group.some((file) => file.name === name));
      if (found.length === 1) return openRecording(found[0], read, budget);
      if (found.length > 1) {
        throw new SpecstatError(
          "invalid-request",
          "file",
          `Several files are named ${quoted(name)}. Give each its own name.`,
        );
      }
      if (fallback) return fallback(name, read, budget);
      throw new SpecstatError("not-found", "recording", `No file ${quoted(name)} was sent. ${suggestion(name, sent)}`);
    },
  };
}

/** A recording, with the channels that the request needs already read. */
export interface Loaded {
  name: string;
  /** True for the channels of an array in the request, whose field is then its name. */
  isArray?: boolean;
  recording: Recording;
  samples: Map<number, Samples>;
  labels: Map<number, string[]>;
}

/** Finds a loaded recording by its name, or the default one. */
export type FindRecording = (name: string | undefined, field: string) => Loaded;

function needsRecording(field: string, sent: readonly string[]): SpecstatError {
  const detail =
    sent.length > 1
      ? `Several files were sent, so say which holds "${field}": set "recording" to one of ${listed(sent.map(quoted))}, or to a list of them to pool their epochs.`
      : `"${field}" names something in a recording, but none was sent. Attach the file, or set "recording" to a stored one's id.`;
  return new SpecstatError("invalid-request", sent.length > 1 ? "recording" : field, detail);
}

export const NO_RECORDINGS: FindRecording = (_, field) => {
  throw needsRecording(field, []);
};

export function resolveChannel(
  recording: Recording,
  request: ChannelRequest,
  field: string,
): { index: number; references: number[] } {
  const index = findChannel(recording, String(request.channel), field);
  const names = asList(request.reference).map(String);
  return { index, references: findReferences(recording, index, names, `${field}.reference`) };
}

/** The recording that holds a group's events: its own, or else that of its first channel. */
export function eventRecording(group: GroupPlan): string | undefined {
  return group.recording ?? asChannel(group.signals[0].request)?.recording;
}

export const EVENT_FIELDS = ["event", "during"] as const;
export type EventField = (typeof EVENT_FIELDS)[number];

/** The marker channels to look for a field's labels in: the one named, or all of them unless the file's own events will do. */
export function resolveMarkers(recording: Recording, group: GroupPlan, key: EventField): number[] {
  const { eventChannel, eventMask, event } = group.epochs;
  // Beside `event`, which they are then for, the channel and the mask do not keep `during` from naming annotations.
  const isFree = (eventChannel ?? eventMask) === undefined || (key === "during" && event !== undefined);
  if (isFree && hasEvents(recording.events, asList(group.epochs[key]).map(String))) return [];
  if (eventChannel !== undefined)
    return [findChannel(recording, String(eventChannel), group.path("epochs", "eventChannel"))];
  const markers = markerChannels(recording);
  if (markers.length > 0 || eventMask === undefined) return markers;
  const detail = "epochs.eventMask is for the codes of a trigger channel. Name that channel in epochs.eventChannel.";
  throw new SpecstatError("invalid-request", group.path("epochs", "eventMask"), detail);
}

export async function loadRecordings(
  request: DatasetRequest,
  asked: GroupPlan[],
  source: RecordingSource,
  budget: Budget,
): Promise<FindRecording> {
  const read: ReadOptions = { ...(request.timeAxis !== undefined && { timeAxis: request.timeAxis }), ...request.read };
  const opened = new Map<string, Loaded & { wanted: Set<number>; wantedLabels: Set<number> }>();
  const nameOf = (name: string | undefined, field: string): string => {
    if (name === undefined && source.sent.length !== 1) throw needsRecording(field, source.sent);
    return name ?? source.sent[0];
  };
  const want = async (
    named: string | undefined,
    field: string,
    pick: (recording: Recording) => number[],
    asLabels = false,
  ): Promise<void> => {
    const name = nameOf(named, field);
    const entry = opened.get(name) ?? {
      name,
      recording: await source.open(name, read, budget),
      samples: new Map(),
      labels: new Map(),
      wanted: new Set(),
      wantedLabels: new Set(),
    };
    opened.set(name, entry);
    for (const index of pick(entry.recording)) {
      (asLabels || entry.recording.channels[index].kind === "text" ? entry.wantedLabels : entry.wanted).add(index);
    }
  };

  const find: FindRecording = (name, field) => opened.get(nameOf(name, field)) ?? NO_RECORDINGS(name, field);

  // Which channels a request takes can depend on what its recordings hold, so those are opened first.
  for (const group of asked) {
    if (group.signals[0]?.role !== "x") await want(group.recording, "channels", () => []);
    for (const { field, request: signal } of group.signals) {
      const channel = asChannel(signal);
      if (channel) await want(channel.recording ?? group.recording, field, () => []);
    }
  }
  const plans = opened.size > 0 ? planChannels(request, asked, find, budget, []) : { runs: asked, find };

  for (const group of plans.runs) {
    const wantColumn = (column: string | number, field: string, asLabels: boolean): Promise<void> =>
      want(group.recording, field, (recording) => [findChannel(recording, String(column), field)], asLabels);
    for (const { field, request: signal } of group.signals) {
      const channel = asChannel(signal);
      if (channel && !plans.find(channel.recording ?? group.recording, field).isArray) {
        await want(channel.recording ?? group.recording, field, (recording) =>
          Object.values(resolveChannel(recording, channel, field)).flat(),
        );
      }
      for (const [part, column] of isCoefficients(signal) ? coefficientParts(signal) : []) {
        if (typeof column !== "object") await wantColumn(column, `${field}.${part}`, false);
      }
    }
    for (const field of ["groupBy", "pairBy"] as const) {
      if (request[field] !== undefined) await wantColumn(request[field], field, true);
    }
    for (const key of EVENT_FIELDS.filter((field) => group.epochs[field] !== undefined))
      await want(eventRecording(group), group.path("epochs", key), (recording) =>
        resolveMarkers(recording, group, key),
      );
  }

  for (const { recording, wanted, wantedLabels, samples, labels } of opened.values()) {
    const indices = [...wanted];
    if (indices.length > 0)
      for (const [i, read] of (await recording.read(indices, budget)).entries()) samples.set(indices[i], read);
    for (const index of wantedLabels)
      if (recording.readLabels) labels.set(index, await recording.readLabels(index, budget));
  }
  return find;
}

/** The numbers in a channel that has been loaded. */
export function samplesOf({ recording, samples }: Loaded, index: number, field: string): Samples {
  const found = samples.get(index);
  if (found) return found;
  const detail = `The column ${quoted(recording.channels[index].name)} holds text. Name a column of numbers.`;
  throw new SpecstatError("unknown-channel", field, detail);
}
