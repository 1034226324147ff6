// A request about subjects, checked as far as it can be before any recording is read.
import type { Budget } from "../../budget.ts";
import type { Warning } from "../../errors.ts";
import { refuse } from "../../errors.ts";
import { quoted } from "../../suggestions.ts";
import type { GroupRequest } from "../schema/request.ts";
import { type Design, planDesign } from "./design.ts";
import { MEASURES, type MeasureName } from "./measures.ts";
import { type ReadyValues, readyValues } from "./ready-values.ts";
import { askedSubjects, type Condition, conditionsOf, ownConditions, type Subject, subjectsOf } from "./roster.ts";
import type { StudyRequest } from "./schema.ts";

export interface Study {
  request: StudyRequest;
  conditions: Condition[];
  design: Design;
  /** Absent for ready values that the request does not name. */
  measure?: MeasureName;
  ready?: ReadyValues;
  /** Whether the numbers of epochs are made equal within each subject, or across all of them. */
  equalised?: "within" | "across";
  warnings: Warning[];
}

export interface StudyRules {
  isTest: boolean;
  /** Whether an effect of numbers is one of levels. */
  takesLevels?: boolean;
  /** Refuses a design that the method cannot serve. */
  check?(study: Study): void;
}

/** Everything below the top of the request that may name signals. */
function holdersOf(request: StudyRequest, conditions: readonly Condition[]): GroupRequest[] {
  return [...conditions, ...askedSubjects(request).flatMap((own) => [own, ...(own.conditions ?? [])])];
}

function measureOf(request: StudyRequest, conditions: readonly Condition[]): MeasureName {
  const second = request.pairs
    ? "pairs"
    : [request, ...holdersOf(request, conditions)].some(({ y }) => y !== undefined) && "y";
  const measure = request.measure ?? (second ? "coherence" : "power");
  if (second && !MEASURES[measure].signals.includes("y"))
    refuse(second, `The measure "${measure}" is of one signal. Leave ${second} out, or choose a measure of coupling.`);
  if (request.baseline && measure !== "power")
    refuse("baseline", `A baseline is for power. To compare ${measure} before and after, make each a condition.`);
  if (request.subtractEvoked && measure === "amplitude")
    refuse("subtractEvoked", "The evoked response is what the amplitude measures, so leave subtractEvoked out.");
  return measure;
}

/** Whether the question is if one condition's values differ from 0. */
export const isAgainstZero = ({ conditions, design }: Pick<Study, "conditions" | "design">): boolean =>
  conditions.length === 1 && design.kind === "mean";

function checkZeroMeansNone(request: StudyRequest, measure: MeasureName): void {
  if (MEASURES[measure].isCentred || request.baseline) return;
  const [why, own] =
    measure === "power"
      ? ["Power of 0 dB means nothing", 'a "baseline"']
      : measure === "amplitude"
        ? ["Noise alone gives an amplitude above 0", "send each subject's coefficient to steady-state/t2circ"]
        : [`Uncoupled signals have a ${MEASURES[measure].name} above 0`, 'use the measure "ppc", which is 0 for them'];
  refuse("conditions", `${why}, so there is nothing to test. Give two "conditions" or an "effect", or ${own}.`);
}

function equalisation({ request, conditions, design, measure }: Study, isTest: boolean): Study["equalised"] {
  const { feelsCount } = MEASURES[measure as MeasureName];
  const comparesNothing = isTest && isAgainstZero({ conditions, design });
  const isNeeded = feelsCount === "mean" || (feelsCount === "skewed" && isTest && request.pMethod !== "asymptotic");
  if (!(request.equalise ?? (isNeeded && !comparesNothing))) return undefined;
  // A true difference between conditions also shrinks with fewer epochs, so subjects who are compared need equally many.
  return isTest && design.kind === "mean" ? "within" : "across";
}

/** The request's tables must have been read. */
export function planStudy(request: StudyRequest, rules: StudyRules, budget: Budget): Study {
  for (const field of ["subjects", "values", "variables"] as const) {
    if (typeof request[field] === "string")
      refuse(
        field,
        `${quoted(request[field])} names a table, but no file was sent. Send it, or give "${field}" in the request.`,
      );
  }
  const [warnings, conditions] = [[] as Warning[], conditionsOf(request)];
  const picks = [request, ...conditions].flatMap((own) => (["task", "session"] as const).filter((field) => own[field]));
  if (picks.length > 0)
    refuse(
      picks[0],
      `"${picks[0]}" picks among files that are named as in BIDS, when no subject names its own. Leave it out.`,
    );
  const ready = readyValues(request, conditions, budget, warnings);
  if (ready && holdersOf(request, conditions).some(({ recording, x }) => recording ?? x))
    refuse("values", "The request has both ready values and signals. Send one or the other.");
  const lacksValues = ({ place }: Subject): string | undefined => {
    const empty = ready?.values[place].findIndex((own) => own.every(Number.isNaN)) ?? -1;
    return empty < 0 ? undefined : `no values${conditions.length > 1 ? ` in ${conditions[empty].label}` : ""}`;
  };
  const all = subjectsOf(request, ready?.values.length);
  const design = planDesign(request, all, lacksValues, Boolean(rules.takesLevels), warnings);
  const measure = ready ? request.measure : measureOf(request, conditions);
  const study: Study = { request, conditions, design, measure, ready, warnings };
  for (const subject of design.subjects) ownConditions(subject, conditions);
  rules.check?.(study);
  if (measure && !ready && rules.isTest && isAgainstZero(study)) checkZeroMeansNone(request, measure);
  return ready ? study : { ...study, equalised: equalisation(study, rules.isTest) };
}
