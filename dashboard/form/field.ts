// A form is data: fields that each fill one path of the request.
import type { Fields } from "../api.ts";

export interface Choice {
  /** What the control holds when this is chosen. */
  text: string;
  label: string;
  value: unknown;
}

export interface Field {
  /** Dotted, as a problem's `field` is. One that starts with # steers the form and is not sent. */
  path: string;
  label: string;
  hint?: string;
  placeholder?: string;
  /** Until the user changes it. Empty text leaves the field out of the request. */
  initial?: string;
  choices?: Choice[];
  /** Whether several choices can be ticked. Its text has one on each line. */
  isList?: boolean;
  /** What to tell a user who leaves it empty, if it may not be. */
  ifEmpty?: string;
  /** For typed text; `typedValue` by default. */
  parse?(text: string): unknown;
}

export interface Section {
  title: string;
  fields: Field[];
  /** Shown on request. */
  folded?: Field[];
  /** What its steering fields add to the request, by path. */
  fixed?: Fields;
}

/** What the user has changed, by path. */
export type Edits = Record<string, string>;

export const choice = (text: string, label = text, value: unknown = text): Choice => ({ text, label, value });

export const listOf = (text: string): string[] => text.split("\n").filter(Boolean);
export const asText = (text: string): string => text;
export const asNames = (text: string): string[] => text.split(/\s*,\s*/).filter(Boolean);

/** A number, JSON, a list with commas, or else the text itself, for the server to accept or explain. */
export function typedValue(text: string): unknown {
  if (text !== "" && Number.isFinite(Number(text))) return Number(text);
  if (!/^[[{]/.test(text)) return text.includes(",") ? asNames(text).map(typedValue) : text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** An edit that is not among the choices, as after a change of method or file, gives way to the initial text. */
export function textOf({ path, choices, isList, initial = "" }: Field, edits: Edits): string {
  const edit = edits[path];
  if (edit === undefined || !choices) return edit ?? initial;
  const isOffered = (chosen: string): boolean => choices.some(({ text }) => text === chosen);
  return (isList ? listOf(edit) : [edit]).every(isOffered) ? edit : initial;
}

export const fieldsOf = (sections: Section[]): Field[] =>
  sections.flatMap(({ fields, folded = [] }) => [...fields, ...folded]);

function put(request: Fields, path: string, value: unknown): void {
  const steps = path.split(".");
  let holder = request;
  for (const [i, step] of steps.slice(0, -1).entries()) {
    holder[step] ??= /^\d+$/.test(steps[i + 1]) ? [] : {};
    holder = holder[step] as Fields;
  }
  holder[steps[steps.length - 1]] = value;
}

export function requestOf(fields: Field[], edits: Edits, fixed: Fields = {}): Fields {
  const request: Fields = {};
  for (const [path, value] of Object.entries(fixed)) put(request, path, structuredClone(value));
  for (const field of fields.filter(({ path }) => !path.startsWith("#"))) {
    const [text, { choices, parse = typedValue }] = [textOf(field, edits), field];
    if (text.trim() === "") continue;
    const chosen = choices
      ?.filter((item) => (field.isList ? listOf(text) : [text]).includes(item.text))
      .map(({ value }) => value);
    put(request, field.path, chosen ? (chosen.length > 1 ? chosen : chosen[0]) : parse(text.trim()));
  }
  return request;
}

/** The field that a problem is about: the one at its path, around it or inside it, or that its group inherits. */
export function fieldAtFault(fields: Field[], fault: string | null | undefined): Field | undefined {
  if (!fault) return undefined;
  const near = (at: string): Field | undefined =>
    fields.find(({ path }) => `${at}.`.startsWith(`${path}.`)) ?? fields.find(({ path }) => path.startsWith(`${at}.`));
  return near(fault) ?? near(fault.replace(/^groups\.\d+\./, ""));
}
