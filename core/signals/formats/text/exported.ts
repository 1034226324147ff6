// Reads a table as its dialect describes it. Its columns may have their own rates, and end on different rows.
import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { countBelow } from "../../../numerics/ranks.ts";
import type { Channel, Recording, RecordingEvent } from "../../recording.ts";
import { kindByName, withDistinctNames } from "../channel-names.ts";
import type { Timing } from "../clock.ts";
import { cutShort, OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import { counterTiming } from "./counter.ts";
import type { ExportedColumn, ExportedTable, Opening } from "./dialects/dialect.ts";
import { surveySamples } from "./edge-rows.ts";
import { nominalRate, statedTiming, timeOfSample } from "./exported-timing.ts";
import { type CellReader, cellReader, notationOf, tableMark } from "./notation.ts";
import type { Notation } from "./numbers.ts";
import { type Table, tableOf } from "./table.ts";
import { readStamps } from "./time-column.ts";

/** What a pass over the rows finds. */
interface Extents {
  /** For each column, the rows up to its last value; and that value, for a column of times. */
  ends: { rows: number; cell: string }[];
  breaks: number[];
  comments: { label: string; row: number }[];
  listed: RecordingEvent[];
}

async function findExtents(exported: ExportedTable, table: Table, budget: Budget): Promise<Extents> {
  const { width, ragged, columns, eventColumns, breakLines = [], comments = [] } = exported;
  const ends = Array.from({ length: width }, () => ({ rows: ragged ? 0 : table.rows, cell: "" }));
  if (!ragged && breakLines.length + comments.length === 0) return { ends, breaks: [], comments: [], listed: [] };
  const clocks = new Set(columns.map(({ clock }) => clock));
  budget.spend({ bytes: ragged ? 0 : 8 * table.rows, operations: ragged ? 20 * width * table.rows : 0 }, SMALLER_FILE);
  const lines = new Float64Array(ragged ? 0 : table.rows);
  const listed: RecordingEvent[] = [];
  await table.forEachSample(ragged ? width : 1, budget, (cells, row, line) => {
    if (!ragged) lines[row] = line;
    for (let i = 0; ragged && i < cells.length; i++) {
      // A channel that has ended may be padded with times of 0.
      if (cells[i] === "" || (clocks.has(i) && row > 0 && Number(cells[i].replace(",", ".")) === 0)) continue;
      ends[i].rows = row + 1;
      ends[i].cell = cells[i];
    }
    if (!eventColumns || !cells[eventColumns.seconds]) return;
    budget.spend({ bytes: OBJECT_BYTES }, SMALLER_FILE);
    const seconds = Number(cells[eventColumns.seconds].replace(",", "."));
    listed.push({ label: [...cells[eventColumns.label]].join(""), seconds });
  });
  return {
    ends,
    breaks: breakLines.map((line) => countBelow(lines, line)),
    comments: comments.map(({ label, line }) => ({ label, row: countBelow(lines, line) })),
    listed,
  };
}

export async function openExported(exported: ExportedTable, opening: Opening): Promise<Recording> {
  const { file, encoding, options, budget } = opening;
  const { width, counter, arrivals, clockUnit: unit = "s" } = exported;
  const stamped = exported.columns.flatMap(({ index, kind, clock }) => (kind === "time" ? index : (clock ?? [])));
  const described = { file, encoding, ...exported, filled: width, preamble: [] };
  const { layout, survey } = await surveySamples(described, [...new Set(stamped)], options, budget);
  const table = tableOf(layout, survey, stamped.length > 0);
  const mark = tableMark(layout, survey.tallies);
  const counted = new Set(exported.columns.filter((column) => column.unit === "counts").map(({ index }) => index));
  const readerOf = (index: number, name: string): CellReader => {
    const tally = survey.tallies[index];
    // Counts are whole, so the mark in `32.855` groups thousands.
    const isGrouped = counted.has(index) && tally.point + tally.comma === 0 && !options.decimal;
    const grouped: Notation = { mark: tally.pointOrGroup > 0 ? "," : ".", grouped: true };
    return cellReader(layout, name, isGrouped ? grouped : notationOf(tally, mark, options));
  };
  const numbersIn = async (index: number): Promise<Float64Array> =>
    (await table.readNumbers([index], [readerOf(index, `column ${index + 1}`)], budget))[0];

  const { ends, breaks, comments, listed } = await findExtents(exported, table, budget);
  const nominal = arrivals && nominalRate(await numbersIn(arrivals.column), arrivals.rates);
  const lengthOf = ({ index, clock }: ExportedColumn): number => Math.min(ends[index].rows, ends[clock ?? index].rows);
  const readTimingOf = async (column: ExportedColumn): Promise<Timing> => {
    const { sampleRate = nominal, clock } = column;
    if (counter !== undefined && sampleRate) return counterTiming(file, await numbersIn(counter), sampleRate);
    const stated = { sampleRate, samples: lengthOf(column), breaks };
    if (clock === undefined) return statedTiming(file, stated, undefined, budget);
    const name = `column ${clock + 1}`;
    const { stamps, locate } = await readStamps(table, clock, readerOf(clock, name), budget);
    return statedTiming(file, stated, { name, unit, locate, stamps: stamps.subarray(0, stated.samples) }, budget);
  };

  const columns = exported.columns.filter((column) => lengthOf(column) > 0);
  if (columns.length === 0) throw unreadable(file, "has no samples under its names. Export it again.");
  const timings = new Map<string, Timing>();
  const channels: Channel[] = [];
  const warnings: Warning[] = [...(exported.warnings ?? []), ...survey.warnings, ...table.warnings];
  for (const column of columns) {
    const { name, aliases, kind = kindByName(name), clock } = column;
    const samples = lengthOf(column);
    // Channels at one rate have columns of times that are all alike.
    const key = [column.sampleRate, samples, clock === undefined ? "" : `to ${ends[clock].cell}`].join();
    const timing = timings.get(key) ?? (await readTimingOf(column));
    if (!timings.has(key)) warnings.push(...timing.warnings);
    timings.set(key, timing);
    const { sampleRate, segments, trials } = timing;
    const named = { name: name.normalize(), ...(aliases?.length && { aliases }), unit: column.unit || null };
    channels.push({ ...named, kind, sampleRate, samples, ...(segments && { segments, trials }) });
  }
  if (columns.some((column) => (column.samples ?? 0) > lengthOf(column)))
    warnings.push(cutShort(file, `${table.rows} rows`));

  const [timing] = timings.values();
  const origin = timing.firstSeconds ?? 0;
  const events = [
    ...(exported.events ?? []),
    ...comments.map(({ label, row }) => ({ label, ...timeOfSample(timing, row) })),
    ...listed.map(({ label, seconds }) => ({ label, seconds: seconds - origin })),
  ];
  const isStated = columns.some(({ sampleRate }) => sampleRate);
  return {
    format: "text",
    channels: withDistinctNames(channels),
    events: events.filter(({ seconds }) => Number.isFinite(seconds)),
    rateFrom: isStated ? "export" : timing.sampleRate === null ? "nowhere" : "time-column",
    firstSeconds: timing.firstSeconds,
    warnings,
    async read(indices, readBudget) {
      const wanted = indices.map((index) => columns[index]);
      for (const { fault } of wanted) if (fault) throw unreadable(file, fault);
      const values = await table.readNumbers(
        wanted.map(({ index }) => index),
        wanted.map(({ index, name }) => readerOf(index, name)),
        readBudget,
      );
      return values.map((all, k) => ({ values: all.subarray(0, lengthOf(wanted[k])), gain: 1, offset: 0 }));
    },
    readLabels: async (index, readBudget) =>
      (await table.readText(columns[index].index, readBudget)).slice(0, lengthOf(columns[index])),
  };
}
