// The request fields that methods share.

import { z } from "zod";
import { AXIS_ORDERS } from "../../signals/recording.ts";
import { ADJUSTMENTS } from "../../stats/adjust.ts";
import type { FrequencySettings } from "../../transforms/transform.ts";
import { channelFields, type pairFields } from "./channels.ts";
import { duration, fields, hertz, index, name, oneOf, oneOrMany, rate, seconds } from "./fields.ts";
import { signal } from "./signal.ts";

export const MOST_LISTED = 100_000;
const MOST_GIVEN = 32;
const MOST_LINES = 20;
const MOST_RUNS = 200;
const amplitude = z.number().positive();

export const epochs = fields({
  seconds: duration.optional().describe("The length of each epoch. Without it, each trial or the whole signal is one."),
  overlap: z.number().min(0).lt(1).optional().describe("The fraction of each epoch that the next repeats."),
  fromSeconds: seconds.optional().describe("Use the data from this time on."),
  toSeconds: seconds.optional().describe("Use the data up to this time."),
  event: oneOrMany(name, 256).optional().describe("One epoch for each event with this label or code."),
  during: oneOrMany(name, 256)
    .optional()
    .describe("Epochs throughout each annotation, or each trial, with this label."),
  eventChannel: name.optional().describe("The marker channel that holds the event codes."),
  eventMask: z.int().min(1).max(0xffffffff).optional().describe("The bits of a trigger channel that hold the code."),
  eventSeconds: oneOrMany(seconds, MOST_LISTED).optional().describe("One epoch at each of these times."),
  startSeconds: seconds.optional().describe("Where an epoch starts, from its event. 0 by default."),
  exclude: oneOrMany(index, MOST_LISTED).optional().describe("Epochs to leave out, counted from 0."),
  keepBad: z
    .boolean()
    .optional()
    .describe("Use stretches that the file marks bad. By default their epochs are left out."),
  maxPeakToPeak: z
    .union([amplitude, fields({ x: amplitude.optional(), y: amplitude.optional() })])
    .optional()
    .describe("Leave out epochs whose range is larger than this, in the signal's units."),
}).meta({ id: "Epochs", description: "How to cut the signals into epochs, and which to leave out." });

export type EpochsRequest = z.infer<typeof epochs>;

const cycles = z.number().min(1).max(1000);

const sliding = {
  windowSeconds: duration.optional().describe("The length of a sliding window, for a time-frequency map."),
  stepSeconds: duration.optional().describe("Between windows; half a window by default."),
};

export const transform = z
  .discriminatedUnion(
    "type",
    [
      fields({
        type: z.literal("fourier").optional(),
        taper: z
          .enum(["hann", "hamming", "rectangular"])
          .optional()
          .describe("Hann by default; rectangular for steady state."),
        ...sliding,
      }),
      fields({
        type: z.literal("multitaper"),
        timeBandwidth: z.number().positive().max(1e4).optional().describe("NW; 3 by default."),
        halfBandwidthHz: rate.optional().describe("W, in place of timeBandwidth."),
        tapers: z.int().positive().max(1e4).optional().describe("floor(2NW) − 1 by default."),
        ...sliding,
      }),
      fields({
        type: z.literal("morlet"),
        cycles: oneOf([cycles, z.array(cycles).min(1).max(MOST_LISTED), fields({ min: cycles, max: cycles })])
          .default(7)
          .describe(
            "One number, a list with one for each frequency, or a rise in line with frequency from min to max.",
          ),
        stepSeconds: duration.optional().describe("Between the times of the map."),
      }),
    ],
    { error: (issue) => (issue.code === "invalid_union" ? 'Choose "fourier", "multitaper" or "morlet".' : undefined) },
  )
  .meta({ id: "Transform", description: "From epochs to complex coefficients. Fourier by default." });

export const frequencies = oneOf([
  fields({ min: hertz.optional(), max: hertz.optional(), step: rate.optional().describe("For Morlet only.") }),
  z.array(hertz).min(1).max(MOST_LISTED),
  hertz,
  fields({ bands: z.record(z.string().max(100), z.array(hertz).length(2)) }),
]).meta({
  id: "Frequencies",
  description: "In Hz: a range with its ends, a list, or named bands. Every bin but 0 and Nyquist by default.",
});

export const baseline = fields({
  fromSeconds: seconds.optional().describe("The epoch's start by default."),
  toSeconds: seconds.optional().describe("0, the event, by default."),
}).meta({ id: "Baseline", description: "The times of a map that serve as its baseline, ends included." });

const read = fields({
  timeAxis: z.literal([0, 1]).optional().describe("Which axis of a 2-D array is time; the longer by default."),
  axes: z.enum(AXIS_ORDERS).optional().describe("What the axes of a 3-D array in a file are."),
  sheet: z.string().max(300).optional().describe("The name of a workbook's sheet."),
  delimiter: z.string().min(1).max(8).optional(),
  decimal: z.enum([".", ","]).optional(),
  encoding: z.string().max(40).optional(),
  header: z.boolean().optional().describe("Whether a text file's first row holds names."),
  timeColumn: z.string().max(300).optional(),
  timeUnit: z.enum(["s", "ms"]).optional(),
}).meta({ id: "ReadOptions", description: "What a file may leave open." });

/** What a group may set for itself; it inherits the rest from the top of the request. */
export const source = {
  x: signal.optional(),
  recording: z
    .union([z.string().max(300), z.array(z.string().max(300)).min(1).max(MOST_RUNS)])
    .optional()
    .describe("A stored recording's id, or the name of a file sent with the request; or a list of runs to pool."),
  sampleRate: rate.optional().describe("Hz. Overrides a rate inferred from a time column."),
  epochs: epochs.optional(),
};

export const y = { y: signal.optional() };

export const given = (description: string): { given: z.ZodOptional<ReturnType<typeof oneOrMany<typeof signal>>> } => ({
  given: oneOrMany(signal, MOST_GIVEN)
    .refine(
      (list) => !Array.isArray(list) || list.length <= MOST_GIVEN,
      `Send a list of at most ${MOST_GIVEN} signals, as in given: [epochs].`,
    )
    .optional()
    .describe(description),
});

export const preparation = {
  ...channelFields,
  read: read.optional(),
  unit: z
    .string()
    .min(1)
    .max(40)
    .optional()
    .describe('Of x, such as "uV", where no file states it. It only labels the answer.'),
  timeAxis: read.shape.timeAxis.describe("The same as read.timeAxis."),
  rectify: oneOrMany(z.enum(["x", "y"]), 2)
    .optional()
    .describe("Signals to rectify: about their mean, or with detrend `linear` about each epoch's trend."),
  detrend: z
    .enum(["auto", "mean", "linear", "none"])
    .default("auto")
    .describe("`auto` removes each epoch's mean, and any drift that would pass for a response or for coupling."),
  removeLines: oneOrMany(rate, MOST_LINES)
    .optional()
    .describe("Hz: steady lines, such as mains at [50, 100], to fit to each epoch and subtract."),
  subtractEvoked: z.boolean().default(false).describe("Remove the mean across epochs first."),
  transform: transform.optional(),
  frequencies: frequencies.optional(),
};

export const grouping = {
  groupBy: name.optional().describe("For a table of coefficients: the column that names each row's group."),
  pairBy: name.optional().describe("For a table of coefficients: the column that matches rows across groups."),
};

export const alpha = z.number().min(1e-300).lt(1).default(0.05);

/** For every analysis. */
export const sampling = {
  alpha: alpha.describe("The error rate to hold; intervals cover 1 − alpha."),
  resamples: z.int().min(1).max(1_000_000).default(1999).describe("Random draws, where the method resamples."),
  seed: z.int().default(1).describe("The same request always gives the same answer."),
};

export const alternative = z
  .enum(["two-sided", "greater", "less"])
  .default("two-sided")
  .describe("`greater` is a positive effect; for two groups, the first above the second.");

export const noDirection = z
  .literal("two-sided", { error: "This test has no direction, so leave alternative out." })
  .default("two-sided");

/** For every test that gives a p. */
export const inference = {
  pMethod: z
    .enum(["auto", "asymptotic", "exact", "permutation", "serial"])
    .default("auto")
    .describe(
      "`auto` is exact for a rank test where that is cheap, and otherwise the test's reference distribution. Where groups come in blocks or separate recordings it is `serial`, which allows for slow changes.",
    ),
  correction: z
    .enum([...ADJUSTMENTS, "bandwidth", "max", "cluster", "tfce", "effective", "random-field", "empirical-bayes"])
    .default("bh")
    .describe("Across the cells."),
  clusterAlpha: z.number().min(1e-12).max(0.5).default(0.05).describe("The p that a cell must pass to join a cluster."),
  adjacency: z
    .array(z.array(index).length(2))
    .max(MOST_LISTED)
    .optional()
    .describe("For ready coefficients: the pairs of bins that are neighbours, counted from 0."),
};

export type Parsed<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;
export type InferenceRequest = Parsed<typeof inference & typeof sampling> & {
  alternative: z.output<typeof alternative>;
};
export type GroupRequest = Parsed<typeof source & typeof y & ReturnType<typeof given>> & { label?: string | number };

/** The fields that the pipeline reads, whichever of them a method offers. */
export type DatasetRequest = GroupRequest &
  Parsed<typeof preparation & typeof pairFields & typeof grouping & typeof sampling> & {
    groups?: GroupRequest[];
    paired?: boolean;
    equalise?: boolean;
    baseline?: z.output<typeof baseline>;
    harmonics?: number | number[];
    /** Where a response is expected, when a method asks for other frequencies than the user's. */
    responsesAt?: FrequencySettings;
  };
