// Fields made from a method's schema, so that a new method or setting needs no change here.
import type { Schema } from "../catalogue.ts";
import { asText, type Choice, choice, type Edits, type Field, textOf } from "./field.ts";

function choicesOf(schema: Schema): Choice[] | undefined {
  const values = schema.type === "boolean" ? [true, false] : schema.enum;
  const labelOf = (value: unknown): string => (typeof value === "boolean" ? (value ? "yes" : "no") : String(value));
  const unset = choice("", schema.default === undefined ? "default" : `${labelOf(schema.default)} (default)`);
  const others = values?.filter((value) => value !== schema.default);
  return others && [unset, ...others.map((value) => choice(String(value), labelOf(value), value))];
}

/** Labelled with its name in the API, which is what warnings and errors call it. */
export function schemaField(path: string, schema: Schema): Field {
  return {
    path,
    label: path,
    hint: schema.description,
    placeholder: schema.default === undefined ? undefined : String(schema.default),
    choices: choicesOf(schema),
    parse: schema.type === "string" ? asText : undefined,
  };
}

/** Of an object with several forms, told apart by `type`: the type, and the fields of the chosen form. */
function variantFields(path: string, { oneOf = [], description, default: usual }: Schema, edits: Edits): Field[] {
  const types = oneOf.map(({ properties }) => String(properties?.type.const));
  const initial = (usual as { type?: string } | undefined)?.type ?? "";
  const choices = types.map((type, i) => choice(i === 0 && !initial ? "" : type, type));
  const type: Field = { path: `${path}.type`, label: `${path}.type`, hint: description, initial, choices };
  const chosen = oneOf[choices.findIndex(({ text }) => text === textOf(type, edits))];
  return [type, ...schemaFields(chosen.properties, edits, `${path}.`)];
}

export function schemaFields(properties: Schema["properties"], edits: Edits, prefix = ""): Field[] {
  return Object.entries(properties ?? {}).flatMap(([name, schema]) => {
    if (schema.const !== undefined) return [];
    if (schema.oneOf) return variantFields(prefix + name, schema, edits);
    if (schema.properties) return schemaFields(schema.properties, edits, `${prefix}${name}.`);
    return schemaField(prefix + name, schema);
  });
}
