// The two commands that repeat a test many times. They take a request as `run` does, with their own fields beside it.
import { z } from "zod";
import { SpecstatError } from "../../core/index.ts";
import { calibrate, calibrateRequest, calibrationCsv, figureOfCalibration } from "../../simulations/calibrate/index.ts";
import type { Sources } from "../../simulations/calibrate/subject.ts";
import { figureOfPlan, plan, planCsv, planRequest } from "../../simulations/plan/index.ts";
import { type Field, fromDottedFields } from "../../worker/body/dotted-fields.ts";
import { answerOptions, answerTask, methodIn } from "../answering.ts";
import type { Command } from "../command.ts";
import type { View } from "../outputs.ts";

interface Repetition<Answer> extends Pick<Command, "summary" | "examples">, View<Answer> {
  name: string;
  /** The route's body. */
  body: z.ZodObject;
  answer(body: unknown, sources: Sources): Promise<Answer>;
}

/** `--epochs 10,20` is the sizes to plan for; `--epochs.seconds 1`, or its JSON, is how to cut the pilot. */
const cutsEpochs = ([name, text]: Field): boolean =>
  name.startsWith("epochs.") || (name === "epochs" && text.trim().startsWith("{"));

/** Likewise `--subjects 10,20` against a table, and `--effect.cohensD 0.5` against the name of a variable. */
const describesStudy = ([name, text]: Field): boolean =>
  (name.startsWith("subjects") && (name !== "subjects" || !/^[\d,\s[\]]+$/.test(text))) ||
  (name === "effect" && !text.trim().startsWith("{"));

/** On the command line the request's fields have no prefix. */
function withoutPrefix(error: unknown): never {
  if (!(error instanceof SpecstatError)) throw error;
  throw new SpecstatError(error.code, error.field?.replace(/^request\./, ""), error.message);
}

function commandFor<Answer extends Record<string, unknown>>(repetition: Repetition<Answer>): Command {
  const { name, summary, examples, body } = repetition;
  const { method: _, request: __, ...shape } = body.shape;
  const takes = (flag: Field): boolean =>
    Object.hasOwn(shape, flag[0].split(".")[0]) && !cutsEpochs(flag) && !describesStudy(flag);
  return {
    summary: `${summary} It takes the files and fields of "specstat run".`,
    usage: "METHOD [FILE…] [--FIELD VALUE…] [OPTIONS]",
    options: z.object({ ...shape, ...answerOptions.shape }),
    examples,
    run(args, terminal) {
      const method = methodIn(args, name);
      const answer = (request: unknown, own: Field[], sources: Sources): Promise<Answer> =>
        repetition.answer(fromDottedFields(own, body, { method: method.id, request }), sources).catch(withoutPrefix);
      return answerTask({ method, view: repetition, own: { shape, takes }, answer }, args.slice(1), terminal);
    },
  };
}

export const calibrateCommand = commandFor({
  name: "calibrate",
  summary: "Measure how often a test gives a false positive on your data.",
  examples: [
    "calibrate coherence/parametric grip.edf --x C3 --y FDI --epochs.seconds 1 --frequencies.max 45 --replicates 200",
  ],
  body: calibrateRequest,
  answer: calibrate,
  csv: calibrationCsv,
  figure: (answer) => figureOfCalibration(answer),
});

export const planCommand = commandFor({
  name: "plan",
  summary: "Find how many epochs or subjects a test needs, for a stated effect or from a pilot.",
  examples: [
    "plan coherence/parametric --effect.coherency 0.3 --epochs 20,40,80 --replicates 200",
    "plan coherence/parametric grip.edf --x C3 --y FDI --epochs.seconds 1 --frequencies 20 --out power.svg",
    "plan subjects/t --effect.cohensD 0.5 --subjects 20,30,40 --replicates 200",
  ],
  body: planRequest,
  answer: plan,
  csv: planCsv,
  figure: figureOfPlan,
});
