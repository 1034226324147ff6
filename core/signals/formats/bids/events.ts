import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { quoted } from "../../../suggestions.ts";
import type { ByteSource, RecordingEvent } from "../../recording.ts";
import { readTsv, type TsvRow } from "./tables.ts";

const typeOf = (row: TsvRow): string | undefined => row.text("trial_type") ?? row.text("event_type");

/**
 * A row is labelled by its `trial_type`, or else its `value`. Where one type has several values, each row is also
 * listed as `type/value`, so that either the whole type or one code can be asked for.
 */
export async function readEventsTsv(file: ByteSource, warnings: Warning[], budget: Budget): Promise<RecordingEvent[]> {
  const rows = await readTsv(file, ["onset"], budget);
  const values = new Map<string | undefined, Set<string>>();
  for (const row of rows) {
    const value = row.text("value");
    if (value) values.set(typeOf(row), (values.get(typeOf(row)) ?? new Set<string>()).add(value));
  }
  let untimed = 0;
  const events = rows.flatMap((row): RecordingEvent[] => {
    const [seconds, durationSeconds] = [row.number("onset"), row.number("duration")];
    if (seconds === undefined) {
      untimed++;
      return [];
    }
    const [type, value, channel] = [typeOf(row), row.text("value"), row.text("channel")];
    const event: RecordingEvent = {
      label: type ?? value ?? "event",
      seconds,
      ...(durationSeconds !== undefined && durationSeconds >= 0 && { durationSeconds }),
      ...(channel && { channels: channel.split(",").map((name) => name.trim()) }),
    };
    const isDivided = type && value && (values.get(type)?.size ?? 0) > 1;
    return isDivided ? [event, { ...event, label: `${type}/${value}` }] : [event];
  });
  if (untimed > 0) {
    const message = `${untimed} rows of ${quoted(file.name)} have no onset, and are left out. Give each its time in seconds.`;
    warnings.push({ code: "unread-events", message });
  }
  return events.sort((a, b) => a.seconds - b.seconds);
}
