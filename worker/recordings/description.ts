// What the API tells of a recording. Each field is picked by name, so nothing else in a file's header can get out.
import { z } from "zod";
import { envelope } from "../../core/pipeline/schema/answer.ts";
import { preparation } from "../../core/pipeline/schema/request.ts";
import type { Recording, RecordingEvent } from "../../core/signals/recording.ts";
import { LIMITS } from "../limits.ts";
import type { Manifest } from "./manifest.ts";

const channel = z.object({
  name: z.string(),
  kind: z.enum(["signal", "marker", "time", "text", "spikes"]),
  unit: z.string().nullable(),
  sampleRate: z.number().nullable().describe("Hz; null when the file does not say."),
  samples: z.int(),
  segments: z.int().describe("The number of trials, or of stretches between gaps."),
  trials: z.boolean().describe("Whether the segments are separate trials."),
});

const event = z.object({
  label: z.string(),
  count: z.int(),
  seconds: z
    .array(z.number())
    .describe(`The first ${LIMITS.eventTimes} times; in a file of trials, each on its trial's clock.`),
});

export const contentsSchema = z
  .object({ format: z.string(), channels: z.array(channel), events: z.array(event), warnings: envelope.warnings })
  .meta({ id: "RecordingContents" });

export const summarySchema = z
  .object({
    id: z.string().describe('What a request gives as "recording".'),
    createdAt: z.iso.datetime(),
    files: z.array(z.object({ name: z.string(), bytes: z.int() })),
    read: preparation.read,
  })
  .meta({ id: "RecordingSummary" });

export const recordingSchema = z.object({ ...summarySchema.shape, ...contentsSchema.shape }).meta({ id: "Recording" });

export type Contents = z.infer<typeof contentsSchema>;

function byLabel(events: readonly RecordingEvent[]): Contents["events"] {
  const found = new Map<string, Contents["events"][number]>();
  for (const { label, seconds } of events) {
    const entry = found.get(label) ?? { label, count: 0, seconds: [] };
    if (entry.count++ < LIMITS.eventTimes) entry.seconds.push(seconds);
    found.set(label, entry);
  }
  return [...found.values()];
}

export function contentsOf({ format, channels, events, warnings }: Recording): Contents {
  return {
    format,
    channels: channels.map(({ name, kind, unit, sampleRate, samples, segments, trials = false }) => {
      return { name, kind, unit, sampleRate, samples, segments: segments?.length ?? 1, trials };
    }),
    events: byLabel(events),
    warnings,
  };
}

export function summaryOf({ id, createdAt, files, read }: Manifest): z.infer<typeof summarySchema> {
  return { id, createdAt, files, read };
}
