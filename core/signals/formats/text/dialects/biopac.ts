// AcqKnowledge and Student Lab: the interval, a title and a unit for each channel, a row of names and a row of counts.
import { timeUnitIn, unitsPerSecond } from "../../clock.ts";
import { filledWidth } from "../cells.ts";
import { bare, type Dialect, delimitedLike, type ExportedColumn, positive, rateOfInterval } from "./dialect.ts";

const INTERVAL = /^([\d.,e+-]{1,24}) (\p{L}+)\/sample\b/u;
const COUNT = /^(\d+)(?: samples)?$/;

export const biopac: Dialect = (opening) => {
  const { head } = opening;
  const at = head.slice(0, 12).findIndex(({ text }) => INTERVAL.test(bare(text)));
  const count = Number(/^(\d+) channels?$/.exec(bare(head[at + 1]?.text ?? ""))?.[1]);
  if (at < 0 || !count) return undefined;
  // A title may itself be "CH1", so the names are the last such line.
  const namesAt = head.slice(0, at + 3 + 2 * count).findLastIndex(({ text }) => /\bCH\d+$/.test(bare(text)));
  if (namesAt < at + 2) return undefined;
  const [, amount, unit] = INTERVAL.exec(bare(head[at].text)) ?? [];
  const interval = positive(String((positive(amount) ?? 0) / (unitsPerSecond(unit) ?? Infinity)));
  const { delimiter, cellsOf } = delimitedLike(head[namesAt], opening);
  const names = cellsOf(head[namesAt]);
  const timed = /^CH\d+$/.test(names[0]) ? 0 : 1;
  if (filledWidth(names) !== count + timed) return undefined;

  const described = head.slice(at + 2, namesAt);
  // A blank unit leaves no line in the head.
  const note = (k: number): string =>
    bare(
      (described.length === 2 * count ? described[k] : described.find(({ line }) => line === head[at + 1].line + 1 + k))
        ?.text ?? "",
    );
  const below = cellsOf(head[namesAt + 1]);
  const counts = below.filter(Boolean).map((cell) => Number(COUNT.exec(cell)?.[1]));
  // Without a time column, only the fractions under it tell the counts from a first sample.
  const standsOut = timed || /samples/.test(below[0]) || cellsOf(head[namesAt + 2]).some((cell) => /[.,]/.test(cell));
  const isCounts = counts.length === count && counts.every((samples) => samples > 1) && standsOut;
  const columns = Array.from({ length: count }, (_, k): ExportedColumn => {
    const sampleRate = interval && rateOfInterval(interval);
    const [index, samples] = [k + timed, isCounts ? counts[k] : undefined];
    const clock = timed ? 0 : undefined;
    return { index, name: names[index], aliases: [note(2 * k)], unit: note(2 * k + 1), sampleRate, clock, samples };
  });
  const firstDataLine = head[isCounts ? namesAt + 1 : namesAt].line + 1;
  const clockUnit = unitsPerSecond(names[0]) ? names[0] : timeUnitIn(names[0]);
  return [{ delimiter, width: count + timed, firstDataLine, columns, clockUnit }];
};
