import { z } from "zod";
import { fields } from "../../core/pipeline/schema/fields.ts";
import { preparation } from "../../core/pipeline/schema/request.ts";
import { listed, quoted } from "../../core/suggestions.ts";
import { invalid } from "../../worker/problems.ts";
import { type Contents, contentsOf } from "../../worker/recordings/description.ts";
import { readArguments } from "../arguments.ts";
import { machineBudget } from "../budget.ts";
import { type Command, EXIT, type Terminal } from "../command.ts";
import { withProgress } from "../progress.ts";
import { diskRecordings } from "../recordings.ts";
import { page, paragraph, table, warningsText } from "../text.ts";

const TIMES_SHOWN = 3;

const options = fields({
  format: z.literal("json").optional().describe("Print what POST /v1/inspect gives, one line a recording."),
  read: preparation.read,
});

const short = (value: number): string => String(Number(value.toPrecision(8)));

/** A table less the columns that are empty in every row. */
function filledTable(headings: string[], rows: string[][], terminal: Terminal): string {
  const isFilled = (column: number): boolean => headings[column] === "Unit" || rows.some((row) => row[column] !== "");
  return table(
    [headings, ...rows].map((row) => row.filter((_, column) => isFilled(column))),
    terminal,
  );
}

function channelTable(channels: Contents["channels"], terminal: Terminal): string {
  const rows = channels.map(({ name, kind, unit, sampleRate, samples, segments, trials, ...stated }) => [
    name,
    stated.modality ?? kind,
    unit ?? "",
    sampleRate ? short(sampleRate) : kind === "spikes" ? "" : "unknown",
    String(samples),
    sampleRate && kind !== "spikes" ? short(samples / sampleRate) : "",
    trials ? `${segments} trials` : segments > 1 ? `${segments} stretches` : "continuous",
    [
      stated.bad && "marked bad",
      stated.position && "has a position",
      stated.aliases && `or ${quoted(stated.aliases[0])}`,
    ]
      .filter(Boolean)
      .join("; "),
  ]);
  return filledTable(["Channel", "Kind", "Unit", "Hz", "Samples", "Seconds", "Layout", "Notes"], rows, terminal);
}

function eventTable(title: string, events: Contents["events"], terminal: Terminal): string {
  const rows = events.map(({ label, count, seconds, durationSeconds = [], totalSeconds, channel = "" }) => {
    const lasting = [...new Set([Math.min(...durationSeconds), Math.max(...durationSeconds)].map(short))];
    return [
      label,
      channel,
      String(count),
      seconds.slice(0, TIMES_SHOWN).map(short).join(", ") + (seconds.length > 0 && count > TIMES_SHOWN ? ", …" : ""),
      totalSeconds ? `${lasting.join(" to ")} s${count > 1 ? `; ${short(totalSeconds)} s in all` : ""}` : "",
    ];
  });
  return filledTable([title, "In channel", "Count", "Seconds", "Lasting"], rows, terminal);
}

function describe({ format, channels, events, warnings }: Contents, files: string[], terminal: Terminal): string {
  const [bad, others] = [events.filter(({ bad }) => bad), events.filter(({ bad }) => !bad)];
  return page(
    paragraph(`${listed(files)} (${format})`, terminal),
    channelTable(channels, terminal),
    others.length > 0 ? eventTable("Event", others, terminal) : "No events.\n",
    bad.length > 0 ? eventTable("Bad stretch", bad, terminal) : "",
    warningsText(warnings, terminal),
  );
}

export const inspect: Command = {
  summary: "List the channels and events in a file.",
  usage: "FILE… [OPTIONS]",
  options,
  examples: ["inspect grip.edf", "inspect emg.csv --read.timeUnit ms --format json"],
  async run(args, terminal) {
    const { positionals, options: asked } = readArguments(args, options, Number.POSITIVE_INFINITY);
    if (positionals.length === 0) throw invalid("file", 'Name a file, as in "specstat inspect grip.edf".');
    const texts = await withProgress(terminal, async (report) => {
      const recordings = await diskRecordings(positionals, report);
      const each: string[] = [];
      for (const [i, name] of recordings.given.entries()) {
        const budget = machineBudget();
        const contents = await contentsOf(await recordings.open(name, asked.read ?? {}, budget), budget);
        each.push(asked.format ? `${JSON.stringify(contents)}\n` : describe(contents, recordings.opened[i], terminal));
      }
      return each;
    });
    terminal.out(texts.join(asked.format ? "" : "\n"));
    return EXIT.done;
  },
};
