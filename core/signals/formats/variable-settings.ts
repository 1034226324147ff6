// The rates and units that a MATLAB or NumPy file keeps beside its signals, each for the struct that holds it.
import type { Budget } from "../../budget.ts";
import { elementCount, readElements } from "./binary/arrays.ts";
import type { Numbers, Variable } from "./variables.ts";

const UNIT = /^(?:amplitude|signal|data|y)?_?units?$/i;
const RATE = /^(?:fs|sr|srate|sfreq|fsample|samp(?:le|ling)?_?(?:rate|freq|frequency))(?:_?hz)?$/i;

const parentOf = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf(".")));
export const leafOf = (name: string): string => name.slice(name.lastIndexOf(".") + 1);

/** What the nearest struct around a variable states, or else the file itself. */
export function inherited<T>(stated: ReadonlyMap<string, T>, name: string): NonNullable<T> | undefined {
  const parent = parentOf(name);
  return stated.get(parent) ?? (parent === "" ? undefined : inherited(stated, parent));
}

export async function readRates(numbers: readonly Numbers[], budget: Budget): Promise<Map<string, number | null>> {
  const rates = new Map<string, number | null>();
  for (const { name, array } of numbers.filter(
    ({ name, array }) => elementCount(array) === 1 && RATE.test(leafOf(name)),
  )) {
    const [rate] = await readElements(array, budget);
    const other = rates.get(parentOf(name));
    if (rate > 0 && rate < Infinity) rates.set(parentOf(name), other === undefined || other === rate ? rate : null);
  }
  return rates;
}

export function unitsIn(variables: readonly Variable[]): Map<string, string> {
  const lists = variables.filter((variable) => variable.kind === "labels");
  const units = lists.filter(({ name, labels }) => labels.length === 1 && UNIT.test(leafOf(name)));
  return new Map(units.map(({ name, labels }) => [parentOf(name), labels[0]]));
}
