// Which electrodes a signal is made of.
import { standardPosition } from "../../signals/electrodes.ts";
import { asChannel } from "../schema/signal.ts";
import type { GroupPlan, NamedSignal } from "./groups.ts";
import { type FindRecording, resolveChannel } from "./recordings.ts";

export interface Wiring {
  recording: string;
  /** The channel, and then those that were subtracted from it. */
  electrodes: string[];
  isOnScalp: boolean;
}

/** Nothing for a signal that is no channel. */
export function wiringOf(signal: NamedSignal, run: GroupPlan, find: FindRecording): Wiring | undefined {
  const channel = asChannel(signal.request);
  if (!channel) return undefined;
  const { name, recording } = find(channel.recording ?? run.recording, signal.field);
  const { index, references } = resolveChannel(recording, channel, signal.field);
  const electrodes = [index, ...references].map((i) => recording.channels[i].name);
  const isOnScalp = standardPosition(electrodes[0]) !== undefined || /^EEG(?![a-z])/i.test(electrodes[0]);
  return { recording: name, electrodes, isOnScalp };
}
