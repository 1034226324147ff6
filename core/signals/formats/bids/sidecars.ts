// What the sidecars of a BIDS recording add to the file that they describe. Where both speak, the sidecar is the curated one.
import type { Budget } from "../../../budget.ts";
import type { Warning } from "../../../errors.ts";
import { listed, quoted } from "../../../suggestions.ts";
import { isBadLabel } from "../../bad-labels.ts";
import { plainName } from "../../channels.ts";
import type { ByteSource, Channel, Recording, RecordingEvent } from "../../recording.ts";
import { unreadable } from "../faults.ts";
import { statedType } from "../modalities.ts";
import { axesByNames, axesOf, placedAt } from "../positions.ts";
import { readEventsTsv } from "./events.ts";
import { entitiesOf, type SidecarRole, sidecarRole, spaceOf } from "./names.ts";
import { readJson, readTsv, type TsvRow } from "./tables.ts";

/** From the most general to the most particular. */
function withRole(sidecars: readonly ByteSource[], role: SidecarRole): ByteSource[] {
  return sidecars
    .filter(({ name }) => sidecarRole(name) === role)
    .sort((a, b) => entitiesOf(a.name).length - entitiesOf(b.name).length);
}

/** Of several tables, only the most particular applies. */
function nearestTable(sidecars: readonly ByteSource[], role: SidecarRole): ByteSource | undefined {
  const [nearest, rival] = withRole(sidecars, role).reverse();
  const isTied = rival && entitiesOf(rival.name).length === entitiesOf(nearest.name).length;
  if (!isTied || spaceOf(rival.name) !== spaceOf(nearest.name)) return nearest;
  throw unreadable(nearest, `and ${quoted(rival.name)} both describe the recording. Send only one of them.`);
}

async function mergedJson(files: readonly ByteSource[], budget: Budget): Promise<Record<string, unknown>> {
  let merged: Record<string, unknown> = {};
  for (const file of files) merged = { ...merged, ...(await readJson(file, budget)) };
  return merged;
}

/** Finds a channel's row by its exact name, or else without case and padding. */
function byName(rows: readonly TsvRow[]): (name: string) => TsvRow | undefined {
  const [exact, plain] = [(name: string): string => name, plainName].map(
    (key) => new Map(rows.map((row) => [key(row.text("name") ?? ""), row])),
  );
  return (name) => exact.get(name) ?? plain.get(plainName(name));
}

async function describedChannels(
  channels: readonly Channel[],
  file: ByteSource,
  warnings: Warning[],
  budget: Budget,
): Promise<Channel[]> {
  const rows = await readTsv(file, ["name"], budget);
  const rowOf = byName(rows);
  const found = channels.map(({ name }) => rowOf(name));
  const matched = new Set(found);
  const strays = rows.filter((row) => !matched.has(row)).map((row) => quoted(row.text("name") ?? ""));
  if (strays.length > 0) {
    const message = `${quoted(file.name)} lists channels that the recording does not have, so their types and bad marks are not used: ${listed(strays)}. Name them as the recording does.`;
    warnings.push({ code: "sidecar-mismatch", message });
  }
  return channels.map((channel, index) => {
    const row = found[index];
    if (!row) return channel;
    const isBad = row.text("status")?.toLowerCase() === "bad";
    const unit = channel.unit ?? row.text("units") ?? null;
    return { ...channel, ...statedType(row.text("type")), unit, ...(isBad && { bad: true }) };
  });
}

async function placedChannels(
  channels: readonly Channel[],
  file: ByteSource,
  sidecars: readonly ByteSource[],
  budget: Budget,
): Promise<Channel[]> {
  const rows = await readTsv(file, ["name", "x", "y"], budget);
  const systems = withRole(sidecars, "coordsystem").filter(({ name }) => spaceOf(name) === spaceOf(file.name));
  const { EEGCoordinateSystem, iEEGCoordinateSystem } = await mergedJson(systems, budget);
  // Positions on a photograph of an implanted grid have no z.
  const isFlat = rows.every((row) => row.text("z") === undefined);
  const pointOf = (row: TsvRow): number[] =>
    ["x", "y", "z"].map((axis) => (isFlat && axis === "z" ? 0 : (row.number(axis) ?? Number.NaN)));
  const axes =
    axesOf(String(EEGCoordinateSystem ?? iEEGCoordinateSystem ?? spaceOf(file.name)?.slice("space-".length))) ??
    axesByNames(new Map(rows.map((row) => [row.text("name") ?? "", pointOf(row)])));
  const rowOf = byName(rows);
  const places = channels.map(({ name }) => {
    const row = rowOf(name);
    return row ? placedAt(pointOf(row), axes) : {};
  });
  if (!places.some(({ position }) => position)) return [...channels];
  // The file's own electrode positions may be in another unit, so the two are never mixed.
  return channels.map(({ position, ...channel }, index) => ({
    ...channel,
    ...(channel.modality === "meg" ? { position } : places[index]),
  }));
}

function withRate(recording: Recording, rate: unknown, file: ByteSource | undefined): Recording {
  if (!file || typeof rate !== "number" || !(rate > 1e-9 && rate < 1e9)) return recording;
  const rates = recording.channels.flatMap(({ sampleRate }) => sampleRate ?? []);
  if (rates.length === 0) {
    const channels = recording.channels.map((channel) => ({ ...channel, sampleRate: rate }));
    return { ...recording, channels, rateFrom: "header" };
  }
  if (rates.some((stated) => Math.abs(stated / rate - 1) < 1e-3)) return recording;
  const message = `${quoted(file.name)} gives ${rate} Hz, but the recording gives ${rates[0]} Hz, which is used. Check that they belong together.`;
  return { ...recording, warnings: [...recording.warnings, { code: "sidecar-mismatch", message }] };
}

async function eventsOf(
  { events, channels }: Recording,
  file: ByteSource | undefined,
  warnings: Warning[],
  budget: Budget,
): Promise<RecordingEvent[]> {
  if (!file) return events;
  if (channels.some(({ trials }) => trials)) {
    const message = `${quoted(file.name)} is not used, because the recording is in trials and has no one clock. Its own events are used.`;
    warnings.push({ code: "unread-events", message });
    return events;
  }
  const curated = await readEventsTsv(file, warnings, budget);
  if (curated.length === 0) return events;
  // A stretch that only the file marks as bad is still bad.
  const keyOf = ({ label, seconds }: RecordingEvent): string => `${label} ${seconds.toFixed(2)}`;
  const known = new Set(curated.map(keyOf));
  const bad = events.filter((event) => isBadLabel(event.label) && !known.has(keyOf(event)));
  return [...curated, ...bad].sort((a, b) => a.seconds - b.seconds);
}

export async function withSidecars(
  recording: Recording,
  sidecars: readonly ByteSource[],
  budget: Budget,
): Promise<Recording> {
  const warnings = [...recording.warnings];
  const [types, places, times] = (["channels", "electrodes", "events"] as const).map((role) =>
    nearestTable(sidecars, role),
  );
  let { channels } = recording;
  if (types) channels = await describedChannels(channels, types, warnings, budget);
  if (places) channels = await placedChannels(channels, places, sidecars, budget);
  const events = await eventsOf(recording, times, warnings, budget);
  const settings = withRole(sidecars, "settings");
  const { SamplingFrequency } = await mergedJson(settings, budget);
  const replaced = events === recording.events ? {} : { replacedEvents: recording.events };
  return withRate({ ...recording, channels, events, ...replaced, warnings }, SamplingFrequency, settings.at(-1));
}
