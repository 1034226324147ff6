// Ready values from a table with one value a row, as subjects/estimate writes it.
import type { Budget } from "../../budget.ts";
import { refuse } from "../../errors.ts";
import type { NamedTable } from "../../signals/formats/text/named-table.ts";
import { quoted, suggestion } from "../../suggestions.ts";
import { listedChannels } from "../dataset/channel-choice.ts";
import { asList } from "../schema/fields.ts";
import { askedConditions, askedSubjects, idKey, missingCondition } from "./roster.ts";
import type { StudyRequest } from "./schema.ts";
import { columnOf, requiredColumn, rowsBySubject, variablesIn } from "./tables.ts";
import type { Variables } from "./variables.ts";

type Row = NamedTable["rows"][number];

/** One axis: its labels in order, and a row's place along it, if the row is wanted. */
interface Axis {
  labels: string[];
  placeOf(row: Row): number | undefined;
}

function numberIn(table: NamedTable, { cells, line }: Row, column: number, mayLack = false): number {
  const value = table.number(cells[column]);
  if (value !== undefined && (Number.isFinite(value) || (mayLack && Number.isNaN(value)))) return value;
  const detail = `Line ${line} of ${quoted(table.name)} has ${quoted(cells[column])} for its ${table.columns[column]}. Write a number${mayLack ? ", or n/a" : ""}.`;
  return refuse("values", detail);
}

function axisOf(
  table: NamedTable,
  labelOf: ((row: Row) => string) | undefined,
  order: (found: string[]) => string[],
): Axis {
  if (!labelOf) return { labels: [""], placeOf: () => 0 };
  const labels = order([...new Set(table.rows.map(labelOf))]);
  const places = new Map(labels.map((label, i) => [label, i]));
  return { labels, placeOf: (row) => places.get(labelOf(row)) };
}

/** Those asked for, in that order; or else all. */
const picking =
  (table: NamedTable, asked: string[] | undefined, field: string) =>
  (found: string[]): string[] => {
    const stray = asked?.find((label) => !found.includes(label));
    if (stray !== undefined)
      refuse(field, `${quoted(table.name)} has no ${quoted(stray)} among its ${field}. ${suggestion(stray, found)}`);
    return asked?.length ? asked : found;
  };

function bandsOf(
  table: NamedTable,
  names: readonly string[],
  column: number,
  request: StudyRequest,
): Record<string, number[]> {
  if (typeof request.frequencies === "object" && "bands" in request.frequencies) return request.frequencies.bands;
  const ends = ["fromHz", "toHz"].map((name) => columnOf(table, [name]));
  if (ends.includes(-1))
    refuse(
      "frequencies",
      `Say what the bands of ${quoted(table.name)} are: in frequencies.bands, or in columns fromHz and toHz.`,
    );
  const firstOf = (name: string): Row => table.rows.find(({ cells }) => cells[column] === name) as Row;
  return Object.fromEntries(names.map((name) => [name, ends.map((end) => numberIn(table, firstOf(name), end))]));
}

/** The request with the table's subjects, conditions, axes and values, and the variables that the table holds. */
export function withLongTable(table: NamedTable, request: StudyRequest, budget: Budget): [StudyRequest, Variables] {
  const value = requiredColumn(table, ["value"], "values");
  const names = ["condition", "channel", "x", "y", "band", "frequency", "bin", "time", "fromHz", "toHz"];
  const columns = names.map((name) => columnOf(table, [name]));
  const [condition, channel, x, y, band, frequency, bin, time] = columns;
  const text = (column: number) => (column < 0 ? undefined : ({ cells }: Row) => cells[column]);
  const numeral = (column: number) => (column < 0 ? undefined : (row: Row) => String(numberIn(table, row, column)));
  const rising = (found: string[]): string[] => found.sort((a, b) => Number(a) - Number(b));
  const hasPairs = x >= 0 && y >= 0;
  const hasBands = typeof request.frequencies === "object" && "bands" in request.frequencies;
  const unwanted = [
    request.times && "times",
    request.pairs && "pairs",
    request.frequencies && !(hasBands && band >= 0) && "frequencies",
  ];
  for (const field of unwanted)
    if (field) refuse(field, `The table's own columns label its values. Leave ${field} out.`);

  const asked = askedConditions(request).map(({ label }) => String(label));
  if (condition < 0 && asked.length > 0) requiredColumn(table, ["condition"], "conditions");
  if (channel < 0 && listedChannels(request)) requiredColumn(table, ["channel"], "channels");
  const conditions = axisOf(table, text(condition), picking(table, asked, "conditions"));
  const sites = hasPairs
    ? axisOf(
        table,
        ({ cells }) => JSON.stringify([cells[x], cells[y]]),
        (found) => found,
      )
    : axisOf(table, text(channel), picking(table, listedChannels(request), "channels"));
  const askedBands = hasBands ? Object.keys(bandsOf(table, [], band, request)) : undefined;
  const rows =
    band >= 0
      ? axisOf(table, text(band), picking(table, askedBands, "frequencies"))
      : axisOf(table, numeral(frequency >= 0 ? frequency : bin), rising);
  const times = axisOf(table, numeral(time), rising);

  const all = rowsBySubject(table, "values");
  const chosen = askedSubjects(request).map(({ id }) => String(id));
  const bySubject = picking(table, chosen, "subjects")([...all.keys()]).map((id) => [id, all.get(id) ?? []] as const);
  const cells = sites.labels.length * rows.labels.length * times.labels.length;
  budget.spend(
    { bytes: (9 * cells + (200 * cells) / times.labels.length) * bySubject.length * conditions.labels.length },
    "Send fewer values.",
  );
  const excluded = asList(request.exclude).map(idKey);
  const filled = bySubject.map(([id, own]) => {
    const [values, lines] = [
      conditions.labels.map(() => new Float64Array(cells).fill(Number.NaN)),
      new Map<number, number>(),
    ];
    for (const row of own) {
      const [c, site, r, t] = [conditions, sites, rows, times].map(({ placeOf }) => placeOf(row) ?? Number.NaN);
      const cell = (site * rows.labels.length + r) * times.labels.length + t;
      const key = c * cells + cell;
      if (Number.isNaN(key)) continue;
      if (lines.has(key))
        refuse(
          "values",
          `Lines ${lines.get(key)} and ${row.line} of ${quoted(table.name)} give subject ${quoted(id)} two values for one place. Average them, or tell them apart in a column named condition, channel, frequency or time.`,
        );
      lines.set(key, row.line);
      values[c][cell] = numberIn(table, row, value, true);
    }
    const has = [...new Set(own.map(({ cells }) => cells[condition]))];
    const lacking =
      condition >= 0 && !excluded.includes(idKey(id)) && conditions.labels.find((label) => !has.includes(label));
    if (lacking) throw missingCondition(id, lacking, has, "values");
    return values;
  });

  const hasSites = hasPairs || channel >= 0;
  const lengths = [
    ...(hasSites ? [sites.labels.length] : []),
    rows.labels.length,
    ...(time >= 0 ? [times.labels.length] : []),
  ];
  const nested = (flat: Float64Array, [length, ...inner]: number[]): unknown =>
    inner.length === 0
      ? flat
      : Array.from({ length }, (_, i) =>
          nested(flat.subarray((i * flat.length) / length, ((i + 1) * flat.length) / length), inner),
        );
  const listed: StudyRequest = {
    ...request,
    values: undefined,
    subjects: bySubject.map(([id]) => id),
    conditions: conditions.labels.map((label, c) => ({
      ...(label && { label }),
      values: filled.map((own) => nested(own[c], lengths)),
    })),
    ...(hasPairs
      ? { pairs: sites.labels.map((pair) => JSON.parse(pair)) }
      : { channels: hasSites ? sites.labels : undefined }),
    frequencies:
      band >= 0
        ? { bands: bandsOf(table, rows.labels, band, request) }
        : frequency >= 0
          ? rows.labels.map(Number)
          : undefined,
    times: time >= 0 ? times.labels.map(Number) : undefined,
  };
  return [listed, variablesIn(table, bySubject, [value, ...columns], request)];
}
