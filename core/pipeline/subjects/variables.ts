// From what is known of each subject to the columns of a model.
import { refuse, SpecstatError } from "../../errors.ts";
import { listed, quoted, suggestion } from "../../suggestions.ts";
import type { Subject } from "./roster.ts";
import type { Variable } from "./schema.ts";

export type Variables = Record<string, Variable>;

export const isMissing = (value: Variable[number] | undefined): boolean =>
  value === null || value === undefined || (typeof value === "string" && /^(|n\/a|na|nan)$/i.test(value.trim()));

export function checkVariables(variables: Variables, subjects: number): void {
  for (const [name, { length }] of Object.entries(variables)) {
    if (length === subjects) continue;
    const detail = `The variable ${quoted(name)} has ${length} values, and there are ${subjects} subjects. Give one for each, with null for a missing one.`;
    throw new SpecstatError("shape-mismatch", `variables.${name}`, detail);
  }
}

export function variableNamed(variables: Variables, name: string, field: string): Variable {
  if (Object.hasOwn(variables, name)) return variables[name];
  const known = Object.keys(variables);
  const advice = known.length > 0 ? suggestion(name, known) : 'Give it in "variables", as a list or in a table.';
  return refuse(field, `There is no variable ${quoted(name)}. ${advice}`);
}

/** One variable of the subjects that are used. */
export interface Term {
  name: string;
  field: string;
  /** Absent for numbers. */
  levels?: string[];
  /** The numbers less their mean; or likewise for each level but the last, whether the subject is in it. */
  columns: Float64Array[];
}

const isNumeric = (value: Variable[number]): boolean =>
  typeof value === "number" || (typeof value === "string" && /^[+-]?\d*[.,]?\d+$/.test(value.trim()));

/** Whether the variable holds numbers. One stray word among them must not turn every number into a level. */
export function holdsNumbers(name: string, values: Variable, subjects: readonly Subject[], field: string): boolean {
  const word = subjects.find(({ place }) => typeof values[place] !== "number");
  if (!word) return true;
  const hasNumbers = subjects.some(({ place }) => typeof values[place] === "number");
  const numerals = new Set(subjects.map(({ place }) => values[place]).filter(isNumeric));
  if (!hasNumbers && 2 * numerals.size <= Math.max(subjects.length, 4)) return false;
  const odd = subjects.find(({ place }) => !isNumeric(values[place])) ?? word;
  const detail = `The variable ${quoted(name)} holds numbers, but subject ${quoted(odd.id)} has the text ${quoted(String(values[odd.place]))}. Write a number, or n/a for a missing one.`;
  return refuse(field, detail);
}

export function levelsOf(values: Variable, subjects: readonly Subject[]): string[] {
  return [...new Set(subjects.map(({ place }) => String(values[place])))];
}

function centredColumn(values: readonly number[]): Float64Array {
  const centre = values.reduce((total, value) => total + value / values.length, 0);
  return Float64Array.from(values, (value) => value - centre);
}

/** `levels` is absent for numbers. */
export function termOf(
  name: string,
  field: string,
  values: Variable,
  subjects: readonly Subject[],
  levels: string[] | undefined,
): Term {
  const own = subjects.map(({ place }) => values[place]);
  for (const level of levels ?? []) {
    const members = subjects.filter((_, i) => String(own[i]) === level).map(({ id }) => quoted(id));
    if (members.length >= 2) continue;
    const has = members.length > 0 ? `only subject ${listed(members)}` : "no subject that can be used";
    const detail = `The level ${quoted(level)} of ${quoted(name)} has ${has}, and a level needs at least 2. Check its spelling, merge it with another, or leave it out.`;
    throw new SpecstatError("too-few-subjects", field, detail);
  }
  if (new Set(own).size < 2) {
    const detail = `The variable ${quoted(name)} is ${JSON.stringify(own[0])} for every subject that is used, so it explains nothing. Leave it out.`;
    throw new SpecstatError("degenerate-data", field, detail);
  }
  const columns = levels?.slice(0, -1).map((level) => own.map((value) => +(String(value) === level)));
  return { name, field, levels, columns: (columns ?? [own as number[]]).map(centredColumn) };
}
