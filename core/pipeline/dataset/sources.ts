// From a signal in the request to a series that can be cut into epochs.
import type { Budget } from "../../budget.ts";
import { SpecstatError } from "../../errors.ts";
import { isBadLabel } from "../../signals/bad-labels.ts";
import { channelRate } from "../../signals/channels.ts";
import type { Recording, RecordingEvent } from "../../signals/recording.ts";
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
import { onSharedSpans } from "../../signals/shared-spans.ts";
import { type SpikeTrains, spikeTrains } from "../../signals/spike-trains.ts";
import { unitFactor } from "../../signals/units.ts";
import { asChannel, type ChannelRequest, isSpikes } from "../schema/signal.ts";
import type { GroupPlan, NamedSignal } from "./groups.ts";
import { channelSpikes } from "./recorded-spikes.ts";
import { type FindRecording, type Loaded, resolveChannel, samplesOf } from "./recordings.ts";

/** The grid on which tapers are laid when every signal is a spike train and the request gives no rate. */
const SPIKE_RATE = 1000;

export interface Source extends NamedSignal {
  series: Series | SpikeTrains;
  /** The recording that it came from. */
  recording?: string;
  /** For a channel: all that settles its samples. */
  origin?: unknown;
  /** How many stored values make one sample. */
  terms: number;
  isFlatAsRecorded?: boolean;
  /** Whether its file gives each channel a rate and a length of its own. */
  hasOwnLength?: boolean;
  /** The events that mark a stretch of it, or of its reference, as bad. */
  badMarks?: RecordingEvent[];
}

/** Gives the series whose mean is subtracted from a channel. */
type References = (loaded: Loaded, indices: number[], rate: number | undefined, signal: NamedSignal) => Series[];

function seriesOf(
  loaded: Loaded,
  index: number,
  requestedRate: number | undefined,
  { field, unit }: NamedSignal,
): Series {
  const channel = loaded.recording.channels[index];
  const samples = samplesOf(loaded, index, field);
  const factor = unitFactor(channel.unit, unit ?? null) ?? 1;
  return channelSeries(channel, samples, channelRate(loaded.recording, channel, requestedRate), factor);
}

const badEvents = new WeakMap<Recording, RecordingEvent[]>();

function badMarksOf(recording: Recording, indices: readonly number[], budget: Budget): RecordingEvent[] {
  const marks = badEvents.get(recording) ?? recording.events.filter(({ label }) => isBadLabel(label));
  badEvents.set(recording, marks);
  budget.spend({ bytes: 24 * marks.length, operations: 500 * marks.length }, "Use fewer channels or groups.");
  // A repeated name has gained a number, which the mark does not know.
  const names = new Set(
    indices.map((i) => recording.channels[i].name).flatMap((name) => [name, name.replace(/#\d+$/, "")]),
  );
  return marks.filter(({ channels }) => !channels?.length || channels.some((name) => names.has(name)));
}

/** With `isShared`, the mean of several references is worked out once, for all the channels that take it. */
function referenceFinder(isShared: boolean, budget: Budget): References {
  const means = new Map<string, Series>();
  return (loaded, indices, rate, signal) => {
    const key = `${loaded.name} ${indices} ${rate} ${signal.unit}`;
    const known = means.get(key);
    if (known) return [known];
    const { channels } = loaded.recording;
    const stretches = indices.reduce((total, i) => total + segmentsOf(channels[i]).length, 0);
    budget.spend({ bytes: 8 * stretches, operations: 100 * stretches }, "Use fewer reference channels or groups.");
    const each = indices.map((i) => seriesOf(loaded, i, rate, signal));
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

/** Nothing for a spike train, which waits for the clock of the sampled signals. */
function channelSource(
  signal: NamedSignal,
  channel: ChannelRequest,
  group: GroupPlan,
  find: FindRecording,
  referencesOf: References,
  budget: Budget,
): Source | undefined {
  const loaded = find(channel.recording ?? group.recording, signal.field);
  const { index, references } = resolveChannel(loaded.recording, channel, signal.field);
  if (loaded.recording.channels[index].kind === "spikes") return undefined;
  const stretches = segmentsOf(loaded.recording.channels[index]).length;
  budget.spend({ bytes: 8 * stretches, operations: 100 * stretches }, "Use fewer channels or groups.");
  const rate = channel.sampleRate ?? group.sampleRate;
  if (loaded.isArray && rate === undefined) throw needsRate(loaded.name);
  const own = seriesOf(loaded, index, rate, signal);
  const others = references.length > 0 ? referencesOf(loaded, references, rate, signal) : [];
  const series = others.length > 0 ? rereferenced(own, others) : own;
  const source = { ...signal, series, terms: 1 + others.length, isFlatAsRecorded: series !== own && isConstant(own) };
  if (loaded.isArray) return source;
  return {
    ...source,
    recording: loaded.name,
    origin: [loaded.name, index, references, others.length, series.sampleRate, signal.unit],
    hasOwnLength: ["header", "export"].includes(loaded.recording.rateFrom),
    badMarks: badMarksOf(loaded.recording, [index, ...references], budget),
  };
}

function needsRate(field: string): SpecstatError {
  return new SpecstatError("invalid-request", "sampleRate", `"${field}" holds samples, so set sampleRate, in Hz.`);
}

function arraySource(signal: NamedSignal, group: GroupPlan, budget: Budget): Source {
  const { request, field } = signal;
  const { samples, sampleRate = group.sampleRate } = isList(request)
    ? { samples: request as NumberArray, sampleRate: group.sampleRate }
    : (request as { samples: NumberArray; sampleRate?: number });
  if (sampleRate === undefined) throw needsRate(field);
  return { ...signal, series: arraySeries(samples, sampleRate, field, budget), terms: 1 };
}

/** Puts the channels of each file on the stretches of time that they share, in place. */
function bringInStep(sources: readonly (Source | undefined)[], budget: Budget): void {
  const timed = sources.filter((source): source is Source & { series: Series } => Boolean(source?.hasOwnLength));
  for (const name of new Set(timed.map(({ recording }) => recording))) {
    const own = timed.filter(({ recording }) => recording === name);
    const shared = onSharedSpans(
      own.map(({ series }) => series),
      budget,
    );
    if (!shared) {
      const detail = `"${own[0].field}" and the other channels were never recorded at the same time. Use channels that were.`;
      throw new SpecstatError("shape-mismatch", own[own.length - 1].field, detail);
    }
    for (const [i, series] of shared.entries())
      if (series !== own[i].series) Object.assign(own[i], { series, origin: [own[i].origin, series.segments] });
  }
}

export function groupSources(group: GroupPlan, find: FindRecording, budget: Budget): Source[] {
  const referencesOf = referenceFinder(group.signals[1]?.role === "x", budget);
  const sampled = group.signals.map((signal) => {
    const channel = asChannel(signal.request);
    if (channel) return channelSource(signal, channel, group, find, referencesOf, budget);
    return isSpikes(signal.request) ? undefined : arraySource(signal, group, budget);
  });
  bringInStep(sampled, budget);
  const companion = sampled.find(Boolean)?.series;
  const sampleRate = companion?.sampleRate ?? group.sampleRate ?? SPIKE_RATE;
  return group.signals.map((signal, i) => {
    if (sampled[i]) return sampled[i];
    if (!isSpikes(signal.request)) {
      const channel = asChannel(signal.request) as ChannelRequest;
      const loaded = find(channel.recording ?? group.recording, signal.field);
      const { index } = resolveChannel(loaded.recording, channel, signal.field);
      const series = channelSpikes(loaded, index, channel, signal.field, companion ?? sampleRate, budget);
      const badMarks = badMarksOf(loaded.recording, [index], budget);
      return { ...signal, series, recording: loaded.name, terms: 1, badMarks };
    }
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
