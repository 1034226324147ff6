// Plain fields, as a form or a command line gives them, to a request: `groups.0.epochs.seconds=1`, `frequencies=8,10`.
// Nothing is validated here. Text that fits no type stays text, for the request's own schema to refuse.
import type { z } from "zod";
import { quoted } from "../../core/suggestions.ts";
import { LIMITS } from "../limits.ts";
import { invalid } from "../problems.ts";
import { type FieldType, fieldTypeOf } from "./field-types.ts";
import { isRecord, prepareJson } from "./json.ts";

export type Field = readonly [name: string, text: string];

interface Branch {
  texts: string[];
  children: Map<string, Branch>;
}

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** A file with an extension, or a stored recording's id. */
const RECORDING = /\.[a-z]\w{1,4}$|^rec_\w+$/i;
const INDEX = /^(0|[1-9]\d*)$/;

function grow(fields: Iterable<Field>): Branch {
  const root: Branch = { texts: [], children: new Map() };
  for (const [name, text] of fields) {
    // A web form sends its unfilled inputs too.
    if (text === "") continue;
    const path = name.replace(/\[\]$/, "").split(".", LIMITS.nesting + 1);
    if (path.length > LIMITS.nesting || path.some((step) => step === "" || step === "__proto__")) {
      throw invalid(
        undefined,
        `${quoted(name)} is not a field's name. Join names with single dots, as in epochs.seconds.`,
      );
    }
    let branch = root;
    for (const step of path) {
      const child = branch.children.get(step) ?? { texts: [], children: new Map() };
      branch.children.set(step, child);
      branch = child;
    }
    branch.texts.push(text);
  }
  return root;
}

function fromText(text: string, type: FieldType, field: string): unknown {
  const word = text.trim();
  const choice = type.choices.find((value) => String(value) === word);
  if (choice !== undefined) return choice;
  const isList = type.allows("array");
  if ((word.startsWith("[") && isList) || (word.startsWith("{") && type.allows("object"))) {
    // A label may be in brackets too, as "[EMG]" is.
    if (!type.allows("string") || /^(\{|\[\s*["\d[\]{-])/.test(word)) return prepareJson(word, field).parse();
  }
  // One file's name may hold a comma.
  const isOneName = /(^|\.)recording$/.test(field) && !word.split(",").every((piece) => RECORDING.test(piece.trim()));
  if (isList && word.includes(",") && !isOneName && (!type.allows("string") || type.item().allows("string"))) {
    const item = type.item();
    return word.split(",").map((piece) => fromText(piece.trim(), item, field));
  }
  if (type.allows("string")) return text;
  if (type.allows("number") && NUMBER.test(word)) return Number(word);
  if (type.allows("boolean") && /^(true|false)$/i.test(word)) return word.toLowerCase() === "true";
  if (type.allows("null") && /^(null|nan|na)$/i.test(word)) return null;
  return isList ? [fromText(text, type.item(), field)] : text;
}

function build({ texts, children }: Branch, type: FieldType, base: unknown, path: string[]): unknown {
  const field = path.join(".");
  const twice = (): Error => invalid(field, `${quoted(field)} is given more than once. Keep one.`);
  const isSet = base !== undefined && base !== null;
  if (texts.length > 0) {
    if (isSet || children.size > 0 || (texts.length > 1 && !type.allows("array"))) throw twice();
    return texts.length > 1 ? texts.map((text) => fromText(text, type.item(), field)) : fromText(texts[0], type, field);
  }
  const isList = type.allows("array") && [...children.keys()].every((name) => INDEX.test(name));
  if (isSet && !(isList ? Array.isArray(base) : isRecord(base))) throw twice();
  if (isList) {
    const list = [...((base ?? []) as unknown[])];
    for (const [index, child] of [...children].sort(([a], [b]) => Number(a) - Number(b))) {
      if (Number(index) > list.length) {
        throw invalid(
          `${field}.${list.length}`,
          `"${field}.${list.length}" is missing. Number a list from 0, with no gaps.`,
        );
      }
      list[Number(index)] = build(child, type.item(), list[Number(index)], [...path, index]);
    }
    return list;
  }
  const given = new Map(Object.entries(base ?? {}));
  for (const [name, child] of children)
    given.set(name, build(child, type.property(name), given.get(name), [...path, name]));
  return Object.fromEntries(given);
}

/** The request that these fields spell, typed by its schema. They add to `base`, and may not contradict it. */
export function fromDottedFields(fields: Iterable<Field>, schema: z.ZodType, base: unknown = {}): unknown {
  const root = grow(fields);
  return root.children.size > 0 && isRecord(base) ? build(root, fieldTypeOf(schema), base, []) : base;
}
