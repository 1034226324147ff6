// The whole form for one method and its recordings, and the request that it spells.
import { type Fields, type Payload, Problem } from "../api.ts";
import { isSteadyState, type MethodInfo } from "../catalogue.ts";
import { coefficientSection, type Layout, layoutField } from "./coefficients.ts";
import { type Edits, type Field, fieldsOf, requestOf, type Section, textOf } from "./field.ts";
import { viewOf } from "./frequencies.ts";
import { schemaField, schemaFields } from "./schema-fields.ts";
import { signalSections } from "./signals.ts";
import type { Situation } from "./situation.ts";

/** The fields that say where the data are, which no schema alone can offer. */
const DATA =
  /^(x|y|given|channels|pairs|reference|layout|groups|groupBy|pairBy|recording|read|timeAxis|frequencies|adjacency)(\.|$)/;
/** What the choice of a time-frequency map brings into view, and a spectrum has not. */
const OF_MAPS = /^(baseline\.|transform\.(window|step)Seconds)/;
/** What applies to samples, and not to ready coefficients. */
const OF_SAMPLES = /^(epochs|transform|sampleRate|rectify|detrend|removeLines|subtractEvoked|harmonics)(\.|$)/;
const OF_EPOCHS = /^(epochs\.|detrend|removeLines|subtractEvoked|sampleRate)/;
const OF_TRANSFORM = /^(transform\.|harmonics)/;

export const CONDITIONS = "#conditions";

export interface Form {
  sections: Section[];
  /** How many conditions the form lists; absent for a table, whose rows say. */
  conditions?: number;
}

function conditionCount({ method, edits }: Situation): number {
  const { min, max } = method.groups ?? { min: 1, max: 1 };
  return Math.max(min, Math.min(max, Number(edits[CONDITIONS] ?? 0)));
}

/** The settings that change what is asked or claimed, which stay in view. */
function questionFields({ fields }: MethodInfo, hasConditions: boolean): Field[] {
  const shown = (path: string, label: string, initial?: string): Field[] =>
    fields[path] && fields[path].const === undefined ? [{ ...schemaField(path, fields[path]), label, initial }] : [];
  // An oscillation is a peak above the 1/f slope that recordings have, and a trough is not one.
  const peaks = [...shown("background", "Background", "fit"), ...shown("alternative", "Alternative", "greater")];
  return [
    ...(fields.background ? peaks : []),
    ...shown("expectedPhase", "Expected phase"),
    ...(hasConditions ? shown("paired", "Paired") : []),
    ...[...shown("correction", "Correction"), ...shown("alpha", "Alpha")].map(({ hint: _, ...field }) => field),
  ];
}

/** The method's fields, with only the transforms that suit what is to be shown. Wavelets have every setting in view. */
function settingsOf(situation: Situation, hasSamples: boolean): MethodInfo["fields"] {
  const { transform, ...others } = situation.method.fields;
  if (!transform || !hasSamples || viewOf(situation) === "wavelets") return others;
  const oneOf = transform.oneOf?.filter(({ properties }) => properties?.type.const !== "morlet");
  return { ...others, transform: { ...transform, oneOf, default: undefined } };
}

export function formOf(situation: Situation): Form {
  const { method, sources, edits } = situation;
  const holds = isSteadyState(method) ? [layoutField(sources[0])] : [];
  const layout = holds[0] ? textOf(holds[0], edits) : "signals";
  const conditions = layout === "signals" ? conditionCount(situation) : undefined;
  const sections = conditions
    ? signalSections(situation, conditions)
    : [coefficientSection(sources[0], layout as Layout, edits)];
  sections[0].fields.unshift(...holds);
  sections.push({ title: "Test", fields: questionFields(method, (conditions ?? 0) > 1) });

  const taken = new Set(fieldsOf(sections).map(({ path }) => path));
  for (const field of schemaFields(settingsOf(situation, conditions !== undefined), edits)) {
    if (
      taken.has(field.path) ||
      OF_MAPS.test(field.path) ||
      DATA.test(field.path) ||
      (!conditions && OF_SAMPLES.test(field.path))
    )
      continue;
    const title =
      field.path === "unit"
        ? sections[0].title
        : OF_EPOCHS.test(field.path)
          ? "Epochs"
          : OF_TRANSFORM.test(field.path)
            ? "Frequencies"
            : "Test";
    const section = sections.find((section) => section.title === title) as Section;
    section.folded = [...(section.folded ?? []), field];
  }
  return { sections, conditions };
}

/** A channel with no new reference is just its name. */
function withPlainChannels(holder: Fields): Fields {
  const isPlain = (signal: unknown): signal is { channel: string } => Object.keys(signal ?? {}).join() === "channel";
  return Object.fromEntries(
    Object.entries(holder).map(([name, value]) => [name, isPlain(value) ? value.channel : value]),
  );
}

/** `reading` holds the options that the files were read with. Only the recordings that the request uses are sent. */
export function payloadOf({ sections }: Form, { sources, edits }: Situation, reading: Fields): Payload {
  const fixed = Object.assign({}, ...sections.map((section) => section.fixed));
  const json = withPlainChannels({ ...requestOf(fieldsOf(sections), edits, fixed), ...reading });
  const groups = (json.groups as Fields[] | undefined)?.map(withPlainChannels);
  const asked = [json, ...(groups ?? [])].flatMap(({ recording }) => recording);
  const named = sources.filter(({ recording }) => asked.includes(recording));
  const [{ files, recording }] = sources;
  // Recordings may share a sidecar.
  if (named.length > 0)
    return {
      json: { ...json, ...(groups && { groups }) },
      files: [...new Set(named.flatMap((source) => source.files))],
    };
  return { json: { ...(files.length === 0 && { recording }), ...json, ...(groups && { groups }) }, files };
}

/** The first thing that the user has yet to choose. */
export function unchosen({ sections }: Form, edits: Edits): Problem | undefined {
  const field = fieldsOf(sections).find((field) => field.ifEmpty && textOf(field, edits).trim() === "");
  return field && new Problem({ code: "invalid-request", field: field.path, detail: field.ifEmpty as string });
}

/** The request for another method, less the settings that only the first one has. */
export function adaptedTo({ fields }: MethodInfo, { pMethod: _, ...request }: Fields): Fields {
  return Object.fromEntries(Object.entries(request).filter(([name]) => name in fields));
}

/** Another question keeps the signals, epochs and frequencies, and starts its test afresh. */
export function withoutTestSettings({ sections }: Form, edits: Edits): Edits {
  const paths = [CONDITIONS, ...fieldsOf(sections.filter(({ title }) => title === "Test")).map(({ path }) => path)];
  return Object.fromEntries(Object.entries(edits).filter(([path]) => !paths.includes(path)));
}
