import { z } from "zod";
import { axes, type Columns, columnSchemas, envelope, quantity, region } from "../../core/pipeline/schema/answer.ts";
import { fields } from "../../core/pipeline/schema/fields.ts";
import { VERDICTS } from "../harness/verdict.ts";

/** What a calibration and a plan both take. */
export const repetition = {
  replicates: z
    .int()
    .min(20)
    .max(1_000_000)
    .optional()
    .describe("By default from 50 to 1,000, as a few seconds of work allow."),
  seed: z.int().default(1).describe("The same request always gives the same answer."),
};

export const methodId = z.string().max(100).describe("A test's id, as GET /v1/methods lists it.");
export const methodRequest = z.record(z.string(), z.unknown());

export const calibrateRequest = fields({
  method: methodId,
  request: methodRequest.describe("What you would send to that method, data included."),
  ...repetition,
}).meta({ id: "CalibrateRequest" });

const interval = z
  .array(z.number())
  .length(2)
  .describe("95%. It allows for correlated cells, and for replicates that share one data set.");
const verdict = z.enum([...VERDICTS, "unknown"]);
export type CalibrationVerdict = z.output<typeof verdict>;

export const cellColumns = {
  rejectionRate: quantity("The share of replicates in which this cell's uncorrected p is at most alpha."),
  rejectionRateLower: quantity("The 95% intervals hold for all cells at once."),
  rejectionRateUpper: quantity("The 95% intervals hold for all cells at once."),
  verdict: verdict.describe("From that interval."),
};

const rates = z.strictObject(columnSchemas(cellColumns)).meta({ id: "RateColumns" });

export const calibrateAnswer = z
  .strictObject({
    ...envelope,
    channels: axes.channels,
    pairs: axes.pairs,
    layout: axes.layout,
    frequencies: axes.frequencies,
    bands: axes.bands,
    times: axes.times,
    n: axes.n.describe("The observations in each surrogate, one number a group."),
    surrogate: z.string().describe("How the effect was destroyed, and what was kept."),
    replicates: z.int(),
    alpha: quantity("The rate that each cell should hold."),
    rejectionRate: quantity("The share of cells rejected before any correction, over all replicates."),
    interval,
    verdict: verdict.describe(
      "`liberal` if the interval, or that of any cell or frequency, lies above 1.2 × alpha; otherwise `unknown` if the data have a fault that the surrogate cannot show, and `conservative` if the interval lies below 0.8 × alpha.",
    ),
    cells: rates,
    byFrequency: rates
      .optional()
      .describe("With `times`: each frequency's cells taken together, which shows a smaller excess."),
    regions: z.array(region).describe("The connected liberal cells."),
    anySignificant: z
      .strictObject({
        rejectionRate: z.number(),
        interval,
        verdict: verdict
          .nullable()
          .describe("null for several cells with no correction, of which nothing is promised."),
      })
      .describe("The share of replicates with a significant cell after the request's correction."),
    sentence: z.string().describe("The result as a paper reports it."),
  })
  .meta({ id: "CalibrateAnswer" });

export type CalibrateRequest = z.input<typeof calibrateRequest>;
export type CalibrateAnswer = Omit<z.output<typeof calibrateAnswer>, "cells" | "byFrequency"> & {
  byFrequency?: Columns<typeof cellColumns>;
  cells: Columns<typeof cellColumns>;
};
