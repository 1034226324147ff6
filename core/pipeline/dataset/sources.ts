// From a signal in the request to a series that can be cut into epochs.
import type { Budget } from "../../budget.ts";
import { SpecstatError } from "../../errors.ts";
import { channelRate } from "../../signals/channels.ts";
import { findEvents, markerEvents } from "../../signals/events.ts";
import type { RecordingEvent } from "../../signals/recording.ts";
import {
  arraySeries,
  channelSeries,
  isConstant,
  isList,
  meanSeries,
  type NumberArray,
  rereferenced,
  type Series,
  segmentsOf,
} from "../../signals/series.ts";
import { type SpikeTrains, spikeTrains } from "../../signals/spike-trains.ts";
import { asList } from "../schema/fields.ts";
import { asChannel, type ChannelRequest, isSpikes } from "../schema/signal.ts";
import type { GroupPlan, NamedSignal } from "./groups.ts";
import {
  eventRecording,
  type FindRecording,
  type Loaded,
  resolveChannel,
  resolveMarkers,
  samplesOf,
} from "./recordings.ts";

/** The grid on which tapers are laid when every signal is a spike train and the request gives no rate. */
const SPIKE_RATE = 1000;
const FEWER_SEARCHES = "Use fewer groups or event names, or list the times in epochs.eventSeconds.";

export interface Source extends NamedSignal {
  series: Series | SpikeTrains;
  /** The recording that it came from. */
  recording?: string;
  /** For a channel: all that settles its samples. */
  origin?: unknown;
  /** How many stored values make one sample. */
  terms: number;
  isFlatAsRecorded?: boolean;
}

/** Gives the series whose mean is subtracted from a channel. */
type References = (loaded: Loaded, indices: number[], rate: number | undefined, field: string) => Series[];

function seriesOf(loaded: Loaded, index: number, requestedRate: number | undefined, field: string): Series {
  const channel = loaded.recording.channels[index];
  return channelSeries(channel, samplesOf(loaded, index, field), channelRate(loaded.recording, channel, requestedRate));
}

/** With `isShared`, the mean of several references is worked out once, for all the channels that take it. */
function referenceFinder(isShared: boolean, budget: Budget): References {
  const means = new Map<string, Series>();
  return (loaded, indices, rate, field) => {
    const key = `${loaded.name} ${indices} ${rate}`;
    const known = means.get(key);
    if (known) return [known];
    const { channels } = loaded.recording;
    const stretches = indices.reduce((total, i) => total + segmentsOf(channels[i]).length, 0);
    budget.spend({ bytes: 8 * stretches, operations: 100 * stretches }, "Use fewer reference channels or groups.");
    const each = indices.map((i) => seriesOf(loaded, i, rate, field));
    if (!isShared || each.length < 2) return each;
    const { samples } = channels[indices[0]];
    budget.spend(
      { bytes: 8 * samples, operations: 3 * samples * each.length },
      "Use fewer reference channels or groups.",
    );
    means.set(key, meanSeries(each));
    return [means.get(key) as Series];
  };
}

function channelSource(
  signal: NamedSignal,
  channel: ChannelRequest,
  group: GroupPlan,
  find: FindRecording,
  referencesOf: References,
  budget: Budget,
): Source {
  const loaded = find(channel.recording ?? group.recording, signal.field);
  const { index, references } = resolveChannel(loaded.recording, channel, signal.field);
  const stretches = segmentsOf(loaded.recording.channels[index]).length;
  budget.spend({ bytes: 8 * stretches, operations: 100 * stretches }, "Use fewer channels or groups.");
  const rate = channel.sampleRate ?? group.sampleRate;
  if (loaded.isArray && rate === undefined) throw needsRate(loaded.name);
  const own = seriesOf(loaded, index, rate, signal.field);
  const others = references.length > 0 ? referencesOf(loaded, references, rate, signal.field) : [];
  const series = others.length > 0 ? rereferenced(own, others) : own;
  const source = { ...signal, series, terms: 1 + others.length, isFlatAsRecorded: series !== own && isConstant(own) };
  if (loaded.isArray) return source;
  return {
    ...source,
    recording: loaded.name,
    origin: [loaded.name, index, references, others.length, series.sampleRate],
  };
}

function needsRate(field: string): SpecstatError {
  return new SpecstatError("invalid-request", "sampleRate", `"${field}" holds samples, so set sampleRate, in Hz.`);
}

function arraySource(signal: NamedSignal, group: GroupPlan, budget: Budget): Source {
  const { request, field } = signal;
  const { samples, sampleRate } = isList(request)
    ? { samples: request as NumberArray, sampleRate: group.sampleRate }
    : (request as { samples: NumberArray; sampleRate: number });
  if (sampleRate === undefined) throw needsRate(field);
  return { ...signal, series: arraySeries(samples, sampleRate, field, budget), terms: 1 };
}

export function groupSources(group: GroupPlan, find: FindRecording, budget: Budget): Source[] {
  const referencesOf = referenceFinder(group.signals[1]?.role === "x", budget);
  const sampled = group.signals.map((signal) => {
    const channel = asChannel(signal.request);
    if (channel) return channelSource(signal, channel, group, find, referencesOf, budget);
    return isSpikes(signal.request) ? undefined : arraySource(signal, group, budget);
  });
  const companion = sampled.find(Boolean)?.series;
  const sampleRate = companion?.sampleRate ?? group.sampleRate ?? SPIKE_RATE;
  return group.signals.map((signal, i) => {
    if (!isSpikes(signal.request)) return sampled[i] as Source;
    const series = spikeTrains(
      signal.request,
      sampleRate,
      companion?.trials && companion.segments.length > 1,
      signal.field,
      budget,
    );
    return { ...signal, series, terms: 1 };
  });
}

function recordedEvents(group: GroupPlan, loaded: Loaded, lead: Source, budget: Budget): readonly RecordingEvent[] {
  const { recording } = loaded;
  const index = resolveMarkers(recording, group);
  if (index === undefined) return recording.events;
  const field = group.path("epochs", "eventChannel");
  const channel = recording.channels[index];
  // In a table every column shares the signals' rate, however the request gave it.
  const isTable = recording.rateFrom !== "header" && lead.recording === loaded.name;
  const sampleRate = channelRate(recording, channel, isTable ? lead.series.sampleRate : group.sampleRate);
  budget.spend({ operations: 30 * channel.samples }, FEWER_SEARCHES);
  const labels = loaded.labels.get(index);
  const samples = labels ? { values: new Float64Array(), gain: 1, offset: 0 } : samplesOf(loaded, index, field);
  const codeAt = (i: number): string | number =>
    labels?.[i].trim() ?? samples.values[i] * samples.gain + samples.offset;
  return markerEvents(channelSeries(channel, samples, sampleRate), codeAt, field);
}

/** The events that the group's epochs are cut around, in order; nothing if they are not. */
export function groupEvents(
  group: GroupPlan,
  lead: Source,
  find: FindRecording,
  budget: Budget,
): RecordingEvent[] | undefined {
  const { event, eventSeconds } = group.epochs;
  if (eventSeconds !== undefined) {
    const field = group.path("epochs", "eventSeconds");
    if (lead.series.trials && lead.series.segments.length > 1) {
      const detail = `"${lead.field}" is already in trials, so it has no one clock. Use epochs.fromSeconds and toSeconds to take a part of each.`;
      throw new SpecstatError("invalid-request", field, detail);
    }
    return asList(eventSeconds).map((seconds) => ({ label: "", seconds }));
  }
  if (event === undefined) return undefined;
  const field = group.path("epochs", "event");
  const events = recordedEvents(group, find(eventRecording(group), field), lead, budget);
  budget.spend({ operations: 500 * events.length * (1 + asList(event).length) }, FEWER_SEARCHES);
  return findEvents(events, asList(event).map(String), field);
}
