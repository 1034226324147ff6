// Cuts a group's signals into the same epochs, and looks once at every sample in them.
import type { Budget } from "../../budget.ts";
import { SpecstatError, type Warning } from "../../errors.ts";
import { sampleRange } from "../../numerics/simd/range.ts";
import { rounded } from "../../report/place.ts";
import {
  aroundEvents,
  coveredIfExceeded,
  type Layout,
  tiled,
  unbrokenClock,
  wholeSegments,
} from "../../signals/epoching.ts";
import type { RecordingEvent } from "../../signals/recording.ts";
import { rectified, type Series } from "../../signals/series.ts";
import type { SpikeTrains } from "../../signals/spike-trains.ts";
import { asList } from "../schema/fields.ts";
import type { DatasetRequest, EpochsRequest } from "../schema/request.ts";
import { type CandidateGroup, type CandidateSignal, type Fault, mismatch } from "./candidates.ts";
import type { GroupPlan } from "./groups.ts";
import type { FindRecording } from "./recordings.ts";
import { groupEvents, groupSources, type Source } from "./sources.ts";

type Window = { segment: number; first: number } | undefined;

/** An epoch is held once to scan it, and two signals' epochs are held to tell them apart. */
const SAMPLE_BYTES = 12;
/** Keeping track of one epoch of one signal. */
const WINDOW = { bytes: 100, operations: 1000 };

function checkRule(group: GroupPlan): void {
  const has = (field: keyof EpochsRequest): boolean => group.epochs[field] !== undefined;
  const byEvent = has("event") || has("eventSeconds");
  const { fromSeconds = Number.NEGATIVE_INFINITY, toSeconds = Number.POSITIVE_INFINITY, overlap } = group.epochs;
  const faults: [boolean, keyof EpochsRequest, string][] = [
    [byEvent && !has("seconds"), "seconds", "Set epochs.seconds, the length of the epoch at each event."],
    [has("event") && has("eventSeconds"), "eventSeconds", "Set epochs.event or epochs.eventSeconds, not both."],
    [has("eventChannel") && !has("event"), "event", "Set epochs.event to the code to look for in epochs.eventChannel."],
    [
      has("startSeconds") && !byEvent,
      "startSeconds",
      "epochs.startSeconds counts from an event. Set epochs.event, or use epochs.fromSeconds.",
    ],
    [Boolean(overlap) && byEvent, "overlap", "Each event gives one epoch, so leave epochs.overlap out."],
    [Boolean(overlap) && !has("seconds"), "seconds", "Set epochs.seconds, the length of the overlapping epochs."],
    [fromSeconds >= toSeconds, "toSeconds", "epochs.toSeconds must come after epochs.fromSeconds."],
  ];
  for (const [isFault, field, detail] of faults) {
    if (isFault) throw new SpecstatError("invalid-request", group.path("epochs", field), detail);
  }
}

function checkAligned(lead: Source, other: Source): void {
  const [a, b] = [lead.series, other.series];
  if (a.segments.length !== b.segments.length) {
    throw mismatch(lead, other, `one has ${a.segments.length} epochs or stretches and the other ${b.segments.length}`);
  }
  // Two continuous files that start together may stop at different times.
  if (lead.recording !== other.recording && lead.recording && other.recording && a.segments.length === 1) return;
  const slack = a.sampleRate === b.sampleRate ? 0 : 1 / Math.min(a.sampleRate, b.sampleRate);
  for (const [i, { samples }] of a.segments.entries()) {
    const [first, second] = [samples / a.sampleRate, b.segments[i].samples / b.sampleRate];
    if (Math.abs(first - second) <= slack) continue;
    throw mismatch(
      lead,
      other,
      `one has ${samples} samples (${first} s) where the other has ${b.segments[i].samples} (${second} s)`,
    );
  }
}

function warnIfClipped({ series, field }: Source, group: GroupPlan, warnings: Warning[]): void {
  const covered = coveredIfExceeded(series, group.epochs)?.map((seconds) => rounded(seconds, 6));
  if (!covered) return;
  const message = `epochs.fromSeconds or toSeconds lies outside the ${covered[0]} to ${covered[1]} s that ${series.trials ? "every trial of " : ""}"${field}" covers, so less was used than was asked for. Check that the times are in seconds, on that clock.`;
  if (!warnings.some((warning) => warning.message === message)) warnings.push({ code: "range-clipped", message });
}

function layOut(lead: Source, group: GroupPlan, events: RecordingEvent[] | undefined, budget: Budget): Layout {
  const { seconds } = group.epochs;
  if (seconds === undefined) return wholeSegments(lead.series, group.epochs, lead.field);
  const rule = { ...group.epochs, seconds };
  const field = group.path("epochs", "seconds");
  return events ? aroundEvents(lead.series, events, rule, field, budget) : tiled(lead.series, rule, field, budget);
}

function windowsOf({ series, field }: Source, layout: Layout): { length: number; windows: Window[] } {
  const exact = layout.seconds * series.sampleRate;
  const length = Math.round(exact);
  if (Math.abs(exact - length) > 1e-6 || length < 2) {
    const detail = `An epoch of ${layout.seconds} s is ${exact} samples of "${field}". Signals at different rates share their frequencies only if it is a whole number of each: choose epochs.seconds so.`;
    throw new SpecstatError("shape-mismatch", field, detail);
  }
  const windows = layout.places.map((place) => {
    if (!place) return undefined;
    const first = Math.round(place.seconds * series.sampleRate);
    return first + length <= series.segments[place.segment].samples ? { segment: place.segment, first } : undefined;
  });
  return { length, windows };
}

function spikeCandidates(source: Source, trains: SpikeTrains, layout: Layout, budget: Budget): CandidateSignal {
  const { length, windows } = windowsOf(source, layout);
  const times = windows.map((window) => {
    const spikes = window && trains.spikes(window.segment, window.first, length);
    budget.spend({ bytes: 160 + (spikes?.byteLength ?? 0) }, "Use fewer epochs, or less overlap.");
    return spikes;
  });
  const { sampleRate } = trains;
  return {
    role: source.role,
    field: source.field,
    faults: times.map((spikes) => (spikes ? (spikes.length > 0 ? undefined : "flat") : "outside")),
    peaks: new Float64Array(windows.length).fill(sampleRate),
    sampleRate,
    keep: (indices) => ({
      kind: "spikes",
      count: indices.length,
      length,
      sampleRate,
      times: indices.map((i) => times[i] as Float64Array),
    }),
  };
}

function sampledCandidates(
  source: Source,
  series: Series,
  layout: Layout,
  options: { rectify: boolean; maxRange: number },
  budget: Budget,
): CandidateSignal {
  const { length, windows } = windowsOf(source, layout);
  const longest = windows.some(Boolean) ? length : 0;
  // Rectifying takes the mean of the whole signal, however little of it is used.
  const rectifying = options.rectify ? series.segments.reduce((total, { samples }) => total + samples, 0) : 0;
  budget.spend(
    {
      bytes: SAMPLE_BYTES * longest + WINDOW.bytes * windows.length,
      operations: WINDOW.operations * windows.length + 2 * source.terms * (windows.length * length + rectifying),
    },
    "Use shorter epochs, fewer, or less overlap.",
  );
  const peaks = new Float64Array(windows.length);
  const faults = windows.map((window, i): Fault | undefined => {
    if (!window) return "outside";
    const [low, high] = sampleRange(length, (out) => series.read(window.segment, window.first, length, out));
    if (Number.isNaN(low)) return "missing";
    peaks[i] = Math.max(-low, high);
    if (high - low > options.maxRange) return "too-large";
    return low === high ? "flat" : undefined;
  });
  return {
    role: source.role,
    field: source.field,
    faults,
    peaks,
    sampleRate: series.sampleRate,
    isFlatAsRecorded: source.isFlatAsRecorded,
    keep(indices) {
      const used = options.rectify ? rectified(series) : series;
      const kept = indices.map((i) => windows[i] as NonNullable<Window>);
      const read = (epoch: number, out: Float64Array): void =>
        used.read(kept[epoch].segment, kept[epoch].first, length, out);
      const origin = (): unknown =>
        source.origin && [source.origin, options.rectify, length, kept.map(({ segment, first }) => [segment, first])];
      return { kind: "sampled", count: kept.length, length, sampleRate: series.sampleRate, read, origin };
    },
  };
}

export function epochCandidates(
  group: GroupPlan,
  request: DatasetRequest,
  find: FindRecording,
  budget: Budget,
  warnings: Warning[],
): CandidateGroup {
  checkRule(group);
  const sources = groupSources(group, find, budget);
  const [lead] = sources;
  for (const other of sources.slice(1)) checkAligned(lead, other);
  const layout = layOut(lead, group, groupEvents(group, lead, find, budget), budget);
  warnIfClipped(lead, group, warnings);
  if (request.pairs && new Set(asList(request.rectify)).size === 1) {
    const detail =
      'With pairs a channel is both x and y. Rectify every channel with ["x", "y"], or use channels with one y.';
    throw new SpecstatError("invalid-request", "rectify", detail);
  }
  const { maxPeakToPeak: limit, exclude } = group.epochs;
  const signals = sources.map((source) => {
    const { series, role } = source;
    const rectify = role !== "given" && asList(request.rectify).includes(role);
    const ofRole = typeof limit === "object" ? role !== "given" && (limit[role] ?? (request.pairs && limit.y)) : limit;
    const maxRange = ofRole || Number.POSITIVE_INFINITY;
    if ("read" in series) return sampledCandidates(source, series, layout, { rectify, maxRange }, budget);
    if (rectify)
      throw new SpecstatError(
        "invalid-request",
        "rectify",
        `"${source.field}" is a spike train, which cannot be rectified. Take it out of rectify.`,
      );
    return spikeCandidates(source, series, layout, budget);
  });
  const clock = unbrokenClock(lead.series);
  const { places, ...timing } = layout;
  const recordingSeconds = lead.series.segments.reduce((sum, { samples }) => sum + samples, 0) / lead.series.sampleRate;
  return {
    label: group.label,
    signals,
    exclude: { indices: asList(exclude), field: group.path("epochs", "exclude") },
    timing: { ...timing, starts: places.map((place) => (place ? clock(place) : Number.NaN)), recordingSeconds },
    recording: lead.recording,
  };
}
