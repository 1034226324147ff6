// Which signals take the request's `reference`, and what it is for each.
import { SpecstatError, type Warning } from "../../errors.ts";
import { type BrainChannels, brainChannels } from "../../signals/brain-channels.ts";
import { findChannel, findReferences } from "../../signals/channels.ts";
import type { Channel } from "../../signals/recording.ts";
import { listed, quoted } from "../../suggestions.ts";
import { asList } from "../schema/fields.ts";
import type { DatasetRequest } from "../schema/request.ts";
import { asChannel } from "../schema/signal.ts";
import type { GroupPlan, NamedSignal } from "./groups.ts";
import type { FindRecording, Loaded } from "./recordings.ts";

function refuse(detail: string): never {
  throw new SpecstatError("invalid-request", "reference", detail);
}

/** Gives the names to subtract from a channel of this recording, or nothing if the reference is not for it. */
function referencesIn(
  { recording, isArray }: Loaded,
  asked: readonly string[],
): (channel: Channel, role: NamedSignal["role"]) => string[] | undefined {
  const { channels } = recording;
  const { brain, doubtful }: BrainChannels = isArray ? { brain: channels, doubtful: [] } : brainChannels(channels);
  const isAverage = asked.length === 1 && asked[0] === "average";
  const isOfBrain =
    isAverage || asked.some((name) => brain.includes(channels[findChannel(recording, name, "reference")]));
  const averages: string[][] = [];
  return (channel, role) => {
    // A muscle must not take the scalp's reference, but one muscle may be referred to another.
    const takesIt = brain.includes(channel) || (role === "x" && (doubtful.includes(channel) || !isOfBrain));
    if (!takesIt || channel.modality === "meg") return undefined;
    const known = averages.find((names) => names.includes(channel.name));
    if (known) return known;
    const alike = findReferences(recording, channels.indexOf(channel), asked, "reference").map((i) => channels[i]);
    if (!isAverage) return alike.map(({ name }) => name);
    const good = alike.filter((other) => brain.includes(other) && !other.bad).map(({ name }) => name);
    if (good.length < 2) refuse("An average reference needs at least 2 good brain channels. List those to average.");
    averages.push(good);
    return good;
  };
}

/** The runs with the reference written into each signal that takes it, unless that has one of its own. */
export function withNewReference(
  { reference }: DatasetRequest,
  runs: GroupPlan[],
  find: FindRecording,
  warnings: Warning[],
): GroupPlan[] {
  const asked = asList(reference).map(String);
  if (asked.length === 0) return runs;
  const [known, passedOver] = [new Map<Loaded, ReturnType<typeof referencesIn>>(), new Set<string>()];
  const referred = (signal: NamedSignal, run: GroupPlan): NamedSignal => {
    const { role, field, request } = signal;
    const own = asChannel(request);
    if (!own && role === "x")
      refuse(
        `"${field}" is no channel. Send the samples of several and name them in "channels", or leave reference out.`,
      );
    const isFromElsewhere = role !== "x" && own?.recording !== undefined && own.recording !== run.recording;
    if (!own || own.reference !== undefined || isFromElsewhere) return signal;
    const loaded = find(own.recording ?? run.recording, field);
    const referencesOf = known.get(loaded) ?? referencesIn(loaded, asked);
    known.set(loaded, referencesOf);
    const channel = loaded.recording.channels[findChannel(loaded.recording, String(own.channel), field)];
    const names = referencesOf(channel, role);
    if (!names && role === "x") passedOver.add(quoted(channel.name));
    return names ? { ...signal, request: { ...own, reference: names } } : signal;
  };
  const planned = runs.map((run) => ({ ...run, signals: run.signals.map((signal) => referred(signal, run)) }));
  const message = `The reference is for the brain's electrodes, so it was not subtracted from ${listed([...passedOver])}. To subtract it from such a signal, give it as {"channel": …, "reference": …}.`;
  if (passedOver.size > 0) warnings.push({ code: "not-rereferenced", message });
  return planned;
}
