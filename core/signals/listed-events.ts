// Every event that a request could name, for a description of the file.
import type { Budget } from "../budget.ts";
import { SpecstatError } from "../errors.ts";
import { markerChannels, markerEvents } from "./events.ts";
import { OBJECT_BYTES, SMALLER_FILE } from "./formats/faults.ts";
import type { Recording, RecordingEvent } from "./recording.ts";
import { segmentsOf } from "./series.ts";

export interface ListedEvent extends RecordingEvent {
  /** The marker channel that holds it. Its times are NaN if that has no rate. */
  markerChannel?: string;
}

/** With more codes than this, a channel is a signal that is only named like a marker. */
const MOST_CODES = 1024;

async function eventsIn(recording: Recording, index: number, budget: Budget): Promise<ListedEvent[]> {
  const channel = recording.channels[index];
  const column =
    channel.kind === "text" ? await recording.readLabels?.(index, budget) : (await recording.read([index], budget))[0];
  budget.spend({ operations: 30 * channel.samples }, SMALLER_FILE);
  const { name, sampleRate, trials = false } = channel;
  const clock = { sampleRate: sampleRate ?? Number.NaN, segments: segmentsOf(channel), trials };
  const events = markerEvents(clock, column ?? [], "file");
  budget.spend({ bytes: OBJECT_BYTES * events.length }, SMALLER_FILE);
  if (new Set(events.map(({ label }) => label)).size > MOST_CODES) return [];
  return events.map((event) => ({ ...event, markerChannel: name }));
}

/** The file's own events, then those of its marker channels. A channel that cannot be read here is only listed as a channel. */
export async function listedEvents(recording: Recording, budget: Budget): Promise<ListedEvent[]> {
  const lists: ListedEvent[][] = [recording.events];
  for (const index of markerChannels(recording)) {
    // These codes are among the file's own events already.
    if (recording.format === "bdf" && /^status$/i.test(recording.channels[index].name)) continue;
    try {
      lists.push(await eventsIn(recording, index, budget));
    } catch (error) {
      if (!(error instanceof SpecstatError)) throw error;
    }
  }
  return lists.flat();
}
