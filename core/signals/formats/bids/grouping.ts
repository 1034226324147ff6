import type { ByteSource } from "../../recording.ts";
import { readStart } from "../binary/ranges.ts";
import { markedEncoding } from "../text/encoding.ts";
import { describes, isBidsRecording, sidecarRole } from "./names.ts";

/** Outside BIDS, a table of samples may happen to be called `events.tsv`; its heading tells. */
async function isSidecar(file: ByteSource, mains: readonly ByteSource[]): Promise<boolean> {
  if (!sidecarRole(file.name) || mains.length === 0) return false;
  if (/\.json$/i.test(file.name) || mains.some(({ name }) => isBidsRecording(name))) return true;
  const start = await readStart(file, 1024);
  const heading = new TextDecoder(markedEncoding(start) ?? "utf-8").decode(start).split(/[\r\n]/)[0];
  return /(?:^|\t)"?(?:onset|name)"?(?:\t|$)/i.test(heading);
}

/** The sidecars among some files, and the rest. */
export async function splitSidecars(
  files: readonly ByteSource[],
): Promise<{ sidecars: ByteSource[]; rest: ByteSource[] }> {
  const mains = files.filter(({ name }) => !sidecarRole(name));
  const flags = await Promise.all(files.map((file) => isSidecar(file, mains)));
  return { sidecars: files.filter((_, i) => flags[i]), rest: files.filter((_, i) => !flags[i]) };
}

/**
 * Adds to each recording the sidecars that describe it. A lone recording that is not named as BIDS asks takes them all.
 * A sidecar that describes none stays a group of its own, so that it is never passed over in silence.
 */
export function withTheirSidecars(groups: readonly ByteSource[][], sidecars: readonly ByteSource[]): ByteSource[][] {
  const takesAll = groups.length === 1 && !isBidsRecording(groups[0][0].name);
  const joined = groups.map((group) => [
    ...group,
    ...sidecars.filter(({ name }) => takesAll || describes(name, group[0].name)),
  ]);
  const taken = new Set(joined.flat());
  return [...joined, ...sidecars.filter((file) => !taken.has(file)).map((file) => [file])];
}
