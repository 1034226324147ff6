// The fields that every answer about subjects has, beside its columns.
import { dot, mapped, mean } from "../../numerics/vectors.ts";
import { residuals } from "../../stats/linear/model.ts";
import { axesAnswer } from "../axes-answer.ts";
import { regionOf } from "../regions.ts";
import type { Fields } from "../results.ts";
import { settingsOf } from "../settings.ts";
import { MEASURES } from "./measures.ts";
import type { Sample } from "./sample.ts";
import { isMissing } from "./variables.ts";

export function measureAnswer({ study: { measure, ready, request }, reduced }: Sample): {
  name: string;
  unit?: string;
} {
  if (!measure) return { name: "value" };
  const { name, unit = measure === "amplitude" ? reduced?.[0].unit : undefined } = MEASURES[measure];
  return { name: request.baseline ? "change in power" : name, ...(unit && !ready && { unit }) };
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

/** Each subject's value in this cell, as if all had the mean of every covariate. */
export function peakAnswer({ at, axes, model, study: { design } }: Sample, cell: number): Fields | undefined {
  const found = at(cell);
  if (!found) return undefined;
  let { values } = found;
  if (design.covariates.length > 0) {
    const errors = residuals(values, model.basis);
    const centre = mean(values);
    const term = termFit(design.effect?.columns ?? [], model, values);
    values = mapped(errors, (error, s) => centre + term[s] + error);
  }
  const plain = (own: Float64Array): number[] => Array.from(own, (value) => value + 0);
  const conditions = found.conditions.length > 1 && { conditions: found.conditions.map(plain) };
  return { at: regionOf([cell], axes), cell, values: plain(values), ...conditions };
}

/** The effect's columns times their coefficients, by back substitution. */
function termFit(
  columns: readonly Float64Array[],
  { basis, allowed }: Sample["model"],
  values: Float64Array,
): Float64Array {
  const fitted = new Float64Array(values.length);
  for (const [j, column] of [...columns.entries()].reverse()) {
    const unit = basis[allowed + j];
    const coefficient = (dot(unit, values) - dot(unit, fitted)) / dot(unit, column);
    for (let s = 0; s < fitted.length; s++) fitted[s] += coefficient * column[s];
  }
  return fitted;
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
