// A study of many subjects: what is known of each, and one number for each condition by which they differ.
import { z } from "zod";
import type { Random } from "./random.ts";

const number = z.number().min(-1e6).max(1e6);
const size = z.number().min(0).max(1e6);
const count = z.int().min(1).max(10_000);

export const peopleModel = z
  .strictObject({
    levels: z
      .array(z.strictObject({ n: count, mean: number.default(0), sd: size.default(1), epochs: count.optional() }))
      .min(1)
      .max(20)
      .describe("The groups of subjects. Several make the variable `group`, which is the effect."),
    conditions: z
      .array(z.strictObject({ mean: number.default(0), sd: size.default(1) }))
      .min(1)
      .max(20)
      .optional()
      .describe("Each adds its mean, and multiplies the scatter by its sd."),
    skewed: z.boolean().default(false).describe("Exponential scatter about the mean, in place of Gaussian."),
    outliers: z.number().min(0).max(1).default(0).describe("The share of subjects whose scatter is ten times as wide."),
    score: z
      .strictObject({
        slope: number.default(0),
        skewed: z.boolean().default(false),
        logSdSlope: z.number().min(-10).max(10).default(0).describe("How much ln sd rises for each unit."),
        epochs: z.array(count).length(2).optional().describe("From the lowest score to the highest."),
      })
      .optional()
      .describe("The variable `score`, with an SD of 1, which is then the effect."),
    covariate: z
      .strictObject({ slope: number.default(1), link: number.default(1).describe("Its slope on the effect.") })
      .optional()
      .describe("The variable `covariate`, which is allowed for. Its mean in each study is 0."),
    sets: z
      .enum(["values", "gain", "coherency"])
      .default("values")
      .describe("A subject's number is a ready value; or a gain in dB, or the coherency, of simulated signals."),
    cells: count.default(1).describe("Of ready values; they are independent."),
  })
  .meta({ id: "PeopleModel", description: "Simulated subjects, for the subjects family." });

export type People = z.output<typeof peopleModel>;

export interface Person {
  variables: Record<string, string | number>;
  /** If the model sets it. */
  epochs: number | undefined;
  /** A new draw of the subject's number in a condition. */
  draw(condition: number): number;
}

export function simulatePeople(model: People, random: Random): Person[] {
  const { levels, conditions, score, covariate } = model;
  const standard = (isSkewed: boolean): number => (isSkewed ? -Math.log(1 - random.uniform()) - 1 : random.normal());
  const members = levels.flatMap((level, g) => Array.from({ length: level.n }, () => ({ ...level, g })));
  const scores = members.map(() => (score ? standard(score.skewed) : 0));
  const outliers = new Set<number>();
  while (outliers.size < Math.round(model.outliers * members.length)) outliers.add(random.integer(members.length));
  const covariates = members.map(({ g }, s) => (covariate ? covariate.link * (scores[s] + g) + random.normal() : 0));
  const average = covariates.reduce((total, own) => total + own / members.length, 0);
  return members.map(({ mean, sd, epochs, g }, s): Person => {
    const allowed = covariates[s] - average;
    const centre = mean + (score?.slope ?? 0) * scores[s] + (covariate?.slope ?? 0) * allowed;
    const spread = sd * Math.exp((score?.logSdSlope ?? 0) * scores[s]) * (outliers.has(s) ? 10 : 1);
    const along = ([fewest, most]: number[]): number =>
      Math.round(
        fewest + ((most - fewest) * scores.filter((other) => other < scores[s]).length) / (members.length - 1),
      );
    return {
      variables: {
        ...(levels.length > 1 && { group: `group ${g}` }),
        ...(score && { score: scores[s] }),
        ...(covariate && { covariate: allowed }),
      },
      epochs: score?.epochs ? along(score.epochs) : epochs,
      draw: (c) => centre + (conditions?.[c]?.mean ?? 0) + spread * (conditions?.[c]?.sd ?? 1) * standard(model.skewed),
    };
  });
}
