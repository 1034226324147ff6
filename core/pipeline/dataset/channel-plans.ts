// Turns `channels`, `pairs` and `reference` into plain signals of each run, which the rest of the pipeline already knows.
import type { Budget } from "../../budget.ts";
import { SpecstatError, type Warning } from "../../errors.ts";
import { brainChannels } from "../../signals/brain-channels.ts";
import { findChannel } from "../../signals/channels.ts";
import type { Channel } from "../../signals/recording.ts";
import { isList, type NumberArray } from "../../signals/series.ts";
import { layOut } from "../layout.ts";
import type { Montage } from "../montage.ts";
import type { DatasetRequest } from "../schema/request.ts";
import { asChannel, isCoefficients, type SignalRequest } from "../schema/signal.ts";
import { arrayRecording, coefficientsByChannel } from "./channel-arrays.ts";
import { chooseChannels, listedChannels, type Offer } from "./channel-choice.ts";
import { type GroupPlan, hasChannels, type NamedSignal } from "./groups.ts";
import { withNewReference } from "./new-reference.ts";
import type { FindRecording, Loaded } from "./recordings.ts";

export interface ChannelPlans {
  /** As they were given, with the channels in place of x. */
  runs: GroupPlan[];
  montage?: Omit<Montage, "flat">;
  /** Also finds the recordings that were made from arrays. */
  find: FindRecording;
}

/** The channels that a run offers, and how to ask for one. */
interface Holder extends Offer {
  field: string;
  loaded?: Loaded;
  requestFor(channel: string): SignalRequest;
}

function recordingHolder(loaded: Loaded, field: string, taken: Channel[], sampleRate?: number): Holder {
  const { name, isArray, recording } = loaded;
  const requestFor = (channel: string): SignalRequest => ({ channel, recording: name, sampleRate });
  return { name, isArray, channels: recording.channels, taken, field, loaded, requestFor };
}

function arrayHolder({ field, request }: NamedSignal, names: string[] | undefined, budget: Budget): Holder {
  if (isCoefficients(request)) {
    const each = coefficientsByChannel(request, names, field);
    const channels = [...each.keys()].map(
      (name): Channel => ({ name, unit: null, kind: "signal", sampleRate: null, samples: 0 }),
    );
    return { name: field, isArray: true, channels, taken: [], field, requestFor: (name) => each.get(name) ?? request };
  }
  if (isList(request)) return recordingHolder(arrayRecording(request as NumberArray, names, field, budget), field, []);
  if (typeof request === "object" && "samples" in request)
    return recordingHolder(arrayRecording(request.samples, names, field, budget), field, [], request.sampleRate);
  const detail = `Each channel in turn is x, so leave "${field}" out, or send it as epochs × channels × samples. A signal to compare every channel with is y.`;
  throw new SpecstatError("invalid-request", field, detail);
}

function fileHolder(run: GroupPlan, field: string, find: FindRecording): Holder {
  const loaded = find(run.recording, field);
  const taken = run.signals.flatMap((signal) => {
    const asked = asChannel(signal.request);
    if (!asked || find(asked.recording ?? run.recording, signal.field) !== loaded) return [];
    return loaded.recording.channels[findChannel(loaded.recording, String(asked.channel), signal.field)];
  });
  return recordingHolder(loaded, "channels", taken);
}

/** It reads no samples of a recording, so it can tell which to read. */
export function planChannels(
  request: DatasetRequest,
  runs: GroupPlan[],
  findFile: FindRecording,
  budget: Budget,
  warnings: Warning[],
): ChannelPlans {
  if (!hasChannels(request)) {
    if (!request.layout) return { runs: withNewReference(request, runs, findFile, warnings), find: findFile };
    throw new SpecstatError(
      "invalid-request",
      "layout",
      'layout is for several channels. Set "channels", or leave it out.',
    );
  }
  const arrays = new Map<string | undefined, Holder>();
  const holders = runs.map((run) => {
    const x = run.signals.find(({ role }) => role === "x");
    if (!x) return fileHolder(run, request.channels === undefined ? "pairs" : "channels", findFile);
    const holder = arrays.get(x.field) ?? arrayHolder(x, listedChannels(request), budget);
    arrays.set(x.field, holder);
    return holder;
  });
  const { channels, pairs } = chooseChannels(request, holders, warnings);
  const count = channels[0].length;
  budget.spend(
    { bytes: 8 * count * count + 400 * (pairs?.length ?? count), operations: 100 * count * count * (1 + runs.length) },
    "List fewer channels or pairs.",
  );
  const planned = runs.map((run, r) => {
    const { field, requestFor } = holders[r];
    const own = channels[r].map(
      ({ name }): NamedSignal => ({ role: "x", field: `${field}.${name}`, request: requestFor(name) }),
    );
    return { ...run, signals: [...own, ...run.signals.filter(({ role }) => role !== "x")] };
  });
  const find: FindRecording = (name, field) => arrays.get(name)?.loaded ?? findFile(name, field);
  const { brain, doubtful } = brainChannels(holders[0].channels);
  const cap = [...brain, ...doubtful].map(({ name }) => name);
  const layout = layOut(channels[0], cap, request.layout, warnings);
  return {
    runs: withNewReference(request, planned, find, warnings),
    montage: { channels: channels[0].map(({ name }) => name), pairs, ...layout },
    find,
  };
}
