import type { Budget } from "../../../budget.ts";
import type { ByteSource, ReadOptions, Recording } from "../../recording.ts";
import type { Archive } from "../binary/zip.ts";
import { unreadable } from "../faults.ts";
import { openVariables, type Variable } from "../variables.ts";
import { readNpy } from "./npy.ts";

export async function openNpz(
  file: ByteSource,
  archive: Archive,
  options: ReadOptions,
  budget: Budget,
): Promise<Recording> {
  if ([...archive.keys()].some((name) => name.startsWith("xl/") || name === "content.xml")) {
    throw unreadable(file, "is a spreadsheet of a kind that is not read. Save it as .xlsx or CSV.");
  }
  const arrays = [...archive].filter(([name]) => name.endsWith(".npy"));
  if (arrays.length === 0) throw unreadable(file, "is a zip archive. Unpack it, and send the files that it holds.");
  const variables: Variable[] = [];
  for (const [name, open] of arrays) variables.push(await readNpy(await open(), name.slice(0, -4), budget));
  return openVariables(file, "npz", variables, options, budget);
}
