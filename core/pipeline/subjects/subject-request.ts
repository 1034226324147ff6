// One subject's part of a study, as an ordinary request with a group for each condition.
import { SpecstatError } from "../../errors.ts";
import { quoted } from "../../suggestions.ts";
import type { Input } from "../input.ts";
import type { DatasetRequest, GroupRequest } from "../schema/request.ts";
import { MEASURES, type MeasureName } from "./measures.ts";
import { ownConditions, type Subject } from "./roster.ts";
import { MOST_CONDITIONS } from "./schema.ts";
import type { Study } from "./study.ts";

const OWN_FIELDS = ["x", "y", "recording", "sampleRate"] as const;

/** What sets a field for this subject in each condition, with its path: the last that has the field decides. */
function layersOf({ request, conditions }: Study, subject: Subject): [string, GroupRequest][][] {
  const path = `subjects.${subject.place}.`;
  return ownConditions(subject, conditions).map((own, c) => [
    ["", request],
    [`conditions.${c}.`, conditions[c]],
    [path, subject],
    [`${path}conditions.${own}.`, subject.conditions?.[own] ?? {}],
  ]);
}

export function requestOf(study: Study, subject: Subject): DatasetRequest {
  const { x, y, epochs, equalise, ...shared } = study.request;
  const groups = layersOf(study, subject).map((layers, c): GroupRequest => {
    const own = OWN_FIELDS.map((field) => [
      field,
      layers.findLast(([, layer]) => layer[field] !== undefined)?.[1][field],
    ]);
    const merged = Object.assign({}, ...layers.map(([, layer]) => layer.epochs));
    return { ...Object.fromEntries(own), epochs: merged, label: study.conditions[c].label };
  });
  return { ...shared, groups };
}

export function inputOf({ measure, conditions, request }: Study): Input {
  const { signals, rules } = MEASURES[measure as MeasureName];
  return {
    ...rules,
    signals,
    leastEpochs: rules.leastEpochs + +request.subtractEvoked,
    // Subjects are the observations, so their epochs need not be independent.
    overlap: "counted",
    baseline: conditions.length === 1 ? "tested" : undefined,
    groups: [1, MOST_CONDITIONS],
    shape: {},
    example: {},
  };
}

/** Words about the groups of a subject's request, as words about the study's conditions. */
export function inStudyTerms(study: Study, subject: Subject, text: string): string {
  const layers = layersOf(study, subject);
  const pathOf = (_: string, c: string, field: keyof GroupRequest, inner: string | undefined): string => {
    const sets = ([, layer]: [string, GroupRequest]): boolean =>
      field === "epochs" && inner ? inner.slice(1) in (layer.epochs ?? {}) : layer[field] !== undefined;
    const usual = field === "epochs" ? "" : `subjects.${subject.place}.`;
    return `${layers[Number(c)]?.findLast(sets)?.[0] ?? usual}${field}${inner ?? ""}`;
  };
  return text
    .replace(/\bgroups\.(\d+)\.(\w+)(\.\w+)?/g, pathOf)
    .replace(/\b(in|this|every|Two) group/g, "$1 condition");
}

/** The same fault, naming the subject. */
export function blamed(study: Study, subject: Subject, error: unknown): unknown {
  if (!(error instanceof SpecstatError) || error.status >= 429) return error;
  const isOfData = ["too-few-epochs", "flat-signal", "degenerate-data", "unknown-event", "unreadable-file"];
  const otherwise = isOfData.includes(error.code) ? ' To go on without this subject, list it in "exclude".' : "";
  const detail = `Subject ${quoted(subject.id)}: ${inStudyTerms(study, subject, error.message)}${otherwise}`;
  return new SpecstatError(error.code, error.field && inStudyTerms(study, subject, error.field), detail);
}
