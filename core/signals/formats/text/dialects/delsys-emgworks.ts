// Delsys EMGworks: a column of times, `X[s]`, before each channel, and above the table a line that describes each.
import { filledWidth } from "../cells.ts";
import { bare, type Dialect, delimitedLike, type ExportedColumn, positive } from "./dialect.ts";

const TIMES = /^X ?\[s\](?:[ .]?\d+)?$/;
const DESCRIPTION =
  /^Label: (.{1,200}?) Sampling frequency: (\S+) Number of points: (\d+) .{0,60}?Unit: (.{0,30}?) ?Domain/;

export const delsysEmgWorks: Dialect = (opening) => {
  const { head } = opening;
  const at = head.findIndex(({ text }) => /^\s*"?X ?\[s\]/.test(text));
  if (at < 0) return undefined;
  const { delimiter, cellsOf } = delimitedLike(head[at], opening);
  const names = cellsOf(head[at]);
  const width = filledWidth(names);
  const described = head.slice(0, at).flatMap(({ text }) => {
    const match = DESCRIPTION.exec(bare(text));
    return match ? [match] : [];
  });
  const columns: ExportedColumn[] = [];
  let clock = 0;
  for (const [index, name] of names.slice(0, width).entries()) {
    if (TIMES.test(name)) {
      clock = index;
      continue;
    }
    const inTurn = described[columns.length];
    const [, , rate, points, unit] = (inTurn?.[1] === name ? inTurn : described.find((one) => one[1] === name)) ?? [];
    const inName = /\[([^\]]{1,12})\]$/.exec(name)?.[1];
    columns.push({ index, name, unit: unit ?? inName, sampleRate: positive(rate), clock, samples: positive(points) });
  }
  return [{ delimiter, width, firstDataLine: head[at].line + 1, ragged: true, columns }];
};
