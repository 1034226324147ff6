// Which of a recording's events a group names: among the file's own, or the codes of a marker channel.
import type { Budget } from "../../budget.ts";
import { SpecstatError, type Warning } from "../../errors.ts";
import { channelRate } from "../../signals/channels.ts";
import { findEvents, hasEvents, markerEvents } from "../../signals/events.ts";
import type { RecordingEvent } from "../../signals/recording.ts";
import { channelSeries } from "../../signals/series.ts";
import { ownEventTest } from "../../signals/trial-events.ts";
import { listed, quoted } from "../../suggestions.ts";
import { asList } from "../schema/fields.ts";
import type { GroupPlan } from "./groups.ts";
import { type EventField, type Loaded, resolveMarkers, samplesOf } from "./recordings.ts";
import type { Source } from "./sources.ts";
import { warnOnce } from "./warn-once.ts";

const FEWER_SEARCHES = "Use fewer groups or event names, or list the times in epochs.eventSeconds.";

export interface EventSearch {
  group: GroupPlan;
  loaded: Loaded;
  lead: Source;
  budget: Budget;
  warnings: Warning[];
}

function channelEvents(index: number, { group, loaded, lead, budget }: EventSearch): RecordingEvent[] {
  const { recording } = loaded;
  const { eventChannel, eventMask } = group.epochs;
  const field = group.path("epochs", "eventChannel");
  const channel = recording.channels[index];
  // In a table every column shares the signals' rate, however the request gave it.
  const isTable = !["header", "export"].includes(recording.rateFrom) && lead.recording === loaded.name;
  const sampleRate = channelRate(recording, channel, isTable ? lead.series.sampleRate : group.sampleRate);
  budget.spend({ operations: 30 * channel.samples }, FEWER_SEARCHES);
  const codes = loaded.labels.get(index) ?? samplesOf(loaded, index, field);
  const clock = channelSeries(channel, { values: new Float64Array(), gain: 1, offset: 0 }, sampleRate);
  const events = markerEvents(clock, codes, field, eventMask);
  // As in the file's own list, a code that BioSemi's Status starts with is no event.
  return recording.format === "bdf" && eventChannel === undefined
    ? events.filter(({ seconds }) => seconds > 0)
    : events;
}

/** The list of events to look for these names in. */
function eventsOffered(key: EventField, names: string[], search: EventSearch): readonly RecordingEvent[] {
  const { group, loaded } = search;
  const { recording } = loaded;
  const indices = resolveMarkers(recording, group, key);
  const { events, replacedEvents = [] } = recording;
  const isFromChannel = (group.epochs.eventChannel ?? group.epochs.eventMask) !== undefined;
  if (!isFromChannel && !hasEvents(events, names) && hasEvents(replacedEvents, names)) return replacedEvents;
  if (indices.length === 0) return recording.events;
  if (group.epochs.eventChannel !== undefined) return channelEvents(indices[0], search);
  const lists = indices.map((index) => {
    try {
      return channelEvents(index, search);
    } catch (error) {
      // A signal may only be named like a marker channel.
      const isOnlyHope = indices.length === 1 && recording.events.length === 0;
      if (isOnlyHope || !(error instanceof SpecstatError) || error.code !== "unknown-event") throw error;
      return [];
    }
  });
  const holding = [...lists.keys()].filter((k) => hasEvents(lists[k], names));
  const rivals = holding.map((k) => recording.channels[indices[k]]).filter(({ kind }) => kind === "marker");
  if (rivals.length > 1) {
    const detail = `Several marker channels hold these codes. Name one in epochs.eventChannel: ${listed(rivals.map(({ name }) => quoted(name)))}.`;
    throw new SpecstatError("invalid-request", group.path("epochs", "eventChannel"), detail);
  }
  if (holding.length > 0) return lists[holding[0]];
  return group.epochs.eventMask === undefined ? [...recording.events, ...lists.flat()] : lists.flat();
}

/** Codes that would be among those named if their upper bits were ignored. */
function codesWithUpperBits(events: readonly RecordingEvent[], names: readonly string[]): string[] {
  const labels = [...new Set(events.map(({ label }) => label))].filter((label) => !names.includes(label));
  const isHigh = (code: number): boolean => Number.isInteger(code) && (code > 255 || code < 0);
  return labels.filter((label) => isHigh(Number(label)) && names.includes(String(Number(label) & 255)));
}

/** The events that `epochs.event` or `epochs.during` names, in order, less those that belong to other trials. */
export function namedEvents(key: EventField, search: EventSearch): RecordingEvent[] {
  const { group, lead, budget, warnings } = search;
  const [names, field] = [asList(group.epochs[key]).map(String), group.path("epochs", key)];
  const offered = eventsOffered(key, names, search);
  budget.spend({ operations: 500 * offered.length * (1 + names.length) }, FEWER_SEARCHES);
  const high = group.epochs.eventMask === undefined ? codesWithUpperBits(offered, names) : [];
  if (high.length > 0) {
    const advice = `The codes ${listed(high)} differ from those asked for only above their lowest 8 bits. If those lines are stuck or are not part of the code, set epochs.eventMask to 255.`;
    const lacking = names.find((name) => !hasEvents(offered, [name]));
    if (lacking)
      throw new SpecstatError("unknown-event", field, `The recording has no event ${quoted(lacking)}. ${advice}`);
    warnOnce(warnings, { code: "upper-trigger-bits", message: advice });
  }
  const found = findEvents(offered, names, field);
  const own = found.filter(ownEventTest(offered, lead.series.sampleRate));
  if (own.length < found.length) {
    const message = `${found.length - own.length} of the ${found.length} events ${listed(names.map(quoted))} belong to a neighbour of the trial that holds them, and were passed over.`;
    warnOnce(warnings, { code: "events-passed-over", message });
  }
  return own;
}
