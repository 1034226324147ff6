// JSON values as the literals of other languages.
interface Syntax {
  text(value: string): string;
  boolean(value: boolean): string;
  nothing: string;
  list(items: string[]): string;
  record(entries: [name: string, value: string][], gap: string): string;
}

function literal(value: unknown, syntax: Syntax, gap = ""): string {
  if (typeof value === "string") return syntax.text(value);
  if (typeof value === "boolean") return syntax.boolean(value);
  if (typeof value === "number") return String(value);
  if (value === null || value === undefined) return syntax.nothing;
  if (Array.isArray(value)) return syntax.list(value.map((item) => literal(item, syntax)));
  return syntax.record(
    Object.entries(value).map(([name, item]) => [name, literal(item, syntax)]),
    gap,
  );
}

/** On one line, or with `gap` as the indent, on a line each. */
const joined = (items: string[], gap: string): string =>
  gap ? `\n${gap}${items.join(`,\n${gap}`)}\n` : items.join(", ");

// JSON's escapes mean the same in Python and in R.
export const doubleQuoted = (text: string): string => JSON.stringify(text);

const PYTHON: Syntax = {
  text: doubleQuoted,
  boolean: (value) => (value ? "True" : "False"),
  nothing: "None",
  list: (items) => `[${items.join(", ")}]`,
  record: (entries, gap) =>
    `{${joined(
      entries.map(([name, value]) => `${doubleQuoted(name)}: ${value}`),
      gap,
    )}}`,
};

const R: Syntax = {
  text: doubleQuoted,
  boolean: (value) => (value ? "TRUE" : "FALSE"),
  nothing: "NA",
  list: (items) => `list(${items.join(", ")})`,
  record(entries, gap) {
    // A list with no names would be sent as a JSON array.
    if (entries.length === 0) return "setNames(list(), character())";
    const isPlain = (name: string): boolean => /^[a-z][a-zA-Z]*$/.test(name) && !RESERVED_IN_R.test(name);
    const named = entries.map(([name, value]) => `${isPlain(name) ? name : doubleQuoted(name)} = ${value}`);
    return `list(${joined(named, gap)})`;
  },
};
const RESERVED_IN_R = /^(if|else|repeat|while|function|for|in|next|break)$/;

export const pythonLiteral = (value: unknown): string => literal(value, PYTHON, "    ");
export const rLiteral = (value: unknown): string => literal(value, R, "  ");
export const shellQuoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** MATLAB's text cannot hold a line break. */
export function matlabQuoted(text: string): string {
  const lines = text.split("\n").map((line) => `'${line.replaceAll("'", "''")}'`);
  return lines.length > 1 ? `[${lines.join(" newline ")}]` : lines[0];
}

/** As curl reads a file's name in a form, and a value in a file of options. */
export const curlQuoted = (text: string): string => `"${text.replace(/["\\]/g, "\\$&")}"`;
