// Writes out what a request leaves to its files: who the subjects are, their variables, and tables of values.
import type { Budget } from "../../budget.ts";
import { refuse } from "../../errors.ts";
import { isBidsRecording } from "../../signals/formats/bids/names.ts";
import { baseName } from "../../signals/formats/faults.ts";
import { type NamedTable, readNamedTable } from "../../signals/formats/text/named-table.ts";
import { listed, quoted } from "../../suggestions.ts";
import type { RecordingSource } from "../dataset/recordings.ts";
import { withBidsSubjects } from "./bids.ts";
import { withLongTable } from "./long-table.ts";
import { askedConditions, askedSubjects } from "./roster.ts";
import type { StudyRequest } from "./schema.ts";
import { columnOf, FILE_COLUMNS, ID_COLUMNS, listedFiles, matchedVariables } from "./tables.ts";
import type { Variables } from "./variables.ts";

export type TableField = "subjects" | "values" | "variables";

/** What a table holds, by its columns; nothing if it has none of subjects. */
export function roleOf(table: NamedTable): TableField | undefined {
  if (columnOf(table, ID_COLUMNS) < 0) return undefined;
  return columnOf(table, FILE_COLUMNS) >= 0 ? "subjects" : columnOf(table, ["value"]) >= 0 ? "values" : "variables";
}

export const mayBeTable = (name: string): boolean => /\.(csv|tsv)$/i.test(name) && !isBidsRecording(name);

const hasValues = (request: StudyRequest): boolean =>
  request.values !== undefined || askedConditions(request).some(({ values }) => values);

function namesNoData(request: StudyRequest): boolean {
  const holders = askedSubjects(request).flatMap((subject) => [subject, ...(subject.conditions ?? [])]);
  return (
    typeof request.subjects !== "string" &&
    !hasValues(request) &&
    holders.every(({ recording, x }) => !recording && typeof x !== "object")
  );
}

/** A table that was sent, and that the request does not name, serves for what the request lacks. */
async function withSentTables(request: StudyRequest, source: RecordingSource, budget: Budget): Promise<StudyRequest> {
  const lacks = {
    subjects: namesNoData(request) && !request.subjects,
    values: namesNoData(request),
    variables: !request.variables,
  };
  const found = new Map<TableField, string[]>();
  const named = [request.subjects, request.values, request.variables].filter((name) => typeof name === "string");
  for (const name of source.sent.filter(mayBeTable)) {
    if (!source.tables || named.some((other) => baseName(other) === baseName(name))) continue;
    const role = roleOf(await readNamedTable(await source.tables.open(name, "file"), budget, true));
    if (role && lacks[role]) found.set(role, [...(found.get(role) ?? []), name]);
  }
  for (const [field, names] of found)
    if (names.length > 1)
      refuse(field, `Several tables could be the "${field}": ${listed(names.map(quoted))}. Name one there.`);
  return { ...request, ...Object.fromEntries([...found].map(([field, [name]]) => [field, name])) };
}

/** The same request with nothing left to tables or to the names of files. It reads no recording. */
export async function withFilesRead(
  asked: StudyRequest,
  source: RecordingSource,
  budget: Budget,
): Promise<StudyRequest> {
  let request = await withSentTables(asked, source, budget);
  const { tables } = source;
  if (!tables) return request;
  const read = async (name: string, field: TableField): Promise<NamedTable> =>
    readNamedTable(await tables.open(name, field), budget);
  let found: Variables = {};
  if (typeof request.subjects === "string") {
    if (hasValues(request))
      refuse("subjects", 'A table of subjects lists their recordings. With "values", list their ids.');
    const table = await read(request.subjects, "subjects");
    const { subjects, variables } = listedFiles(table, request, (name) => tables.beside(table.name, name));
    [request, found] = [{ ...request, subjects }, variables];
  } else if (typeof request.values === "string") {
    [request, found] = withLongTable(await read(request.values, "values"), request, budget);
  } else if (namesNoData(request) && source.sent.some(isBidsRecording)) {
    request = withBidsSubjects(request, source.sent.filter(isBidsRecording));
  }
  const { variables: given } = request;
  const variables = {
    ...found,
    ...(typeof given === "string" ? matchedVariables(await read(given, "variables"), request) : given),
  };
  return { ...request, variables: Object.keys(variables).length > 0 ? variables : undefined };
}
