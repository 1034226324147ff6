// What is compared with what, and which subjects take part.
import { refuse, SpecstatError, type Warning } from "../../errors.ts";
import { orthonormalColumns } from "../../stats/linear/model.ts";
import { listed, quoted, suggestion } from "../../suggestions.ts";
import { asList } from "../schema/fields.ts";
import { checkUnique, idKey, type Subject } from "./roster.ts";
import type { StudyRequest } from "./schema.ts";
import {
  checkVariables,
  holdsNumbers,
  isMissing,
  levelsOf,
  type Term,
  termOf,
  type Variables,
  variableNamed,
} from "./variables.ts";

export interface Design {
  /** What the effect is: none, levels, or numbers. */
  kind: "mean" | "groups" | "slope";
  /** Those that are used, level after level. */
  subjects: Subject[];
  /** Of each level; one number if there are none. */
  sizes: number[];
  effect?: Term;
  covariates: Term[];
  variables: Variables;
  excluded: (Subject & { reason: string })[];
}

function checkIndependent(effect: Term | undefined, covariates: readonly Term[]): void {
  const isRedundant = (terms: readonly Term[]): boolean => {
    const columns = terms.flatMap((term) => term.columns);
    return orthonormalColumns(columns).length < columns.length;
  };
  for (const [i, covariate] of covariates.entries()) {
    const earlier = [...(effect ? [effect] : []), ...covariates.slice(0, i)];
    if (!isRedundant([...earlier, covariate])) continue;
    const twin = earlier.find((other) => isRedundant([other, covariate]));
    const what = (twin ? [twin] : earlier).map((term) => `${term === effect ? "the effect " : ""}${quoted(term.name)}`);
    const detail = `The covariate ${quoted(covariate.name)} repeats ${what.join(" with ")}: among these subjects, each can be worked out from the other. Take it out of covariates.`;
    throw new SpecstatError("degenerate-data", covariate.field, detail);
  }
}

function checkEnough(used: number, least: number, excluded: Design["excluded"]): void {
  if (used >= least) return;
  const lost = excluded.map(({ id, reason }) => `${quoted(id)} (${reason})`);
  const why = lost.length > 0 ? ` These were left out: ${listed(lost, 8)}.` : "";
  const detail = `This design needs at least ${least} subjects, and there ${used === 1 ? "is" : "are"} ${used}.${why} Add subjects, or allow for fewer covariates. For one person, use a test across epochs.`;
  throw new SpecstatError("too-few-subjects", "subjects", detail);
}

function askedLevels({ levels, effect }: StudyRequest, found: readonly string[]): string[] | undefined {
  if (!levels) return undefined;
  if (effect === undefined) refuse("levels", 'These are the levels of an effect. Set "effect", or leave them out.');
  const names = levels.map(String);
  checkUnique(names, "levels", "level");
  const stray = names.findIndex((level) => !found.includes(level));
  if (stray < 0) return names;
  const detail = `${quoted(effect)} has no level ${quoted(names[stray])}. ${suggestion(names[stray], found)}`;
  return refuse(`levels.${stray}`, detail);
}

/** `lacksValues` says why a subject's ready values cannot be used. With `takesLevels`, numbers too are levels. */
export function planDesign(
  request: StudyRequest,
  all: readonly Subject[],
  lacksValues: (subject: Subject) => string | undefined,
  takesLevels: boolean,
  warnings: Warning[],
): Design {
  const variables = (request.variables ?? {}) as Variables;
  checkVariables(variables, all.length);
  const named = (name: string, field: string) => ({ name, field, values: variableNamed(variables, name, field) });
  const tested = request.effect === undefined ? undefined : named(request.effect, "effect");
  const allowed = asList(request.covariates).map((name, i) => named(name, `covariates.${i}`));
  const known = tested ? all.filter(({ place }) => !isMissing(tested.values[place])) : [];
  const chosen = askedLevels(request, tested ? levelsOf(tested.values, known) : []);
  const levelOf = ({ place }: Subject): string => String(tested?.values[place]);

  const unwanted = new Set(asList(request.exclude).map(idKey));
  const [excluded, unusable]: Design["excluded"][] = [[], []];
  const used = all.filter((subject) => {
    const gap = [...asList(tested), ...allowed].find(({ values }) => isMissing(values[subject.place]));
    const isOther = chosen && known.includes(subject) && !chosen.includes(levelOf(subject));
    const asked = unwanted.has(idKey(subject.id))
      ? "listed in exclude"
      : isOther && "in a level that was not asked for";
    const reason = asked || (gap ? `no value of ${gap.name}` : lacksValues(subject));
    if (reason) excluded.push({ ...subject, reason });
    if (reason && !asked) unusable.push({ ...subject, reason });
    return !reason;
  });
  const message = `These subjects were left out: ${listed(unusable.map(({ id, reason }) => `${quoted(id)} (${reason})`))}.`;
  if (unusable.length > 0) warnings.push({ code: "subjects-left-out", message });
  checkEnough(used.length, 2, excluded);

  const levelsIn = ({ name, field, values }: (typeof allowed)[number]): string[] | undefined =>
    holdsNumbers(name, values, used, field) ? undefined : levelsOf(values, used);
  const present = (level: string): boolean => used.some((subject) => levelOf(subject) === level);
  const hasLevels = tested && (chosen || takesLevels || levelsIn(tested));
  // A subject who is left out must not turn the difference round.
  const levels = hasLevels ? (chosen ?? levelsOf(tested.values, known).filter(present)) : undefined;
  const groups = levels?.map((level) => used.filter((subject) => levelOf(subject) === level)) ?? [used];
  const subjects = groups.flat();
  const effect = tested && termOf(tested.name, tested.field, tested.values, subjects, levels);
  const covariates = allowed.map((own) => termOf(own.name, own.field, own.values, subjects, levelsIn(own)));
  checkEnough(
    subjects.length,
    2 + [...asList(effect), ...covariates].flatMap(({ columns }) => columns).length,
    excluded,
  );
  checkIndependent(effect, covariates);
  const kind = levels ? "groups" : effect ? "slope" : "mean";
  return { kind, subjects, sizes: groups.map(({ length }) => length), effect, covariates, variables, excluded };
}
