// Power against the number of epochs or subjects: prepare, then tally any ranges of replicates.
import type { z } from "zod";
import { UNLIMITED } from "../../core/budget.ts";
import { refuse } from "../../core/errors.ts";
import { findMethod, SpecstatError } from "../../core/index.ts";
import { asList } from "../../core/pipeline/schema/fields.ts";
import { parseRequest } from "../../core/pipeline/schema/parse.ts";
import { defaultReplicates, Meter } from "../calibrate/meter.ts";
import { findTest, openSubject, type Sources, withinRequest } from "../calibrate/subject.ts";
import type { Design } from "./design.ts";
import { pilot } from "./pilot.ts";
import { planRequest } from "./schema.ts";
import { statedEffect } from "./stated-effect.ts";
import { pilotStudy, statedStudy } from "./subjects.ts";

export interface Plan {
  method: string;
  design: Design;
  meter: Meter;
  /** Rising. In a plan of subjects, their numbers. */
  epochs: number[];
  counts: "epochs" | "subjects";
  targetPower: number;
  seed: number;
  replicates: number;
  /** The work of one replicate, which is a data set of each size. */
  operations: number;
}

export interface PlanTally {
  replicates: number;
  /** For each number of epochs. */
  detections: number[];
}

function replicateOf(
  { design, meter, epochs, counts }: Pick<Plan, "design" | "meter" | "epochs" | "counts">,
  index: number,
): boolean[] {
  return epochs.map((count) => {
    try {
      return design.detects(count, index, meter.next());
    } catch (error) {
      if (!(error instanceof SpecstatError && error.code === `too-few-${counts}`)) throw withinRequest(error);
      throw new SpecstatError(
        error.code,
        counts,
        `${error.message.split(". ")[0]}. Set ${counts} to a list without ${count}.`,
      );
    }
  });
}

type Asked = z.output<typeof planRequest>;

const SUBJECTS = [6, 8, 12, 16, 20, 30, 40, 60, 100];

const NO_BASIS = "Set effect to the effect that you expect, or put pilot data in request.";

async function ofEpochs(
  { method, request, effect, seed, subjects }: Asked,
  fewest: number,
  meter: Meter,
  { recordings }: Sources,
): Promise<Design> {
  const test = findTest(method);
  if (!test)
    refuse("method", `${method} does not test signals, so it has no power. Name a method whose kind is "test".`);
  if (subjects !== undefined)
    refuse("subjects", `${method} tests the epochs of one person. List epochs, or plan for subjects/t.`);
  const { leastEpochs } = test.stages.input;
  if (fewest < leastEpochs)
    throw new SpecstatError(
      "too-few-epochs",
      "epochs",
      `Take ${fewest} out of epochs. ${method} needs at least ${leastEpochs}.`,
    );
  if (effect) return statedEffect(test, request, effect, seed);
  if (!("x" in request || "groups" in request || "channels" in request || "pairs" in request))
    refuse("effect", NO_BASIS);
  return pilot(await openSubject(test, request, meter, recordings), seed);
}

async function ofSubjects(
  { method, request, effect, seed }: Asked,
  meter: Meter,
  { recordings }: Sources,
): Promise<Design> {
  if (effect) return statedStudy(findMethod(method), request, effect, seed);
  if (
    !["subjects", "values", "conditions", "effect", "baseline", "measure"].some((field) => field in request) &&
    !recordings?.sent.some(Boolean)
  )
    refuse("effect", NO_BASIS);
  return pilotStudy(findMethod(method), request, seed, meter.budget, recordings).catch((error) =>
    Promise.reject(withinRequest(error)),
  );
}

export async function preparePlan(body: unknown, sources: Sources = {}): Promise<Plan> {
  const asked = parseRequest(planRequest, body);
  const { method, targetPower, replicates, seed } = asked;
  const { bySubject, kind } = findMethod(method);
  const counts = bySubject && kind === "test" ? "subjects" : "epochs";
  if (counts === "subjects" && (body as Partial<Asked>).epochs)
    refuse("epochs", `${method} counts subjects. List their numbers in "subjects".`);
  const epochs = [...new Set(asList(asked[counts] ?? SUBJECTS))].sort((a, b) => a - b);
  if (epochs.length === 0) refuse(counts, `List at least one number in ${counts}, or leave it out.`);
  const meter = new Meter(sources.budget ?? UNLIMITED);
  const design = await (counts === "subjects"
    ? ofSubjects(asked, meter, sources)
    : ofEpochs(asked, epochs[0], meter, sources));
  const operations = meter.measure(() => replicateOf({ design, meter, epochs, counts }, 0));
  return {
    method,
    design,
    meter,
    epochs,
    counts,
    targetPower,
    seed,
    operations,
    replicates: replicates ?? defaultReplicates(operations),
  };
}

/** The replicates from `from` up to but not including `to`. Each depends only on the request and its own index. */
export function tallyPlan(plan: Plan, from: number, to: number): PlanTally {
  plan.meter.prepay(to - from, plan.operations);
  const detections = plan.epochs.map(() => 0);
  for (let index = from; index < to; index++)
    for (const [i, isDetected] of replicateOf(plan, index).entries()) detections[i] += +isDetected;
  return { replicates: to - from, detections };
}
