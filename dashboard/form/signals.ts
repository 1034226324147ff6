// The sections for a file of signals: which channels, how to cut them, the conditions and the frequencies.
import { needsBaseline } from "../catalogue.ts";
import { channelChoices, channelSection, singleRoles } from "./channels.ts";
import { asNames, asText, choice, type Field, listOf, type Section, textOf } from "./field.ts";
import { frequencySection } from "./frequencies.ts";
import { type Situation, type Source, signalsIn } from "./situation.ts";

const commonest = ({ contents }: Source, rank: number): string | undefined =>
  contents.events.toSorted((a, b) => b.count - a.count)[rank]?.label;

/** An epoch at each event, or epochs throughout each annotation, but not both. */
function eventFields(at: string, { method, edits }: Situation, { contents }: Source, initial?: string): Field[] {
  const [event, unset] = [`${at}epochs.event`, "no: end to end"];
  const events = contents.events.map(({ label, count }) => choice(label, `${label} (${count})`));
  if (events.length === 0) {
    const hasMarkers = contents.channels.some(({ kind }) => kind === "marker");
    return hasMarkers ? [{ path: event, label: "At each event code", placeholder: unset, parse: asNames }] : [];
  }
  const atEach = { path: event, label: "At each event", initial, choices: [choice("", unset), ...events] };
  if (!method.fields.epochs.properties?.during) return [atEach];
  const during = { path: `${at}epochs.during`, label: "Or throughout", choices: [choice("", "no"), ...events] };
  return textOf(during, edits) ? [{ ...during, label: "Throughout" }] : [atEach, during];
}

function recordingField(path: string, { sources }: Situation, index: number): Field {
  return {
    path,
    label: "Recordings",
    hint: "The epochs of several are pooled.",
    initial: (sources[index] ?? sources[0]).recording,
    choices: sources.map((source) => choice(source.recording, source.name)),
    isList: true,
    ifEmpty: "Tick at least one recording.",
  };
}

const tickedIn = (field: Field, { sources, edits }: Situation): Source[] =>
  sources.filter(({ recording }) => listOf(textOf(field, edits)).includes(recording));

function epochSection(situation: Situation, conditions: number, source: Source): Section {
  const { method, sources } = situation;
  const isInTrials = signalsIn(source).some(({ trials }) => trials);
  const isAround = needsBaseline(method) && !isInTrials;
  const length = isInTrials ? { placeholder: "each trial" } : { initial: isAround ? "4" : "1" };
  const events = conditions > 1 ? [] : eventFields("", situation, source, isAround ? commonest(source, 0) : "");
  const isAtEvents = events[0]?.path === "epochs.event" && textOf(events[0], situation.edits) !== "";
  const start = { path: "epochs.startSeconds", label: "Start at (s)", initial: isAround ? "-1.5" : "" };
  return {
    title: "Epochs",
    fields: [
      ...(conditions === 1 && sources.length > 1 ? [recordingField("recording", situation, 0)] : []),
      { path: "epochs.seconds", label: "Length (s)", ...length },
      ...events,
      ...(isAtEvents ? [start] : []),
    ],
  };
}

/** By default the conditions are the recordings, if there are several, and otherwise the commonest events. */
function conditionSection(situation: Situation, index: number): Section {
  const { sources, edits } = situation;
  const at = `groups.${index}.`;
  const recording = recordingField(`${at}recording`, situation, index);
  const [source = sources[0]] = tickedIn(recording, situation);
  const isByFile = sources.length > 1;
  const events = eventFields(at, situation, source, isByFile ? "" : commonest(source, index));
  const times: Field[] = [
    { path: `${at}epochs.fromSeconds`, label: "From (s)" },
    { path: `${at}epochs.toSeconds`, label: "To (s)" },
  ];
  const name = (events[0] && textOf(events[0], edits)) || (isByFile ? source.name : `condition ${index + 1}`);
  const shown = [...(isByFile ? [recording] : []), ...events];
  const channels = singleRoles(situation).map((role) => ({
    path: `${at}${role}.channel`,
    label: `Its own signal ${role}`,
    choices: [choice("", "as above"), ...channelChoices(source)],
  }));
  return {
    title: `Condition ${index + 1}`,
    fields: [
      ...(shown.length > 0 ? shown : times),
      { path: `${at}label`, label: "Name", initial: name, parse: asText },
    ],
    folded: [
      ...(shown.length > 0 ? times : []),
      { path: `${at}epochs.startSeconds`, label: "Start, from the event (s)" },
      ...channels,
    ],
  };
}

export function signalSections(situation: Situation, conditions: number): Section[] {
  const compared = Array.from({ length: conditions > 1 ? conditions : 0 }, (_, i) => conditionSection(situation, i));
  // The channels and events on offer are those of the recording in use.
  const inUse = conditions > 1 ? [] : tickedIn(recordingField("recording", situation, 0), situation);
  const first = { ...situation, sources: [...new Set([...inUse, ...situation.sources])] };
  return [
    channelSection(first),
    epochSection(situation, conditions, first.sources[0]),
    ...compared,
    frequencySection(first),
  ];
}
