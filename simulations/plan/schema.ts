import { z } from "zod";
import { envelope } from "../../core/pipeline/schema/answer.ts";
import { fields, oneOrMany } from "../../core/pipeline/schema/fields.ts";
import { methodId, methodRequest, repetition } from "../calibrate/schema.ts";

const magnitude = z.number().min(0).lt(1);
const radians = z
  .number()
  .refine(
    (angle) => Math.abs(angle) <= 2 * Math.PI + 0.01,
    "It is in radians, from −2π to 2π: multiply degrees by π/180.",
  );

export const effect = fields({
  powerRatio: z
    .number()
    .min(1e-6)
    .max(1e6)
    .optional()
    .describe("Power over the background's, or the first group's over the others'."),
  logPowerSd: z
    .number()
    .min(0)
    .max(10)
    .optional()
    .describe("The SD of ln power between epochs; paired epochs share it. 0 by default."),
  coherency: z
    .union([magnitude, z.array(magnitude).length(2)])
    .optional()
    .describe("The magnitude, not squared. For a difference: that of all groups, or [first, others]."),
  phase: radians.optional().describe("Of the coupling, for the statistics that ignore zero lag. 0 by default."),
  phaseDifference: radians
    .optional()
    .describe("The first group's phase minus the others', or the phase minus the one expected."),
  mahalanobisDistance: z
    .number()
    .min(0)
    .max(1e3)
    .optional()
    .describe("Of the mean response from 0, or of the first group's from the others'."),
  correlation: z
    .number()
    .min(0)
    .max(0.999)
    .optional()
    .describe("Between paired steady-state responses, 0 by default. Across subjects: with a score."),
  cohensD: z
    .number()
    .min(-1e3)
    .max(1e3)
    .optional()
    .describe("Across subjects: their mean, or the first group's less the others', in SDs between subjects."),
  conditionIndex: z.number().min(1).max(1e3).optional().describe("The long axis of the scatter over its short one."),
  groups: z
    .int()
    .min(1)
    .max(20)
    .optional()
    .describe("The number of conditions, or of groups of subjects; the fewest that the method takes by default."),
}).meta({
  id: "Effect",
  description: "The true effect at one frequency, in Gaussian noise. Each family takes some of these.",
});

export type Effect = z.output<typeof effect>;

export const planRequest = fields({
  method: methodId,
  request: methodRequest
    .default({})
    .describe("With `effect`, the method's options alone, such as alpha. Without it, a whole request on pilot data."),
  effect: effect.optional(),
  epochs: oneOrMany(z.int().min(1).max(100_000), 50)
    .default([5, 8, 12, 20, 30, 50, 80, 120, 200])
    .describe("The numbers of epochs to try, in each group."),
  subjects: oneOrMany(z.int().min(2).max(500), 50)
    .optional()
    .describe("For the subjects family, in place of epochs: the numbers of subjects to try, in each group."),
  targetPower: z.number().min(0.01).max(0.999).default(0.8),
  ...repetition,
}).meta({ id: "PlanRequest" });

export const planAnswer = z
  .strictObject({
    ...envelope,
    basis: z.enum(["effect", "pilot"]),
    replicates: z.int().describe("At each number of epochs."),
    targetPower: z.number(),
    epochs: z.array(z.int()).describe("In each group, rising. A plan of subjects has none."),
    power: z
      .array(z.number())
      .describe("The share of replicates with a significant cell, after the request's correction."),
    powerLower: z
      .array(z.number())
      .describe("The exact 95% binomial interval. It covers the simulation's error, not doubt about the effect."),
    powerUpper: z.array(z.number()),
    epochsNeeded: z
      .int()
      .nullable()
      .describe("For targetPower, interpolated; null if the largest number tried falls short."),
    epochsNeededInterval: z
      .array(z.int().nullable())
      .length(2)
      .describe("The same, from powerUpper and from powerLower."),
    subjects: z.array(z.int()).optional().describe("For the subjects family, in place of epochs."),
    subjectsNeeded: z.int().nullable().optional(),
    subjectsNeededInterval: z.array(z.int().nullable()).length(2).optional(),
    sentence: z.string().describe("The result as a paper reports it."),
  })
  .meta({ id: "PlanAnswer" });

export type PlanRequest = z.input<typeof planRequest>;
export type PlanAnswer = z.output<typeof planAnswer>;
