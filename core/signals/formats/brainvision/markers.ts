import type { ByteSource, Channel, RecordingEvent } from "../../recording.ts";
import { brokenAt } from "../breaks.ts";
import { unreadable } from "../faults.ts";
import { fieldsOf, type Sections } from "./sections.ts";

export interface Marker {
  type: string;
  description: string;
  /** From 0. */
  sample: number;
  samples: number;
  /** The one channel that it concerns, if not all. */
  channel?: string;
}

export interface MarkedTimeline extends Pick<Channel, "segments" | "trials"> {
  events: RecordingEvent[];
}

/** A marker's sixth field is the date of the recording, and is never read. */
export function parseMarkers(file: ByteSource, sections: Sections, channels: readonly string[]): Marker[] {
  const entries = [...sections].filter(([key]) => key.startsWith("markerinfos/mk"));
  const markers = entries.map(([, entry]): Marker => {
    const [type, description, position = "", size = "", number] = fieldsOf(entry);
    if (!/^-?\d{1,12}$/.test(position) || !/^\d{0,12}$/.test(size)) {
      throw unreadable(
        file,
        `has a marker with no valid position or size on line ${entry.line}. Mend or remove that line.`,
      );
    }
    return {
      type,
      description,
      sample: Number(position) - 1,
      samples: Number(size),
      channel: channels[Number(number) - 1],
    };
  });
  return markers.sort((a, b) => a.sample - b.sample);
}

export const startsSegment = ({ type }: Marker): boolean => /^new segment$/i.test(type);

/** Labelled as MNE labels them, such as `Stimulus/S  1`. */
function eventOf(marker: Marker, zero: number, sampleRate: number): RecordingEvent {
  const { type, description, sample, samples, channel } = marker;
  return {
    label: `${type}/${description}`,
    seconds: (sample - zero) / sampleRate,
    durationSeconds: samples / sampleRate,
    ...(channel !== undefined && { channels: [channel] }),
  };
}

export function continuousTimeline(markers: readonly Marker[], samples: number, sampleRate: number): MarkedTimeline {
  const breaks = markers.filter(startsSegment).map(({ sample }) => sample);
  return { events: markers.map((marker) => eventOf(marker, 0, sampleRate)), ...brokenAt(breaks, samples, sampleRate) };
}

/** Each trial's clock starts at its `Time 0` marker. Without `trialSamples`, trials start at the New Segment markers. */
export function segmentedTimeline(
  markers: readonly Marker[],
  samples: number,
  sampleRate: number,
  trialSamples: number,
): MarkedTimeline {
  const starts = trialSamples
    ? Array.from({ length: Math.ceil(samples / trialSamples) }, (_, trial) => trial * trialSamples)
    : [...new Set([0, ...markers.filter(startsSegment).map(({ sample }) => sample)])].filter(
        (at) => at >= 0 && at < samples,
      );
  let trial = 0;
  const placed = markers
    .filter(({ sample }) => sample >= 0 && sample < samples)
    .map((marker) => {
      while (marker.sample >= (starts[trial + 1] ?? samples)) trial++;
      return { marker, trial };
    });
  const zeros = [...starts];
  for (const { marker, trial } of placed) if (/^time 0$/i.test(marker.type)) zeros[trial] = marker.sample;
  return {
    events: placed.map(({ marker, trial }) => ({ ...eventOf(marker, zeros[trial], sampleRate), trial })),
    segments: starts.map((start, k) => ({
      startSeconds: (start - zeros[k]) / sampleRate,
      samples: (starts[k + 1] ?? samples) - start,
    })),
    trials: true,
  };
}
