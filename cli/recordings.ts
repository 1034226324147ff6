// The recordings that a command names, each with the files that belong to it.
import { readdir } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { UNLIMITED } from "../core/budget.ts";
import { type ByteSource, type RecordingSource, SpecstatError } from "../core/index.ts";
import { splitSidecars, withTheirSidecars } from "../core/signals/formats/bids/grouping.ts";
import { comparable, sidecarRole } from "../core/signals/formats/bids/names.ts";
import { companionNames, readSections } from "../core/signals/formats/brainvision/sections.ts";
import { baseName } from "../core/signals/formats/faults.ts";
import { eeglabDataFile, eeglabSets } from "../core/signals/formats/matlab/eeglab.ts";
import { readMatFile } from "../core/signals/formats/matlab/elements.ts";
import { groupFiles, openRecording } from "../core/signals/formats/open.ts";
import { identify } from "../core/signals/formats/signatures.ts";
import { listed, quoted } from "../core/suggestions.ts";
import { invalid } from "../worker/problems.ts";
import { fileSource } from "./files.ts";
import type { Report } from "./progress.ts";
import { sidecarPaths } from "./sidecars.ts";

/** The default recording when there is none, so that asking for it gets advice that suits a command. */
const NO_FILE = "";

const isSame = (a: string, b: string): boolean => resolve(a) === resolve(b);

/** The names in a header, and those that its files have if all were renamed together. */
async function companionsOf(main: ByteSource): Promise<(string | undefined)[]> {
  const { kind } = await identify(main);
  if (kind !== "header" && kind !== "matlab") return [];
  const extensions = kind === "header" ? [".eeg", ".dat", ".seg", ".avg", ".vmrk"] : [".fdt"];
  const renamed = extensions.map((extension) => main.name.replace(/\.[^./\\]*$/, "") + extension);
  try {
    if (kind === "matlab") return [...renamed, ...eeglabSets(await readMatFile(main, UNLIMITED)).map(eeglabDataFile)];
    return [...renamed, ...Object.values(companionNames(main, await readSections(main, undefined, UNLIMITED)))];
  } catch (error) {
    // The fault is reported when the recording is opened.
    if (error instanceof SpecstatError) return renamed;
    throw error;
  }
}

/** Only files with a likely name are offered, since any other in the folder may be another participant's. */
async function groupInFolder(main: ByteSource, report?: Report): Promise<ByteSource[]> {
  const wanted = (await companionsOf(main)).flatMap((name) => (name ? comparable(name) : []));
  if (wanted.length === 0) return [main];
  const folder = dirname(main.name);
  const paths = (await readdir(folder))
    .filter((name) => wanted.includes(comparable(name)))
    .map((name) => join(folder, name));
  const beside = paths.filter((path) => !isSame(path, main.name)).map((path) => fileSource(path, "file", report));
  return (await groupFiles([main, ...(await Promise.all(beside))]))[0];
}

/** A sidecar that the command names takes the place of those of its kind in the recording's folders. */
async function withSidecarsOnDisk(group: readonly ByteSource[], report?: Report): Promise<ByteSource[]> {
  const paths = await sidecarPaths(group[0].name);
  const own = group.filter(({ name }) => !paths.some((path) => isSame(path, name)));
  const found = paths.filter((path) => !own.some(({ name }) => sidecarRole(name) === sidecarRole(path)));
  return [...own, ...(await Promise.all(found.map((path) => fileSource(path, "file", report))))];
}

/** Files that find no companion in their own folder are matched among themselves, as those of a request are. */
async function groupsOf(files: readonly ByteSource[], report?: Report): Promise<ByteSource[][]> {
  const { sidecars, rest: given } = await splitSidecars(files);
  const whole = (await Promise.all(given.map((file) => groupInFolder(file, report)))).filter(
    (group) => group.length > 1,
  );
  const left = given.filter(({ name }) => !whole.flat().some((file) => isSame(file.name, name)));
  const groups = [...whole, ...(await groupFiles(left))].sort(([a], [b]) => given.indexOf(a) - given.indexOf(b));
  return withTheirSidecars(groups, sidecars);
}

export interface DiskRecordings extends RecordingSource {
  /** The main file of each recording that the command names. */
  given: string[];
  /** The files of each recording that has been opened, its main file first. */
  opened: string[][];
}

/** A request names one of these files as it was given or without its folder, or any other file by its path. */
export async function diskRecordings(paths: readonly string[], report?: Report): Promise<DiskRecordings> {
  const distinct = paths.filter((path, i) => paths.findIndex((other) => isSame(other, path)) === i);
  const given = await Promise.all(distinct.map((path) => fileSource(path, "file", report)));
  const groups = await groupsOf(given, report);
  const [mains, opened] = [groups.map(([main]) => main.name), [] as string[][]];

  async function find(name: string): Promise<ByteSource[]> {
    if (name === NO_FILE)
      throw invalid("file", "The request names a channel or a column. Give its file after the method.");
    const exact = groups.find((group) => group.some((file) => isSame(file.name, name)));
    const named = exact ? [exact] : groups.filter((group) => group.some((file) => baseName(file.name) === name));
    if (named.length < 2) return named[0] ?? groupInFolder(await fileSource(name, "recording", report), report);
    const choices = listed(named.map(([main]) => quoted(main.name)));
    throw invalid("recording", `Several files are named ${quoted(name)}. Give its path: one of ${choices}.`);
  }

  return {
    given: mains,
    sent: mains.length > 0 ? mains : [NO_FILE],
    opened,
    async open(name, read, budget) {
      const files = await withSidecarsOnDisk(await find(name), report);
      if (!opened.some(([main]) => main === files[0].name)) opened.push(files.map((file) => file.name));
      return openRecording(files, read, budget);
    },
  };
}
