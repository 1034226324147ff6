// The fields of a request and an answer in which each observation is a subject.
import { z } from "zod";
import { isList } from "../../signals/series.ts";
import { numberColumn, quantity, region } from "../schema/answer.ts";
import { pairFields } from "../schema/channels.ts";
import { fields, name, oneOf, oneOrMany, seconds } from "../schema/fields.ts";
import { baseline, MOST_LISTED, type Parsed, preparation, sampling, source, y } from "../schema/request.ts";

export const MOST_SUBJECTS = 10_000;
export const MOST_CONDITIONS = 32;
export const MEASURE_NAMES = ["power", "coherence", "imaginary", "ppc", "wpli", "amplitude"] as const;

const table = z.string().min(1).max(300);
const signals = { ...source, ...y };

/** The numbers are checked where they are copied. */
const values = z
  .any()
  .refine(isList, { abort: true, params: { expected: "array" } })
  .meta({
    id: "SubjectValues",
    description:
      "Subjects × channels × frequencies × times, less the axes that are not there. null is a missing value.",
    type: "array",
    items: { anyOf: [{ type: ["number", "null"] }, { type: "array", items: {} }] },
  }) as z.ZodType<ArrayLike<unknown>, ArrayLike<unknown>>;

const bids = {
  task: oneOrMany(name, 64).optional().describe("Of files named as in BIDS: the task to take, or several to pool."),
  session: oneOrMany(name, 64).optional().describe("Likewise the visit, as in ses-pre."),
};

const label = name.optional().describe("A name for the condition.");
const condition = fields({ label, ...signals, ...bids, values: values.optional() }).meta({ id: "Condition" });

const subject = fields({
  id: name.optional().describe("Its place in the list, from 0, by default."),
  ...signals,
  conditions: z
    .array(fields({ label, ...signals }))
    .max(MOST_CONDITIONS)
    .optional()
    .describe("What this subject changes in each of the request's conditions: by label, or else in order."),
}).meta({ id: "Subject" });

const variable = z.array(z.union([z.string().max(300), z.number(), z.boolean()]).nullable()).max(MOST_SUBJECTS);
const { recording: _, ...shared } = signals;

export const studyFields = {
  subjects: oneOf([z.array(oneOf([subject, name])).max(MOST_SUBJECTS), table])
    .optional()
    .describe(
      "Each with its recordings or samples; or the name of a table with the columns subject, condition and file. By default, those of the files that are named as in BIDS.",
    ),
  conditions: z
    .array(oneOf([condition, name]))
    .max(MOST_CONDITIONS)
    .optional()
    .describe(
      "Within each subject. With two, a subject's value is the first minus the second. A bare name is a label, and in BIDS a task or a visit.",
    ),
  ...bids,
  measure: z
    .enum(MEASURE_NAMES)
    .optional()
    .describe("What is worked out for each subject. By default power; with y or pairs, coherence."),
  ...shared,
  ...preparation,
  ...pairFields,
  baseline: baseline.optional(),
  equalise: z
    .boolean()
    .optional()
    .describe(
      "Work out every value from equally many epochs. By default, wherever the measure depends on their number.",
    ),
  values: z
    .union([values, table])
    .optional()
    .describe("In place of signals: ready values, or the name of a table with one value a row."),
  times: oneOrMany(seconds, MOST_LISTED).optional().describe("Labels the last axis of values."),
  variables: z
    .union([z.record(z.string().max(300), variable), table])
    .optional()
    .describe("Lists with one item a subject, or the name of a table that is matched by id. Text names levels."),
  effect: z
    .string()
    .min(1)
    .max(300)
    .optional()
    .describe("The variable to test. Without it, the mean is tested against 0."),
  levels: z
    .array(name)
    .min(2)
    .max(200)
    .optional()
    .describe("The effect's levels to compare, in order. By default all, as they first appear."),
  covariates: oneOrMany(z.string().min(1).max(300), 32).optional().describe("Variables to allow for."),
  exclude: oneOrMany(name, MOST_SUBJECTS).optional().describe("The ids of subjects to leave out."),
  ...sampling,
};

export const spread = z
  .enum(["equal", "unequal"])
  .optional()
  .describe(
    "Whether the subjects scatter alike at every value of the effect. If so, draws exchange them; if not, draws flip their signs. By default the data decide.",
  );

export type StudyRequest = Parsed<typeof studyFields> & { pMethod?: string; alternative?: string };
export type ConditionRequest = z.output<typeof condition>;
export type SubjectRequest = z.output<typeof subject>;
export type Variable = z.output<typeof variable>;

export const meanColumns = {
  mean: quantity("Across subjects, with no allowance for covariates."),
  meanLower: quantity("The lower end of its 1 − alpha interval."),
  meanUpper: quantity("The upper end."),
};

export const estimateColumns = {
  estimate: quantity("The mean, the first level minus the second, or the slope, in the measure's unit."),
  estimateLower: quantity("The lower end of its 1 − alpha interval, with no correction across cells."),
  estimateUpper: quantity("The upper end."),
};

const describedSubject = {
  id: z.string(),
  group: z.string().optional().describe("Its level of the effect."),
  epochs: z.array(z.int()).optional().describe("How many it has in each condition."),
  variables: z.record(z.string(), variable.element).optional(),
};

export const studyAnswer = {
  n: z.array(z.int()).describe("The subjects used, one number a level of the effect."),
  leftOut: z.array(z.array(z.int())).describe("For each level, the places of its subjects that were left out."),
  excluded: z.array(z.object({ id: z.string(), reason: z.string() })).describe("Every subject that was left out."),
  measure: z.object({ name: z.string(), unit: z.string().optional() }).describe("What the values are."),
  peak: z
    .object({
      at: region,
      cell: z.int().describe("Its place in a flattened column."),
      values: z.array(z.number()).describe("Each subject's value there, less what the covariates explain."),
      means: z.array(z.object(meanColumns)).describe("Of those values, for each level."),
      conditions: z.array(z.array(z.number())).optional().describe("For each condition, each subject's value."),
    })
    .optional()
    .describe(
      "Where the evidence is strongest, or with no test the estimate largest. It was picked for that, so the effect there is likely overstated.",
    ),
};

export const testedSubjects = z.array(z.object(describedSubject)).describe("Those that were used, level after level.");

export const valuedSubjects = z
  .array(
    z.object({
      ...describedSubject,
      values: z.array(numberColumn).describe("For each condition, a column."),
    }),
  )
  .describe("Those that were used, level after level, with their values.");
