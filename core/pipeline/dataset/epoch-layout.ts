// From a group's `epochs` to the places of its epochs.
import type { Budget } from "../../budget.ts";
import { SpecstatError, type Warning } from "../../errors.ts";
import { rounded } from "../../report/place.ts";
import {
  aroundEvents,
  coveredIfExceeded,
  type Layout,
  type Span,
  tiled,
  usableSpans,
  wholeSpans,
} from "../../signals/epoching.ts";
import { liesWithin, spansDuring } from "../../signals/event-spans.ts";
import type { RecordingEvent } from "../../signals/recording.ts";
import { listed, quoted } from "../../suggestions.ts";
import { asList } from "../schema/fields.ts";
import type { EpochsRequest } from "../schema/request.ts";
import { type EventSearch, namedEvents } from "./event-choice.ts";
import type { GroupPlan } from "./groups.ts";
import { type EventField, eventRecording, type FindRecording } from "./recordings.ts";
import type { Source } from "./sources.ts";
import { warnOnce } from "./warn-once.ts";

export function checkRule(group: GroupPlan): void {
  const has = (field: keyof EpochsRequest): boolean => group.epochs[field] !== undefined;
  const byEvent = has("event") || has("eventSeconds");
  const byLabel = has("event") || has("during");
  const { fromSeconds = Number.NEGATIVE_INFINITY, toSeconds = Number.POSITIVE_INFINITY, overlap } = group.epochs;
  const faults: [boolean, keyof EpochsRequest, string][] = [
    [byEvent && !has("seconds"), "seconds", "Set epochs.seconds, the length of the epoch at each event."],
    [has("event") && has("eventSeconds"), "eventSeconds", "Set epochs.event or epochs.eventSeconds, not both."],
    [has("eventChannel") && !byLabel, "event", "Set epochs.event to the code to look for in epochs.eventChannel."],
    [has("eventMask") && !byLabel, "event", "Set epochs.event to the code to look for under epochs.eventMask."],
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

function warnIfClipped({ series, field }: Source, group: GroupPlan, warnings: Warning[]): void {
  const covered = coveredIfExceeded(series, group.epochs)?.map((seconds) => rounded(seconds, 6));
  if (!covered) return;
  const message = `epochs.fromSeconds or toSeconds lies outside the ${covered[0]} to ${covered[1]} s that ${series.trials ? "every trial of " : ""}"${field}" covers, so less was used than was asked for. Check that the times are in seconds, on that clock.`;
  warnOnce(warnings, { code: "range-clipped", message });
}

const labelsOf = (events: readonly RecordingEvent[]): string =>
  listed([...new Set(events.map(({ label }) => quoted(label)))]);

/** The parts of the signal that the annotations or the trials in `epochs.during` cover. */
function blocksOf(search: EventSearch): Span[] {
  const { group, lead, warnings } = search;
  const events = namedEvents("during", search);
  const lasts = ({ durationSeconds = 0, trial }: RecordingEvent): boolean =>
    trial !== undefined || durationSeconds * lead.series.sampleRate > 1.5;
  const instants = events.filter((event) => !lasts(event));
  if (instants.length > 0 && instants.length === events.length) {
    const detail = `The events ${labelsOf(events)} have no duration, so nothing lies during them. Use epochs.event for an epoch at each, or epochs.fromSeconds and toSeconds.`;
    throw new SpecstatError("invalid-request", group.path("epochs", "during"), detail);
  }
  const message = `${instants.length} of the events ${labelsOf(instants)} have no duration, so they give no epochs. Check that each block has its length.`;
  if (instants.length > 0) warnOnce(warnings, { code: "events-passed-over", message });
  search.budget.spend({ operations: 20 * events.length * lead.series.segments.length }, "Name fewer annotations.");
  return spansDuring(lead.series, events.filter(lasts), group.epochs);
}

/** One event for each moment, though it was written twice, or under two of the names. */
function distinctEvents(search: EventSearch): RecordingEvent[] {
  const events = namedEvents("event", search);
  const isRepeat = (event: RecordingEvent, before: RecordingEvent | undefined): boolean =>
    before !== undefined &&
    before.trial === event.trial &&
    (event.seconds - before.seconds) * search.lead.series.sampleRate < 0.999;
  const distinct = events.filter((event, i) => !isRepeat(event, events[i - 1]));
  const message = `${events.length - distinct.length} of the ${events.length} events ${labelsOf(events)} repeat another at the same moment, and were passed over.`;
  if (distinct.length < events.length) warnOnce(search.warnings, { code: "events-passed-over", message });
  return distinct;
}

function warnIfLong(events: readonly RecordingEvent[], { epochs }: GroupPlan, warnings: Warning[]): void {
  const { seconds = 0, startSeconds = 0 } = epochs;
  const long = events.filter(({ durationSeconds = 0 }) => durationSeconds >= 2 * seconds + Math.max(0, startSeconds));
  if (startSeconds < 0 || 2 * long.length <= events.length) return;
  const message = `The events ${labelsOf(long)} last ${rounded(long[0].durationSeconds ?? 0, 4)} s or so, and each gave one epoch of ${seconds} s. For epochs throughout them, use epochs.during in place of epochs.event.`;
  warnOnce(warnings, { code: "long-events", message });
}

function listedEvents(group: GroupPlan, { series, field }: Source): RecordingEvent[] {
  if (series.trials && series.segments.length > 1) {
    const detail = `"${field}" is already in trials, so it has no one clock. Use epochs.fromSeconds and toSeconds to take a part of each.`;
    throw new SpecstatError("invalid-request", group.path("epochs", "eventSeconds"), detail);
  }
  return asList(group.epochs.eventSeconds).map((seconds) => ({ label: "", seconds }));
}

export function layOutEpochs(
  group: GroupPlan,
  lead: Source,
  find: FindRecording,
  budget: Budget,
  warnings: Warning[],
): Layout {
  const { seconds, during, event, eventSeconds } = group.epochs;
  const search = (key: EventField): EventSearch => {
    return { group, lead, budget, warnings, loaded: find(eventRecording(group), group.path("epochs", key)) };
  };
  const { series } = lead;
  warnIfClipped(lead, group, warnings);
  const spans = during === undefined ? usableSpans(series, group.epochs) : blocksOf(search("during"));
  const field = group.path("epochs", "seconds");
  if (seconds === undefined) {
    const lengths = new Set(spans.map(({ first, end }) => end - first));
    if (during === undefined || series.trials || lengths.size === 1) return wholeSpans(series, spans, lead.field);
    const detail = "The annotations in epochs.during are not equally long. Set epochs.seconds to cut equal epochs.";
    throw new SpecstatError("invalid-request", field, detail);
  }
  const rule = { ...group.epochs, seconds };
  if (event === undefined && eventSeconds === undefined) return tiled(series, spans, rule, field, budget);
  const events = event === undefined ? listedEvents(group, lead) : distinctEvents(search("event"));
  warnIfLong(events, group, warnings);
  const layout = aroundEvents(series, events, rule, field, budget);
  if (during === undefined) return layout;
  budget.spend({ operations: 5 * events.length * spans.length }, "Name fewer annotations.");
  return {
    ...layout,
    places: layout.places.filter((place) => place && liesWithin(series, spans, place, layout.seconds)),
  };
}
