// An answer as a tidy table: one row a cell.
import Papa from "papaparse";

/** Which fields of a method's answer hold one value a cell, at its top and in each of its `groups`. */
export interface TableLayout {
  columns: readonly string[];
  groupColumns: readonly string[];
  /** Whether the table is of the values of the answer's `subjects`, with a row for each subject, condition and cell. */
  bySubject?: boolean;
}

export type TableValue = number | string | boolean | null;
export type TableRow = Record<string, TableValue>;

interface Gridded {
  channels?: string[];
  pairs?: string[][];
  frequencies?: number[];
  bands?: { name: string; fromHz: number; toHz: number }[];
  times?: number[];
  n?: number[];
  groups?: ({ label?: string } & Record<string, unknown>)[];
  conditions?: Gridded["groups"];
  subjects?: { id: string; epochs?: number[]; variables?: TableRow; values: unknown[][] }[];
}

/** Spreads lists and objects over columns with dotted names, counted from 0. */
export function spread(row: TableRow, name: string, value: unknown): void {
  if (typeof value !== "object" || value === null) row[name] = (value ?? null) as TableValue;
  else for (const [key, item] of Object.entries(value)) spread(row, `${name}.${key}`, item);
}

/** A group's columns take its label, as in `power.rest`, when the labels tell the groups apart; otherwise its index. */
function groupSuffixes(groups: NonNullable<Gridded["groups"]>): string[] {
  const labels = groups.map(({ label }, g) => label ?? String(g));
  return new Set(labels).size === labels.length ? labels : labels.map((_, g) => String(g));
}

export function* tableRows({ layout }: { layout: TableLayout }, answer: object): Generator<TableRow> {
  if (layout.bySubject) return yield* subjectRows(answer);
  const { n = [], groups = [], conditions = [] } = answer as Gridded;
  const suffixes = groupSuffixes(n.map((_, g) => groups[g] ?? {}));
  const present = (holder: object, names: readonly string[], suffix: string): [string, unknown[]][] =>
    names.flatMap((name) => (name in holder ? [[name + suffix, (holder as Record<string, unknown[]>)[name]]] : []));
  const columns = [
    ...present(answer, layout.columns, ""),
    ...groups.flatMap((group, g) => present(group, layout.groupColumns, `.${suffixes[g]}`)),
    ...conditions.flatMap((condition) => present(condition, layout.groupColumns, `.${condition.label}`)),
  ];
  yield* mapRows(answer, columns, suffixes);
}

function* subjectRows(answer: Gridded): Generator<TableRow> {
  for (const { id, epochs, variables, values } of answer.subjects ?? []) {
    for (const [c, column] of values.entries()) {
      const condition = answer.conditions?.[c].label;
      const who = { subject: id, ...(condition !== undefined && { condition }) };
      // The variables come last, but may not overwrite a column of the same name.
      for (const row of mapRows(answer, [["value", column]], [])) {
        const own = { ...who, ...row, ...(epochs && { epochs: epochs[c] }) };
        yield { ...own, ...variables, ...own };
      }
    }
  }
}

/** A row ends with the size of each group that has a suffix. */
function* mapRows(
  answer: Gridded,
  columns: readonly [string, unknown[]][],
  suffixes: readonly string[],
): Generator<TableRow> {
  const { channels, pairs } = answer;
  const sites: TableRow[] | undefined = pairs?.map(([x, y]) => ({ x, y })) ?? channels?.map((channel) => ({ channel }));
  if (!sites) return yield* siteRows(answer, {}, columns, suffixes);
  for (const [site, names] of sites.entries()) {
    const own = columns.map(([name, values]): [string, unknown[]] => [name, values[site] as unknown[]]);
    yield* siteRows(answer, names, own, suffixes);
  }
}

function* siteRows(
  { frequencies, bands, times, n = [] }: Gridded,
  names: TableRow,
  columns: readonly [string, unknown[]][],
  suffixes: readonly string[],
): Generator<TableRow> {
  for (const [bin, first] of columns[0][1].entries()) {
    // An answer with no observations is of p-values, which keep the shape that they were sent in.
    const inner = times ?? (n.length === 0 && Array.isArray(first) ? first : undefined);
    for (const time of (inner ?? [0]).keys()) {
      const row: TableRow = frequencies ? { ...names, frequency: frequencies[bin] } : { ...names, bin };
      if (bands) Object.assign(row, { band: bands[bin].name, fromHz: bands[bin].fromHz, toHz: bands[bin].toHz });
      if (times) row.time = times[time];
      else if (inner) row.column = time;
      for (const [name, values] of columns) spread(row, name, inner ? (values[bin] as unknown[])[time] : values[bin]);
      for (const [g, suffix] of suffixes.entries()) row[n.length > 1 ? `n.${suffix}` : "n"] = n[g];
      yield row;
    }
  }
}

/** The names that the rows use, in order. A null that stands for a whole list has no column of its own. */
export function tableHeader(rows: Iterable<TableRow>): string[] {
  const names = new Set<string>();
  const filled = new Set<string>();
  for (const row of rows) {
    for (const name in row) {
      names.add(name);
      if (row[name] !== null) filled.add(name);
    }
  }
  const all = [...names];
  const spreadOut = new Set(
    all.flatMap((name) => Array.from(name.matchAll(/\./g), ({ index }) => name.slice(0, index))),
  );
  return all.filter((name) => filled.has(name) || !spreadOut.has(name));
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. null is an empty field. */
export function csvLine(values: readonly (TableValue | undefined)[]): string {
  return `${Papa.unparse([values], { escapeFormulae: /^[=+\-@\t\r]/ })}\r\n`;
}

const LINES_IN_PIECE = 500;

/** The text in pieces. `rows` is called twice, so that they need not all be held at once. */
export function* csvPieces(rows: () => Iterable<TableRow>): Generator<string, void> {
  const header = tableHeader(rows());
  // Until it is joined, a line is a chain of its fields that takes several times the memory of its text.
  const lines = [csvLine(header)];
  for (const row of rows()) {
    if (lines.length === LINES_IN_PIECE) yield lines.splice(0).join("");
    lines.push(csvLine(header.map((name) => row[name])));
  }
  yield lines.join("");
}

export function rowsToCsv(rows: () => Iterable<TableRow>): string {
  return [...csvPieces(rows)].join("");
}

export function toCsv(method: { layout: TableLayout }, answer: object): string {
  return rowsToCsv(() => tableRows(method, answer));
}
