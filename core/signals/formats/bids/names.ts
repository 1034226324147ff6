// Which sidecars describe which recording, from their names alone, by BIDS's inheritance principle.
import { baseName } from "../faults.ts";

export type SidecarRole = "channels" | "events" | "electrodes" | "coordsystem" | "settings" | "unused";

const MODALITY = "(?:eeg|ieeg|meg|emg)";
const ROLES: [SidecarRole, RegExp][] = [
  ["channels", /(?:^|_)channels\.tsv$/],
  ["events", /(?:^|_)events\.tsv$/],
  ["electrodes", /(?:^|_)electrodes\.tsv$/],
  ["coordsystem", /(?:^|_)coordsystem\.json$/],
  ["settings", new RegExp(`(?:^|_)${MODALITY}\\.json$`)],
  ["unused", /(?:^|_)(?:channels|events|electrodes)\.json$/],
];

export const comparable = (path: string): string => baseName(path).normalize().toLowerCase();
const wordsOf = (path: string): string[] =>
  comparable(path)
    .replace(/\.[^._]*$/, "")
    .split("_");

export function sidecarRole(path: string): SidecarRole | undefined {
  return ROLES.find(([, pattern]) => pattern.test(comparable(path)))?.[0];
}

/** Whether a file is named as BIDS names a recording: `sub-01_task-rest_eeg.edf`. */
export function isBidsRecording(path: string): boolean {
  return new RegExp(`^sub-.+_${MODALITY}\\.[^._]+$`).test(comparable(path)) && !sidecarRole(path);
}

/** The pairs such as `task-rest` that narrow a sidecar to some recordings. `space` tells sets of positions apart. */
export function entitiesOf(sidecar: string): string[] {
  return wordsOf(sidecar)
    .slice(0, -1)
    .filter((word) => !word.startsWith("space-"));
}

export const spaceOf = (sidecar: string): string | undefined =>
  wordsOf(sidecar).find((word) => word.startsWith("space-"));

/** A sidecar describes each recording whose name has all its entities. */
export function describes(sidecar: string, recording: string): boolean {
  const [role, words] = [sidecarRole(sidecar), wordsOf(recording)];
  if (role === "settings" && isBidsRecording(recording) && wordsOf(sidecar).at(-1) !== words.at(-1)) return false;
  return role !== undefined && entitiesOf(sidecar).every((entity) => words.includes(entity));
}
