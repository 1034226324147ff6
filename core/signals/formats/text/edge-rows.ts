// Counts, rates and totals above or below the samples. Read as a sample, one such number can outweigh a whole recording.
import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { quoted } from "../../../suggestions.ts";
import type { ReadOptions } from "../../recording.ts";
import { kindByName } from "../channel-names.ts";
import type { Layout } from "./layout.ts";
import { notationOf, tableMark } from "./notation.ts";
import { formOf, isNumber, parseNumber } from "./numbers.ts";
import { forEachRow } from "./rows.ts";
import { type SeenRow, type Survey, surveyTable } from "./survey.ts";
import { timeCellParser } from "./time-cells.ts";

/** The most rows at one end that are judged. */
const EDGE_ROWS = 8;
/** Fewer neighbours than this do not show what a sample looks like. */
const FEWEST_NEIGHBOURS = 8;
/** This many times the neighbours' range beyond it, in every column at once, is no ordinary artefact. */
const WILD = 5;
/** A word before a fraction is a spoilt sample, which is reported when its column is read. */
const LABEL = /^\p{L}(?!.*\d[.,]\d)/u;
const SUMMARY = /^(?:grand )?(?:totals?|sum|mean|average)\b/i;
const STATISTIC = /^(?:median|s\.?d\.?|std|stdev|sem?|min|max|minimum|maximum|n|count)$/i;

interface Verdict {
  /** Whether the row is left out. Otherwise it is kept, with a warning. */
  certain: boolean;
  /** Continues "The row on line 9". */
  reason: string;
}

interface Evidence {
  layout: Layout;
  rows: number;
  /** The columns that hold times or count samples. */
  clocks: readonly number[];
  value(cells: readonly string[], column: number): number;
}

const isValue = (cell = ""): boolean => isNumber(cell) || Number.isFinite(timeCellParser()(cell));
const isWhole = (cell = ""): boolean => formOf(cell) === "integer";
const mostly = (rows: readonly SeenRow[], holds: (cells: string[]) => boolean): boolean =>
  rows.length > 0 && rows.filter(({ cells }) => holds(cells)).length >= 0.9 * rows.length;

/** How far each of the row's signals lies outside its neighbours' range, in multiples of that range. */
function excesses({ cells }: SeenRow, neighbours: readonly SeenRow[], evidence: Evidence): Map<number, number> {
  const found = new Map<number, number>();
  for (const column of cells.keys()) {
    if (evidence.clocks.includes(column) || kindByName(evidence.layout.names?.[column] ?? "") === "marker") continue;
    const own = evidence.value(cells, column);
    const values = neighbours.map((row) => evidence.value(row.cells, column)).filter(Number.isFinite);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    if (Number.isFinite(own) && values.length >= FEWEST_NEIGHBOURS && high > low)
      found.set(column, Math.max(low - own, own - high) / (high - low));
  }
  return found;
}

function judgeNumbers(row: SeenRow, neighbours: readonly SeenRow[], evidence: Evidence): Verdict | undefined {
  const excess = excesses(row, neighbours, evidence);
  const columns = [...excess.keys()];
  const signals = [...row.cells.keys()].filter((column) => !evidence.clocks.includes(column));
  const written = signals.map((column) => evidence.value(row.cells, column)).filter(Number.isFinite);
  const same = written.length > 0 && written.every((value) => value === written[0]);
  const beyond = (times: number): boolean => [...excess.values()].every((far) => far > times);
  const standsOut = columns.length === 0 || [...excess.values()].some((far) => far > 1);
  const uncounted = evidence.rows - written[0];
  if (same && Number.isInteger(uncounted) && uncounted >= 0 && uncounted <= EDGE_ROWS && standsOut) {
    const isNew = neighbours.every(({ cells }) =>
      signals.every((column) => evidence.value(cells, column) !== written[0]),
    );
    if (isNew && neighbours.length >= FEWEST_NEIGHBOURS)
      return { certain: true, reason: "holds the number of samples" };
  }
  if (columns.length === 0) return undefined;
  const wholeAmongFractions = columns.every(
    (column) =>
      isWhole(row.cells[column]) &&
      evidence.value(row.cells, column) !== 0 &&
      mostly(neighbours, (cells) => !isWhole(cells[column])),
  );
  if (wholeAmongFractions && beyond(1))
    return { certain: true, reason: "holds whole numbers far outside the samples beside it" };
  const alike = same && columns.length > 1 && written[0] !== 0 && (wholeAmongFractions || beyond(1));
  return alike || beyond(WILD) ? { certain: false, reason: "is unlike the samples beside it" } : undefined;
}

function judge(row: SeenRow, neighbours: readonly SeenRow[], evidence: Evidence): Verdict | undefined {
  const first = row.cells.findIndex((cell) => cell !== "");
  const cell = row.cells[first] ?? "";
  if (formOf(cell) === "text" && !isValue(cell)) {
    const amongNumbers = mostly(neighbours, (cells) => isValue(cells[first]));
    if (amongNumbers)
      return LABEL.test(cell) ? { certain: true, reason: "has a label in place of a number" } : undefined;
    // In a table with a column of labels, a row with a label of its own is an observation, unless the label says otherwise.
    if (neighbours.length < 3 || neighbours.some(({ cells }) => cells[first] === cell)) return undefined;
    const isSummary = SUMMARY.test(cell);
    return isSummary || STATISTIC.test(cell) ? { certain: isSummary, reason: "is named like a summary" } : undefined;
  }
  const byNumbers = judgeNumbers(row, neighbours, evidence);
  const [clock] = evidence.clocks;
  if (clock === undefined || evidence.layout.ragged || formOf(row.cells[clock] ?? "") !== "missing") return byNumbers;
  if (!mostly(neighbours, (cells) => isValue(cells[clock]))) return byNumbers;
  // A first sample may have lost its stamp, and leaving it out would move every time by one sample.
  const isLast = row.line > neighbours[0].line;
  return { certain: isLast || byNumbers !== undefined, reason: "has no time" };
}

/** Whether the row holds the sums of the rows above it. They are added up only when it lies outside their range. */
async function isTotal(row: SeenRow, neighbours: SeenRow[], evidence: Evidence, budget: Budget): Promise<boolean> {
  const excess = excesses(row, neighbours, evidence);
  if (![...excess.values()].some((far) => far > 0.25)) return false;
  const columns = [...excess.keys()].slice(0, 4);
  const sums = columns.map(() => 0);
  budget.spend({ operations: 100 * evidence.rows * columns.length }, "Send a shorter recording.");
  await forEachRow({ ...evidence.layout, lastDataLine: row.line - 1 }, Math.max(...columns) + 1, budget, (cells) => {
    for (const [k, column] of columns.entries()) sums[k] += (cells && evidence.value(cells, column)) || 0;
  });
  return columns.every((column, k) => Math.abs(evidence.value(row.cells, column) - sums[k]) < 1e-3 * Math.abs(sums[k]));
}

/** The doubtful rows at one end, from the outermost. A row is left out if one further in is. */
async function judgeEnd(
  seen: readonly SeenRow[],
  atBottom: boolean,
  evidence: Evidence,
  budget: Budget,
): Promise<(Verdict & { line: number })[]> {
  const edge = Math.max(1, Math.min(EDGE_ROWS, evidence.rows >> 2));
  const neighbours = seen.slice(edge, Math.max(edge + 1, evidence.rows - edge));
  const verdicts: (Verdict & { line: number })[] = [];
  for (const row of seen.slice(0, edge)) {
    let verdict = judge(row, neighbours, evidence);
    if (atBottom && !verdict?.certain && (await isTotal(row, neighbours, evidence, budget)))
      verdict = { certain: true, reason: "holds the totals of the rows above it" };
    if (!verdict) break;
    verdicts.push({ ...verdict, line: row.line });
  }
  const innermost = verdicts.findLastIndex(({ certain }) => certain);
  return verdicts.map((verdict, i) => ({ ...verdict, certain: i <= innermost }));
}

/** Surveys a table with one sample a row, less the rows at either end that cannot be samples. */
export async function surveySamples(
  layout: Layout,
  clocks: readonly number[],
  options: ReadOptions,
  budget: Budget,
): Promise<{ layout: Layout; survey: Survey }> {
  const survey = await surveyTable(layout, true, budget);
  const mark = tableMark(layout, survey.tallies);
  const value: Evidence["value"] = (cells, column) => {
    const notation = survey.tallies[column] && notationOf(survey.tallies[column], mark, options);
    return parseNumber(cells[column] ?? "", notation ?? { mark: ".", grouped: false }) ?? Number.NaN;
  };
  const evidence: Evidence = { layout, rows: survey.rows, clocks, value };
  const top = await judgeEnd(survey.top, false, evidence, budget);
  const bottom = await judgeEnd(survey.bottom, true, evidence, budget);
  const warnings = [...top, ...bottom].map(({ certain, reason, line }): Warning => {
    const row = `The row on line ${line} of ${quoted(layout.file.name)} ${reason}`;
    return certain
      ? { code: "unread-data", message: `${row}, so it is no sample and is left out.` }
      : { code: "doubtful-row", message: `${row}, and is read as data all the same. Delete it if it is not.` };
  });
  const [above, below] = [top, bottom].map((verdicts) => verdicts.findLast(({ certain }) => certain)?.line);
  const trimmed = {
    ...layout,
    firstDataLine: above ? above + 1 : layout.firstDataLine,
    lastDataLine: below ? below - 1 : survey.lastLine,
  };
  const rest = above || below ? await surveyTable(trimmed, true, budget) : { ...survey, warnings: [] };
  return { layout: trimmed, survey: { ...rest, warnings: [...survey.warnings, ...rest.warnings, ...warnings] } };
}
