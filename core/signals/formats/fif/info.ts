// The measurement's channels and rate. Its date, experimenter and subject stay unread.
import type { Budget } from "../../../budget.ts";
import type { Channel, Modality } from "../../recording.ts";
import { decodeLabel, viewOf } from "../binary/ranges.ts";
import { damaged, OBJECT_BYTES, SMALLER_FILE, unreadable } from "../faults.ts";
import { placedAt } from "../positions.ts";
import type { Block, Fif } from "./tags.ts";

export interface FifChannel {
  channel: Omit<Channel, "samples">;
  /** Epochs are stored in units of the calibration; raw data in units of the calibration times the range. */
  calibration: number;
  range: number;
}

export interface FifInfo {
  sampleRate: number;
  channels: FifChannel[];
}

const BLOCK = { info: 101, longName: 113, bads: 359 };
const TAG = { count: 200, rate: 201, channel: 203, transform: 222, longName: 258, names: 3507 };
const [CHANNEL_BYTES, TRANSFORM_BYTES] = [96, 56];
const FRAME = { device: 1, head: 4 };
const STIMULUS = 3;
const MODALITIES: Record<number, Modality | undefined> = {
  1: "meg",
  2: "eeg",
  202: "eog",
  302: "emg",
  402: "ecg",
  802: "ieeg",
  803: "ieeg",
  902: "ieeg",
};
const UNITS: Record<number, string | undefined> = {
  1: "m",
  3: "s",
  6: "mol",
  102: "N",
  107: "V",
  110: "S",
  112: "T",
  114: "°C",
  201: "T/m",
};

const floats = (view: DataView, at: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => view.getFloat32(at + 4 * i));

/** MEG sensors are placed in the device's frame, and electrodes in the head's. Both have x to the right and y ahead. */
async function deviceToHead(fif: Fif, info: Block): Promise<(point: number[]) => number[]> {
  for (const tag of info.tags.filter(({ kind }) => kind === TAG.transform)) {
    const view = viewOf(await fif.record(tag, TRANSFORM_BYTES));
    if (view.getInt32(0) !== FRAME.device || view.getInt32(4) !== FRAME.head) continue;
    const [rotation, shift] = [floats(view, 8, 9), floats(view, 44, 3)];
    return (point) => shift.map((move, row) => point.reduce((sum, x, k) => sum + rotation[3 * row + k] * x, move));
  }
  return (point) => point;
}

export async function readInfo(fif: Fif, budget: Budget): Promise<FifInfo> {
  const info = fif.block(BLOCK.info);
  if (!info) throw unreadable(fif.file, "is a FIF file with no measurement in it. Send raw data or epochs.");
  const [count, sampleRate = 0] = [await fif.number(info, TAG.count), await fif.number(info, TAG.rate)];
  const tags = info.tags.filter(({ kind }) => kind === TAG.channel);
  if (!info.closed || tags.length !== count || count === 0 || !(sampleRate > 1e-9 && sampleRate < 1e9))
    throw damaged(fif.file, "its channels or its sample rate are not all described");
  budget.spend({ bytes: 4 * OBJECT_BYTES * count }, SMALLER_FILE);
  const toHead = await deviceToHead(fif, info);
  const bads = new Set(await fif.names(fif.block(BLOCK.bads), TAG.names));
  // A channel's own record has room for 15 letters; MNE adds a block for each channel when any name is longer.
  const longNames = fif.blocks.filter(({ kind }) => kind === BLOCK.longName);

  const channels: FifChannel[] = [];
  for (const [index, tag] of tags.entries()) {
    const bytes = await fif.record(tag, CHANNEL_BYTES);
    const view = viewOf(bytes);
    const [kind, unit] = [view.getInt32(8), UNITS[view.getInt32(72)] ?? null];
    const [range, calibration] = floats(view, 12, 2);
    const shortName = decodeLabel(bytes.subarray(80)).split("\0")[0];
    const name = (await fif.text(longNames[index], TAG.longName)) || shortName;
    const modality = MODALITIES[kind] ?? "other";
    const { position } = modality === "other" ? { position: undefined } : placedAt(floats(view, 24, 3), "RAS");
    // Potentials of the body are in µV, as they are in every other EEG format.
    const inMicrovolts = unit === "V" && modality !== "other";
    const channel: FifChannel["channel"] = {
      name,
      sampleRate,
      ...(kind === STIMULUS
        ? { kind: "marker", unit: null }
        : { kind: "signal", unit: inMicrovolts ? "µV" : unit, modality }),
      ...(position && placedAt(modality === "meg" ? toHead(position) : position, "RAS")),
      ...((bads.has(name) || bads.has(shortName)) && { bad: true }),
    };
    channels.push({ channel, range, calibration: inMicrovolts ? 1e6 * calibration : calibration });
  }
  return { sampleRate, channels };
}
