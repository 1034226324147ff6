// The section that says which channels to analyse. None is chosen for the user, unless the file has no other.
import { asNames, type Choice, choice, type Field, type Section, textOf, typedValue } from "./field.ts";
import { type Situation, type Source, signalsIn } from "./situation.ts";

const SITES = { all: "every brain channel", some: "the channels that I tick" };
const PAIRS = {
  "all-pairs": "every pair of brain channels",
  "some-pairs": "every pair of those that I tick",
  "listed-pairs": "the pairs that I list",
};

export const channelChoices = ({ contents }: Source): Choice[] =>
  contents.channels.filter(({ kind }) => kind === "signal" || kind === "spikes").map(({ name }) => choice(name));

const asReference = (text: string): unknown => (text.includes(",") ? asNames(text) : text);

/** "C3 & C4, O1 & O2"; a name may hold a hyphen. JSON goes as it is. */
const asPairs = (text: string): unknown =>
  text.startsWith("[") ? typedValue(text) : asNames(text).map((pair) => pair.split(/\s*&\s*/));

function sitesField({ method, sources: [source] }: Situation): Field {
  const hasY = "y" in method.fields;
  const many: Record<string, string> =
    signalsIn(source).length > 1 ? { ...SITES, ...("pairs" in method.fields && PAIRS) } : {};
  const choices = Object.entries(many).map(([text, label]) =>
    choice(text, hasY && text in SITES ? `${label}, each with y` : label),
  );
  return { path: "#sites", label: "Look at", choices: [choice("", hasY ? "two signals" : "one signal"), ...choices] };
}

/** The signals that are chosen one by one. */
export function singleRoles(situation: Situation): string[] {
  const sites = textOf(sitesField(situation), situation.edits);
  const roles = sites === "" ? ["x", "y"] : sites in SITES ? ["y"] : [];
  return roles.filter((role) => role in situation.method.fields);
}

function manyFields(sites: string, source: Source): Field[] {
  if (sites.startsWith("some"))
    return [
      {
        path: "channels",
        label: "Channels",
        choices: channelChoices(source),
        isList: true,
        ifEmpty: "Tick the channels to analyse.",
      },
    ];
  const hint = "Such as `C3 & C4, O1 & O2`.";
  return sites === "listed-pairs"
    ? [{ path: "pairs", label: "Pairs", hint, parse: asPairs, ifEmpty: "List the pairs to analyse." }]
    : [];
}

export function channelSection(situation: Situation): Section {
  const { method, sources, edits } = situation;
  const [signals, chooser, roles] = [signalsIn(sources[0]), sitesField(situation), singleRoles(situation)];
  const sites = textOf(chooser, edits);
  const rectifiable = "y" in method.fields ? [["x"], ["y"], ["x", "y"]] : [["x"]];
  const reference = {
    path: "reference",
    label: "New reference",
    placeholder: "as recorded",
    hint: "`average`, or channels with commas between.",
    parse: asReference,
  };
  const fields: Field[] = [
    ...(signals.length > 1 ? [chooser] : []),
    ...manyFields(sites, sources[0]),
    ...roles.map((role) => ({
      path: `${role}.channel`,
      label: `Signal ${role}`,
      initial: signals.length === 1 && role === "x" ? signals[0].name : "",
      choices: [choice("", "choose…"), ...channelChoices(sources[0])],
      ifEmpty: "Choose the channel to analyse.",
    })),
    {
      path: "rectify",
      label: "Rectify (for EMG)",
      choices: [choice("", "no"), ...rectifiable.map((list) => choice(list.join(), list.join(" and "), list))],
    },
    ...(sites ? [reference] : []),
  ];
  if (signals.some(({ sampleRate }) => sampleRate === null))
    fields.push({ path: "sampleRate", label: "Sample rate (Hz)", hint: "The file does not say." });
  const folded: Field[] = roles.map((role) => ({
    ...reference,
    path: `${role}.reference`,
    label: `New reference for ${role}`,
  }));
  if (sites) {
    folded.push(
      {
        path: "layout.neighbours",
        label: "Neighbours",
        hint: "Such as `C3 & Cz, Cz & C4`. By default, from the positions.",
        parse: asPairs,
      },
      {
        path: "layout.positions",
        label: "Positions",
        hint: 'Such as `{"C3": [-0.6, 0, 0.8]}`: to the right, the nose and the top. By default the file\'s, or those of 10-05 names.',
      },
    );
  }
  if (method.fields.given)
    folded.push({ path: "given", label: "Given channels", hint: method.fields.given.description, parse: asNames });
  const fixed = {
    ...(sites.startsWith("all") && { channels: "all" }),
    ...(["all-pairs", "some-pairs"].includes(sites) && { pairs: "all" }),
  };
  return { title: "Signals", fields, folded, fixed };
}
