// A user's own grid of experiments. A job, or `npm run validate -- --sweep`, runs each point with `runReplicates`.
import { z } from "zod";
import { SpecstatError } from "../../core/index.ts";
import { fields } from "../../core/pipeline/schema/fields.ts";
import { experimentFields, parseExperiment } from "./experiment.ts";
import type { Point } from "./replicates.ts";
import { countsOf, QUANTILE_LEVELS, summarise, summarySchema } from "./summary.ts";
import { mergeTallies, type Tally } from "./tally.ts";

const MOST_POINTS = 1000;
const DEEPEST_PATH = 6;

export const sweepSchema = fields({
  ...experimentFields,
  vary: z
    .record(z.string().max(200), z.array(z.unknown()).min(1).max(MOST_POINTS))
    .default({})
    .describe(
      "The values to try for each dotted path, such as `signals.epochs` or `method`; every combination is a point.",
    ),
  replicates: z.int().min(1).max(1_000_000).default(1000).describe("The data sets simulated at each point."),
  seed: z.int().default(1),
}).meta({ id: "Sweep", description: "A grid of Monte Carlo experiments." });

export type Sweep = z.output<typeof sweepSchema>;

export const sweepAnswerSchema = z.object({
  quantileLevels: z.array(z.number()),
  results: z.array(
    summarySchema.extend({ point: z.record(z.string(), z.unknown()).describe("The values of `vary`.") }),
  ),
});

export interface SweepPoint extends Point {
  values: Record<string, unknown>;
}

function withValue(target: unknown, [name, ...rest]: readonly string[], value: unknown, path: string): unknown {
  if (name === undefined) return value;
  if (!Array.isArray(target)) {
    const own: Record<string, unknown> = typeof target === "object" ? { ...target } : {};
    return { ...own, [name]: withValue(own[name], rest, value, path) };
  }
  if (/^\d+$/.test(name) && Number(name) < target.length)
    return target.with(Number(name), withValue(target[Number(name)], rest, value, path));
  const detail = `"${path}" goes through a list of ${target.length}, so "${name}" must be a place in it, counted from 0.`;
  throw new SpecstatError("invalid-request", "vary", detail);
}

/** Every combination, with the last path changing fastest. */
export function sweepPoints({ vary, replicates: _, seed, ...base }: Sweep): SweepPoint[] {
  const axes = Object.entries(vary);
  const count = axes.reduce((product, [, values]) => product * values.length, 1);
  if (
    count > MOST_POINTS ||
    axes.length > MOST_POINTS ||
    axes.some(([path]) => path.split(".").length > DEEPEST_PATH)
  ) {
    const detail = `A sweep may have ${MOST_POINTS} points, and paths of ${DEEPEST_PATH} names; this has ${count} points. Divide it.`;
    throw new SpecstatError("too-large", "vary", detail);
  }
  const combinations = axes.reduce<[string, unknown][][]>(
    (so, [path, values]) =>
      so.flatMap((chosen) => values.map((value): [string, unknown][] => [...chosen, [path, value]])),
    [[]],
  );
  return combinations.map((chosen) => {
    const request = chosen.reduce<unknown>((own, [path, value]) => withValue(own, path.split("."), value, path), base);
    // Points that differ only in how the data are analysed share those data, which sharpens their comparison.
    const key = JSON.stringify(chosen.filter(([path]) => /^(signals|groups)\b/.test(path)).sort());
    return { experiment: parseExperiment(request), seed, key, values: Object.fromEntries(chosen) };
  });
}

/** `tallies` holds, for each point, the tallies of its ranges of replicates. */
export function sweepAnswer(
  points: readonly SweepPoint[],
  tallies: readonly Tally[][],
): z.infer<typeof sweepAnswerSchema> {
  const results = points.map(({ experiment, values }, i) => ({
    point: values,
    ...summarise(experiment, countsOf(mergeTallies(tallies[i]), experiment.hypothesis === "null")),
  }));
  return { quantileLevels: QUANTILE_LEVELS, results };
}
