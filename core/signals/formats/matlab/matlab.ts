import type { Budget } from "../../../budget.ts";
import type { ByteSource, ReadOptions, Recording } from "../../recording.ts";
import { elementCount } from "../binary/arrays.ts";
import { unreadable } from "../faults.ts";
import { joined } from "../joined.ts";
import { openVariables, type Variable } from "../variables.ts";
import { eeglabSets, openEeglab } from "./eeglab.ts";
import { readMatFile } from "./elements.ts";
import { fieldTripStructs, openFieldTrip } from "./fieldtrip.ts";
import { isLabChart, openLabChart } from "./labchart.ts";
import { openSpike2, spike2Waveforms } from "./spike2.ts";
import { labelsOf, type MatValue } from "./values.ts";

/** A variable, or the fields of a struct under dotted names. */
function flatten(name: string, value: MatValue): Variable[] {
  if (value.kind === "numbers") return [{ name, kind: "numbers", array: value.array }];
  if (value.kind === "other") return value.fault ? [{ name, kind: "unusable", fault: value.fault }] : [];
  if (value.kind === "struct" && value.items.length === 1) {
    return [...value.items[0]].flatMap(([field, inner]) => flatten(`${name}.${field}`, inner));
  }
  const labels = labelsOf(value);
  if (labels) return [{ name, kind: "labels", labels }];
  return [
    { name, kind: "unusable", fault: `is a ${value.kind} array. Save its numbers as a matrix of trials × samples.` },
  ];
}

/** A MATLAB file: an EEGLAB set, FieldTrip raw structs, LabChart's or Spike2's export, or plain variables. */
export async function openMatlab(
  [file, companion]: readonly ByteSource[],
  options: ReadOptions,
  budget: Budget,
): Promise<Recording> {
  const variables = await readMatFile(file, budget);
  const sets = eeglabSets(variables);
  if (sets.length > 1) throw unreadable(file, `holds ${sets.length} EEGLAB datasets. Save each with pop_saveset.`);
  if (sets.length === 1) return openEeglab(file, sets[0], companion, budget);
  const structs = fieldTripStructs(variables);
  if (structs.length > 0) return openFieldTrip(file, structs, budget);
  if (isLabChart(variables)) return openLabChart(file, variables, budget);
  const waveforms = new Set(spike2Waveforms(variables).map(([name]) => name));
  const plain = [...variables].flatMap(([name, value]) => (waveforms.has(name) ? [] : flatten(name, value)));
  if (waveforms.size === 0) return openVariables(file, "matlab", plain, options, budget);
  // Vectors that were saved beside Spike2's structs stay channels too.
  const spike2 = await openSpike2(file, variables, budget);
  const beside = plain.filter(({ name }) => !name.includes(".") && !waveforms.has(""));
  if (!beside.some((one) => one.kind === "numbers" && elementCount(one.array) > 1)) return spike2;
  return joined([spike2, await openVariables(file, "matlab", beside, options, budget)]);
}
