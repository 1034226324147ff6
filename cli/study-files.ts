// The files of a whole study: BIDS folders, and tables that name recordings.
import { readdir, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { isBidsRecording } from "../core/signals/formats/bids/names.ts";
import { quoted } from "../core/suggestions.ts";
import { invalid } from "../worker/problems.ts";
import { fileSource, unlessMissing } from "./files.ts";
import { type DiskRecordings, diskRecordings } from "./recordings.ts";
import { INNER_FOLDER } from "./sidecars.ts";

/** Found through the header that names them. */
const COMPANION = /\.(eeg|vmrk|fdt|dat)$/i;

const statOf = (path: string) => stat(path).catch(unlessMissing);

/** It passes over derivatives and sourcedata. */
async function recordingsIn(folder: string): Promise<string[]> {
  const found: string[] = [];
  for (const name of (await readdir(folder)).sort()) {
    const path = join(folder, name);
    if (isBidsRecording(name)) found.push(...(COMPANION.test(name) ? [] : [path]));
    else if (INNER_FOLDER.test(name) && (await statOf(path))?.isDirectory()) found.push(...(await recordingsIn(path)));
  }
  return found;
}

async function filesIn(folder: string): Promise<string[]> {
  const recordings = await recordingsIn(folder);
  if (recordings.length === 0) {
    const detail = `${quoted(folder)} holds no recording that is named as in BIDS, such as sub-01/eeg/sub-01_task-rest_eeg.edf. For other folders, give a table with the columns subject, condition and file.`;
    throw invalid("file", detail);
  }
  const isSubject = basename(resolve(folder)).startsWith("sub-");
  const participants = join(folder, isSubject ? ".." : ".", "participants.tsv");
  return (await statOf(participants)) ? [...recordings, participants] : recordings;
}

/** A folder stands for its recordings and its table of participants. */
export async function studyFiles(paths: readonly string[]): Promise<DiskRecordings> {
  const [files, found] = [[] as string[], new Set<string>()];
  for (const path of paths) {
    if (!(await statOf(path))?.isDirectory()) files.push(path);
    else for (const file of await filesIn(path)) found.add(file);
  }
  const disk = await diskRecordings(files);
  const sent = [...new Set([...disk.given, ...found])];
  return {
    ...disk,
    sent: sent.length > 0 ? sent : disk.sent,
    tables: {
      async open(name, field) {
        const path = (await statOf(name)) ? name : (sent.find((other) => basename(other) === name) ?? name);
        disk.opened.push([path]);
        return fileSource(path, field);
      },
      beside: (table, name) => (isAbsolute(name) ? name : join(dirname(table), name.replaceAll("\\", "/"))),
    },
  };
}
