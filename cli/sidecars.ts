// The BIDS sidecars of a recording on disk: beside it, or inherited from the folders above it.
import { readdir } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { describes, isBidsRecording, sidecarRole } from "../core/signals/formats/bids/names.ts";

/** The folders below a dataset's root. */
export const INNER_FOLDER = /^(?:eeg|ieeg|meg|emg|(?:sub|ses)-.+)$/;

/** Their paths, from the farthest to the nearest. A table hides those of its kind above it; JSON files add up. */
export async function sidecarPaths(recording: string): Promise<string[]> {
  if (!isBidsRecording(recording)) return [];
  let found: string[] = [];
  for (let folder = dirname(recording); ; folder = join(folder, "..")) {
    const names = (await readdir(folder)).sort();
    const isHidden = (name: string): boolean =>
      name.endsWith(".tsv") && found.some((nearer) => sidecarRole(nearer) === sidecarRole(name));
    // Hidden files include the `._` twin that macOS leaves beside each file on a shared disk.
    const own = names.filter((name) => !name.startsWith(".") && describes(name, recording) && !isHidden(name));
    found = [...own.map((name) => join(folder, name)), ...found];
    if (names.includes("dataset_description.json") || !INNER_FOLDER.test(basename(resolve(folder)))) return found;
  }
}
