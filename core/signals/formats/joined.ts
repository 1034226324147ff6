import type { Recording, Samples } from "../recording.ts";
import { withDistinctNames } from "./channel-names.ts";

/** Parts of one file, such as its tables at different rates, as one recording. The first gives the format and the clock. */
export function joined(parts: readonly Recording[]): Recording {
  if (parts.length === 1) return parts[0];
  const owners = parts.flatMap((part) => part.channels.map((_, index) => ({ part, index })));
  return {
    ...parts[0],
    channels: withDistinctNames(parts.flatMap((part) => part.channels)),
    events: parts.flatMap((part) => part.events),
    warnings: parts.flatMap((part) => part.warnings),
    async read(indices, budget) {
      const samples = new Array<Samples>(indices.length);
      for (const part of parts) {
        const own = [...indices.keys()].filter((k) => owners[indices[k]].part === part);
        if (own.length === 0) continue;
        const read = await part.read(
          own.map((k) => owners[indices[k]].index),
          budget,
        );
        for (const [i, k] of own.entries()) samples[k] = read[i];
      }
      return samples;
    },
    async readLabels(channel, budget) {
      const { part, index } = owners[channel];
      return (await part.readLabels?.(index, budget)) ?? [];
    },
  };
}
