import { SpecstatError } from "../errors.ts";
import { listed, quoted, suggestion } from "../suggestions.ts";
import type { Channel, Recording } from "./recording.ts";
import { segmentsOf } from "./series.ts";
import { unitFactor } from "./units.ts";

/** Without case, or the spaces and dots that EDF writers pad labels with. */
export function plainName(name: string): string {
  let end = name.length;
  while (end > 0 && " .\t".includes(name[end - 1])) end--;
  return name.slice(0, end).trim().replace(/\s+/g, " ").toLowerCase();
}

// A request for every channel looks each one up several times.
const places = new WeakMap<readonly Channel[], Map<string, number>>();

/** A name that several channels have gets −1. */
function placesByName(channels: readonly Channel[]): Map<string, number> {
  let byName = places.get(channels);
  if (byName) return byName;
  byName = new Map();
  for (const [index, { name }] of channels.entries()) byName.set(name, byName.has(name) ? -1 : index);
  places.set(channels, byName);
  return byName;
}

export function findChannel({ channels }: Pick<Recording, "channels">, name: string, field: string): number {
  const only = placesByName(channels).get(name);
  if (only !== undefined && channels[only]?.name === name) return only;
  const names = channels.map((channel) => channel.name);
  const matching = (matches: (candidate: string) => boolean): number[] =>
    names.flatMap((candidate, index) => (matches(candidate) ? [index] : []));
  const plain = plainName(name);
  const exact = matching((candidate) => candidate === name);
  const alike = matching((candidate) => plainName(candidate) === plain);
  const aliased = channels.flatMap(({ aliases }, index) =>
    aliases?.some((alias) => plainName(alias) === plain) ? [index] : [],
  );
  const found = [exact, alike].find(({ length }) => length > 0) ?? aliased;
  if (found.length === 1) return found[0];
  const rivals =
    found.length > 0 ? found : matching((candidate) => plainName(candidate.replace(/#\d+$/, "")) === plain);
  const detail =
    rivals.length > 1
      ? `Several channels answer to ${quoted(name)}. Name one exactly: ${listed(rivals.map((i) => quoted(names[i])))}.`
      : `The recording has no channel ${quoted(name)}. ${suggestion(name, names)}`;
  throw new SpecstatError("unknown-channel", field, detail);
}

function sampledAlike(a: Channel, b: Channel): boolean {
  return a.sampleRate === b.sampleRate && a.samples === b.samples && segmentsOf(a).length === segmentsOf(b).length;
}

/** The channels whose mean is subtracted. `average` is every good signal with the channel's rate and kind of unit, itself included. */
export function findReferences(recording: Recording, index: number, names: readonly string[], field: string): number[] {
  const { channels } = recording;
  const channel = channels[index];
  const suits = (other: Channel): boolean =>
    sampledAlike(channel, other) && unitFactor(other.unit, channel.unit) !== undefined;
  if (names.length === 1 && names[0] === "average") {
    return channels.flatMap((other, i) => (other.kind === "signal" && !other.bad && suits(other) ? [i] : []));
  }
  return names.map((name) => {
    const found = findChannel(recording, name, field);
    if (suits(channels[found])) return found;
    const detail = `${quoted(name)} differs from ${quoted(channel.name)} in rate, length or unit, so it cannot be subtracted. Choose a reference recorded the same way.`;
    throw new SpecstatError("shape-mismatch", field, detail);
  });
}

/** The rate to use: the request's overrides one inferred from a time column, and must agree with a header's. */
export function channelRate(recording: Recording, channel: Channel, requested: number | undefined): number {
  const stated = channel.sampleRate;
  if (stated !== null && (recording.rateFrom === "header" || recording.rateFrom === "export")) {
    if (requested === undefined || Math.abs(requested - stated) <= 1e-6 * stated) return stated;
    if (recording.rateFrom === "export" && Math.abs(requested - stated) <= 2e-3 * stated) return requested;
    const detail = `sampleRate is ${requested} Hz, but the file's header gives ${stated} Hz for ${quoted(channel.name)}. Leave sampleRate out.`;
    throw new SpecstatError("invalid-request", "sampleRate", detail);
  }
  const rate = requested ?? stated;
  if (rate !== null) return rate;
  const detail = `The file does not settle how fast ${quoted(channel.name)} was sampled. Set sampleRate, in Hz.`;
  throw new SpecstatError("invalid-request", "sampleRate", detail);
}
