// The example programs of Delsys's API: a row of sensors, such as `(1)Avanti Sensor`, over names that end in their rate.
import { filledWidth } from "../cells.ts";
import { bare, type Dialect, delimitedLike, type ExportedColumn, positive, spanning } from "./dialect.ts";

const RATE_IN_NAME = / \((\d+(?:[.,]\d+)?)\)$/;

export const delsysApi: Dialect = (opening) => {
  const { head } = opening;
  const at = head.slice(0, 8).findIndex(({ text }) => /^\(\d+\) ?\p{L}/u.test(bare(text)));
  if (at < 0 || at + 1 >= head.length) return undefined;
  const { delimiter, cellsOf } = delimitedLike(head[at + 1], opening);
  const cells = delimiter === " " ? [bare(head[at + 1].text)] : cellsOf(head[at + 1]);
  const names = cells.slice(0, filledWidth(cells));
  if (!names.every((name) => RATE_IN_NAME.test(name))) return undefined;
  const sensors = spanning(names.length > 1 ? cellsOf(head[at]) : [bare(head[at].text)], names.length);
  const columns = names.map((name, index): ExportedColumn => {
    const short = name.replace(RATE_IN_NAME, "");
    const sampleRate = positive(RATE_IN_NAME.exec(name)?.[1]);
    return { index, name, aliases: [short, `${sensors[index]}: ${short}`], sampleRate };
  });
  return [{ delimiter, width: names.length, firstDataLine: head[at + 1].line + 1, ragged: true, columns }];
};
