// The form for a study: its design, then the signals as for one person.
import type { Fields } from "../api.ts";
import type { MethodInfo } from "../catalogue.ts";
import { channelSection } from "../form/channels.ts";
import {
  asNames,
  type Choice,
  choice,
  type Edits,
  type Field,
  fieldsOf,
  requestOf,
  type Section,
  textOf,
} from "../form/field.ts";
import { frequencySection } from "../form/frequencies.ts";
import { schemaField, schemaFields } from "../form/schema-fields.ts";
import type { StudyFiles } from "./files.ts";

const ORDINALS = ["First", "Second", "Third", "Fourth", "Fifth", "Sixth"];
const OF_ONE_SIGNAL = ["power", "amplitude"];
const TEST_SETTINGS = ["alternative", "pMethod", "spread", "resamples", "clusterAlpha", "seed"];

const pick = (fields: MethodInfo["fields"], names: string[]): MethodInfo["fields"] =>
  Object.fromEntries(Object.entries(fields).filter(([name]) => names.includes(name)));

/** The names that the files give, if they give several. */
const namedConditions = ({ conditions, tasks, sessions }: StudyFiles): string[] =>
  [conditions, tasks, sessions].flatMap((names) => (names.length > 1 ? names : []));

function conditionChoices(study: StudyFiles): Choice[] {
  const events = study.conditions.length > 0 ? [] : (study.first?.contents.events ?? []);
  return [
    ...namedConditions(study).map((name) => choice(name)),
    ...events.flatMap(({ label }) => [
      choice(`at ${label}`, `at each ${label}`, { label, epochs: { event: label } }),
      choice(`during ${label}`, `throughout ${label}`, { label, epochs: { during: label } }),
    ]),
  ];
}

/** One more is offered for as long as the last is chosen. */
function conditionFields(study: StudyFiles, method: MethodInfo, edits: Edits): Field[] {
  const [choices, named] = [conditionChoices(study), namedConditions(study)];
  const most = Math.min(choices.length, /\/(t|rank)$/.test(method.id) ? 2 : ORDINALS.length);
  const fields: Field[] = [];
  while (fields.length < most && fields.every((field) => textOf(field, edits))) {
    const c = fields.length;
    fields.push({
      path: `conditions.${c}`,
      label: `${ORDINALS[c]} condition`,
      hint: c === 1 && most === 2 ? "First minus second." : undefined,
      initial: named[c],
      choices: [choice("", "none"), ...choices],
    });
  }
  return fields;
}

function designSection(study: StudyFiles, method: MethodInfo, edits: Edits): Section {
  const conditions = conditionFields(study, method, edits);
  const chosen = conditions.map((field) => textOf(field, edits));
  const narrowing = (path: string, label: string, names: string[]): Field[] =>
    names.length > 1 && !names.some((name) => chosen.includes(name))
      ? [{ path, label, initial: names[0], choices: names.map((name) => choice(name)), isList: true }]
      : [];
  const variables = study.variables.map((name) => choice(name));
  const model: Field[] = [
    { path: "effect", label: "Groups or score", choices: [choice("", "none"), ...variables] },
    { path: "covariates", label: "Allow for", choices: variables, isList: true },
  ];
  return {
    title: "Design",
    fields: [
      ...conditions,
      ...narrowing("task", "Tasks", study.tasks),
      ...narrowing("session", "Visits", study.sessions),
      ...(variables.length > 0 ? model : []),
    ],
    folded: ["levels", "exclude"].map((path) => ({ ...schemaField(path, method.fields[path]), parse: asNames })),
  };
}

function signalSections({ first }: StudyFiles, method: MethodInfo, edits: Edits): Section[] {
  if (!first) return [];
  const choices = (method.fields.measure.enum as string[]).map((name) => choice(name));
  const measure: Field = { path: "measure", label: "Measure", initial: "power", choices };
  const isOfOne = OF_ONE_SIGNAL.includes(textOf(measure, edits));
  const { y, pairs, ...ofOne } = method.fields;
  const own = { "#sites": isOfOne ? "all" : "all-pairs", ...edits };
  const situation = { method: isOfOne ? { ...method, fields: ofOne } : method, sources: [first], edits: own };
  const channels = channelSection(situation);
  const fields = channels.fields.map((field) =>
    field.path === "#sites" ? { ...field, initial: own["#sites"] } : field,
  );
  const isInTrials = first.contents.channels.some(({ trials }) => trials);
  const length = {
    path: "epochs.seconds",
    label: "Length (s)",
    ...(isInTrials ? { placeholder: "each trial" } : { initial: "2" }),
  };
  const others = schemaFields(pick(method.fields, ["epochs", "equalise", "detrend", "subtractEvoked"]), edits);
  return [
    first.contents.channels.length > 0
      ? { ...channels, fields: [measure, ...fields] }
      : {
          title: "Signals",
          fields: [
            measure,
            { path: "channels", label: "Channels", initial: "all" },
            ...(isOfOne ? [] : [schemaField("y", y), schemaField("pairs", pairs)]),
          ],
        },
    { title: "Epochs", fields: [length], folded: others.filter(({ path }) => path !== length.path) },
    frequencySection(situation),
  ];
}

export function studySections(study: StudyFiles, method: MethodInfo, edits: Edits): Section[] {
  const shown = schemaFields(pick(method.fields, ["correction", "alpha"]), edits);
  return [
    designSection(study, method, edits),
    ...signalSections(study, method, edits),
    {
      title: "Test",
      fields: shown.map(({ path, hint: _, ...field }) => ({
        ...field,
        path,
        label: path === "alpha" ? "Alpha" : "Correction",
      })),
      folded: schemaFields(pick(method.fields, TEST_SETTINGS), edits),
    },
  ];
}

export function studyRequest(sections: Section[], edits: Edits): Fields {
  return requestOf(fieldsOf(sections), edits, Object.assign({}, ...sections.map(({ fixed }) => fixed)));
}
