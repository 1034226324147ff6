// Spike trains that a recording holds as channels.
import type { Budget } from "../../budget.ts";
import { SpecstatError } from "../../errors.ts";
import type { Samples } from "../../signals/recording.ts";
import { type Clock, segmentsOf } from "../../signals/series.ts";
import { recordedTrain, type SpikeTrains } from "../../signals/spike-trains.ts";
import { quoted } from "../../suggestions.ts";
import type { ChannelRequest } from "../schema/signal.ts";
import type { Loaded } from "./recordings.ts";

/** With no sampled signal in the request: the stretches that the file's first signal covers, or else all its spikes. */
function ownClock({ recording, samples }: Loaded, sampleRate: number): Clock {
  const signal = recording.channels.find(({ kind, sampleRate: rate }) => kind === "signal" && rate);
  const lastOf = ({ values, gain, offset }: Samples): number => values[values.length - 1] * gain + offset;
  const last = [...samples].reduce(
    (latest, [index, read]) => (recording.channels[index].kind === "spikes" ? Math.max(latest, lastOf(read)) : latest),
    0,
  );
  const segments = signal
    ? segmentsOf(signal).map(({ startSeconds, samples: count }) => ({
        startSeconds,
        samples: Math.floor((count * sampleRate) / (signal.sampleRate as number) + 1e-6),
      }))
    : [{ startSeconds: 0, samples: Math.floor(last * sampleRate) + 1 }];
  return { sampleRate, segments, trials: false };
}

/** The spikes of a channel, on the clock of the sampled signal beside them. */
export function channelSpikes(
  loaded: Loaded,
  index: number,
  { reference }: ChannelRequest,
  field: string,
  clock: Clock | number,
  budget: Budget,
): SpikeTrains {
  const name = quoted(loaded.recording.channels[index].name);
  if (reference !== undefined) {
    const detail = `${name} is a spike train, which has no reference. Leave reference out.`;
    throw new SpecstatError("invalid-request", `${field}.reference`, detail);
  }
  if (typeof clock !== "number" && clock.trials && clock.segments.length > 1) {
    const detail = `${name} is one continuous spike train, and the signal beside it is in trials. Use a continuous signal, or send each trial's spikeTimes.`;
    throw new SpecstatError("shape-mismatch", field, detail);
  }
  const { values, gain, offset } = loaded.samples.get(index) as Samples;
  budget.spend({ bytes: 16 * values.length, operations: 100 * values.length }, "Use fewer spike trains or groups.");
  const times = Float64Array.from(values, (value) => value * gain + offset).sort();
  return recordedTrain(times, typeof clock === "number" ? ownClock(loaded, clock) : clock);
}
