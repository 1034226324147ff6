import type { Budget } from "../../../budget.ts";
import type { ByteSource, Channel, ReadOptions, Recording } from "../../recording.ts";
import { kindByName, withDistinctNames } from "../channel-names.ts";
import { findTimeName, isTimeName, readTiming, type Timing, timeUnitIn } from "../clock.ts";
import { joined } from "../joined.ts";
import { openChannelsInRows } from "./channels-in-rows.ts";
import { counterTiming } from "./counter.ts";
import { DIALECTS } from "./dialects/all.ts";
import type { Opening } from "./dialects/dialect.ts";
import { isOpenBci, statedRate } from "./dialects/openbci.ts";
import { surveySamples } from "./edge-rows.ts";
import { encodingWarnings, findEncoding } from "./encoding.ts";
import { openExported } from "./exported.ts";
import { readHead } from "./head.ts";
import { findLayout, type Layout, unitInName } from "./layout.ts";
import { type CellReader, cellReader, notationOf, tableMark } from "./notation.ts";
import { forEachRow } from "./rows.ts";
import { numbersIn, type Tally } from "./survey.ts";
import { type Table, tableOf } from "./table.ts";
import { durationSeconds, timeCellParser } from "./time-cells.ts";
import { readStamps } from "./time-column.ts";

interface Column extends Pick<Channel, "name" | "unit" | "kind"> {
  holdsText: boolean;
  read: CellReader;
}

const COUNTER = /^(?:sample|samples|sample[ _]?(?:index|number)|index|frame)$/i;

function describeColumns(layout: Layout, tallies: readonly Tally[], options: ReadOptions): Column[] {
  const mark = tableMark(layout, tallies);
  const given = new Set(layout.names);
  // A delimiter at the end of each row adds no column.
  const count = tallies.findLastIndex((tally, index) => layout.names?.[index] || numbersIn(tally) + tally.text > 0) + 1;
  return tallies.slice(0, Math.max(1, count)).map((tally, index) => {
    const name = layout.names?.[index] || (given.has(String(index)) ? `column ${index}` : String(index));
    const stated = layout.units?.[index]?.replace(/^[[(-]|[\])]$/g, "") || unitInName(name);
    const holdsText = tally.text > numbersIn(tally);
    const kind = holdsText ? "text" : isTimeName(name) || COUNTER.test(name) ? "time" : kindByName(name);
    const read = cellReader(layout, name, notationOf(tally, mark, options));
    return { name, unit: stated ?? null, kind, holdsText, read };
  });
}

/** With no header to say otherwise, the longer axis is time. */
async function timeRunsAlongRows(layout: Layout, options: ReadOptions, budget: Budget): Promise<boolean> {
  if (options.timeAxis !== undefined) return options.timeAxis === 1;
  if (layout.names || options.timeColumn !== undefined || isOpenBci(layout.preamble)) return false;
  // A table with fewer rows than columns, at up to 32 bytes a cell, is no larger than this.
  if (layout.file.size > 32 * layout.width ** 2 + 4096) return false;
  let rows = 0;
  await forEachRow(layout, 1, budget, (cells) => {
    if (cells) rows++;
  });
  return rows < layout.width;
}

async function timeColumnTiming(
  layout: Layout,
  table: Table,
  column: Column,
  index: number,
  options: ReadOptions,
  budget: Budget,
): Promise<Timing> {
  const { stamps, locate } = await readStamps(table, index, column.holdsText ? timeCellParser() : column.read, budget);
  const unit = column.holdsText ? "s" : (options.timeUnit ?? timeUnitIn(column.name) ?? column.unit ?? undefined);
  return readTiming(layout.file, { name: column.name, stamps, unit, locate }, budget);
}

async function openTable({ file, encoding, head, options, budget }: Opening): Promise<Recording> {
  const found = findLayout({ file, encoding }, head, options);
  if (await timeRunsAlongRows(found, options, budget)) return openChannelsInRows(found, options, budget);

  const clocks = (found.names ?? []).flatMap((name, index) =>
    isTimeName(name) || COUNTER.test(name) || name === options.timeColumn ? index : [],
  );
  const { layout, survey } = await surveySamples(found, clocks, options, budget);
  const columns = describeColumns(layout, survey.tallies, options);
  const named = findTimeName(
    file,
    columns.map(({ name }) => name),
    options,
  );
  // pandas writes an index of durations with no name.
  const indexed =
    survey.rows > 8 &&
    survey.top.every(
      ({ cells }, row) => row === 0 || durationSeconds(cells[0]) > durationSeconds(survey.top[row - 1].cells[0]),
    );
  const timeIndex = named < 0 && indexed ? 0 : named;
  const headerRate = statedRate(layout.preamble);
  const counted = headerRate !== undefined && isOpenBci(layout.preamble) && options.timeColumn === undefined;
  const labelled = survey.tallies.some((tally) => tally.text === survey.rows);
  const table = tableOf(layout, survey, counted || labelled || timeIndex >= 0);

  let timing: Timing = { sampleRate: null, warnings: [] };
  if (counted) {
    const index = Math.max(
      0,
      columns.findIndex(({ name }) => COUNTER.test(name)),
    );
    const [counter] = await table.readNumbers([index], [columns[index].read], budget);
    timing = counterTiming(file, counter, headerRate);
  } else if (timeIndex >= 0) {
    timing = await timeColumnTiming(layout, table, columns[timeIndex], timeIndex, options, budget);
    if (timing.sampleRate !== null || options.timeColumn !== undefined) columns[timeIndex].kind = "time";
  }
  const { warnings, segments, trials } = timing;
  const shared = segments ? { segments, trials } : {};
  const stamped = !counted && timing.sampleRate !== null;
  const sampleRate = timing.sampleRate ?? headerRate ?? null;
  return {
    format: "text",
    channels: withDistinctNames(
      columns.map(({ name, unit, kind }) => ({ name, unit, kind, ...shared, sampleRate, samples: table.rows })),
    ),
    events: [],
    rateFrom: stamped ? "time-column" : sampleRate === null ? "nowhere" : "header",
    firstSeconds: timing.firstSeconds,
    warnings: [...survey.warnings, ...table.warnings, ...warnings],
    async read(indices, readBudget) {
      const values = await table.readNumbers(
        indices,
        indices.map((index) => columns[index].read),
        readBudget,
      );
      return values.map((column) => ({ values: column, gain: 1, offset: 0 }));
    },
    readLabels: table.readText,
  };
}

async function openAnyDialect(opening: Opening): Promise<Recording> {
  const { header, timeAxis } = opening.options;
  for (const dialect of header === false || timeAxis === 1 ? [] : DIALECTS) {
    const tables = await dialect(opening);
    if (!tables) continue;
    const parts: Recording[] = [];
    for (const table of tables) parts.push(await openExported(table, opening));
    return joined(parts);
  }
  return openTable(opening);
}

/** Delimited text: a vendor's export, or any other table. */
export async function openText(file: ByteSource, options: ReadOptions, budget: Budget): Promise<Recording> {
  const text = { file, encoding: await findEncoding(file, options.encoding, budget) };
  const recording = await openAnyDialect({ ...text, head: await readHead(text, budget), options, budget });
  const guessed = options.encoding === undefined ? encodingWarnings(file, text.encoding, recording) : [];
  return { ...recording, warnings: [...guessed, ...recording.warnings] };
}
