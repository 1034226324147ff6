// Which channels and pairs a request takes, out of those that its recordings hold.
import { SpecstatError, type Warning } from "../../errors.ts";
import { brainChannels } from "../../signals/brain-channels.ts";
import { findChannel, plainName } from "../../signals/channels.ts";
import type { Channel } from "../../signals/recording.ts";
import { listed, quoted } from "../../suggestions.ts";
import type { Montage } from "../montage.ts";
import { asPairs, MOST_CHANNELS } from "../schema/channels.ts";
import { asList } from "../schema/fields.ts";
import type { DatasetRequest } from "../schema/request.ts";
import type { Loaded } from "./recordings.ts";

/** A recording of the request, and those of its channels that are y or `given`. */
export interface Offer extends Pick<Loaded, "name" | "isArray"> {
  channels: Channel[];
  taken: Channel[];
}

export interface Choice extends Pick<Montage, "pairs"> {
  /** For each offer, its own channels, in one order. */
  channels: Channel[][];
}

const names = (channels: readonly Channel[]): string => listed(channels.map(({ name }) => quoted(name)));

/** The names in `channels`, unless it asks for all. */
export function listedChannels({ channels }: DatasetRequest): string[] | undefined {
  return channels === undefined || channels === "all" ? undefined : asList(channels).map(String);
}

/** The channel of this name, or an error that names the recording if there are several. */
function channelIn(offer: Offer, name: string, field: string, isOnly: boolean): Channel {
  try {
    return offer.channels[findChannel(offer, name, field)];
  } catch (error) {
    if (isOnly || !(error instanceof SpecstatError)) throw error;
    throw new SpecstatError(error.code, field, `In ${quoted(offer.name)}: ${error.message}`);
  }
}

function everyBrainChannel(offers: readonly Offer[], warnings: Warning[]): string[] {
  const each = offers.map(({ channels, taken, isArray }) => {
    const { brain, doubtful } = isArray ? { brain: channels, doubtful: [] } : brainChannels(channels);
    const free = (some: Channel[]): Channel[] => some.filter((channel) => !taken.includes(channel));
    return { brain: free(brain), doubtful: free(doubtful) };
  });
  const keyOf = ({ name }: Channel): string => plainName(name);
  const bad = new Set(offers.flatMap(({ channels }) => channels.filter(({ bad }) => bad).map(keyOf)));
  const good = each.map(({ brain }) => brain.filter((channel) => !bad.has(keyOf(channel))));
  for (const [i, own] of good.entries()) {
    for (const [has, lacks] of [
      [0, i],
      [i, 0],
    ]) {
      const held = new Set(good[lacks].map(keyOf));
      const missing = (has === i ? own : good[0]).filter((channel) => !held.has(keyOf(channel)));
      if (missing.length === 0) continue;
      const detail = `${quoted(offers[lacks].name)} lacks ${names(missing)}, which ${quoted(offers[has].name)} has. List the channels that every recording has in "channels".`;
      throw new SpecstatError("shape-mismatch", "channels", detail);
    }
  }
  const sharing = ({ sampleRate }: Channel): number =>
    good[0].filter((other) => other.sampleRate === sampleRate).length;
  const rate = good[0].toSorted((a, b) => sharing(b) - sharing(a))[0]?.sampleRate;
  const reasons: [Channel[], string][] = [
    [each[0].brain.filter((channel) => bad.has(keyOf(channel))), "marked bad"],
    [each[0].doubtful, "not named as electrodes, as the others are"],
    [good[0].filter(({ sampleRate }) => sampleRate !== rate), "sampled at another rate"],
  ];
  const leftOut = reasons.flatMap(([some, why]) => (some.length > 0 ? `${names(some)} (${why})` : []));
  const message = `"all" leaves out ${leftOut.join("; ")}. To use any of them, list the channels by name.`;
  if (leftOut.length > 0) warnings.push({ code: "channels-left-out", message });
  const chosen = good[0].filter(({ sampleRate }) => sampleRate === rate).map(({ name }) => name);
  if (chosen.length > 0 && chosen.length <= MOST_CHANNELS) return chosen;
  const found = chosen.length > 0 ? `more than ${MOST_CHANNELS} brain channels` : "no good brain channel to take";
  const detail = `${quoted(offers[0].name)} has ${found}. List those that you want, from ${names(offers[0].channels)}.`;
  throw new SpecstatError("unknown-channel", "channels", detail);
}

function checkOnce(keys: readonly unknown[], field: string, describe: (index: number) => string): void {
  const seen = new Set();
  const again = keys.findIndex((key) => seen.size === seen.add(key).size);
  if (again >= 0)
    throw new SpecstatError("invalid-request", `${field}.${again}`, `${describe(again)} is listed twice. Keep one.`);
}

function listedPairs(asked: string[][], offer: Offer): Channel[][] {
  if (asked.length === 0) throw new SpecstatError("invalid-request", "pairs", 'List at least one pair, or use "all".');
  const pairs = asked.map((pair, i) => pair.map((name, side) => channelIn(offer, name, `pairs.${i}.${side}`, true)));
  const same = pairs.findIndex(([x, y]) => x === y);
  if (same >= 0) {
    const detail = `${quoted(pairs[same][0].name)} is paired with itself. Name two different channels.`;
    throw new SpecstatError("invalid-request", `pairs.${same}`, detail);
  }
  const keys = pairs.map((pair) => JSON.stringify(pair.map(({ name }) => name).sort()));
  checkOnce(keys, "pairs", (i) => `The pair ${names(pairs[i])}, in either order,`);
  return pairs;
}

export function chooseChannels(request: DatasetRequest, offers: readonly Offer[], warnings: Warning[]): Choice {
  const [first] = offers;
  const inEach = (wanted: readonly string[], field: (index: number) => string): Channel[][] =>
    offers.map((offer) => wanted.map((name, i) => channelIn(offer, name, field(i), offers.length === 1)));
  const asked = listedChannels(request);
  if (asked) checkOnce(asked, "channels", (i) => quoted(asked[i]));
  const named = asked && inEach(asked, (i) => `channels.${i}`);
  if (named) checkOnce(named[0], "channels", (i) => quoted(named[0][i].name));
  if (Array.isArray(request.pairs)) {
    const among = named ? { ...first, channels: named[0] } : first;
    const pairs = listedPairs(
      asPairs(request.pairs).map((pair) => pair.map(String)),
      among,
    );
    const used = [...new Set(pairs.flat())].sort((a, b) => among.channels.indexOf(a) - among.channels.indexOf(b));
    return {
      channels: inEach(
        used.map(({ name }) => name),
        () => "pairs",
      ),
      pairs: pairs.map(([x, y]) => [used.indexOf(x), used.indexOf(y)]),
    };
  }
  const channels = named ?? inEach(everyBrainChannel(offers, warnings), () => "channels");
  if (!request.pairs) return { channels };
  const places = [...channels[0].keys()];
  if (places.length < 2) {
    const detail = `A pair needs 2 channels, and there is only ${names(channels[0])}. List more in "channels".`;
    throw new SpecstatError("invalid-request", "pairs", detail);
  }
  return { channels, pairs: places.flatMap((x) => places.slice(x + 1).map((y): [number, number] => [x, y])) };
}
