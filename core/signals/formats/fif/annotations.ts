import type { Budget } from "../../../budget.ts";
import type { RecordingEvent } from "../../recording.ts";
import { damaged, OBJECT_BYTES, SMALLER_FILE } from "../faults.ts";
import { type Fif, tagIn } from "./tags.ts";

const ANNOTATIONS = 3810;
const TAG = { labels: 206, starts: 3568, ends: 3569, channels: 3801 };

/** For each annotation, the channels that it is confined to. */
function channelLists(fif: Fif, json: string): string[][] {
  try {
    return (JSON.parse(json || "[]") as unknown[][]).map((names) => names.map(String));
  } catch {
    throw damaged(fif.file, "the channels of its annotations are not valid");
  }
}

/** MNE's annotations, in seconds from the start of the acquisition, which may be before the file's first sample. */
export async function readAnnotations(fif: Fif, sampleRate: number, budget: Budget): Promise<RecordingEvent[]> {
  const block = fif.block(ANNOTATIONS);
  // Times are stored in single precision. One that cannot be told from a sample's is that sample's.
  const onSample = (time: number): number => {
    const nearest = Math.round(time * sampleRate) / sampleRate;
    return Math.fround(nearest) === time ? nearest : time;
  };
  const starts = (await fif.numbers(tagIn(block, TAG.starts))).map(onSample);
  const ends = (await fif.numbers(tagIn(block, TAG.ends))).map(onSample);
  const labels = await fif.names(block, TAG.labels);
  const isWhole = ends.length === starts.length && (labels.length === starts.length || starts.length === 1);
  if (!isWhole || !starts.every(Number.isFinite)) throw damaged(fif.file, "its annotations are not all whole");
  budget.spend({ bytes: 2 * OBJECT_BYTES * starts.length }, SMALLER_FILE);
  const channels = channelLists(fif, await fif.text(block, TAG.channels));
  return Array.from(starts, (seconds, i) => ({
    label: labels[i] ?? "",
    seconds,
    ...(ends[i] >= seconds && ends[i] < Infinity && { durationSeconds: ends[i] - seconds }),
    ...(channels[i]?.length > 0 && { channels: channels[i] }),
  }));
}
