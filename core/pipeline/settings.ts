import manifest from "../../package.json" with { type: "json" };
import { isList } from "../signals/series.ts";

export const VERSION: string = manifest.version;

type Fields = Record<string, unknown>;

/** A signal without its numbers: a channel's name stays, samples go. */
function signalSettings(signal: unknown): unknown {
  if (typeof signal !== "object" || signal === null) return signal;
  if (isList(signal)) return undefined;
  const named = Object.entries(signal).filter(([field, value]) => field === "reference" || !isList(value));
  return named.length > 0 ? Object.fromEntries(named) : undefined;
}

function setting(field: string, value: unknown): unknown {
  if (["groups", "subjects", "conditions"].includes(field) && Array.isArray(value))
    return value.map((item) => (typeof item === "object" ? withoutSamples(item) : item));
  if (field === "given" && Array.isArray(value)) return value.map((signal) => signalSettings(signal) ?? null);
  return ["x", "y", "given", "values", "p", "log10P", "z"].includes(field) ? signalSettings(value) : value;
}

function withoutSamples(request: Fields): Fields {
  const entries = Object.entries(request).map(([field, value]) => [
    field,
    value === undefined ? value : setting(field, value),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** The request as it was used: `used` overrides what was asked, and no samples remain. */
export function settingsOf(request: object, used: Fields): Fields {
  return { version: VERSION, ...withoutSamples({ ...request, ...used }) };
}
