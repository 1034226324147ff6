// The committed results of the full suite, joined to the scenarios that gave them.
import { z } from "zod";
import stored from "../results/validation.json" with { type: "json" };
import { scenarios } from "../scenarios/all.ts";
import { AXES, idOf, type Scenario } from "../scenarios/scenario.ts";
import { alphaOf } from "./experiment.ts";
import { type Counts, summarise, summarySchema } from "./summary.ts";

/** By the scenario's id. */
export type Stored = Record<string, Counts & { fingerprint: number }>;

export const storedResults: Stored = stored;

export const resultSchema = summarySchema
  .extend({
    scenario: z.string().describe("Its name, which is unique within the method."),
    breaks: z.string().optional().describe("Words of the method's assumption that these data do not meet."),
    sweep: z
      .object({ axis: z.enum(AXES), label: z.string(), value: z.number() })
      .optional()
      .describe("Results with the same method, hypothesis and axis make one curve."),
    experiment: z.record(z.string(), z.unknown()).describe("What was simulated and asked, as a sweep takes it."),
  })
  .meta({ id: "ValidationResult" });

export type Result = z.infer<typeof resultSchema>;

export function resultOf({ name, breaks, sweep, experiment }: Scenario, counts: Counts): Result {
  const { measure = "cell", request } = experiment;
  const { method, ...summary } = summarise({ ...experiment, measure, alpha: alphaOf(request) }, counts);
  return { method, scenario: name, ...summary, ...(breaks && { breaks }), ...(sweep && { sweep }), experiment };
}

export function validationResults(results: Stored = storedResults): Result[] {
  return scenarios.flatMap((scenario) =>
    idOf(scenario) in results ? resultOf(scenario, results[idOf(scenario)]) : [],
  );
}

/** Far more than the last bits of another machine's arithmetic can move a fingerprint, and far less than a change does. */
const FINGERPRINT_TOLERANCE = 1e-6;

/** Why the stored result is not what the code now gives, if it is not. */
export function stalenessOf(
  scenario: Scenario,
  fingerprint: number,
  results: Stored = storedResults,
): string | undefined {
  const before = results[idOf(scenario)]?.fingerprint;
  if (before !== undefined && Math.abs(fingerprint - before) <= FINGERPRINT_TOLERANCE * Math.max(1, before))
    return undefined;
  const state =
    before === undefined ? "There is no committed result" : "The committed result no longer matches the code";
  return `${state}. Run: npm run validate -- --full --method ${scenario.experiment.method}`;
}
