// The answer fields that methods share.
import { z } from "zod";
import { siteAxis, siteNames } from "./channels.ts";

/** One value a cell: [frequency], or [frequency][time] when the answer has `times`. */
export type Column<Value> = (Value | null)[] | (Value | null)[][];

type Described<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;
export type Columns<Shape extends z.ZodRawShape> = {
  [Name in keyof Described<Shape>]: Column<NonNullable<Described<Shape>[Name]>>;
};

/** A number for each cell, or for the answer as a whole. */
export const quantity = (description: string): z.ZodNumber => z.number().describe(description);

const columnOf = (value: z.ZodType): z.ZodType =>
  z.union([z.array(value.nullable()), z.array(z.array(value.nullable())), z.array(z.array(z.array(value.nullable())))]);
export const numberColumn = columnOf(z.number()).meta({
  id: "Column",
  description:
    "One number a cell: [frequency], or [frequency][time], after [channel] or [pair] if there are any. null where it cannot be computed.",
});

const unwrapped = (declared: z.core.$ZodType): z.ZodType =>
  (declared instanceof z.ZodOptional ? declared.unwrap() : declared) as z.ZodType;

/** Columns that hold whole lists of observations, which a table with one row a cell has no place for. */
export const NOT_TABULAR = z.registry();

export function tabular(shape: z.ZodRawShape): string[] {
  return Object.keys(shape).filter((name) => !NOT_TABULAR.has(unwrapped(shape[name])));
}

/** The answer's schema for columns with these values. */
export function columnSchemas(shape: z.ZodRawShape): z.ZodRawShape {
  const entries = Object.entries(shape as Record<string, z.ZodType>).map(([name, declared]) => {
    const value = unwrapped(declared);
    const column = (value instanceof z.ZodNumber ? numberColumn : columnOf(value)).describe(value.description ?? name);
    return [name, declared === value ? column : column.optional()];
  });
  return Object.fromEntries(entries);
}

/** A field that a method gives for the answer as a whole is a list when there are several channels or pairs. */
export function siteFieldSchemas(shape: z.ZodRawShape): z.ZodRawShape {
  const entries = Object.entries(shape as Record<string, z.ZodType>).map(([name, declared]) => {
    const value = unwrapped(declared);
    const field = z.union([value, z.array(value.nullable())]).describe(value.description ?? name);
    return [name, declared === value ? field : field.optional()];
  });
  return Object.fromEntries(entries);
}

export const envelope = {
  method: z.string(),
  settings: z.record(z.string(), z.unknown()).describe("Every setting as used, with the version. No samples."),
  warnings: z
    .array(z.object({ code: z.string(), message: z.string() }).meta({ id: "Warning" }))
    .describe("What may mislead in this request, and what to do instead."),
};

export const axes = {
  ...siteAxis,
  frequencies: z.array(z.number()).optional().describe("Hz; for a band, its centre. Ready coefficients may have none."),
  bands: z.array(z.object({ name: z.string(), fromHz: z.number(), toHz: z.number() })).optional(),
  times: z.array(z.number()).optional().describe("Seconds from the epoch's start, or from its event."),
  unit: z.string().optional().describe("The unit of x, where its file states one, with u for micro."),
  n: z.array(z.int()).describe("The observations used, one number a group."),
  leftOut: z.array(z.array(z.int())).describe("For each group, the epochs or rows left out, counted from 0."),
};

export const edge = { edge: z.boolean().describe("Whether the wavelet runs past the epoch here.").optional() };

export const region = z
  .object({
    ...siteNames,
    fromHz: z.number().optional(),
    toHz: z.number().optional(),
    fromSeconds: z.number().optional(),
    toSeconds: z.number().optional(),
    size: z.int().describe("The number of cells."),
    bins: z.array(z.int()).optional().describe("For ready coefficients: its bins, counted from 0."),
    mass: z.number().optional().describe("With the cluster correction: the summed score."),
    p: z.number().optional().describe("With the cluster correction. It belongs to the region, not to any cell in it."),
  })
  .meta({ id: "Region" });

export type Region = z.infer<typeof region>;

export const pColumns = {
  p: quantity("Before the correction."),
  log10P: quantity("Exact even where p underflows to 0."),
  pAdjusted: quantity("After the correction; null for `cluster` and `bandwidth`, which judge regions."),
};

export const significant = { significant: z.boolean().describe("After the correction.") };

export const enhanced = {
  enhanced: quantity("With `tfce`: the score, enhanced by the extent of the cells that support it.").optional(),
};

export const mixtureColumns = {
  localFdr: quantity("By empirical Bayes: the chance that a test with this much evidence is null."),
  posterior: quantity("By empirical Bayes: the chance that its effect is real, 1 − localFdr."),
};

export const mixture = z.object({
  nullShare: quantity("The share of the tests that are null. Very weak effects count among them."),
  power: quantity("The share of the real effects that are significant; null if there seem to be none.").nullable(),
});

export const optionalMixtureColumns = z.object(mixtureColumns).partial().shape;

export const verdict = {
  effectiveTests: quantity(
    "With `effective` and `random-field`: how many independent tests the cells amount to at this alpha.",
  ).optional(),
  mixture: mixture.optional().describe("With `empirical-bayes`."),
  regions: z.array(region).describe("The connected significant cells."),
  sentence: z.string().describe("The result as a paper reports it."),
  methodsText: z.string().describe("The paragraph for a paper's Methods."),
  testName: z.string().describe("As a paper calls it."),
};

export const clusters = {
  clusters: z.array(region).optional().describe("With the cluster correction: every cluster, significant or not."),
};

export const df = { df: quantity("Degrees of freedom of the reference distribution.") };

export const fRatio = {
  fRatio: quantity("The statistic as an F ratio."),
  df: z.array(z.number()).length(2).describe("The two degrees of freedom of F."),
};
