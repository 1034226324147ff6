// Cuts a group's signals into the same epochs, and looks once at every sample in them.

import type { Budget } from "../../budget.ts";
import { SpecstatError, type Warning } from "../../errors.ts";
import type { Line } from "../../numerics/line.ts";
import { zeros } from "../../numerics/pool.ts";
import { scanSamples } from "../../numerics/simd/scan.ts";
import { type BadStretches, badStretches, touchesBad, withoutBad } from "../../signals/bad-stretches.ts";
import { rememberLines } from "../../signals/epoch-lines.ts";
import { type Layout, unbrokenClock } from "../../signals/epoching.ts";
import type { SampledEpochs } from "../../signals/epochs.ts";
import { answersTo } from "../../signals/events.ts";
import type { Series } from "../../signals/series.ts";
import type { SpikeTrains } from "../../signals/spike-trains.ts";
import { asList } from "../schema/fields.ts";
import type { DatasetRequest } from "../schema/request.ts";
import { warnOfDoubtfulArrays } from "./array-doubts.ts";
import { type CandidateGroup, type CandidateSignal, type Fault, mismatch } from "./candidates.ts";
import { type Conditioning, checkLines, conditioned } from "./conditioning.ts";
import { checkRule, layOutEpochs } from "./epoch-layout.ts";
import { interpolated, isWhole, samplesIn, type Window, type Windows, windowsOf } from "./epoch-windows.ts";
import type { GroupPlan } from "./groups.ts";
import { EVENT_FIELDS, type FindRecording } from "./recordings.ts";
import { groupSources, type Source } from "./sources.ts";

/** An epoch is held once to scan it, and two signals' epochs are held to tell them apart. */
const SAMPLE_BYTES = 12;
/** Keeping track of one epoch of one signal. */
const WINDOW = { bytes: 124, operations: 1000 };
/** Making one sample between others. */
const INTERPOLATION = { bytes: 8, operations: 100 };

function checkAligned(lead: Source, other: Source): void {
  const [a, b] = [lead.series, other.series];
  if (a.segments.length !== b.segments.length) {
    throw mismatch(lead, other, `one has ${a.segments.length} epochs or stretches and the other ${b.segments.length}`);
  }
  // Two continuous files, or two sensors, that start together may stop at different times.
  const areApart = lead.recording !== other.recording || (lead.hasOwnLength && other.hasOwnLength);
  if (areApart && lead.recording && other.recording && a.segments.length === 1) return;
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

/** Epochs are laid on x. Where that would leave another signal without whole samples, they are laid on the slowest. */
function leadOf(sources: readonly Source[], layOut: (lead: Source) => Layout): { lead: Source; layout: Layout } {
  const layout = layOut(sources[0]);
  const slowest = sources.reduce((a, b) => (b.series.sampleRate < a.series.sampleRate ? b : a));
  const fits = ({ series: { sampleRate } }: Source): boolean =>
    isWhole(layout.seconds * sampleRate) && layout.seconds * sampleRate > 1.5;
  if (slowest === sources[0] || sources.every(fits)) return { lead: sources[0], layout };
  return { lead: slowest, layout: layOut(slowest) };
}

/** A label that the request names as an event, such as the feedback "bad", marks nothing as bad. */
function badStretchesOf({ series, badMarks = [] }: Source, request: DatasetRequest): BadStretches | undefined {
  if (badMarks.length === 0) return undefined;
  const rules = [request.epochs, ...(request.groups ?? []).map(({ epochs }) => epochs)];
  const names = rules.flatMap((rule) => EVENT_FIELDS.flatMap((key) => asList(rule?.[key]).map(String)));
  const labels = [...new Set(badMarks.map(({ label }) => label))];
  const asked = new Set(labels.filter((label) => names.some((name) => answersTo(label, name))));
  return badStretches(
    series,
    badMarks.filter(({ label }) => !asked.has(label)),
  );
}

function spikeCandidates(
  source: Source,
  trains: SpikeTrains,
  { length, sampleRate, span, windows }: Windows,
  bad: BadStretches | undefined,
  budget: Budget,
): CandidateSignal {
  const times = windows.map((window) => {
    const spikes = window && trains.spikes(window.segment, window.first, span);
    budget.spend({ bytes: 160 + (spikes?.byteLength ?? 0) }, "Use fewer epochs, or less overlap.");
    return spikes;
  });
  const faultOf = (window: Window | undefined, i: number): Fault | undefined => {
    if (!window) return "outside";
    if (bad && touchesBad(bad, window.segment, window.first, span)) return "bad";
    return times[i]?.length ? undefined : "flat";
  };
  return {
    role: source.role,
    field: source.field,
    faults: windows.map(faultOf),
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
  cut: Windows,
  options: Conditioning & { maxRange: number; bad: BadStretches | undefined },
  budget: Budget,
  warnings: Warning[],
): CandidateSignal {
  const { length, sampleRate, span, windows } = cut;
  const { bad } = options;
  const longest = windows.some(Boolean) ? length : 0;
  budget.spend(
    {
      bytes: SAMPLE_BYTES * longest + WINDOW.bytes * windows.length,
      operations: WINDOW.operations * windows.length + 2 * source.terms * windows.length * length,
    },
    "Use shorter epochs, fewer, or less overlap.",
  );
  const [peaks, ranges, levels, rises, variances] = Array.from({ length: 5 }, () => zeros(windows.length));
  const faults = windows.map((window, i): Fault | undefined => {
    if (!window) return "outside";
    if (bad && touchesBad(bad, window.segment, window.first, span)) return "bad";
    const [first, count] = samplesIn(series, window, span);
    const { low, high, level, rise, variance } = scanSamples(count, (out) =>
      series.read(window.segment, first, count, out),
    );
    if (Number.isNaN(low)) return "missing";
    peaks[i] = Math.max(-low, high);
    ranges[i] = high - low;
    levels[i] = level;
    rises[i] = rise;
    variances[i] = variance;
    if (ranges[i] > options.maxRange) return "too-large";
    return low === high ? "flat" : undefined;
  });
  return {
    role: source.role,
    field: source.field,
    faults,
    peaks,
    ranges,
    sampleRate,
    isFlatAsRecorded: source.isFlatAsRecorded,
    keep(indices) {
      const kept = indices.map((i) => windows[i] as Window);
      const made = span === length ? 0 : kept.length * length;
      const cost = { bytes: INTERPOLATION.bytes * made, operations: INTERPOLATION.operations * made };
      budget.spend(cost, "Use fewer epochs, or signals at one rate.");
      const epochs = made > 0 ? kept.map((window) => interpolated(series, window, cut)) : undefined;
      const read = (epoch: number, out: Float64Array): void =>
        epochs ? out.set(epochs[epoch]) : series.read(kept[epoch].segment, kept[epoch].first, length, out);
      const origin = (): unknown =>
        source.origin && [
          source.origin,
          options.rectify && [...(bad?.firsts ?? []), ...(bad?.ends ?? [])],
          [length, span],
          kept.map(({ segment, first }) => [segment, first]),
        ];
      const sound = { ...source, series: bad ? withoutBad(series, bad) : series };
      const cutOut: SampledEpochs = { kind: "sampled", count: kept.length, length, sampleRate, read, origin };
      const lineAt = (i: number): Line => ({ level: levels[i], rise: rises[i], variance: variances[i] });
      if (!epochs) rememberLines(cutOut, (epoch) => lineAt(indices[epoch]));
      return conditioned(cutOut, sound, options, budget, warnings);
    },
  };
}

function knownOfTiming({ series, recording }: Source, { epochs }: GroupPlan): "times" | "order" | undefined {
  if (!series.trials || series.segments.length === 1) return "times";
  return recording !== undefined && (epochs.event ?? epochs.during) !== undefined ? "order" : undefined;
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
  for (const other of sources.slice(1)) checkAligned(sources[0], other);
  const { lead, layout } = leadOf(sources, (source) => layOutEpochs(group, source, find, budget, warnings));
  warnOfDoubtfulArrays(sources, warnings);
  checkLines(request, sources);
  if (request.pairs && new Set(asList(request.rectify)).size === 1) {
    const detail =
      'With pairs a channel is both x and y. Rectify every channel with ["x", "y"], or use channels with one y.';
    throw new SpecstatError("invalid-request", "rectify", detail);
  }
  const { maxPeakToPeak: limit, exclude, keepBad } = group.epochs;
  const signals = sources.map((source) => {
    const { series, role } = source;
    const rectify = role !== "given" && asList(request.rectify).includes(role);
    const ofRole = typeof limit === "object" ? role !== "given" && (limit[role] ?? (request.pairs && limit.y)) : limit;
    const maxRange = ofRole || Number.POSITIVE_INFINITY;
    const cut = windowsOf(series, lead.series, layout);
    const bad = keepBad ? undefined : badStretchesOf(source, request);
    const { detrend, removeLines } = request;
    if ("read" in series)
      return sampledCandidates(source, series, cut, { rectify, detrend, removeLines, maxRange, bad }, budget, warnings);
    if (rectify)
      throw new SpecstatError(
        "invalid-request",
        "rectify",
        `"${source.field}" is a spike train, which cannot be rectified. Take it out of rectify.`,
      );
    return spikeCandidates(source, series, cut, bad, budget);
  });
  const clock = unbrokenClock(lead.series);
  const { places, ...timing } = layout;
  const starts = places.map((place) => (place ? clock.starts[place.segment] + place.seconds : Number.NaN));
  return {
    label: group.label,
    signals,
    exclude: { indices: asList(exclude), field: group.path("epochs", "exclude") },
    timing: { ...timing, starts, known: knownOfTiming(lead, group), recordingSeconds: clock.endSeconds },
    recording: sources[0].recording,
  };
}
