// PLUX OpenSignals: a comment in JSON describes each device, and the devices' columns lie side by side.
import { z } from "zod";
import { damaged } from "../../faults.ts";
import { findDelimiter } from "../delimiter.ts";
import type { Dialect, ExportedColumn } from "./dialect.ts";

const devices = z.record(
  z.string(),
  z.object({
    column: z.array(z.string()).min(1),
    "sampling rate": z.coerce.number().min(1e-9).max(1e9),
    position: z.number().catch(0),
    label: z.array(z.string()).catch([]),
    sensor: z.array(z.string()).catch([]),
    convertedValues: z.coerce.boolean().catch(false),
  }),
);

function parse(text: string): z.infer<typeof devices> | undefined {
  try {
    return devices.parse(JSON.parse(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1)));
  } catch {
    return undefined;
  }
}

export const openSignals: Dialect = ({ file, head, options }) => {
  const at = head.slice(0, 8).findIndex(({ text }) => /^\W*OpenSignals Text File Format/i.test(text));
  if (at < 0) return undefined;
  const described = Object.values(parse(head[at + 1]?.text ?? "") ?? {}).sort((a, b) => a.position - b.position);
  // Programs that imitate the format leave parts out, and their files are plain tables.
  if (described.length === 0) return undefined;
  const rates = new Set(described.map((device) => device["sampling rate"]));
  if (rates.size > 1) throw damaged(file, "its devices have different rates in one table");
  const columns = described
    .flatMap(({ column, label, sensor, convertedValues, "sampling rate": sampleRate }) =>
      column.map((name, k): Omit<ExportedColumn, "index"> => {
        // The sensors come last, after the counter and the digital lines.
        const own = k - (column.length - Math.max(label.length, sensor.length));
        if (own < 0) return { name, kind: name === "nSeq" ? "time" : "marker", sampleRate };
        const aliases = [label[own], sensor[own]].filter(Boolean);
        return { name, aliases, unit: convertedValues ? undefined : "counts", sampleRate };
      }),
    )
    .map((column, index) => ({ ...column, index, aliases: [...(column.aliases ?? []), String(index)] }));
  const delimiter = findDelimiter(file, head, options);
  const counter = columns[0].name === "nSeq" ? 0 : undefined;
  return [{ delimiter, width: columns.length, firstDataLine: head[at + 1].line + 1, columns, counter }];
};
