// A submission's entries: what each changes in the request that they share.
import { z } from "zod";
import type { Budget } from "../../../core/budget.ts";
import { SpecstatError } from "../../../core/errors.ts";
import type { Method, ReadOptions, Recording, RecordingSource } from "../../../core/index.ts";
import { hasChannels } from "../../../core/pipeline/dataset/groups.ts";
import { channelFields } from "../../../core/pipeline/schema/channels.ts";
import { asList, fields, type Name, name, oneOrMany } from "../../../core/pipeline/schema/fields.ts";
import { parseRequest } from "../../../core/pipeline/schema/parse.ts";
import { alpha, type DatasetRequest } from "../../../core/pipeline/schema/request.ts";
import { findChannel } from "../../../core/signals/channels.ts";
import { ADJUSTMENTS } from "../../../core/stats/adjust.ts";
import { quoted } from "../../../core/suggestions.ts";
import { isRecord } from "../../body/json.ts";
import { invalid } from "../../problems.ts";
import { requireRoomForEntries } from "./size.ts";

export type Fields = Record<string, unknown>;

const anyFields = z.record(z.string(), z.unknown());

export const submission = fields({
  kind: z.literal("analysis").optional(),
  method: z.string().describe("family/method."),
  request: anyFields.default({}).describe("The method's request, less what the entries set."),
  each: z
    .union([z.array(anyFields).min(1), anyFields])
    .optional()
    .describe("One entry for each item, whose fields replace the request's; those of `epochs` do so one by one."),
  pairs: z.literal("all").optional().describe("One entry for each pair of channels, in place of `each`."),
  channels: channelFields.channels.describe(
    "With `pairs`: the channels to pair; every signal in the recording by default. Without it, the same as request.channels.",
  ),
  reference: oneOrMany(name, 1024).optional().describe("The new reference of every channel."),
  overall: fields({
    correction: z
      .enum(ADJUSTMENTS)
      .optional()
      .describe("The request's by default, or holm if that is max, cluster, tfce or bandwidth."),
    alpha: alpha.unwrap().optional().describe("The request's by default."),
  })
    .default({})
    .describe("The correction across the cells of every entry."),
}).meta({ id: "AnalysisJob", description: "One method on many channels or recordings." });

export type Submission = z.output<typeof submission>;

/** With `pairs`, `channels` is filled in. */
export type Entries = Pick<Submission, "request" | "reference"> & { channels?: Name[]; each?: Fields[] };

export function countOf({ each, channels = [] }: Entries): number {
  return each?.length ?? (channels.length * (channels.length - 1)) / 2;
}

/** Pairs go along the rows of the upper triangle: (0, 1), (0, 2), …, (1, 2), … */
export function pairAt(index: number, channels: number): [number, number] {
  let [x, left] = [0, index];
  for (; left >= channels - 1 - x; x++) left -= channels - 1 - x;
  return [x, x + 1 + left];
}

export function changesAt({ each, channels = [], reference }: Entries, index: number): Fields {
  if (each) return each[index];
  const [x, y] = pairAt(index, channels.length).map((i) =>
    reference === undefined ? channels[i] : { channel: channels[i], reference },
  );
  return { x, y };
}

export function requestAt(entries: Entries, index: number): Fields {
  const [{ request }, changes] = [entries, changesAt(entries, index)];
  const epochs = isRecord(request.epochs) && isRecord(changes.epochs) && { ...request.epochs, ...changes.epochs };
  return { ...request, ...changes, ...(epochs && { epochs }) };
}

/** The method's request with no field required. */
export const changesSchema = ({ request }: Method): z.ZodObject => (request as z.ZodObject).partial();

function listedChannels(recording: Recording, channels: Name[]): Name[] {
  const found = channels.map((channel, i) => findChannel(recording, String(channel), `channels.${i}`));
  const again = found.findIndex((index, i) => found.indexOf(index) < i);
  if (again < 0) return channels;
  throw invalid(`channels.${again}`, `${quoted(String(channels[again]))} is in the list twice. Keep one.`);
}

async function channelsToPair(
  request: DatasetRequest,
  listed: Name[] | undefined,
  recordings: RecordingSource,
  budget: Budget,
): Promise<Name[]> {
  if ([request, ...(request.groups ?? [])].some(({ x, y }) => x !== undefined || y !== undefined))
    throw invalid("pairs", '"pairs" sets x and y. Take them out of the request, and list any choice in "channels".');
  const only = recordings.sent.length === 1 ? recordings.sent[0] : undefined;
  const named = asList(request.groups?.[0]?.recording ?? request.recording)[0] ?? only;
  if (named === undefined) {
    const detail =
      "Set request.recording to the stored recording or the file whose channels to pair, or send one file.";
    throw invalid("request.recording", detail);
  }
  const read: ReadOptions = { ...(request.timeAxis !== undefined && { timeAxis: request.timeAxis }), ...request.read };
  const recording = await recordings.open(named, read, budget).catch((error) => {
    throw error.field === "recording" ? new SpecstatError(error.code, "request.recording", error.message) : error;
  });
  const signals = recording.channels.filter(({ kind }) => kind === "signal").map((channel) => channel.name);
  const count = (listed ?? signals).length;
  requireRoomForEntries((count * (count - 1)) / 2, "channels");
  if (listed) return listedChannels(recording, listed);
  if (count < 2) throw invalid("pairs", `A pair needs 2 signals, and the recording has ${count}.`);
  return signals;
}

/** Checks the form of every entry. What depends on the data is left to the entry itself. */
export async function entriesOf(
  { request, each, pairs, channels, reference }: Submission,
  method: Method,
  recordings: RecordingSource,
  budget: Budget,
): Promise<Entries> {
  const changes = changesSchema(method);
  const shared = parseRequest(z.object({ request: changes }), { request }).request;
  if (pairs) {
    if (each) throw invalid("each", 'Set "each" or "pairs", not both. For several recordings, submit a job for each.');
    if (!("y" in changes.shape))
      throw invalid("pairs", `${method.id} takes one signal. List the channels in "each", as in [{"x": "C3"}].`);
    if (hasChannels(shared as DatasetRequest))
      throw invalid(
        "pairs",
        'The request has its own channels or pairs. Set "pairs" in the request, and leave it out here.',
      );
    const listed = channels === undefined || channels === "all" ? undefined : asList(channels);
    if (listed && listed.length < 2) throw invalid("channels", "A pair needs 2 channels. List more.");
    return {
      request,
      reference,
      channels: await channelsToPair(shared as DatasetRequest, listed, recordings, budget),
    };
  }
  const list = each ? asList<Fields>(each) : [{}];
  requireRoomForEntries(list.length, "each");
  // As a record, because only outside lists does null stand for a field that is not set.
  parseRequest(z.object({ each: z.record(z.string(), changes) }), { each: { ...list } });
  const sites = { ...(channels !== undefined && { channels }), ...(reference !== undefined && { reference }) };
  return { request: { ...request, ...sites }, each: list };
}
