import { z } from "zod";
import { isList, type NumberArray } from "../../signals/series.ts";
import { duration, fields, name, oneOf, oneOrMany, rate } from "./fields.ts";

const numberOrNull = { type: ["number", "null"] };

/** The values are checked once, where they are copied, so the schema looks only at the outermost list. */
export const numberArray = z
  .any()
  .refine(isList, { abort: true, params: { expected: "array" } })
  .meta({
    id: "NumberArray",
    description:
      "A list of numbers, or a list of such lists; with `channels`, one level more. null is a missing value.",
    type: "array",
    items: {
      anyOf: [
        numberOrNull,
        { type: "array", items: { anyOf: [numberOrNull, { type: "array", items: numberOrNull }] } },
      ],
    },
  }) as z.ZodType<NumberArray, NumberArray>;

const valuesOrColumn = z.union([numberArray, name]);

const channel = fields({
  channel: name,
  reference: oneOrMany(name, 1024)
    .optional()
    .describe(
      'A channel to subtract, several whose mean is subtracted, or "average" for all signals of the same rate and unit.',
    ),
  recording: z.string().optional().describe("When this signal is in a file of its own that starts at the same moment."),
  sampleRate: rate.optional(),
}).describe("A channel, with a new reference or from another file.");

const samples = fields({ samples: numberArray, sampleRate: rate.optional() }).describe(
  "Samples, at a rate of their own or at the request's.",
);

const spikes = fields({
  spikeTimes: z
    .any()
    .refine(isList, { abort: true, params: { expected: "array" } })
    .meta({
      type: "array",
      items: { anyOf: [{ type: "number" }, { type: "array", items: { type: "number" } }] },
    }) as z.ZodType<ArrayLike<number | ArrayLike<number>>, ArrayLike<number | ArrayLike<number>>>,
  seconds: duration.describe("The length of each epoch."),
}).describe("One list of spike times an epoch, in seconds from its start; a plain list is one continuous train.");

const cartesian = fields({ re: valuesOrColumn, im: valuesOrColumn }).describe(
  "Ready coefficients, as observations or observations × bins, or the columns of a table that hold them.",
);

const polar = fields({
  amplitude: valuesOrColumn,
  phase: valuesOrColumn,
  phaseUnit: z.enum(["radians", "degrees"]).optional().describe("Radians by default."),
}).describe("Ready coefficients as amplitude and phase.");

export const signal = oneOf([numberArray, name, channel, samples, spikes, cartesian, polar]).meta({
  id: "Signal",
  description: "Epochs × samples, one continuous array, a channel's name, spike times, or ready coefficients.",
});

export type SignalRequest = z.infer<typeof signal>;
export type ChannelRequest = z.infer<typeof channel>;
export type SpikeRequest = z.infer<typeof spikes>;
export type CoefficientRequest = z.infer<typeof cartesian> | z.infer<typeof polar>;

/** The signal as a channel, if it is one. */
export function asChannel(request: SignalRequest): ChannelRequest | undefined {
  if (typeof request !== "object") return { channel: request };
  return "channel" in request ? request : undefined;
}

export function isCoefficients(request: SignalRequest): request is CoefficientRequest {
  return typeof request === "object" && ("re" in request || "amplitude" in request);
}

export function isSpikes(request: SignalRequest): request is SpikeRequest {
  return typeof request === "object" && "spikeTimes" in request;
}

/** The two arrays or columns of ready coefficients, by field name. */
export function coefficientParts(request: CoefficientRequest): [string, z.infer<typeof valuesOrColumn>][] {
  return Object.entries(
    "re" in request ? { re: request.re, im: request.im } : { amplitude: request.amplitude, phase: request.phase },
  );
}
