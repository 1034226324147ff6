// What the API tells of a recording. Each field is picked by name, so nothing else in a file's header can get out.
import { z } from "zod";
import type { Budget } from "../../core/budget.ts";
import { envelope } from "../../core/pipeline/schema/answer.ts";
import { preparation } from "../../core/pipeline/schema/request.ts";
import { isBadLabel } from "../../core/signals/bad-labels.ts";
import { type ListedEvent, listedEvents } from "../../core/signals/listed-events.ts";
import { MODALITIES, type Recording } from "../../core/signals/recording.ts";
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
  aliases: z.array(z.string()).optional().describe("Other names that a request may use for it."),
  modality: z.enum(MODALITIES).optional().describe("What it measures, where the file says."),
  position: z.array(z.number()).optional().describe("Towards the right ear, the nose and the top of the head."),
  bad: z.boolean().optional().describe("True when the file marks the whole channel as bad."),
});

const event = z.object({
  label: z.string(),
  count: z.int(),
  seconds: z
    .array(z.number())
    .describe(
      `The first ${LIMITS.eventTimes} times; in a file of trials, each on its trial's clock. None in a channel with no rate.`,
    ),
  durationSeconds: z.array(z.number()).optional().describe("How long each of those lasts, if any does."),
  totalSeconds: z.number().optional().describe("The sum of all their durations."),
  bad: z.boolean().optional().describe("True when they mark stretches as bad."),
  channel: z.string().optional().describe("The marker channel that holds them, for epochs.eventChannel."),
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

function byLabel(events: readonly ListedEvent[]): Contents["events"] {
  const found = new Map<string, ListedEvent[]>();
  for (const event of events) {
    const key = JSON.stringify([event.markerChannel, event.label]);
    if (!found.has(key)) found.set(key, []);
    found.get(key)?.push(event);
  }
  return [...found.values()].map((all) => {
    const [{ label, markerChannel }] = all;
    const first = all.slice(0, LIMITS.eventTimes).filter(({ seconds }) => Number.isFinite(seconds));
    const totalSeconds = all.reduce((sum, { durationSeconds = 0 }) => sum + durationSeconds, 0);
    return {
      label,
      count: all.length,
      seconds: first.map(({ seconds }) => seconds),
      ...(totalSeconds > 0 && {
        durationSeconds: first.map(({ durationSeconds = 0 }) => durationSeconds),
        totalSeconds,
      }),
      ...(markerChannel === undefined ? isBadLabel(label) && { bad: true } : { channel: markerChannel }),
    };
  });
}

export async function contentsOf(recording: Recording, budget: Budget): Promise<Contents> {
  const { format, channels, warnings } = recording;
  return {
    format,
    channels: channels.map((channel) => {
      const { name, kind, unit, sampleRate, samples, segments, trials = false, modality, position, bad } = channel;
      const aliases = channel.aliases?.filter((alias) => alias !== "" && alias !== name);
      const stated = { aliases: aliases?.length ? aliases : undefined, modality, position, bad };
      return { name, kind, unit, sampleRate, samples, segments: segments?.length ?? 1, trials, ...stated };
    }),
    events: byLabel(await listedEvents(recording, budget)),
    warnings,
  };
}

export function summaryOf({ id, createdAt, files, read }: Manifest): z.infer<typeof summarySchema> {
  return { id, createdAt, files, read };
}
