import type { z } from "zod";
import { SpecstatError } from "../../errors.ts";
import { isList } from "../../signals/series.ts";

type Issue = z.core.$ZodIssue;

const DEEPEST_FIELD = 6;
/** Lists of samples, which are not walked here. Any other typed array is a short list of settings. */
const SAMPLE_FIELDS = new Set([
  "x",
  "y",
  "given",
  "samples",
  "spikeTimes",
  "re",
  "im",
  "amplitude",
  "phase",
  "values",
  "p",
  "log10P",
]);
const LISTS_OF_FIELDS = new Set(["groups", "subjects", "conditions"]);

/** Python's None and MATLAB's and R's empty values, sent for a field, mean that it is not set. */
function withoutNulls(value: unknown, path: (string | number)[]): unknown {
  const [key, depth] = [String(path.at(-1)), path.length];
  if (typeof value !== "object" || value === null || depth > DEEPEST_FIELD) return value;
  if (isList(value)) {
    if (LISTS_OF_FIELDS.has(key)) return Array.from(value, (group, i) => withoutNulls(group, [...path, i]));
    return SAMPLE_FIELDS.has(key) || Array.isArray(value) ? value : Array.from(value);
  }
  // zod would drop this name from a record, and say nothing.
  if (Object.hasOwn(value, "__proto__"))
    throw new SpecstatError(
      "invalid-request",
      [...path, "__proto__"].join("."),
      'Nothing can be named "__proto__". Choose another name.',
    );
  // An answer's `settings` can be sent back as they are, with the version that made them.
  const isStamp = (field: string, item: unknown): boolean =>
    depth === 0 && field === "version" && typeof item === "string";
  const entries = Object.entries(value).filter(
    ([field, item]) => item !== null && item !== undefined && !isStamp(field, item),
  );
  return Object.fromEntries(entries.map(([field, item]) => [field, withoutNulls(item, [...path, field])]));
}

/** The type that was wanted, if the value as a whole is of another. */
function wantedTypes(issue: Issue): string[] {
  if (issue.path.length > 0) return [];
  if (issue.code === "invalid_type") return [issue.expected];
  if (issue.code === "custom" && issue.params?.expected) return [issue.params.expected];
  if (issue.code !== "invalid_union") return [];
  const wanted = issue.errors.map((branch) => wantedTypes(branch[0]));
  return wanted.every((types) => types.length > 0) ? wanted.flat() : [];
}

const unknownFields = (issues: readonly Issue[]): number =>
  issues.reduce(
    (count, issue) => count + (issue.code === "unrecognized_keys" && !issue.path.length ? issue.keys.length : 0),
    0,
  );

const TYPE_NAMES: Record<string, string> = {
  array: "a list",
  boolean: "true or false",
  int: "a whole number",
  number: "a finite number",
  object: "an object with named fields",
  record: "an object with named fields",
  string: "text",
};

function explain(issues: readonly Issue[], parent: PropertyKey[]): { path: PropertyKey[]; message: string } {
  // A misspelt field also leaves the right one missing; the misspelling is the cause.
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const path = [...parent, ...issue.path];
  if (issue.code === "unrecognized_keys") return { path: [...path, issue.keys[0]], message: issue.message };
  const subject = path.length > 0 ? `"${path.join(".")}"` : "The request";
  const types = [...new Set(wantedTypes({ ...issue, path: [] }).map((type) => TYPE_NAMES[type] ?? type))];
  if (types.length > 0) return { path, message: `${subject} must be given as ${types.join(", or ")}.` };
  if (issue.code === "invalid_union" && issue.errors.length > 0) {
    // The form that the sender meant is the one of the right type that knows the most of their fields.
    const [meant] = issue.errors
      .filter((branch) => wantedTypes(branch[0]).length === 0)
      .sort((a, b) => unknownFields(a) - unknownFields(b) || a.length - b.length);
    return explain(meant, path);
  }
  return { path, message: `${subject} is not valid. ${issue.message.replace(/\.?$/, ".")}` };
}

/** The request with its defaults filled in, or an `invalid-request` for its first fault. */
export function parseRequest<Request>(schema: z.ZodType<Request>, request: unknown): Request {
  const result = schema.safeParse(withoutNulls(request, []));
  if (result.success) return result.data;
  const { path, message } = explain(result.error.issues, []);
  throw new SpecstatError("invalid-request", path.join(".") || undefined, message);
}
