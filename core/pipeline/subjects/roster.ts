// Who the subjects are, and what each has in each condition.
import { refuse, SpecstatError } from "../../errors.ts";
import { listed, quoted, suggestion } from "../../suggestions.ts";
import { asList, type Name } from "../schema/fields.ts";
import {
  type ConditionRequest,
  MOST_CONDITIONS,
  MOST_SUBJECTS,
  type StudyRequest,
  type SubjectRequest,
} from "./schema.ts";

export type Condition = ConditionRequest & { label: string };
export type Subject = SubjectRequest & { id: string; place: number };

/** BIDS writes `sub-01` in one place and `01` in another. */
export const idKey = (id: Name): string => String(id).trim().replace(/^sub-/, "");

export function checkUnique(keys: readonly string[], field: string, what: string): void {
  const seen = new Set<string>();
  const again = keys.findIndex((key) => seen.size === seen.add(key).size);
  if (again >= 0) refuse(`${field}.${again}`, `The ${what} ${quoted(keys[again])} is listed twice. Keep one.`);
}

export function askedSubjects({ subjects }: StudyRequest): SubjectRequest[] {
  return Array.isArray(subjects) ? subjects.map((own) => (typeof own === "object" ? own : { id: own })) : [];
}

export function askedConditions({ conditions = [] }: StudyRequest): ConditionRequest[] {
  return conditions.map((own) => (typeof own === "object" ? own : { label: own }));
}

const isLabelled = (conditions: readonly { label?: Name }[]): boolean =>
  conditions.length > 0 && conditions.every(({ label }) => label !== undefined);

/** The request's conditions, or else those that its subjects list. There is always one at least. */
export function conditionsOf(request: StudyRequest): Condition[] {
  let conditions = askedConditions(request);
  if (conditions.length === 0) {
    const each = askedSubjects(request).flatMap((subject) => (subject.conditions ? [subject.conditions] : []));
    const most = Math.max(1, ...each.map(({ length }) => length));
    conditions =
      each.length > 0 && each.every(isLabelled)
        ? [...new Set(each.flat().map(({ label }) => String(label)))].map((label) => ({ label }))
        : Array.from({ length: most }, () => ({}));
  }
  if (conditions.length > MOST_CONDITIONS)
    refuse("conditions", `The subjects have more than ${MOST_CONDITIONS} conditions. List those to compare.`);
  const labelled = conditions.map((own, c) => ({ ...own, label: String(own.label ?? `condition ${c}`) }));
  const labels = labelled.map(({ label }) => label);
  checkUnique(labels, "conditions", "condition");
  return labelled;
}

/** `count` is the number of subjects in ready values. */
export function subjectsOf(request: StudyRequest, count: number | undefined): Subject[] {
  const asked = askedSubjects(request);
  if (count === undefined && asked.length === 0)
    refuse(
      "subjects",
      'List the "subjects", each with its recording; or send "values", a table, or recordings that are named as in BIDS.',
    );
  if (count !== undefined && asked.length > 0 && asked.length !== count) {
    const detail = `There are ${asked.length} subjects, and values for ${count}. The first axis of values is the subject.`;
    throw new SpecstatError("shape-mismatch", "values", detail);
  }
  if ((count ?? 0) > MOST_SUBJECTS) refuse("values", `There are more than ${MOST_SUBJECTS} subjects. Send fewer.`);
  const subjects = Array.from({ length: count ?? asked.length }, (_, place) => ({
    ...asked[place],
    id: String(asked[place]?.id ?? place),
    place,
  }));
  const keys = subjects.map(({ id }) => idKey(id));
  checkUnique(keys, "subjects", "subject");
  const stray = asList(request.exclude).find((id) => !keys.includes(idKey(id)));
  if (stray === undefined) return subjects;
  const ids = subjects.map(({ id }) => id);
  return refuse(
    "exclude",
    `There is no subject ${quoted(String(stray))} to exclude. ${suggestion(String(stray), ids)}`,
  );
}

export function missingCondition(id: string, label: string, has: readonly string[], field: string): SpecstatError {
  const found = has.length > 0 ? `, only ${listed(has.map(quoted))}` : "";
  const detail = `Subject ${quoted(id)} has no condition ${quoted(label)}${found}. Add it, or list the subject in "exclude".`;
  return new SpecstatError("shape-mismatch", field, detail);
}

/** For each of the request's conditions, its place among the subject's own; −1 if the subject lists none. */
export function ownConditions({ id, place, conditions: own }: Subject, conditions: readonly Condition[]): number[] {
  if (!own) return conditions.map(() => -1);
  const field = `subjects.${place}.conditions`;
  const labels = isLabelled(own) ? own.map(({ label }) => String(label)) : undefined;
  if (labels) checkUnique(labels, field, "condition");
  else if (own.length > conditions.length)
    refuse(
      field,
      `Subject ${quoted(id)} has ${own.length} conditions, and the request ${conditions.length}. Match them.`,
    );
  return conditions.map(({ label }, c) => {
    const found = labels ? labels.indexOf(label) : c;
    if (found >= 0 && found < own.length) return found;
    throw missingCondition(id, label, labels ?? conditions.slice(0, own.length).map((other) => other.label), field);
  });
}
