// The fields that every answer about subjects has, beside its columns.
import { axesAnswer } from "../axes-answer.ts";
import type { Fields } from "../results.ts";
import { settingsOf } from "../settings.ts";
import { MEASURES } from "./measures.ts";
import type { Sample } from "./sample.ts";
import { isMissing } from "./variables.ts";

export function measureAnswer({ study: { measure, ready, request }, reduced }: Sample): {
  name: string;
  unit?: string;
} {
  if (!measure || ready)
    return { name: measure ? MEASURES[measure].name : "value", ...(request.unit && { unit: request.unit }) };
  const { name, unit = measure === "amplitude" ? reduced?.[0].unit : undefined } = MEASURES[measure];
  return { name: request.baseline ? "change in power" : name, ...(unit && { unit }) };
}

/** With `isWhole`, with all their variables, and not only those of the model. */
export function subjectsAnswer({ study: { design }, reduced }: Sample, isWhole: boolean): Fields[] {
  const { effect, covariates, variables, subjects } = design;
  const names = isWhole ? Object.keys(variables) : [...(effect ? [effect] : []), ...covariates].map(({ name }) => name);
  return subjects.map(({ id, place }, s) => {
    const own = names.map((name) => [name, isMissing(variables[name][place]) ? null : variables[name][place]]);
    return {
      id,
      ...(effect?.levels && { group: String(variables[effect.name][place]) }),
      ...(reduced && { epochs: reduced[s].epochs }),
      ...(own.length > 0 && { variables: Object.fromEntries(own) }),
    };
  });
}

function usedSettings({ study, reduced }: Sample): Fields {
  if (!reduced) return { detrend: undefined, subtractEvoked: undefined };
  const { sampleRate, ...shared } = reduced[0].settings;
  const isOneRate = reduced.every(({ settings }) => settings.sampleRate === sampleRate);
  return {
    ...shared,
    ...(reduced.some(({ settings }) => settings.detrend === "auto") && { detrend: "auto" }),
    ...(isOneRate && { sampleRate }),
    measure: study.measure,
    equalise: study.equalised !== undefined,
  };
}

/** `own` is what the map gave, whose `groups` hold the levels and then the conditions. */
export function studyAnswerOf(id: string, sample: Sample, { settings, groups = [], ...own }: Fields): Fields {
  const { study, axes, reduced, map } = sample;
  const { effect, variables, sizes, excluded } = study.design;
  const levels = effect?.levels?.length ?? 0;
  const [byLevel, byCondition] = [(groups as Fields[]).slice(0, levels), (groups as Fields[]).slice(levels)];
  const leftOutOf = (level: string | undefined): number[] =>
    excluded.flatMap(({ place }) => (!effect?.levels || String(variables[effect.name][place]) === level ? place : []));
  const counted = sizes.map((n, g) => ({ n, leftOut: leftOutOf(effect?.levels?.[g]) }));
  const isOneUnit = reduced?.every(({ unit }) => unit === reduced[0].unit);
  return {
    method: id,
    settings: settingsOf(study.request, { ...usedSettings(sample), ...settings }),
    ...axesAnswer({ axes, groups: counted, unit: isOneUnit ? reduced?.[0].unit : undefined }),
    measure: measureAnswer(sample),
    excluded: excluded.map(({ id: subject, reason }) => ({ id: subject, reason })),
    ...(byLevel.length > 0 && { groups: byLevel }),
    ...(byCondition.length > 0 && { conditions: byCondition }),
    ...own,
    warnings: map.warnings,
  };
}
