// What a study's files hold, as far as the form needs to know. Only the first recording goes to the server for this.
import { UNLIMITED } from "../../core/budget.ts";
import type { RecordingSource } from "../../core/pipeline/dataset/recordings.ts";
import { choicesIn } from "../../core/pipeline/subjects/bids.ts";
import { mayBeTable, roleOf, type TableField, withFilesRead } from "../../core/pipeline/subjects/files.ts";
import type { StudyRequest } from "../../core/pipeline/subjects/schema.ts";
import { columnOf, rowsBySubject, variablesIn } from "../../core/pipeline/subjects/tables.ts";
import { isBidsRecording, sidecarRole } from "../../core/signals/formats/bids/names.ts";
import { baseName } from "../../core/signals/formats/faults.ts";
import { type NamedTable, readNamedTable } from "../../core/signals/formats/text/named-table.ts";
import type { ByteSource } from "../../core/signals/recording.ts";
import { nameOf, recordingsAmong } from "../analyse/recordings-among.ts";
import { storeInParts } from "../analyse/upload.ts";
import { inspect, MOST_SENT } from "../analyse/use-sources.ts";
import { type Fields, Problem } from "../api.ts";
import type { Source } from "../form/situation.ts";

export interface StudyFiles {
  tables: File[];
  /** The files of each. */
  recordings: File[][];
  /** Absent for a table of values. */
  first?: Source;
  subjects: number;
  /** Those that a table names. */
  conditions: string[];
  tasks: string[];
  sessions: string[];
  variables: string[];
}

/** Columns that label a table's rows, and say nothing of a subject. */
const LABELS = [
  "file",
  "recording",
  "filename",
  "path",
  "condition",
  "value",
  "channel",
  "x",
  "y",
  "band",
  "fromHz",
  "toHz",
  "frequency",
  "bin",
  "time",
];

const sourceOf = (file: File): ByteSource => ({
  name: file.name,
  size: file.size,
  read: async (offset, length) => new Uint8Array(await file.slice(offset, offset + length).arrayBuffer()),
});

/** Of a BIDS folder, only the raw recordings, their sidecars and the participants count. */
function relevant(files: File[]): File[] {
  const raw = files.filter(({ webkitRelativePath }) => !/\/(derivatives|sourcedata)\//.test(webkitRelativePath ?? ""));
  if (!raw.some(({ webkitRelativePath, name }) => webkitRelativePath && isBidsRecording(name))) return raw;
  return raw.filter(({ name }) => isBidsRecording(name) || sidecarRole(name) || name === "participants.tsv");
}

function variablesOf(table: NamedTable, role: TableField): string[] {
  const labels = role === "variables" ? [] : LABELS.map((name) => columnOf(table, [name]));
  return Object.keys(variablesIn(table, [...rowsBySubject(table, role)], labels, {} as StudyRequest));
}

export async function readStudy(given: File[], signal: AbortSignal): Promise<StudyFiles> {
  const [files, tables] = [
    relevant(given).sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })),
    new Map<File, [NamedTable, TableField]>(),
  ];
  for (const file of files.filter(({ name }) => mayBeTable(name) && !sidecarRole(name))) {
    const role = roleOf(await readNamedTable(sourceOf(file), UNLIMITED, true));
    if (role) tables.set(file, [await readNamedTable(sourceOf(file), UNLIMITED), role]);
  }
  const others = files.filter((file) => !tables.has(file));
  const recordings = others.length > 0 ? recordingsAmong(others) : [];
  const [listing, role] = [...tables.values()].find(([, own]) => own !== "variables") ?? [];
  const named = listing ? [] : recordings.map(nameOf).filter(isBidsRecording);
  if (!(listing ? role === "values" || recordings.length > 0 : named.length > 0)) {
    const detail =
      "These files do not make a study. Bring recordings that are named as in BIDS; or recordings with a table of subject, condition and file; or a table with the columns subject and value.";
    throw new Problem({ code: "invalid-request", field: "file", detail });
  }
  const first = role === "values" ? undefined : recordings[0];
  const size = first?.reduce((total, file) => total + file.size, 0) ?? 0;
  const condition = listing ? columnOf(listing, ["condition"]) : -1;
  return {
    tables: [...tables.keys()],
    recordings: first ? recordings : [],
    first: first && (size > MOST_SENT ? uninspected(first) : await inspect(first, {}, signal)),
    subjects: listing ? rowsBySubject(listing, "subjects").size : new Set(named.map((name) => name.split("_")[0])).size,
    conditions: condition < 0 ? [] : [...new Set(listing?.rows.map(({ cells }) => cells[condition]))],
    tasks: choicesIn(named, "task"),
    sessions: choicesIn(named, "session"),
    variables: [...new Set([...tables.values()].flatMap(([table, own]) => variablesOf(table, own)))],
  };
}

/** A recording that is too large to send: the form then has no channels or events to offer. */
function uninspected(files: File[]): Source {
  return {
    name: nameOf(files),
    recording: nameOf(files),
    files,
    contents: { channels: [], events: [] } as unknown as Source["contents"],
  };
}

/** Stores each recording that the request uses, and gives the request with their ids in place of their names. */
export async function withStoredRecordings(
  { tables, recordings }: StudyFiles,
  json: Fields,
  signal: AbortSignal,
  report: (done: number, total: number) => void,
): Promise<Fields> {
  const source: RecordingSource = {
    sent: [...tables.map(({ name }) => name), ...recordings.map(nameOf)],
    open: () => Promise.reject(new Error("No recording is opened here.")),
    tables: {
      open: async (name) => sourceOf(tables.find((file) => file.name === name) as File),
      beside: (_, name) => baseName(name),
    },
  };
  const request = await withFilesRead(json as StudyRequest, source, UNLIMITED);
  const holders = (request.subjects as Fields[]).flatMap((subject) => [
    subject,
    ...((subject.conditions ?? []) as Fields[]),
  ]);
  const names = [...new Set(holders.flatMap(({ recording = [] }) => recording as string[]))];
  const groups = names.map((name) => recordings.find((files) => files.some((file) => file.name === name)));
  if (groups.includes(undefined)) {
    const detail = `The table names "${names[groups.indexOf(undefined)]}", which is not among the files.`;
    throw new Problem({ code: "not-found", field: "file", detail });
  }
  const ids = new Map<string, string>();
  for (const [i, name] of names.entries()) {
    report(i, names.length);
    ids.set(name, await storeInParts(groups[i] as File[], {}, signal, () => {}));
  }
  for (const holder of holders) holder.recording &&= (holder.recording as string[]).map((name) => ids.get(name));
  return request;
}
