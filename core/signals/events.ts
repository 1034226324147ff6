import { SpecstatError } from "../errors.ts";
import { countBelow } from "../numerics/ranks.ts";
import { quoted, suggestion } from "../suggestions.ts";
import { plainName } from "./channels.ts";
import { kindByName } from "./formats/channel-names.ts";
import type { Recording, RecordingEvent, Samples } from "./recording.ts";
import { type Clock, segmentOffsets } from "./series.ts";
import { type Code, meantCode, TriggerFollower } from "./triggers.ts";

const isCode = (text: string): boolean => text.trim() !== "" && Number.isFinite(Number(text));

/** `stimulus/s 1` and `S 1` both find BrainVision's `Stimulus/S  1`; `1` finds `1.0`, and `5.0004` finds 5. */
export function answersTo(label: string, name: string): boolean {
  if (isCode(label) && isCode(name)) return [Number(name), meantCode(Number(name))].includes(Number(label));
  return [label, label.slice(label.indexOf("/") + 1)].some((form) => plainName(form) === plainName(name));
}

export function hasEvents(events: readonly RecordingEvent[], names: readonly string[]): boolean {
  const labels = [...new Set(events.map((event) => event.label))];
  return names.every((name) => labels.some((label) => answersTo(label, name)));
}

/** The events with any of these names, in order of time. */
export function findEvents(
  events: readonly RecordingEvent[],
  names: readonly string[],
  field: string,
): RecordingEvent[] {
  const labels = [...new Set(events.map((event) => event.label))];
  const wanted = new Set(
    names.flatMap((name) => {
      const found = labels.includes(name) ? [name] : labels.filter((label) => answersTo(label, name));
      if (found.length === 1) return found;
      const advice =
        labels.length > 0
          ? suggestion(name, found.length > 1 ? found : labels)
          : "It has no events: name its marker column in epochs.eventChannel, or list the times in epochs.eventSeconds.";
      const fault = found.length > 1 ? "Several events answer to" : "The recording has no event";
      throw new SpecstatError("unknown-event", field, `${fault} ${quoted(name)}. ${advice}`);
    }),
  );
  return events
    .filter((event) => wanted.has(event.label))
    .sort((a, b) => (a.trial ?? 0) - (b.trial ?? 0) || a.seconds - b.seconds);
}

/** The channels of codes, and then the columns of text that are named like one. */
export function markerChannels({ channels }: Pick<Recording, "channels">): number[] {
  const indices = [...channels.keys()];
  return [
    ...indices.filter((i) => channels[i].kind === "marker"),
    ...indices.filter((i) => channels[i].kind === "text" && kindByName(channels[i].name) === "marker"),
  ];
}

/** More changes than this are a signal, not a list of events. */
const MOST_MARKERS = 100_000;

/** A marker channel's cells as text, or its samples. */
export type MarkerColumn = string[] | Samples;

function codeReader(column: MarkerColumn, mask: number | undefined): (sample: number) => Code {
  if (Array.isArray(column)) return (sample) => (column[sample] === "0" ? 0 : column[sample] || 0);
  const { values, gain, offset } = column;
  const step = values instanceof Int16Array || values instanceof Int32Array ? gain : 0;
  let [stored, code] = [Number.NaN, 0];
  return (sample) => {
    if (values[sample] === stored) return code;
    stored = values[sample];
    code = meantCode(stored * gain + offset, step);
    if (mask !== undefined) code = (Math.round(code) & mask) >>> 0;
    return code;
  };
}

/** An event for each code of a marker channel other than 0 or empty. It lasts while the code is held, across gaps but not trials. */
export function markerEvents(clock: Clock, column: MarkerColumn, field: string, mask?: number): RecordingEvent[] {
  const { segments, sampleRate, trials } = clock;
  const codeAt = codeReader(column, mask);
  const offsets = Float64Array.from(segmentOffsets(segments));
  const segmentOf = (sample: number): number => countBelow(offsets, sample + 0.5) - 1;
  const timeOf = (sample: number, k = segmentOf(sample)): number =>
    segments[k].startSeconds + (sample - offsets[k]) / sampleRate;
  const events: RecordingEvent[] = [];
  const follow = (from: number, to: number): void => {
    const follower = new TriggerFollower((code, sample, held) => {
      const seconds = timeOf(from + sample);
      const durationSeconds = timeOf(from + sample + held - 1) - seconds + 1 / sampleRate;
      events.push({ label: String(code), seconds, durationSeconds, ...(trials && { trial: segmentOf(from) }) });
      if (events.length <= MOST_MARKERS) return;
      const detail = `This channel changes more than ${MOST_MARKERS} times, so it is not a marker channel. Name the one that holds the event codes.`;
      throw new SpecstatError("unknown-event", field, detail);
    });
    for (let i = from; i < to; i++) follower.push(codeAt(i));
    follower.finish();
  };
  const ends = segments.map(({ samples }, k) => offsets[k] + samples);
  if (trials) for (const [k, end] of ends.entries()) follow(offsets[k], end);
  else follow(0, ends[ends.length - 1]);
  return events;
}
