// Delsys Trigno Discover: rows of sensors, modes and channels, and then, by version, of rates and of intervals.
import { filledWidth } from "../cells.ts";
import { bare, type Dialect, delimitedLike, type ExportedColumn, positive, spanning } from "./dialect.ts";

const RATE_IN_NAME = / ?\((-?[\d.,]+) ?Hz\)/;
const UNIT_IN_NAME = / \((.{0,20})\)$/;
/** Trigno sends a whole number of samples in each frame. */
const FRAME_SECONDS = 0.0135;

/** Early versions round the rate to a whole number: their 1259 Hz is 17 samples a frame. */
function unrounded(rate: number | undefined): number | undefined {
  const exact = rate && Math.round(rate * FRAME_SECONDS) / FRAME_SECONDS;
  return rate && exact && Number.isInteger(rate) && Math.abs(exact - rate) < 1 ? Number(exact.toFixed(4)) : rate;
}

export const delsysDiscover: Dialect = (opening) => {
  const { head } = opening;
  const modesAt = head.slice(0, 16).findIndex(({ text }) => /^sensor mode:/i.test(bare(text)));
  if (modesAt < 1 || modesAt + 2 >= head.length) return undefined;
  const { delimiter, cellsOf } = delimitedLike(
    head.find(({ text }) => /Application:/.test(text)) ?? head[modesAt + 1],
    opening,
  );
  const headings = cellsOf(head[modesAt + 1]);
  const sensorCells = cellsOf(head[modesAt - 1]);
  const sensors = spanning(sensorCells, filledWidth(headings));
  const rowOf = (ending: RegExp): { cells: string[]; line: number } => {
    const found = head.slice(modesAt + 2, modesAt + 4).find((line) => cellsOf(line).some((cell) => ending.test(cell)));
    return { cells: cellsOf(found), line: found?.line ?? 0 };
  };
  const [rates, intervals] = [rowOf(/\d ?Hz$/), rowOf(/\d s$/)];

  const isTimes = (index: number): boolean => /Time Series/i.test(headings[index] ?? "");
  const signals = [...sensors.keys()].filter((index) => headings[index] && !isTimes(index));
  const columns = signals.map((index): ExportedColumn => {
    const heading = headings[index].replace(RATE_IN_NAME, "");
    const full = `${sensors[index]}: ${heading.replace(UNIT_IN_NAME, "")}`;
    const alone = signals.filter((other) => sensors[other] === sensors[index]).length === 1;
    const rate = RATE_IN_NAME.exec(headings[index])?.[1] ?? rates.cells[index]?.replace(/ ?Hz$/, "");
    return {
      index,
      name: alone ? sensors[index] : full,
      aliases: alone ? [full] : [],
      unit: UNIT_IN_NAME.exec(heading)?.[1],
      sampleRate: unrounded(positive(rate)),
      clock: isTimes(index - 1) ? index - 1 : undefined,
    };
  });
  // From version 2, events are listed to the right of the samples.
  const [label, seconds] = ["Label", "Time (s)"].map((heading) => intervals.cells.indexOf(heading));
  return [
    {
      delimiter,
      width: Math.max(sensors.length, filledWidth(intervals.cells), label < 0 ? 0 : seconds + 4),
      firstDataLine: Math.max(head[modesAt + 1].line, rates.line, intervals.line) + 1,
      ragged: true,
      columns,
      eventColumns: label >= 0 && seconds >= 0 ? { label, seconds } : undefined,
    },
  ];
};
