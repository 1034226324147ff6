// LabChart: each block starts with lines such as `Interval=`, and a comment follows its sample in a cell that starts with #.
import { quoted } from "../../../../suggestions.ts";
import { unitsPerSecond } from "../../clock.ts";
import { OBJECT_BYTES, SMALLER_FILE, unreadable } from "../../faults.ts";
import { filledWidth } from "../cells.ts";
import { forEachLine } from "../lines.ts";
import { isNumber } from "../numbers.ts";
import {
  bare,
  type Dialect,
  delimitedLike,
  type ExportedColumn,
  type ExportedTable,
  positive,
  rateOfInterval,
} from "./dialect.ts";

const SETTING = /^\s*"?([A-Za-z]{4,20})=/;
/** `#*` comments on every channel, and `#2` on the second. */
const COMMENT = /[\t,;|]\s*"?#(?:\*|\d+) /;
const NEXT_COMMENT = /(?:^|\s)#(?:\*|\d+) /;

interface Block {
  line: number;
  settings: Map<string, string[]>;
}

function dataIn(text: string): string | undefined {
  if (SETTING.test(text)) return undefined;
  return text.includes("#") ? text.split(COMMENT, 1)[0] : text;
}

function rateOf({ settings }: Block): number | undefined {
  const [amount, unit = "s"] = settings.get("Interval")?.[0]?.split(/\s+/) ?? [];
  const seconds = positive(String((positive(amount) ?? 0) / (unitsPerSecond(unit) ?? Infinity)));
  return seconds && rateOfInterval(seconds);
}

const unitOf = ({ settings }: Block, k: number): string | undefined => settings.get("UnitName")?.[k]?.replace("*", "");
/** A channel with no unit of its own may be written in that of its range. */
const scaleOf = (block: Block, k: number): string | undefined =>
  unitOf(block, k) || block.settings.get("Range")?.[k]?.split(/\s+/)[1];

export const labChart: Dialect = async (opening) => {
  const { file, head, budget } = opening;
  const interval = head.slice(0, 12).find(({ text }) => SETTING.exec(text)?.[1] === "Interval");
  const titled = head.slice(0, 24).find(({ text }) => SETTING.exec(text)?.[1] === "ChannelTitle");
  if (!interval || !titled) return undefined;
  const { delimiter, cellsOf } = delimitedLike(titled, opening);

  const blocks: Block[] = [];
  const comments: NonNullable<ExportedTable["comments"]> = [];
  let firstRow: string[] | undefined;
  budget.spend({ operations: 5 * file.size }, SMALLER_FILE);
  await forEachLine(opening, (text, line) => {
    if (line < interval.line) return;
    const [key, data] = [SETTING.exec(text)?.[1], dataIn(text)];
    if (data && !firstRow && bare(data)) firstRow = cellsOf({ text: data, line });
    if (data === text) return;
    budget.spend({ bytes: OBJECT_BYTES + 8 * text.length }, SMALLER_FILE);
    if (key === "Interval") blocks.push({ line, settings: new Map() });
    if (key) blocks[blocks.length - 1].settings.set(key, cellsOf({ text, line }).slice(1));
    const labels = data === undefined ? [] : bare(text.slice(data.length)).split(NEXT_COMMENT).map(bare);
    for (const label of labels.filter(Boolean)) comments.push({ label: [...label].join(""), line });
  });

  const [first] = blocks;
  const titlesOf = ({ settings }: Block): string[] => {
    const cells = settings.get("ChannelTitle") ?? [];
    return cells.slice(0, filledWidth(cells));
  };
  const titles = titlesOf(first);
  const odd = blocks.find((block) => rateOf(block) !== rateOf(first) || titlesOf(block).join() !== titles.join());
  if (odd) {
    const fault = `has a block on line ${odd.line} with other channels or another interval than the first. Export the blocks that were recorded alike to a file of their own.`;
    throw unreadable(file, fault);
  }
  // The time and the date are each a column only if they were asked for.
  const leading = filledWidth(firstRow ?? []) - titles.length;
  if (!firstRow || leading < 0 || leading > 2)
    throw unreadable(file, `names ${titles.length} channels, and its first row does not match. Export it again.`);
  const time = firstRow.slice(0, leading).findIndex(isNumber);
  const columns = titles.map((name, k): ExportedColumn => {
    const changed = blocks.find((block) => scaleOf(block, k) !== scaleOf(first, k));
    return {
      index: leading + k,
      name,
      unit: unitOf(first, k),
      sampleRate: rateOf(first),
      clock: time < 0 ? undefined : time,
      fault: changed && `changes the unit of ${quoted(name)} on line ${changed.line}. Export that block by itself.`,
    };
  });
  const breakLines = blocks.slice(1).map(({ line }) => line);
  return [
    { delimiter, width: leading + titles.length, firstDataLine: first.line, columns, dataIn, breakLines, comments },
  ];
};
