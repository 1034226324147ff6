// An answer in a few lines.
import type { Method, Warning } from "../core/index.ts";
import { leadingSites } from "../core/report/figures/leading-sites.ts";
import { type TableRow, type TableValue, tableHeader, tableRows } from "../core/report/table.ts";
import type { Terminal } from "./command.ts";
import { page, paragraph, table, warningsText } from "./text.ts";

const [MOST_ROWS, MOST_COLUMNS] = [12, 8];

function cellText(value: TableValue | undefined): string {
  if (typeof value !== "number" || Number.isInteger(value)) return String(value ?? "");
  const short = Number(value.toPrecision(4));
  return Math.abs(short) < 1e-4 ? short.toExponential() : String(short);
}

function firstRows(method: Method, answer: object, terminal: Terminal): string {
  const shown: TableRow[] = [];
  let count = 0;
  for (const row of tableRows(method, answer)) if (count++ < MOST_ROWS) shown.push(row);
  const all = tableHeader(shown);
  const header = all.slice(0, MOST_COLUMNS);
  const rows = shown.map((row) => header.map((name) => cellText(row[name])));
  const isWhole = count === shown.length && all.length === header.length;
  const rest = `This is ${shown.length} of ${count} rows and ${header.length} of ${all.length} columns. --format csv prints them all.`;
  return table([header, ...rows], {}) + (isWhole ? "" : paragraph(rest, terminal));
}

/** A test gives its sentence, and many channels where the effect is largest; anything else, the start of its table. */
export function summaryOf(
  method: Method,
  answer: Record<string, unknown>,
  files: string[],
  terminal: Terminal,
): string {
  // A calibration has its rates in `cells`, and no effect.
  const maps = "cells" in answer ? [] : leadingSites(answer);
  const opening = typeof answer.sentence === "string" ? [paragraph(answer.sentence, terminal)] : [];
  const parts = [...opening, ...maps.map(({ heading, rows }) => paragraph(heading, terminal) + table(rows, {}))];
  return page(
    paragraph(files.length > 0 ? `${method.id} on ${files.join(", ")}` : method.id, terminal),
    ...(parts.length > 0 ? parts : [firstRows(method, answer, terminal)]),
    warningsText(answer.warnings as Warning[], terminal),
  );
}
