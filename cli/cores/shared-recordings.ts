// What one thread has read of its recordings, in a form that others can use without the files, and without a copy each.
import type { RecordingSource } from "../../core/index.ts";
import type { Recording, Samples } from "../../core/signals/recording.ts";

interface Read {
  described: Omit<Recording, "read" | "readLabels">;
  samples: Map<number, Samples>;
  labels?: Map<number, string[]>;
}

export interface SharedRecordings {
  sent: readonly string[];
  read: Map<string, Read>;
}

function inSharedMemory({ values, ...rest }: Samples): Samples {
  const Kind = values.constructor as new (buffer: SharedArrayBuffer) => Samples["values"];
  const copy = new Kind(new SharedArrayBuffer(values.byteLength));
  copy.set(values);
  return { ...rest, values: copy };
}

/** The same source, which notes what is read of it. Nothing is copied before `shared` is called. */
export function noted(source: RecordingSource): { recordings: RecordingSource; shared(): SharedRecordings } {
  const all = new Map<string, Read>();
  const open: RecordingSource["open"] = async (name, ...rest) => {
    const recording = await source.open(name, ...rest);
    const { read, readLabels, ...described } = recording;
    const own: Read = all.get(name) ?? { described, samples: new Map(), labels: readLabels && new Map() };
    all.set(name, own);
    return {
      ...described,
      async read(channels, budget) {
        const samples = await read.call(recording, channels, budget);
        for (const [i, channel] of channels.entries()) own.samples.set(channel, samples[i]);
        return samples;
      },
      readLabels:
        readLabels &&
        (async (channel, budget) => {
          const labels = await readLabels.call(recording, channel, budget);
          own.labels?.set(channel, labels);
          return labels;
        }),
    };
  };
  const share = ([name, own]: [string, Read]): [string, Read] => {
    const samples = new Map([...own.samples].map(([channel, read]) => [channel, inSharedMemory(read)]));
    return [name, { ...own, samples }];
  };
  return { recordings: { ...source, open }, shared: () => ({ sent: source.sent, read: new Map([...all].map(share)) }) };
}

/** It serves the request that was noted, and no other. */
export function replayed({ sent, read }: SharedRecordings): RecordingSource {
  return {
    sent,
    async open(name) {
      const { described, samples, labels } = read.get(name) as Read;
      return {
        ...described,
        read: async (channels) => channels.map((channel) => samples.get(channel) as Samples),
        readLabels: labels && (async (channel) => labels.get(channel) as string[]),
      };
    },
  };
}
