// A finished analysis as JSON or CSV, made a piece at a time.
import { findMethod } from "../../../core/index.ts";
import type { Name } from "../../../core/pipeline/schema/fields.ts";
import { csvLine, type TableRow, type TableValue, tableRows } from "../../../core/report/table.ts";
import { isRecord } from "../../body/json.ts";
import type { Finished, StoredPiece } from "../kind.ts";
import type { Digest } from "./answers.ts";
import type { Fields } from "./entries.ts";
import { type EntryVerdict, type Overall, verdictsOf } from "./overall.ts";

export interface Summary {
  method: string;
  channels?: Name[];
  /** Without `pairs`: the recording and the channels of each entry. */
  entries?: Fields[];
  isDivided?: boolean;
  failed: number;
  overall: Overall | null;
  /** Of the CSV: the fields that entries change, and the columns of their tables. */
  changed: string[];
  columns: string[];
}

export type FinishedAnalysis = Finished<Digest, Summary>;

const OVERALL_COLUMNS = ["overall.pAdjusted", "overall.significant"];
const LINES_IN_PIECE = 500;
const PLAIN_FIELDS = ["recording", "x", "y"];

/** The pieces that hold entries' answers. A divided request has its answer in the last, as entry 0. */
export function answerPieces(pieces: StoredPiece<Digest>[], isDivided = false): StoredPiece<Digest>[] {
  return isDivided ? [{ ...pieces[pieces.length - 1], from: 0 }] : pieces;
}

export async function verdictsIn(
  piece: StoredPiece<Digest>,
  { entries }: Digest,
  overall: Overall | null,
): Promise<(EntryVerdict | null)[]> {
  return overall ? verdictsOf(entries, await piece.adjusted(), overall.alpha) : [];
}

/** The object's JSON with one more field begun: a list. */
const withOpenList = (fields: object, name: string): string => `${JSON.stringify(fields).slice(0, -1)},"${name}":[`;

export async function* asJson({ summary, pieces: all }: FinishedAnalysis): AsyncGenerator<string> {
  const { method, channels, failed, overall } = summary;
  const pieces = answerPieces(all, summary.isDivided);
  const entries = channels?.flatMap((x, i) => channels.slice(i + 1).map((y) => ({ x, y }))) ?? summary.entries;
  yield withOpenList({ method, channels, entries, failed }, "results");
  for (const [i, piece] of pieces.entries()) yield (i > 0 ? "," : "") + (await piece.answers()).replaceAll("\n", ",");
  if (!overall) return yield '],"overall":null}';
  yield `],"overall":${withOpenList(overall, "results")}`;
  for (const [i, piece] of pieces.entries()) {
    const verdicts = await verdictsIn(piece, await piece.digest(), overall);
    yield (i > 0 ? "," : "") + JSON.stringify(verdicts).slice(1, -1);
  }
  yield "]}}";
}

function settingText(value: unknown): TableValue | undefined {
  if (isRecord(value) && "channel" in value && Object.keys(value).every((key) => /^(channel|reference)$/.test(key)))
    return value.channel as TableValue;
  return typeof value === "object" ? JSON.stringify(value) : (value as TableValue | undefined);
}

export async function* asCsv({ summary, pieces }: FinishedAnalysis): AsyncGenerator<string> {
  const { overall, changed } = summary;
  const { layout } = findMethod(summary.method);
  const table = { layout: { ...layout, columns: [...layout.columns, ...OVERALL_COLUMNS] } };
  const columns = [...summary.columns, ...(overall ? OVERALL_COLUMNS : [])];
  // A setting such as `statistic` has the name of a column.
  const settings = changed.map((field) => (PLAIN_FIELDS.includes(field) ? field : `settings.${field}`));
  yield csvLine(["entry", ...settings, ...columns, "warnings", "error", "detail"]);
  for (const piece of answerPieces(pieces, summary.isDivided)) {
    const digest = await piece.digest();
    const verdicts = await verdictsIn(piece, digest, overall);
    for (const [i, text] of (await piece.answers()).split("\n").entries()) {
      const [answer, { changes, cells }, verdict] = [JSON.parse(text) as Fields, digest.entries[i], verdicts[i]];
      const lead = [piece.from + i, ...changed.map((field) => settingText(changes[field]))];
      const line = (row: TableRow, ...notes: unknown[]): string =>
        csvLine([...lead, ...columns.map((name) => row[name]), ...(notes as TableValue[])]);
      if (cells === 0) {
        yield line({}, null, answer.code, answer.detail);
        continue;
      }
      if (verdict) [answer[OVERALL_COLUMNS[0]], answer[OVERALL_COLUMNS[1]]] = [verdict.pAdjusted, verdict.significant];
      const codes = [...new Set((answer.warnings as { code: string }[]).map(({ code }) => code))].join(" ");
      const lines: string[] = [];
      for (const row of tableRows(table, answer))
        if (lines.push(line(row, codes, null, null)) === LINES_IN_PIECE) yield lines.splice(0).join("");
      yield lines.join("");
    }
  }
}
