import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { listed, quoted, suggestion } from "../../../suggestions.ts";
import { type ByteSource, bytesSource, type ReadOptions, type Recording } from "../../recording.ts";
import type { Archive } from "../binary/zip.ts";
import { unreadable } from "../faults.ts";
import { openText } from "../text/text.ts";
import { readSheet, type SheetText, textOf } from "./sheet.ts";
import { readWorkbook, type Sheet } from "./workbook.ts";

/** A sheet with less than this share of the fullest one's numbers holds notes or a summary. */
const LEAST_SHARE = 0.1;

function candidates(file: ByteSource, sheets: readonly Sheet[], asked: string | undefined): Sheet[] {
  if (asked === undefined) return sheets.filter(({ hidden }) => !hidden);
  const found = sheets.filter(({ name }) => name.trim().toLowerCase() === asked.trim().toLowerCase());
  if (found.length > 0) return found.slice(0, 1);
  const names = sheets.map(({ name }) => name);
  throw unreadable(file, `has no sheet ${quoted(asked)}. ${suggestion(asked, names)}`, "sheet");
}

/** An Excel workbook: the sheet that is asked for, or the first that holds a table of numbers. */
export async function openXlsx(
  file: ByteSource,
  archive: Archive,
  options: ReadOptions,
  budget: Budget,
): Promise<Recording> {
  const workbook = await readWorkbook(file, archive, budget);
  const sheets: (SheetText & { name: string })[] = [];
  for (const { name, open } of candidates(file, workbook.sheets, options.sheet))
    sheets.push({ name, ...(await readSheet(await open(), workbook, options.decimal ?? ".", budget)) });
  const most = sheets.reduce((fullest, { numbers }) => Math.max(fullest, numbers), 0);
  const [used, ...others] = sheets.filter(({ numbers }) => numbers >= LEAST_SHARE * most);
  const text = used ? textOf(used) : new Uint8Array(0);
  if (text.length === 0)
    throw unreadable(file, "has no sheet with anything in it. Send a table with one sample a row.");
  const table = await openText(
    bytesSource(file.name, text),
    { ...options, delimiter: "\t", encoding: "utf-8" },
    budget,
  );
  const warnings: Warning[] = [];
  if (others.length > 0) {
    const message = `Only the sheet ${quoted(used.name)} of ${quoted(file.name)} is read. Set read.sheet to choose it, or another: ${listed(others.map(({ name }) => quoted(name)))}.`;
    warnings.push({ code: "unread-data", message });
  }
  return { ...table, format: "xlsx", warnings: [...warnings, ...table.warnings] };
}
