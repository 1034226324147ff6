import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, ReadOptions, Recording } from "../../recording.ts";
import { packedAxes, placementIn } from "../binary/arrays.ts";
import { type StoredChannel, storedRecording } from "../binary/stored-channels.ts";
import { kindByName } from "../channel-names.ts";
import { baseName, cutShort, damaged, missingCompanion, OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import { type AsciiData, openAscii } from "./ascii.ts";
import { type BrainVisionHeader, parseHeader } from "./header.ts";
import { continuousTimeline, type Marker, parseMarkers, segmentedTimeline, startsSegment } from "./markers.ts";
import { companionNames, readSections } from "./sections.ts";

export interface BrainVisionFiles {
  header: ByteSource;
  data?: ByteSource;
  marker?: ByteSource;
}

const valuesPerFrame = ({ channels, signed }: BrainVisionHeader): number => channels.length + (signed ? 1 : 0);

function countSamples(data: ByteSource, header: BrainVisionHeader, markers: Marker[], warnings: Warning[]): number {
  const { channels, type, dataPoints, segmentDataPoints, multiplexed, leader, trailer } = header;
  const present = Math.max(0, data.size - leader - trailer) / (valuesPerFrame(header) * type.width);
  const samples = Math.min(dataPoints || Infinity, Math.floor(present));
  // With one channel after another, a wrong length would move every channel but the first.
  const unchecked = !multiplexed && dataPoints === 0 && channels.length > 1;
  const endsEarly =
    markers.some(({ sample }) => sample > samples) || (header.segmented && samples % segmentDataPoints > 0);
  if (samples === present && samples >= dataPoints && !(unchecked && endsEarly)) {
    const message = `${quoted(data.name)} holds one channel after another, and its header has no DataPoints to check its length by. If it was cut short, every channel but the first is misread. Add DataPoints to the header to be sure.`;
    if (unchecked) warnings.push({ code: "unchecked-length", message });
    return samples;
  }
  if (!multiplexed || samples === dataPoints) {
    throw unreadable(
      data,
      "does not have the length that its header describes. Send the whole data file that was saved with it.",
    );
  }
  warnings.push(cutShort(data, `${samples} whole samples`));
  return samples;
}

function countTextSamples(data: ByteSource, text: AsciiData, header: BrainVisionHeader, warnings: Warning[]): number {
  const { samples, isCut } = text;
  const { dataPoints, multiplexed } = header;
  if (dataPoints > 0 && (samples > dataPoints || (samples < dataPoints && !multiplexed))) {
    const fault = `has ${samples} samples of each channel, and its header counts ${dataPoints}. Check SkipLines and SkipColumns there, and that the files belong together.`;
    throw unreadable(data, fault);
  }
  if (isCut || samples < dataPoints) warnings.push(cutShort(data, `${samples} whole samples`));
  return samples;
}

export async function openBrainVision(
  files: BrainVisionFiles,
  options: ReadOptions,
  budget: Budget,
): Promise<Recording> {
  const sections = await readSections(files.header, options.encoding, budget);
  const header = parseHeader(files.header, sections);
  const named = companionNames(files.header, sections);
  const { data, marker } = files;
  if (!data)
    throw named.data ? missingCompanion(files.header, named.data) : damaged(files.header, "it has no DataFile line");
  const warnings: Warning[] = [];
  if (named.marker && !marker) {
    if (header.segmented) throw missingCompanion(files.header, named.marker);
    const message = `${quoted(baseName(named.marker))} was not sent, so events and any pauses in the recording are unknown. Send it with ${quoted(files.header.name)}.`;
    warnings.push({ code: "unread-events", message });
  }

  const { type, littleEndian, sampleRate, segmentDataPoints } = header;
  const names = header.channels.map(({ name }) => name);
  const listed = marker ? parseMarkers(marker, await readSections(marker, options.encoding, budget), names) : [];
  // V-Amp's first marker only dates the recording.
  const markers = listed.filter((one) => !(header.signed && one.sample === 0 && startsSegment(one)));
  const text = header.ascii && (await openAscii(data, header, header.ascii, budget));
  const samples = text ? countTextSamples(data, text, header, warnings) : countSamples(data, header, markers, warnings);
  budget.spend(
    { bytes: OBJECT_BYTES * (markers.length + (segmentDataPoints && samples / segmentDataPoints)) },
    SMALLER_FILE,
  );
  const { events, ...pieces } = header.segmented
    ? segmentedTimeline(markers, samples, sampleRate, segmentDataPoints)
    : continuousTimeline(markers, samples, sampleRate);

  const axes = packedAxes([valuesPerFrame(header), samples], type.width, header.multiplexed);
  const array = { file: data, type, littleEndian, offset: header.leader, axes };
  const stored = header.channels.map(
    ({ gain, ...described }, index): StoredChannel => ({
      channel: { ...described, kind: kindByName(described.name), sampleRate, samples, ...pieces },
      parts: [placementIn(array, axes[1], undefined, index * axes[0].stride)],
      gain,
    }),
  );
  const recording = storedRecording(data, stored, { format: "brainvision", events, rateFrom: "header", warnings });
  return text ? { ...recording, read: text.read } : recording;
}
