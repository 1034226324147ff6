import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, Channel, Recording, RecordingEvent } from "../../recording.ts";
import { windowed } from "../binary/ranges.ts";
import { withDistinctNames } from "../channel-names.ts";
import { cutShort, OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import { kindOf, statedType } from "../modalities.ts";
import { axesByNames, placedAt } from "../positions.ts";
import { readStreams, type Stream } from "./chunks.ts";
import { type Column, readColumns } from "./samples.ts";
import { readStamps } from "./stamps.ts";
import { type SteadyClock, steadyClock } from "./steady-clock.ts";

interface Sampled extends SteadyClock {
  stream: Stream;
}

/** Two quartz clocks differ by less than this share. */
const CLOCK_TOLERANCE = 2e-4;
const NOTABLE = { rateError: 0.01, straySeconds: 0.01, straySamples: 2 };

function timingWarnings(file: ByteSource, { stream, sampleRate, segments, straySeconds }: Sampled): Warning[] {
  const subject = `The stream ${quoted(stream.name)} in ${quoted(file.name)}`;
  const warnings: Warning[] = [];
  if (segments.length > 1) {
    const message = `${subject} pauses or loses samples in ${segments.length - 1} places. No epoch crosses one.`;
    warnings.push({ code: "time-gaps", message });
  }
  if (stream.nominalRate > 0 && Math.abs(sampleRate / stream.nominalRate - 1) > NOTABLE.rateError) {
    const message = `${subject} claims ${stream.nominalRate} Hz, but its stamps show ${Number(sampleRate.toPrecision(5))} Hz, which is used. If it lost samples unseen, its frequencies are off by as much; check the device.`;
    warnings.push({ code: "uneven-time", message });
  }
  if (straySeconds > Math.max(NOTABLE.straySeconds, NOTABLE.straySamples / sampleRate)) {
    const message = `${subject} strays from a steady clock by up to ${Math.round(1000 * straySeconds)} ms. Samples are taken as evenly spaced, so events and other streams may be that far out of step with it.`;
    warnings.push({ code: "uneven-time", message });
  }
  return warnings;
}

function channelsOf(stream: Stream, timing: Pick<Channel, "sampleRate" | "segments">): Channel[] {
  const described = Array.from({ length: stream.channelCount }, (_, index) => {
    const fields = stream.described[index] ?? new Map<string, string>();
    const point = ["x", "y", "z"].map((axis) => Number(fields.get(axis) || Number.NaN));
    return { fields, point, name: fields.get("label") || fields.get("name") || String(index) };
  });
  const axes = axesByNames(new Map(described.map(({ name, point }) => [name, point])));
  return described.map(({ fields, point, name }) => ({
    name,
    unit: fields.get("unit")?.replace(/^micro-?volts?$/i, "µV") || null,
    ...kindOf(name, fields.get("type") || stream.content),
    samples: stream.samples,
    ...timing,
    ...placedAt(point, axes),
  }));
}

/** A name that several streams use, or a mere number beside other streams, becomes `stream.name`. */
function namedApart(byStream: readonly [Stream, Channel[]][]): Channel[] {
  const users = new Map<string, number>();
  for (const [, channels] of byStream)
    for (const name of new Set(channels.map((channel) => channel.name))) users.set(name, (users.get(name) ?? 0) + 1);
  const isVague = (name: string): boolean => byStream.length > 1 && (users.get(name) !== 1 || /^\d+$/.test(name));
  return withDistinctNames(
    byStream.flatMap(([stream, channels]) =>
      channels.map((channel) =>
        isVague(channel.name) ? { ...channel, name: `${stream.name}.${channel.name}` } : channel,
      ),
    ),
  );
}

/** LabRecorder's files. Times count from the first sample of the main stream: the largest of EEG, or else of any kind. */
export async function openXdf(source: ByteSource, budget: Budget): Promise<Recording> {
  const file = windowed(source);
  const { streams, whole } = await readStreams(file, budget);
  const filled = streams.filter(({ samples, channelCount }) => samples * channelCount > 0);
  const stamped = await readStamps(file, filled, budget);
  const warnings = whole ? [] : [cutShort(file, "whole chunks")];
  const sampled = stamped.flatMap(({ stream, stamps, labels }): Sampled[] => {
    const clock = labels ? undefined : steadyClock(stamps, stream.nominalRate, budget);
    const message = `The stream ${quoted(stream.name)} in ${quoted(file.name)} keeps to no sample rate, and is left out. Resample it to use it.`;
    if (!labels && !clock) warnings.push({ code: "unread-data", message });
    return clock ? [{ stream, ...clock }] : [];
  });
  if (sampled.length === 0) throw unreadable(file, "holds no stream of signals at a steady rate. Send one that does.");
  const sizeOf = ({ stream }: Sampled): number => stream.samples * stream.channelCount;
  const isEeg = ({ stream }: Sampled): number => Number(statedType(stream.content).modality === "eeg");
  const [main] = sampled.toSorted((a, b) => isEeg(b) - isEeg(a) || sizeOf(b) - sizeOf(a));
  // The amplifier's clock is as good as the computer's. Keeping time by it gives the main stream its round rate.
  const pace = main.sampleRate / main.stream.nominalRate;
  const scale = Math.abs(pace - 1) < CLOCK_TOLERANCE ? pace : 1;
  const firstSeconds = main.segments[0].startSeconds;
  const timeOf = (stamp: number): number => (stamp - firstSeconds) * scale;

  const byStream = sampled.map((clock): [Stream, Channel[]] => {
    const { stream } = clock;
    budget.spend({ bytes: 5 * OBJECT_BYTES * stream.channelCount }, SMALLER_FILE);
    warnings.push(...timingWarnings(file, clock));
    const measured = clock.sampleRate / scale;
    const driftSamples = Math.abs(stream.nominalRate / measured - 1) * stream.samples;
    const sampleRate = driftSamples < 0.01 ? stream.nominalRate : measured;
    const segments = clock.segments.map(({ startSeconds, samples }) => ({
      startSeconds: timeOf(startSeconds),
      samples,
    }));
    const isPlain = segments.length === 1 && segments[0].startSeconds === 0;
    return [stream, channelsOf(stream, isPlain ? { sampleRate } : { sampleRate, segments })];
  });
  const columns = byStream.flatMap(([stream, channels]) =>
    channels.map((_, index) => ({ stream, type: stream.type, index }) as Column),
  );
  const events = stamped.flatMap(({ stamps, labels = [] }) =>
    labels.flatMap((label, i): RecordingEvent[] => (label ? [{ label, seconds: timeOf(stamps[i]) }] : [])),
  );
  return {
    format: "xdf",
    channels: namedApart(byStream),
    events: events.sort((a, b) => a.seconds - b.seconds),
    rateFrom: "header",
    firstSeconds,
    warnings,
    read: (indices, readBudget) =>
      readColumns(
        file,
        indices.map((index) => columns[index]),
        readBudget,
      ),
  };
}
