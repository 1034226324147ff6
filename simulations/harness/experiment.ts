// One Monte Carlo experiment, as plain data: what to simulate, what to ask of it, and what to count.
import { z } from "zod";
import { refuse } from "../../core/errors.ts";
import { findMethod, SpecstatError } from "../../core/index.ts";
import { fields } from "../../core/pipeline/schema/fields.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { type Model, signalModel } from "../generators/model.ts";
import { peopleModel } from "../generators/people.ts";

/** The request fields that each replicate fills in. */
const SIMULATED = ["x", "y", "given", "groups", "recording", "sampleRate", "paired", "seed", "p", "log10P"];

const options = z
  .record(z.string(), z.unknown())
  .refine(
    (request) => SIMULATED.every((field) => !(field in request)),
    `The simulation supplies ${SIMULATED.join(", ")}: leave them out, and describe the data in signals, groups and paired.`,
  )
  .default({})
  .describe("The method's options, such as frequencies and transform; no data.");

export const hypothesis = z.enum(["null", "alternative"]);
export const measure = z
  .enum(["cell", "family-wise", "false-discovery", "coverage"])
  .describe(
    "A rejection is, for `cell`, an uncorrected p of at most alpha; for `family-wise`, any cell significant after the correction; for `false-discovery`, that one of all the significant cells, drawn at random, is among those counted; for `coverage`, an interval that misses the truth.",
  );

export const experimentFields = {
  method: z.string().max(100).describe("family/method."),
  request: options,
  signals: signalModel.prefault({}),
  groups: z
    .array(z.record(z.string(), z.unknown()))
    .min(1)
    .max(200)
    .optional()
    .describe("One entry a group, holding what it changes in `signals`; {} changes nothing."),
  order: z
    .union([z.int().min(1), z.literal("random")])
    .optional()
    .describe("The groups take turns in one unbroken recording: in blocks of this many epochs, or at random."),
  paired: z
    .boolean()
    .default(false)
    .describe("The groups share each epoch's power and amplitudes, and are tested as pairs."),
  subjects: peopleModel
    .optional()
    .describe("For the subjects family. With simulated signals, `groups` are each subject's conditions."),
  hypothesis: hypothesis.describe("Whether the cells counted hold no effect. Only then is there a verdict."),
  measure: measure.default("cell"),
  cells: fields({
    fromHz: z.number().optional(),
    toHz: z.number().optional(),
    fromSeconds: z.number().optional(),
    toSeconds: z.number().optional(),
  })
    .default({})
    .describe("The cells to count, ends included; all by default."),
  independentCells: z
    .boolean()
    .default(false)
    .describe(
      "Count every cell as a replicate of its own. Otherwise each data set gives one, and the cells take turns.",
    ),
  column: z.string().max(100).default("p").describe("The p to count; for coverage, the estimate, such as `power`."),
  truth: z.number().optional().describe("For coverage: the value that the interval should hold."),
  source: fields({ method: z.string().max(100), request: options })
    .optional()
    .describe("For the p-values family: the test that gives each group, as a subject, its p-values."),
};

const experiment = fields(experimentFields);

export type ExperimentRequest = z.input<typeof experiment>;

export interface Experiment extends z.output<typeof experiment> {
  /** One a group. */
  models: Model[];
  alpha: number;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** `base` with `changes` laid over it, object by object; a list is replaced whole. */
export function overlaid<Value>(base: Value, changes: unknown): Value {
  if (!isRecord(base) || !isRecord(changes)) return changes as Value;
  const changed = Object.entries(changes).map(([name, value]) => [name, overlaid(base[name], value)]);
  return { ...base, ...Object.fromEntries(changed) };
}

export const alphaOf = (request: ExperimentRequest["request"]): number => Number(request?.alpha ?? 0.05);

const groupModels = z.object({ groups: z.array(signalModel) });

/** An effect that the samples cannot hold would be left out, or would appear at another frequency. */
function checkEffects({ sampleRate, coupling, tones, bursts, noise }: Model): void {
  const [from = 0, to = 0] = coupling?.band ?? [];
  if (from > to)
    refuse("signals.coupling.band", `The band runs from ${from} down to ${to} Hz. Give the lower end first.`);
  for (const [i, { fromSeconds, toSeconds }] of (bursts?.waves ?? []).entries())
    if (fromSeconds >= toSeconds)
      refuse(`signals.bursts.waves.${i}`, "Give the burst a toSeconds after its fromSeconds.");
  const placed: [string, number][] = [
    ["coupling.band", from],
    ["noise.rhythm.hertz", noise.rhythm?.hertz ?? 0],
    ...tones.map(({ hertz }, i): [string, number] => [`tones.${i}.hertz`, hertz]),
    ...(bursts?.waves ?? []).map(({ hertz }, i): [string, number] => [`bursts.waves.${i}.hertz`, hertz]),
  ];
  for (const [field, hertz] of placed) {
    if (hertz <= sampleRate / 2) continue;
    const detail = `${hertz} Hz is above ${sampleRate / 2} Hz, the most that a sampleRate of ${sampleRate} can hold. Lower it, or raise signals.sampleRate.`;
    throw new SpecstatError("frequency-out-of-range", `signals.${field}`, detail);
  }
}

export function parseExperiment(request: unknown): Experiment {
  const parsed = parseRequest(experiment, request);
  const { method, measure, truth, source, signals, groups = [{}] } = parsed;
  if (findMethod(method).id.startsWith("p-values/") !== (source !== undefined))
    refuse("source", "The p-values family, and no other, needs source: the test whose p-values it is given.");
  if (method.startsWith("subjects/") !== (parsed.subjects !== undefined))
    refuse("subjects", 'The subjects family, and no other, needs subjects, as in {"levels": [{"n": 20}]}.');
  if ((measure === "coverage") !== (truth !== undefined))
    refuse("truth", 'Set truth with measure "coverage", and only then.');
  const models = parseRequest(groupModels, { groups: groups.map((changes) => overlaid(signals, changes)) }).groups;
  if (models.some(({ seconds, sampleRate }) => seconds * sampleRate < 2))
    refuse("signals.seconds", "An epoch needs at least 2 samples. Raise signals.seconds or signals.sampleRate.");
  models.forEach(checkEffects);
  const sampling = ({ seconds, sampleRate, given }: Model): string => `${seconds} ${sampleRate} ${given?.count}`;
  const canBeJoined = (model: Model): boolean => !model.spikes && sampling(model) === sampling(models[0]);
  if (parsed.order !== undefined && !(models.length > 1 && models.every(canBeJoined)))
    refuse("order", "order needs two groups or more, with no spikes, that share their seconds, sampleRate and given.");
  return { ...parsed, models, alpha: alphaOf(parsed.request) };
}
