// Vicon Nexus: sections that each start with a title and a rate, then a row of devices, of names and of units.
import { listed, quoted } from "../../../../suggestions.ts";
import type { RecordingEvent } from "../../../recording.ts";
import { OBJECT_BYTES, SMALLER_FILE } from "../../faults.ts";
import { filledWidth } from "../cells.ts";
import type { Line } from "../delimiter.ts";
import { forEachLine } from "../lines.ts";
import {
  bare,
  type Dialect,
  delimitedLike,
  type ExportedColumn,
  type ExportedTable,
  type Opening,
  positive,
  spanning,
} from "./dialect.ts";

const TITLE = /^(?:Devices|Trajectories|Joints|Segments|Model Outputs|Events|Gait Cycle Parameters)$/;
const FRAMES = /^\s*"?Frame"?\s*[\t,;|]\s*"?Sub Frame/;

interface Section {
  title: string;
  line: number;
  /** The lines under the title that are not empty: all of a list of events, and the first few of a table. */
  lines: Line[];
}

async function findSections(opening: Opening): Promise<Section[]> {
  const sections: Section[] = [];
  opening.budget.spend({ operations: 5 * opening.file.size }, SMALLER_FILE);
  await forEachLine(opening, (text, line) => {
    const [content, section] = [bare(text), sections.at(-1)];
    const isTitle = TITLE.test(content);
    if (!isTitle && !(content && section && (section.title === "Events" || section.lines.length < 6))) return;
    opening.budget.spend({ bytes: OBJECT_BYTES + 8 * text.length }, SMALLER_FILE);
    if (isTitle) sections.push({ title: content, line, lines: [] });
    else section?.lines.push({ text, line });
  });
  return sections;
}

/** Events count from frame 1, and the export may start at a later frame. */
function eventsOf({ lines }: Section, firstFrame: number, opening: Opening): RecordingEvent[] {
  const frameRate = positive(bare(lines[0]?.text ?? ""));
  if (!frameRate || lines.length < 3) return [];
  const { cellsOf } = delimitedLike(lines[1], opening);
  const [context, name, time] = ["Context", "Name", "Time (s)"].map((heading) => cellsOf(lines[1]).indexOf(heading));
  return lines
    .slice(2)
    .map(cellsOf)
    .map((cells) => ({
      label: `${cells[context]}/${cells[name]}`,
      seconds: Number(cells[time]?.replace(",", ".")) - (firstFrame - 1) / frameRate,
    }))
    .filter(({ seconds }) => Number.isFinite(seconds))
    .sort((a, b) => a.seconds - b.seconds);
}

function tableOf(section: Section, all: readonly Section[], opening: Opening): ExportedTable[] {
  const { title, lines } = section;
  const at = lines.findIndex(({ text }) => FRAMES.test(text));
  if (at < 1) return [];
  const { delimiter, cellsOf } = delimitedLike(lines[at], opening);
  const [names, below] = [cellsOf(lines[at]), cellsOf(lines[at + 1])];
  const units = below[0] === "" ? below : undefined;
  const width = filledWidth(names);
  const headings = spanning(at > 1 ? cellsOf(lines[at - 1]) : [], width);
  const sampleRate = positive(bare(lines[0].text));
  const columns = names.slice(0, width).map((name, index): ExportedColumn => {
    if (index < 2) return { index, name, kind: "time", sampleRate };
    // A marker is headed by its subject's name, which is left out.
    const full = `${title === "Devices" ? headings[index] : headings[index].replace(/^[^:]*:/, "")}: ${name}`;
    const named = title === "Devices" ? { name, aliases: [full] } : { name: full };
    return { index, ...named, unit: units?.[index], sampleRate };
  });
  const next = all[all.indexOf(section) + 1];
  const listing = all.find((other) => other.title === "Events");
  const firstFrame = Number(cellsOf(lines[at + (units ? 2 : 1)])[0]);
  return [
    {
      delimiter,
      width,
      firstDataLine: lines[units ? at + 1 : at].line + 1,
      lastDataLine: next && next.line - 1,
      columns,
      events: listing && eventsOf(listing, firstFrame, opening),
    },
  ];
}

/** The devices are read, or in a file without any, the other tables. */
export const vicon: Dialect = async (opening) => {
  const { file, head } = opening;
  if (!head.slice(0, 8).some(({ text }) => TITLE.test(bare(text)))) return undefined;
  const sections = await findSections(opening);
  const tabular = sections.filter(({ lines }) => lines.some(({ text }) => FRAMES.test(text)));
  const devices = tabular.filter(({ title }) => title === "Devices");
  const read = devices.length > 0 ? devices : tabular;
  const [first, ...others] = read.flatMap((section) => tableOf(section, sections, opening));
  if (!first) return undefined;
  const unread = tabular.filter((section) => !read.includes(section)).map(({ title }) => title);
  const message = `${quoted(file.name)} also has ${listed(unread)}, and only its Devices are read. Export those without the devices to use them.`;
  const warnings = unread.length > 0 ? [{ code: "unread-data", message }] : [];
  return [{ ...first, warnings }, ...others.map((table) => ({ ...table, events: [] }))];
};
