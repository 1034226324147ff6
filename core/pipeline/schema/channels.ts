// The fields that make the channel, or the pair, an axis of a request and of its answer.
import { z } from "zod";
import { fields, name, oneOrMany } from "./fields.ts";

export const MOST_CHANNELS = 1024;
const MOST_PAIRS = 200_000;

const namePair = z.array(name).length(2);
/** R and MATLAB write a list of one pair as that pair. */
const namePairs = z.union([z.array(namePair).max(MOST_PAIRS), namePair]);

export const channelFields = {
  channels: z
    .union([z.literal("all"), z.array(name).min(1).max(MOST_CHANNELS), name])
    .optional()
    .describe(
      'Each of these in turn is x. "all" is every brain channel that is not marked bad. With samples, x is epochs × channels × samples, or channels × samples, and this names them.',
    ),
  reference: oneOrMany(name, MOST_CHANNELS)
    .optional()
    .describe('Subtracted from every channel: one, the mean of a list, or the "average" of the good brain channels.'),
  layout: fields({
    neighbours: namePairs.optional().describe("The pairs of channels that are neighbours."),
    positions: z
      .record(z.string().max(300), z.array(z.number().min(-1e12).max(1e12)).min(2).max(3))
      .optional()
      .describe("For each channel: towards the right ear, the nose and the top of the head, in any one unit."),
  })
    .meta({ id: "Layout" })
    .optional()
    .describe("Where the channels lie. By default the file's positions, or else those of 10-05 names."),
};

export const pairFields = {
  pairs: z
    .union([z.literal("all"), namePairs])
    .optional()
    .describe('Each of these in turn is x and y. "all" is every pair of `channels`, the earlier as x.'),
};

const pair = z.array(z.string()).length(2);

export const siteNames = {
  channels: z.array(z.string()).optional(),
  pairs: z.array(pair).optional().describe("x, then y."),
};

export const siteAxis = {
  channels: siteNames.channels.describe("The leading axis of every column, when the request has channels."),
  pairs: siteNames.pairs.describe("The leading axis of every column, when the request has pairs: x, then y."),
  layout: z
    .object({ neighbours: z.array(pair), positions: z.record(z.string(), z.array(z.number()).length(3)) })
    .meta({ id: "UsedLayout" })
    .optional()
    .describe("The channels' neighbours as used, and the positions of those that have one."),
};

export function asPairs<Item>(pairs: readonly (Item | readonly Item[])[]): Item[][] {
  return (pairs.length > 0 && !Array.isArray(pairs[0]) ? [pairs] : pairs) as Item[][];
}
