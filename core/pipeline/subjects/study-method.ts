// The path of every method across subjects: tables → study → one subject at a time → one map → answer.
import { z } from "zod";
import { type Budget, inTurn } from "../../budget.ts";
import type { Warning } from "../../errors.ts";
import { type Described, methodsText } from "../../report/methods-text.ts";
import { subjectDesign } from "../../report/subject-claims.ts";
import type { FindRecording, RecordingSource } from "../dataset/recordings.ts";
import { type Division, finished } from "../division.ts";
import type { Description, Method } from "../method.ts";
import type { Fields } from "../results.ts";
import { axes, columnSchemas, edge, envelope } from "../schema/answer.ts";
import { fields } from "../schema/fields.ts";
import { studyAnswerOf } from "./answer.ts";
import { describedStudy } from "./described-study.ts";
import { recordingWarnings, valueWarnings } from "./doubts.ts";
import { withFilesRead } from "./files.ts";
import { checkAlike, inUnit, joinSubjects } from "./join.ts";
import { countEpochs, loadSubject, type Reduced, reduceSubject } from "./reduce.ts";
import type { Subject } from "./roster.ts";
import { type Sample, sampleOf } from "./sample.ts";
import { meanColumns, type StudyRequest, studyAnswer, studyFields } from "./schema.ts";
import { planStudy, type Study, type StudyRules } from "./study.ts";

/** Told before each subject is read, and with no id after the last. `counting` is a first pass, in a study that needs everyone's number of epochs. */
export type SubjectProgress = (now: {
  step: "counting" | "reducing";
  id?: string;
  done: number;
  total: number;
}) => void;

/** The steps apart, for a caller who gives subjects to threads or lanes. Those of one subject are in reduce.ts. */
export interface StudyStages {
  /** `request` is parsed, and has been through `withFilesRead`. */
  plan(request: StudyRequest, budget: Budget): Study;
  /** `reduced` has one item for each of the design's subjects, or none for ready values. */
  divide(study: Study, reduced: readonly Reduced[], budget: Budget): Division;
  /** Reads the request's tables, plans it, and reduces its subjects here, holding one's recordings at a time. */
  reduce(
    request: StudyRequest,
    source: RecordingSource,
    budget: Budget,
    progress?: SubjectProgress,
  ): Promise<{ study: Study; reduced: Reduced[] }>;
}

type Turn = Parameters<SubjectProgress>[0] & { subject: Subject; budget: Budget };

/** Yields each subject that it needs, and is handed that subject's recordings. */
function* reductions(study: Study, budget: Budget): Generator<Turn, Reduced[], FindRecording> {
  if (study.ready) return [];
  const [{ subjects }, nextBudget] = [study.design, inTurn(budget)];
  const turns = (step: Turn["step"]): Turn[] =>
    subjects.map((subject, done) => ({
      step,
      subject,
      id: subject.id,
      done,
      total: subjects.length,
      budget: nextBudget(),
    }));
  let fewest: number | undefined;
  for (const turn of study.equalised === "across" ? turns("counting") : [])
    fewest = Math.min(fewest ?? Number.POSITIVE_INFINITY, countEpochs(study, turn.subject, yield turn, turn.budget));
  const all: Reduced[] = [];
  for (const turn of turns("reducing")) {
    const own = reduceSubject(study, turn.subject, yield turn, turn.budget, fewest);
    budget.spend({ bytes: 8 * own.axes.cells * own.values.length }, "Ask for fewer channels, frequencies or times.");
    all.push(own);
    checkAlike(study, turn.subject, own, all[0]);
  }
  return all;
}

export interface StudyDeclaration<Id extends string> extends Description<Id>, Omit<StudyRules, "isTest"> {
  example: Record<string, unknown>;
}

interface Shapes {
  options?: z.ZodRawShape;
  columns: z.ZodRawShape;
  fields: z.ZodRawShape;
}

const means = z.array(z.object({ label: z.string(), ...columnSchemas(meanColumns) })).optional();

/** A catalogue entry around `analyse`, which gives the answer's own fields. */
export function studyMethod(
  declared: StudyDeclaration<string>,
  kind: Method["kind"],
  shapes: Shapes,
  analyse: (sample: Sample, request: never) => Division<Fields>,
): Method {
  const { id, summary, source, assumes, example } = declared;
  const isTest = kind === "test";
  const bySubject: StudyStages = {
    plan: (request, budget) => planStudy(request, { ...declared, isTest }, budget),
    divide(study, all, budget) {
      const unit = all.find((own) => own.unit)?.unit;
      const reduced = all.map((own) => inUnit(study, own, unit));
      const { ready, design } = study;
      const warnings: Warning[] = [...study.warnings, ...(ready ? [] : recordingWarnings(study, reduced, isTest))];
      const joined = ready
        ? { axes: ready.axes, values: design.subjects.map(({ place }) => ready.values[place]) }
        : joinSubjects(study, reduced, warnings);
      warnings.push(...valueWarnings(study, joined));
      const sample = sampleOf(study, joined, ready ? undefined : reduced, budget, warnings);
      return finished(analyse(sample, study.request as never), (own) => {
        const answer = studyAnswerOf(id, sample, own);
        if (!isTest) return answer;
        const described = subjectDesign(describedStudy(sample), design.excluded.length);
        return { ...answer, methodsText: methodsText(answer as unknown as Described, source, described) };
      });
    },
    async reduce(request, recordings, budget, progress) {
      const study = bySubject.plan(await withFilesRead(request, recordings, budget), budget);
      const steps = reductions(study, budget);
      let step = steps.next();
      while (!step.done) {
        const { subject, budget: own, ...now } = step.value;
        progress?.(now);
        step = steps.next(await loadSubject(study, subject, recordings, own));
      }
      const { length: total } = step.value;
      progress?.({ step: "reducing", done: total, total });
      return { study, reduced: step.value };
    },
  };
  return {
    id,
    kind,
    summary,
    source,
    assumptions: assumes,
    request: fields({ ...studyFields, ...shapes.options }),
    response: z.strictObject({
      ...envelope,
      ...axes,
      ...studyAnswer,
      ...columnSchemas({ ...edge, ...shapes.columns }),
      groups: means.describe("Each level of the effect."),
      conditions: means.describe("Each condition, if there are several."),
      ...shapes.fields,
    }),
    example,
    layout: {
      columns: [...Object.keys(shapes.columns), "edge"],
      groupColumns: Object.keys(meanColumns),
      bySubject: !isTest,
    },
    bySubject,
    answer(request: StudyRequest, { budget, find }) {
      const study = bySubject.plan(request, budget);
      const steps = reductions(study, budget);
      let step = steps.next();
      while (!step.done) step = steps.next(find);
      return bySubject.divide(study, step.value, budget).whole();
    },
  };
}
