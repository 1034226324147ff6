import { elementCount, type StoredArray } from "../binary/arrays.ts";

export type MatFields = Map<string, MatValue>;

export type MatValue =
  | { kind: "numbers"; array: StoredArray; first: number }
  | { kind: "text"; rows: string[] }
  | { kind: "cell"; items: MatValue[] }
  | { kind: "struct"; items: MatFields[] }
  /** Empty, skipped, or unusable for the reason in `fault`. */
  | { kind: "other"; fault?: string };

export const SKIPPED: MatValue = { kind: "other" };
export const SPARSE: MatValue = { kind: "other", fault: "is sparse. Save it as a full matrix, with full()." };
export const OBJECT: MatValue = {
  kind: "other",
  fault: "is an object, such as a table or a string. Save its numbers as a plain matrix.",
};

/** Values that are nested deeper, or text of more bytes, are skipped. */
export const [DEEPEST, LONGEST_TEXT] = [6, 2 ** 16];
/** The histories that FieldTrip and EEGLAB keep, which can outweigh the data. */
const HISTORIES = new Set(["cfg", "urevent", "urchanlocs", "history"]);

export function isSkipped(field: string, fields: readonly string[]): boolean {
  // An event's own `urevent` is one number, and says which event it is a copy of.
  return HISTORIES.has(field) && !(field === "urevent" && fields.includes("epoch") && !fields.includes("data"));
}

/** A character matrix is stored column by column. */
export function textInRows(characters: readonly string[], rowCount: number): MatValue {
  const rows = Array.from({ length: rowCount }, (): string[] => []);
  for (const [i, character] of characters.entries()) rows[i % rowCount].push(character);
  return { kind: "text", rows: rows.map((row) => row.join("").replaceAll("\0", "").trim()) };
}

export function scalarOf(value: MatValue | undefined): number | undefined {
  return value?.kind === "numbers" && elementCount(value.array) === 1 ? value.first : undefined;
}

/** A string, or a number used as one. */
export function textOf(value: MatValue | undefined): string | undefined {
  if (value?.kind === "cell" && value.items.length === 1) return textOf(value.items[0]);
  return value?.kind === "text" ? value.rows[0] : scalarOf(value)?.toString();
}

/** A cell array of strings, or the rows of a character matrix. */
export function labelsOf(value: MatValue | undefined): string[] | undefined {
  if (value?.kind === "text") return value.rows;
  if (value?.kind !== "cell" || !value.items.every(({ kind }) => kind === "text" || kind === "other")) return undefined;
  return value.items.map((item) => textOf(item) ?? "");
}

export function structsOf(value: MatValue | undefined): MatFields[] {
  return value?.kind === "struct" ? value.items : [];
}

/** The structs that have all these fields, by name. Saving with -struct makes the file itself one, named "". */
export function structsWith(variables: MatFields, fields: readonly string[]): [string, MatFields][] {
  const structs = [...variables].flatMap(([name, value]) =>
    structsOf(value).map((struct, index, all): [string, MatFields] => [
      all.length > 1 ? `${name}[${index}]` : name,
      struct,
    ]),
  );
  return [["", variables] as [string, MatFields], ...structs].filter(([, struct]) =>
    fields.every((field) => struct.has(field)),
  );
}
