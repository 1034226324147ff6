// The sections for a file of signals: which channels, how to cut them, the conditions and the frequencies.
import type { Contents } from "../../worker/recordings/description.ts";
import { isSteadyState, type MethodInfo } from "../catalogue.ts";
import { asNames, asText, choice, type Edits, type Field, type Section, textOf, typedValue } from "./field.ts";

/** One recording: the files that make it up, and what the server found in them. */
export interface Source {
  name: string;
  /** What a request calls it: a file's name, or the id under which it is stored. */
  recording: string;
  /** None if it is stored. */
  files: File[];
  contents: Contents;
}

export interface Situation {
  method: MethodInfo;
  /** The first is the one that conditions inherit. */
  sources: Source[];
  edits: Edits;
}

/** Delta to low gamma, and short of the mains. */
const USUAL_HZ = { min: 2, max: 45 };

export const signalsIn = ({ contents }: Source): Contents["channels"] =>
  contents.channels.filter(({ kind }) => kind === "signal");

const channelChoices = (source: Source): Field["choices"] => signalsIn(source).map(({ name }) => choice(name));
const rolesOf = ({ fields }: MethodInfo): string[] => ["x", "y"].filter((role) => role in fields);

function eventField(path: string, { contents }: Source, unset: string, initial?: string): Field[] {
  const events = contents.events.map(({ label, count }) => choice(label, `${label} (${count})`));
  if (events.length > 0) return [{ path, label: "At each event", initial, choices: [choice("", unset), ...events] }];
  const hasMarkers = contents.channels.some(({ kind }) => kind === "marker");
  return hasMarkers ? [{ path, label: "At each event code", placeholder: unset, parse: asNames }] : [];
}

function channelSection({ method, sources: [source] }: Situation): Section {
  const [signals, roles] = [signalsIn(source), rolesOf(method)];
  // x and y must have one shape, and a MATLAB file lists each row of a matrix after the matrix itself.
  const alike = signals.filter(({ segments }) => segments === signals[0].segments);
  const rectifiable = roles.length > 1 ? [["x"], ["y"], roles] : [roles];
  const fields: Field[] = [
    ...roles.map((role, i) => ({
      path: `${role}.channel`,
      label: `Signal ${role}`,
      initial: (alike[i] ?? alike[0])?.name,
      choices: channelChoices(source),
    })),
    {
      path: "rectify",
      label: "Rectify (for EMG)",
      choices: [choice("", "no"), ...rectifiable.map((list) => choice(list.join(), list.join(" and "), list))],
    },
  ];
  if (signals.some(({ sampleRate }) => sampleRate === null))
    fields.push({ path: "sampleRate", label: "Sample rate (Hz)", hint: "The file does not say." });
  const folded: Field[] = roles.map((role) => ({
    path: `${role}.reference`,
    label: `New reference for ${role}`,
    hint: "Channels with commas between, or `average`.",
    parse: (text) => (text.includes(",") ? asNames(text) : text),
  }));
  if (method.fields.given)
    folded.push({ path: "given", label: "Given channels", hint: method.fields.given.description, parse: asNames });
  return { title: "Signals", fields, folded };
}

function epochSection({ sources: [source] }: Situation, conditions: number): Section {
  const isInTrials = signalsIn(source).some(({ trials }) => trials);
  const length = isInTrials ? { placeholder: "each trial" } : { initial: "1" };
  const event = conditions > 1 ? [] : eventField("epochs.event", source, "no: end to end");
  return { title: "Epochs", fields: [{ path: "epochs.seconds", label: "Length (s)", ...length }, ...event] };
}

/** By default the conditions are the recordings, if there are several, and otherwise the commonest events. */
function conditionSection({ method, sources, edits }: Situation, index: number): Section {
  const at = `groups.${index}`;
  const recording: Field = {
    path: `${at}.recording`,
    label: "Recording",
    initial: (sources[index] ?? sources[0]).recording,
    choices: sources.map((source) => choice(source.recording, source.name)),
  };
  const source = sources.find((other) => other.recording === textOf(recording, edits)) ?? sources[0];
  const isByFile = sources.length > 1;
  const commonest = source.contents.events.toSorted((a, b) => b.count - a.count)[index]?.label;
  const event = eventField(`${at}.epochs.event`, source, "no: end to end", isByFile ? "" : commonest);
  const times: Field[] = [
    { path: `${at}.epochs.fromSeconds`, label: "From (s)" },
    { path: `${at}.epochs.toSeconds`, label: "To (s)" },
  ];
  const name = (event[0] && textOf(event[0], edits)) || (isByFile ? source.name : `condition ${index + 1}`);
  const shown = [...(isByFile ? [recording] : []), ...event];
  const channels = rolesOf(method).map((role) => ({
    path: `${at}.${role}.channel`,
    label: `Its own signal ${role}`,
    choices: [choice("", "as above"), ...(channelChoices(source) ?? [])],
  }));
  return {
    title: `Condition ${index + 1}`,
    fields: [
      ...(shown.length > 0 ? shown : times),
      { path: `${at}.label`, label: "Name", initial: name, parse: asText },
    ],
    folded: [
      ...(shown.length > 0 ? times : []),
      { path: `${at}.epochs.startSeconds`, label: "Start, from the event (s)" },
      ...channels,
    ],
  };
}

/** "alpha 8-13, beta 13-30". Anything else goes as it is, for the server to refuse. */
function asBands(text: string): unknown {
  const bands = asNames(text).map((band) => /^(.+?):?\s+([\d.]+)\s*(?:-|–|to)\s*([\d.]+)$/.exec(band));
  if (!bands.every((band) => band !== null)) return typedValue(text);
  return Object.fromEntries(bands.map(([, name, from, to]) => [name, [Number(from), Number(to)]]));
}

function frequencySection({ method, sources: [source], edits }: Situation): Section {
  const form: Field = {
    path: "#frequencies",
    label: "Given as",
    initial: isSteadyState(method) ? "list" : "range",
    choices: [choice("range", "a range"), choice("list", "a list"), choice("bands")],
  };
  const rate = signalsIn(source).find(({ name }) => name === edits["x.channel"]) ?? signalsIn(source)[0];
  const fits = (rate?.sampleRate ?? Number(edits.sampleRate)) > 2 * USUAL_HZ.max;
  const forms: Record<string, Field[]> = {
    range: [
      { path: "frequencies.min", label: "From (Hz)", initial: fits ? String(USUAL_HZ.min) : "" },
      { path: "frequencies.max", label: "To (Hz)", initial: fits ? String(USUAL_HZ.max) : "" },
    ],
    list: [{ path: "frequencies", label: "At (Hz)", placeholder: "every bin", hint: "With commas between." }],
    bands: [{ path: "frequencies.bands", label: "Bands (Hz)", initial: "alpha 8-12, beta 13-30", parse: asBands }],
  };
  const isMorlet = (edits["transform.type"] ?? (method.fields.transform.default ? "morlet" : "")) === "morlet";
  if (isMorlet) forms.range.push({ path: "frequencies.step", label: "Step (Hz)" });
  return { title: "Frequencies", fields: [...forms[textOf(form, edits)], form] };
}

export function signalSections(situation: Situation, conditions: number): Section[] {
  const compared = Array.from({ length: conditions > 1 ? conditions : 0 }, (_, i) => conditionSection(situation, i));
  return [channelSection(situation), epochSection(situation, conditions), ...compared, frequencySection(situation)];
}
