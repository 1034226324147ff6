// What may mislead about the subjects' values, before any model is fitted to them.
import type { Warning } from "../../errors.ts";
import { median } from "../../numerics/selection.ts";
import { listed, quoted } from "../../suggestions.ts";
import { mergedAcross } from "../site-warnings.ts";
import type { SubjectValues } from "./join.ts";
import { MEASURES, type MeasureName } from "./measures.ts";
import type { Reduced } from "./reduce.ts";
import { isAgainstZero, type Study } from "./study.ts";

const idsOf = ({ design }: Study, places: readonly number[]): string =>
  listed(
    places.map((s) => quoted(design.subjects[s].id)),
    8,
  );

function countWarning(study: Study, all: readonly Reduced[], isTest: boolean): Warning | undefined {
  const { name, feelsCount } = MEASURES[study.measure as MeasureName];
  const fewest = all.map(({ epochs }) => Math.min(...epochs));
  const [least, usual] = [Math.min(...fewest), median(Float64Array.from(fewest))];
  if (study.equalised === "across" && 2 * least < usual) {
    const short = [...fewest.keys()].filter((s) => 2 * fewest[s] < usual);
    const message = `Every value is from stretches of ${least} epochs, since no subject may have more than another, but most have ${Math.floor(usual)} or more. That weakens a true effect. These have under half as many, and may be better listed in "exclude": ${idsOf(study, short)}.`;
    return { code: "few-epochs", message };
  }
  const most = Math.max(...all.flatMap(({ epochs }) => epochs));
  const isHarmless = !feelsCount || (feelsCount === "skewed" && !isTest) || (isTest && isAgainstZero(study));
  if (study.equalised || isHarmless || most <= 1.1 * least) return undefined;
  const harm = feelsCount === "mean" ? "is larger with fewer" : "has a larger and skewed error with fewer";
  const message = `The values are from ${least} to ${most} epochs, and ${name} ${harm}, which can pass for an effect. Set equalise to true.`;
  return { code: "unequal-groups", message };
}

function unitWarning(study: Study, all: readonly Reduced[]): Warning | undefined {
  const units = [...new Set(all.flatMap(({ unit }) => unit ?? []))];
  const cancels = study.measure === "power" && (study.conditions.length > 1 || study.request.baseline);
  if (units.length < 2 || cancels || MEASURES[study.measure as MeasureName].signals.includes("y")) return undefined;
  const holders = (unit: string): number[] => [...all.keys()].filter((s) => all[s].unit === unit);
  const each = units.map((unit) => `${unit} for ${idsOf(study, holders(unit))}`);
  const message = `The subjects' signals are in units that cannot be converted: ${each.join("; ")}. Export them in one unit.`;
  return { code: "different-units", message };
}

/** Each subject's own warnings, given once for all who share them, and those that come of comparing subjects. */
export function recordingWarnings(study: Study, all: readonly Reduced[], isTest: boolean): Warning[] {
  const raised = all.flatMap(({ warnings }, site) => warnings.map((warning) => ({ ...warning, site })));
  const named = (places: number[]): string =>
    `for ${places.length > 1 ? "subjects" : "subject"} ${idsOf(study, places)}`;
  const across = [countWarning(study, all, isTest), unitWarning(study, all)];
  return [...mergedAcross(raised, all.length, named), ...across.filter((warning) => warning !== undefined)];
}

/** Fewer ready values than this can be the same in two subjects by chance. */
const LEAST_TELLING = 8;

export function valueWarnings(study: Study, { values, axes }: SubjectValues): Warning[] {
  const warnings: Warning[] = [];
  const absent = (cell: number): boolean => values.every((own) => own.some((all) => Number.isNaN(all[cell])));
  const hasGap = (all: Float64Array): boolean =>
    all.includes(Number.NaN) && all.some((value, cell) => Number.isNaN(value) && !absent(cell));
  const gapped = [...values.keys()].filter((s) => values[s].some(hasGap));
  if (gapped.length > 0) {
    const message = `These subjects lack values that others have, so those cells are null for everyone: ${idsOf(study, gapped)}. To test the cells, list the subjects in "exclude".`;
    warnings.push({ code: "missing-values", message });
  }
  if (study.ready && axes.cells < LEAST_TELLING) return warnings;
  const seen = new Map<number, number>();
  for (const [s, [own]] of values.entries()) {
    const key = own.reduce((total, value, cell) => total + (value || 0) * Math.sqrt(cell + 1), 0);
    const twin = seen.get(key);
    seen.set(key, s);
    if (twin === undefined || !own.every((value, cell) => Object.is(value, values[twin][0][cell]))) continue;
    const message = `Subjects ${idsOf(study, [twin, s])} have the very same values, so one person may be counted twice. Check their files.`;
    return [...warnings, { code: "same-signal", message }];
  }
  return warnings;
}
