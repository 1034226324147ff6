// Tables with a column of subjects: their variables, or their files.
import { refuse, SpecstatError } from "../../errors.ts";
import type { NamedTable } from "../../signals/formats/text/named-table.ts";
import { listed, quoted } from "../../suggestions.ts";
import { asList } from "../schema/fields.ts";
import { askedSubjects, idKey } from "./roster.ts";
import type { StudyRequest, SubjectRequest, Variable } from "./schema.ts";
import { isMissing, type Variables } from "./variables.ts";

export const ID_COLUMNS = ["participant_id", "subject", "participant", "subject_id", "id"];
export const FILE_COLUMNS = ["file", "recording", "filename", "path"];

/** The place of the first column with one of these names, in any case; −1 if there is none. */
export function columnOf({ columns }: NamedTable, names: readonly string[]): number {
  const lowered = columns.map((name) => name.toLowerCase());
  return lowered.indexOf(names.find((name) => lowered.includes(name.toLowerCase()))?.toLowerCase() ?? "\n");
}

export function requiredColumn(table: NamedTable, names: readonly string[], field: string): number {
  const column = columnOf(table, names);
  if (column >= 0) return column;
  const detail = `${quoted(table.name)} has no column named ${names.slice(0, 2).map(quoted).join(" or ")}. Its first line has ${listed(table.columns.map(quoted), 12)}. Rename one.`;
  throw new SpecstatError("unreadable-file", field, detail);
}

/** The rows of each subject, by id, in the order that they first appear. */
export function rowsBySubject(table: NamedTable, field: string): Map<string, NamedTable["rows"]> {
  const [column, found] = [requiredColumn(table, ID_COLUMNS, field), new Map<string, NamedTable["rows"]>()];
  for (const row of table.rows) {
    const id = row.cells[column];
    if (!id) refuse(field, `Line ${row.line} of ${quoted(table.name)} names no subject. Fill it in.`);
    if (!found.get(id)?.push(row)) found.set(id, [row]);
  }
  return found;
}

/** Every other column that has one value for each subject. One that the request tests must. */
export function variablesIn(
  table: NamedTable,
  subjects: readonly (readonly [string, NamedTable["rows"]])[],
  taken: readonly number[],
  request: StudyRequest,
): Variables {
  const wanted = [...asList(request.effect), ...asList(request.covariates)];
  const entries = table.columns.flatMap((name, column): [string, Variable][] => {
    if (name === "" || taken.includes(column) || column === columnOf(table, ID_COLUMNS)) return [];
    const each = subjects.map(([, rows]) =>
      [...new Set(rows.map(({ cells }) => cells[column]))].filter((cell) => !isMissing(cell)),
    );
    const odd = each.findIndex(({ length }) => length > 1);
    if (odd >= 0 && wanted.includes(name)) {
      const detail = `In ${quoted(table.name)}, subject ${quoted(subjects[odd][0])} has several values of ${quoted(name)}: ${listed(each[odd].map(quoted), 4)}. A variable has one for each subject; what changes within a subject is a "condition".`;
      refuse("variables", detail);
    }
    if (odd >= 0) return [];
    const numbers = each.map(([cell]) => (cell === undefined ? Number.NaN : table.number(cell)));
    const isNumeric = !numbers.includes(undefined);
    return [
      [
        name,
        each.map(([cell], s) =>
          isNumeric ? (Number.isFinite(numbers[s]) ? (numbers[s] as number) : null) : (cell ?? null),
        ),
      ],
    ];
  });
  return Object.fromEntries(entries);
}

/** A table's variables for the request's subjects. The table may hold others too. */
export function matchedVariables(table: NamedTable, request: StudyRequest): Variables {
  const rows = new Map([...rowsBySubject(table, "variables")].map(([id, own]) => [idKey(id), own]));
  const ids = askedSubjects(request).map(({ id }) => id);
  if (ids.length === 0 || ids.includes(undefined))
    refuse("subjects", `The rows of ${quoted(table.name)} are matched by id. Give every subject its id in "subjects".`);
  const unwanted = asList(request.exclude).map(idKey);
  const strays = ids.map(String).filter((id) => !rows.has(idKey(id)) && !unwanted.includes(idKey(id)));
  if (strays.length > 0) {
    const known = [...rowsBySubject(table, "variables").keys()];
    const detail = `${quoted(table.name)} has no row for ${listed(strays.map(quoted), 8)}. Its ids are ${listed(known.map(quoted), 8)}. Spell them alike, or list those subjects in "exclude".`;
    throw new SpecstatError("shape-mismatch", "variables", detail);
  }
  const subjects = ids.map(String).map((id) => [id, rows.get(idKey(id)) ?? []] as const);
  return variablesIn(table, subjects, [], request);
}

/** One row a file. Rows with the same subject and condition are runs to pool. `locate` finds a file that the table names. */
export function listedFiles(
  table: NamedTable,
  request: StudyRequest,
  locate: (name: string) => string,
): { subjects: SubjectRequest[]; variables: Variables } {
  const [file, condition] = [requiredColumn(table, FILE_COLUMNS, "subjects"), columnOf(table, ["condition"])];
  const lines = new Map<string, number>();
  for (const { line, cells } of table.rows) {
    if (isMissing(cells[file]) || (condition >= 0 && !cells[condition]))
      refuse(
        "subjects",
        `Line ${line} of ${quoted(table.name)} lacks its file or its condition. Fill it in, or delete the line.`,
      );
    const key = JSON.stringify([cells[file], cells[condition]]);
    if (lines.has(key))
      refuse(
        "subjects",
        `${quoted(table.name)} has ${quoted(cells[file])} on lines ${lines.get(key)} and ${line}. Keep one.`,
      );
    lines.set(key, line);
  }
  const bySubject = [...rowsBySubject(table, "subjects")];
  const filesOf = (rows: NamedTable["rows"]): string[] => rows.map(({ cells }) => locate(cells[file]));
  const subjects = bySubject.map(([id, rows]): SubjectRequest => {
    if (condition < 0) return { id, recording: filesOf(rows) };
    const labels = [...new Set(rows.map(({ cells }) => cells[condition]))];
    const own = (label: string): string[] => filesOf(rows.filter(({ cells }) => cells[condition] === label));
    return { id, conditions: labels.map((label) => ({ label, recording: own(label) })) };
  });
  return { subjects, variables: variablesIn(table, bySubject, [file, condition], request) };
}
